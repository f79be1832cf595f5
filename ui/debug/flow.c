/* The sheets that tell where the job is, has been and will stop: code, calls, trace and stops. */
#include "ui/debug/topic.h"

#include "emulator/debug/statements.h"
#include "emulator/debug/value.h"

static const Machine *machine_of(DerpgDebuggee *debuggee)
{
    return debugger_machine(derpg_debuggee_get_debugger(debuggee));
}

static char *routine_title(const ModuleArea *area)
{
    if (!area)
        return g_strdup("Outside the partition");
    if (area->kind == AREA_ROUTINE && area->name && g_str_has_prefix(area->name, "RG"))
        return g_strjoin(": ", area->name,
                         routine_description(g_ascii_strtoull(area->name + 2, NULL, 10)), NULL);
    if (area->kind == AREA_CALCULATIONS && area->name)
        return g_strdup(area->name);
    return g_strjoin(": ", area->kind == AREA_EXIT_CODE ? "Exit code" : area_info(area->kind)->name,
                     area->name, NULL);
}

static char *line_number(guint line)
{
    return line ? g_strdup_printf("%u", line) : NULL;
}

static Pick pick_instruction(const Module *module, guint address, guint line)
{
    Pick pick = pick_bytes(module, address, INSTRUCTION_SIZE);
    pick.line = line;
    return pick;
}

/* Code */

enum {
    ITEM_ROUTINE,
    ITEM_SOURCE,
    ITEM_INSTRUCTION,
    ITEM_PARAMETERS,
};

static void list_routine(DerpgDebuggee *debuggee, GArray *items, const ModuleArea *area)
{
    const Module *module = derpg_debuggee_get_module(debuggee);
    const guint8 *bytes = derpg_debuggee_get_bytes(debuggee);
    const Ending *ending = machine_ending(machine_of(debuggee));
    guint here = ending && ending->code ? ending->address
                                        : machine_instruction_address(machine_of(debuggee));
    guint next = area->address;
    guint shown = 0;
    add_item(items, (Item){ITEM_ROUTINE, .address = area->address});
    for (guint at = next; at < area->address + area->length; at += INSTRUCTION_SIZE) {
        guint line = module_line_at(module, at);
        if (line && line != shown)
            add_item(items, (Item){ITEM_SOURCE, .line = line});
        shown = line;
        add_item(items, (Item){at == next ? ITEM_INSTRUCTION : ITEM_PARAMETERS, 0, at,
                               INSTRUCTION_SIZE, line, at == here});
        if (at == next)
            next += instruction_length(instruction_decode(bytes + at));
    }
}

static void list_code(DerpgDebuggee *debuggee, GArray *items)
{
    const Module *module = derpg_debuggee_get_module(debuggee);
    for (guint i = 0; i < module->areas->len; i++) {
        const ModuleArea *area = &g_array_index(module->areas, ModuleArea, i);
        if (area_info(area->kind)->is_code)
            list_routine(debuggee, items, area);
    }
}

static guint point_at(DerpgDebuggee *debuggee, guint address)
{
    const Debugger *debugger = derpg_debuggee_get_debugger(debuggee);
    for (guint i = 0; i < debugger_stop_count(debugger); i++) {
        const Stop *stop = debugger_stop(debugger, i);
        if (stop->kind == STOP_POINT && stop->address == address)
            return stop->number;
    }
    return 0;
}

static void describe_instruction(DerpgDebuggee *debuggee, const Item *item, Row *row)
{
    const Module *module = derpg_debuggee_get_module(debuggee);
    const guint8 *bytes = derpg_debuggee_get_bytes(debuggee) + item->address;
    const Probe *probe = debugger_probe(derpg_debuggee_get_debugger(debuggee));
    guint64 count = probe->counts[item->address / INSTRUCTION_SIZE];
    gboolean runs = item->kind == ITEM_INSTRUCTION;
    GString *hex = g_string_new(NULL);
    append_hex(hex, bytes, INSTRUCTION_SIZE);
    row->cells[0] = g_strdup_printf("%04X", item->address);
    row->cells[1] = g_string_free(hex, FALSE);
    row->cells[2] =
        runs ? instruction_text(instruction_decode(bytes), module) : g_strdup("(parameters)");
    row->cells[3] = count ? g_strdup_printf("%" G_GUINT64_FORMAT "×", count) : NULL;
    row->tip = runs ? g_strdup(instruction_effect(instruction_decode(bytes))) : NULL;
    row->pick = pick_instruction(module, item->address, item->line);
    row->has_stop = point_at(debuggee, item->address) != 0;
}

static void describe_code(DerpgDebuggee *debuggee, const Item *item, Row *row)
{
    const Module *module = derpg_debuggee_get_module(debuggee);
    if (item->kind == ITEM_ROUTINE) {
        const ModuleArea *area = module_area_at(module, item->address);
        row->heading = routine_title(area);
        row->pick = pick_bytes(module, area->address, area->length);
    } else if (item->kind == ITEM_SOURCE) {
        g_autofree char *source = module_source_line(module, item->line);
        row->source = g_strdup_printf("%4u  %s", item->line, source);
        row->pick = pick_line(item->line);
    } else {
        describe_instruction(debuggee, item, row);
    }
}

static void toggle_point(DerpgDebuggee *debuggee, const Item *item)
{
    guint stop = point_at(debuggee, item->address);
    if (item->kind == ITEM_INSTRUCTION && stop)
        derpg_debuggee_remove_stop(debuggee, stop);
    else if (item->kind == ITEM_INSTRUCTION)
        derpg_debuggee_execute(debuggee, "%%INSERT V'%04X'", item->address);
}

