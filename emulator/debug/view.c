/* The few questions that a machine and a dump answer differently, and places in the source. */
#include "emulator/debug/view.h"

View view_of_machine(const Machine *machine)
{
    const Module *module = machine_module(machine);
    return (View){.bytes = machine_partition(machine),
                  .size = module->image->len,
                  .codepage = &module->codepage,
                  .module = module,
                  .machine = machine};
}

View view_of_dump(const Dump *dump, const Module *library)
{
    const Module *module = dump->module ? dump->module : library;
    return (View){.bytes = dump->bytes,
                  .size = dump->size,
                  .codepage = module ? &module->codepage : &dump->codepage,
                  .module = module,
                  .dump = dump};
}

gboolean view_has(const View *view, guint address, guint length)
{
    return address <= view->size && length <= view->size - address &&
           (!view->dump || dump_has(view->dump, address, length));
}

void view_screen(const View *view, Screen *screen)
{
    if (!view->dump)
        machine_screen(view->machine, screen);
    else
        *screen = view->dump->screen;
}

guint view_calls(const View *view, guint addresses[STACK_ENTRIES])
{
    if (!view->dump)
        return machine_calls(view->machine, addresses);
    for (guint i = 0; i < view->dump->call_count; i++)
        addresses[i] = view->dump->calls[i];
    return view->dump->call_count;
}

static gboolean is_data_entry_driver(const View *view, guint address)
{
    Instruction instruction = instruction_decode(view->bytes + address);
    return instruction.op == OP_SVC && instruction.a == SERVICE_DRIVE;
}

static guint line_at_cursor(const View *view)
{
    Screen screen;
    view_screen(view, &screen);
    guint row = screen.cursor_row - 1;
    guint column = screen.cursor_column - 1;
    if (row >= screen.rows || column >= SCREEN_COLUMNS || !screen.cells[row][column].origin)
        return 0;
    return module_line_at(view->module, screen.cells[row][column].origin);
}

static guint line_for(const View *view, guint address)
{
    return is_data_entry_driver(view, address) ? line_at_cursor(view)
                                               : module_line_at(view->module, address);
}

/* An instruction that is being run now. A routine has no line of its own, so it stands for the call
 * that led to it, and the data entry driver for the field at the cursor. */
static Place view_place(const View *view, guint address)
{
    guint calls[STACK_ENTRIES];
    Place place = {address, view->module ? line_for(view, address) : 0};
    guint depth = view->module && !place.line ? view_calls(view, calls) : 0;
    for (guint i = 0; i < depth; i++) {
        guint line = line_for(view, calls[i]);
        if (line)
            return (Place){calls[i], line};
    }
    return place;
}

Place view_next_place(const View *view)
{
    const Ending *ending = view->machine ? machine_ending(view->machine) : NULL;
    if (ending && ending->code)
        return (Place){ending->address, ending->line};
    if (view->dump && view->dump->line)
        return (Place){view->dump->address, view->dump->line};
    return view_place(view, read_word(view->bytes + PARTITION_INSTRUCTION));
}

Place view_last_place(const View *view)
{
    guint trail[TRAIL_LENGTH];
    return machine_trail(view->machine, trail) ? view_place(view, trail[0]) : view_next_place(view);
}

char *place_text(const View *view, Place place)
{
    GString *text = g_string_new(NULL);
    if (place.line)
        g_string_printf(text, "SRC_REF: %u", place.line);
    else
        g_string_printf(text, "V'%04X'", place.address);
    const ModuleArea *area = view->module ? module_area_at(view->module, place.address) : NULL;
    if (area)
        g_string_append_printf(text, ", SOURCE: %s, PROC: %s", view->module->name,
                               area->name ? area->name : area_info(area->kind)->name);
    return g_string_free(text, FALSE);
}

static char *with_offset(const char *name, guint offset)
{
    return offset ? g_strdup_printf("%s+%u", name, offset) : g_strdup(name);
}

char *view_describe(const View *view, guint address)
{
    const ModuleSymbol *field = view->module ? module_field_at(view->module, address) : NULL;
    const ModuleArea *area = view->module ? module_area_at(view->module, address) : NULL;
    if (field && field->kind == SYMBOL_TABLE) {
        guint offset = address - field->address;
        g_autofree char *entry = g_strdup_printf("%s(%u)", field->name, offset / field->length + 1);
        return with_offset(entry, offset % field->length);
    }
    if (field)
        return with_offset(field->name, address - field->address);
    if (!area)
        return NULL;
    g_autofree char *name = g_strjoin(" ", area_info(area->kind)->name, area->name, NULL);
    return with_offset(name, address - area->address);
}