const Topic code_topic = {
    .title = "Code",
    .columns = {{"At", 4, COLUMN_FIXED_PITCH | COLUMN_DIM},
                {"Bytes", 8, COLUMN_FIXED_PITCH | COLUMN_DIM | COLUMN_VALUE},
                {"Instruction", 30, COLUMN_FIXED_PITCH | COLUMN_GROWS},
                {"Runs", 11, COLUMN_DIM | COLUMN_RIGHT}},
    .list = list_code,
    .describe = describe_code,
    .activate = toggle_point,
};

/* Calls and trace. An item is an instruction that is lit by its line. */

static void list_calls(DerpgDebuggee *debuggee, GArray *items)
{
    const Machine *machine = machine_of(debuggee);
    const Module *module = derpg_debuggee_get_module(debuggee);
    const Ending *ending = machine_ending(machine);
    guint calls[1 + STACK_ENTRIES] = {machine_instruction_address(machine)};
    guint count = ending && !ending->code ? 0 : 1 + machine_calls(machine, calls + 1);
    for (guint i = 0; i < count; i++)
        add_item(items, (Item){0, i, calls[i], 0, module_line_at(module, calls[i]), i == 0});
}

static void describe_place(DerpgDebuggee *debuggee, const Item *item, Row *row)
{
    const Module *module = derpg_debuggee_get_module(debuggee);
    row->cells[0] = g_strdup_printf("%u", item->number);
    row->cells[1] = routine_title(module_area_at(module, item->address));
    row->cells[2] = line_number(item->line);
    row->cells[3] = module_source_line(module, item->line);
    row->tip = g_strdup_printf("%s, at %04X", row->cells[1], item->address);
    row->pick = pick_instruction(module, item->address, item->line);
}

const Topic calls_topic = {
    .title = "Calls",
    .empty_text = "The job has ended",
    .columns = {{"Level", 5, COLUMN_DIM | COLUMN_RIGHT},
                {"In", 20, 0},
                {"Line", 4, COLUMN_DIM | COLUMN_RIGHT},
                {"Statement", 50, COLUMN_FIXED_PITCH | COLUMN_GROWS}},
    .list = list_calls,
    .describe = describe_place,
};

static void list_trace(DerpgDebuggee *debuggee, GArray *items)
{
    const Module *module = derpg_debuggee_get_module(debuggee);
    guint trail[TRAIL_LENGTH];
    guint length = machine_trail(machine_of(debuggee), trail);
    for (guint i = 0; i < length; i++) {
        const ModuleOrigin *origin = module_origin_at(module, trail[i]);
        if (origin && origin->kind == ORIGIN_STATEMENT && origin->address == trail[i] &&
            origin->span.line)
            add_item(items, (Item){0, items->len + 1, trail[i], .line = origin->span.line});
    }
}

static void go_back(DerpgDebuggee *debuggee, const Item *item)
{
    derpg_debuggee_execute(debuggee, "%%BACK %u", item->number);
}

const Topic trace_topic = {
    .title = "Trace",
    .empty_text = "The statements that ran last appear here",
    .columns = {{"Back", 5, COLUMN_DIM | COLUMN_RIGHT},
                {"In", 20, 0},
                {"Line", 4, COLUMN_DIM | COLUMN_RIGHT},
                {"Statement", 50, COLUMN_FIXED_PITCH | COLUMN_GROWS}},
    .list = list_trace,
    .describe = describe_place,
    .activate = go_back,
};

/* Stops */

static void list_stops(DerpgDebuggee *debuggee, GArray *items)
{
    const Debugger *debugger = derpg_debuggee_get_debugger(debuggee);
    guint cause =
        debugger_state(debugger) == DEBUG_STOPPED ? debugger_standstill(debugger)->stop : 0;
    for (guint i = 0; i < debugger_stop_count(debugger); i++) {
        const Stop *stop = debugger_stop(debugger, i);
        add_item(items, (Item){stop->kind, stop->number, stop->address, stop->length, stop->line,
                               stop->number == cause});
    }
}

static void describe_stop(DerpgDebuggee *debuggee, const Item *item, Row *row)
{
    static const char *const kinds[] = {[STOP_POINT] = "Breakpoint",
                                        [STOP_CONTROL] = "Control",
                                        [STOP_EVENT] = "Event",
                                        [STOP_WRITE] = "Watch"};
    const Debugger *debugger = derpg_debuggee_get_debugger(debuggee);
    for (guint i = 0; i < debugger_stop_count(debugger); i++) {
        const Stop *stop = debugger_stop(debugger, i);
        if (stop->number != item->number)
            continue;
        row->cells[0] = g_strdup(kinds[stop->kind]);
        row->cells[1] = g_strdup(stop->command);
        row->cells[2] = g_strdup_printf("%" G_GUINT64_FORMAT, stop->hits);
        row->cells[3] = g_strdup("Remove");
        row->tip = g_strdup(stop->command);
        row->has_stop = row->has_link = TRUE;
    }
    if (item->length)
        row->pick = pick_bytes(derpg_debuggee_get_module(debuggee), item->address, item->length);
}

static void remove_stop(DerpgDebuggee *debuggee, const Item *item)
{
    derpg_debuggee_remove_stop(debuggee, item->number);
}

const Topic stops_topic = {
    .title = "Stops",
    .empty_text = "Click left of a line’s number for a breakpoint, or pick a value and watch it",
    .columns = {{"Kind", 11, 0},
                {"Command", 30, COLUMN_FIXED_PITCH | COLUMN_GROWS},
                {"Hits", 9, COLUMN_RIGHT},
                {"", 8, COLUMN_LINK}},
    .list = list_stops,
    .describe = describe_stop,
    .remove = remove_stop,
};
