/* derpg dump: prints, explains, maps or compares dump files and printed dumps. */
#include "app/cli/cli.h"
#include "emulator/debug/dump/diff.h"
#include "emulator/debug/dump/explain.h"
#include "emulator/debug/dump/printed.h"

#include <stdio.h>

typedef struct {
    const char *name, *operands, *summary;
    guint dump_count;
    void (*as_text)(DumpMap **maps);
    void (*as_json)(DumpMap **maps);
} Verb;

static void put_and_free(char *text)
{
    fputs(text, stdout);
    g_free(text);
}

static JsonBuilder *begin_json_list(const char *name)
{
    JsonBuilder *builder = json_builder_begin_object(json_builder_new());
    json_file_begin_list(builder, name);
    return builder;
}

static void end_json_list(JsonBuilder *builder)
{
    put_and_free(json_file_finish(json_builder_end_array(builder)));
    g_object_unref(builder);
}

static void print_text(DumpMap **maps)
{
    put_and_free(printed_text(maps[0]->dump));
}

static void print_json(DumpMap **maps)
{
    const Dump *dump = maps[0]->dump;
    JsonBuilder *builder = begin_json_list("lines");
    for (guint address = 0; address < dump->size; address += PRINTED_LINE_BYTES) {
        if (!dump_has(dump, address, 1))
            continue;
        g_autofree char *absolute = g_strdup_printf("%05X", dump->base + address);
        g_autoptr(GString) hex = g_string_new(NULL);
        for (guint i = 0; i < PRINTED_LINE_BYTES; i++)
            g_string_append_printf(hex, "%02X", dump->bytes[address + i]);
        json_builder_begin_object(builder);
        json_file_add_text(builder, "absolute", absolute);
        json_file_add_address(builder, "address", address);
        json_file_add_text(builder, "hex", hex->str);
        json_builder_end_object(builder);
    }
    end_json_list(builder);
}

static void explain_text(DumpMap **maps)
{
    g_autoptr(Explanation) explanation = dump_explain(maps[0]);
    put_and_free(explanation_text(explanation));
}

static void explain_json(DumpMap **maps)
{
    g_autoptr(Explanation) explanation = dump_explain(maps[0]);
    put_and_free(explanation_json(explanation));
}

static void map_text(DumpMap **maps)
{
    const DumpMap *map = maps[0];
    int width = 0;
    for (guint i = 0; i < map->areas->len; i++)
        width = MAX(width, (int)strlen(((const DumpArea *)map->areas->pdata[i])->name));
    printf("Address  Length   %-*s  Found by\n", width, "Area");
    for (guint i = 0; i < map->areas->len; i++) {
        const DumpArea *area = map->areas->pdata[i];
        const char *presence = dump_area_presence(map, area);
        printf("%04X     %6u%c  %-*s  %s", area->address, area->length, area->exact ? ' ' : '+',
               width, area->name, area->found_by);
        if (!g_str_equal(presence, "all"))
            printf(" (%s in the dump)", g_str_equal(presence, "part") ? "partly" : "not");
        putchar('\n');
    }
    for (guint i = 0; i < map->wild->len; i++) {
        guint at = g_array_index(map->wild, guint, i);
        g_autofree char *place = dump_place(map, at);
        printf("The pointer at %04X (%s) is wild: %04X\n", at, place, dump_word(map->dump, at));
    }
}

static void add_area(JsonBuilder *builder, const DumpMap *map, const DumpArea *area)
{
    json_builder_begin_object(builder);
    json_file_add_text(builder, "name", area->name);
    json_file_add_address(builder, "address", area->address);
    json_file_add_number(builder, "length", area->length);
    json_file_add_text(builder, "found_by", area->found_by);
    json_file_add_boolean(builder, "length_known", area->exact);
    json_file_add_text(builder, "in_dump", dump_area_presence(map, area));
    if (area->line)
        json_file_add_number(builder, "line", area->line);
    json_builder_end_object(builder);
}

static void map_json(DumpMap **maps)
{
    const DumpMap *map = maps[0];
    JsonBuilder *builder = begin_json_list("areas");
    for (guint i = 0; i < map->areas->len; i++)
        add_area(builder, map, map->areas->pdata[i]);
    json_file_begin_list(json_builder_end_array(builder), "wild_pointers");
    for (guint i = 0; i < map->wild->len; i++) {
        guint at = g_array_index(map->wild, guint, i);
        json_builder_begin_object(builder);
        json_file_add_address(builder, "address", at);
        json_file_add_address(builder, "value", dump_word(map->dump, at));
        json_builder_end_object(builder);
    }
    end_json_list(builder);
}

static void diff_text(DumpMap **maps)
{
    g_autoptr(GPtrArray) changes = dump_diff(maps[0], maps[1]);
    const char *area = NULL;
    for (guint i = 0; i < changes->len; i++) {
        const DumpChange *change = changes->pdata[i];
        if (g_strcmp0(area, change->area) != 0)
            puts(area = change->area);
        g_autofree char *text = dump_change_text(change);
        printf("  %04X  %s: %s\n", change->address, change->name, text);
    }
    if (changes->len == 0)
        puts("The dumps do not differ.");
}

static void diff_json(DumpMap **maps)
{
    g_autoptr(GPtrArray) changes = dump_diff(maps[0], maps[1]);
    JsonBuilder *builder = begin_json_list("changes");
    for (guint i = 0; i < changes->len; i++) {
        const DumpChange *change = changes->pdata[i];
        json_builder_begin_object(builder);
        json_file_add_text(builder, "area", change->area);
        json_file_add_text(builder, "name", change->name);
        json_file_add_address(builder, "address", change->address);
        json_file_add_text(builder, "before", change->before);
        json_file_add_text(builder, "after", change->after);
        json_builder_end_object(builder);
    }
    end_json_list(builder);
}

static const Verb actions[] = {
    {"explain", "DUMP", "Why and where the job ended, and the state of its data", 1, explain_text,
     explain_json},
    {"map", "DUMP", "The data areas, and how each is found", 1, map_text, map_json},
    {"print", "DUMP", "The partition in hex and characters, as a 5280 printed it", 1, print_text,
     print_json},
    {"diff", "A B", "What differs between two dumps, by area and field", 2, diff_text, diff_json},
};

static void describe_actions(GOptionContext *context)
{
    g_autoptr(GString) text = g_string_new("Actions:\n");
    for (guint i = 0; i < G_N_ELEMENTS(actions); i++)
        g_string_append_printf(text, "  %-8s %-5s %s\n", actions[i].name, actions[i].operands,
                               actions[i].summary);
    g_string_append(text, "\nA dump is a file from `derpg run --dump`, or the text of a printed "
                          "dump,\nwhose characters are read by --codepage.");
    g_option_context_set_description(context, text->str);
}

static DumpMap *open_map(const char *path, guint codepage, GError **error)
{
    g_autoptr(Dump) dump = dump_read(path, codepage, error);
    for (guint i = 0; dump && i < dump->notes->len; i++)
        cli_say("%s: %s", path, (const char *)dump->notes->pdata[i]);
    return dump ? dump_map_new(dump) : NULL;
}

static ExitStatus perform(const Invocation *invocation, const Verb *action, gboolean json)
{
    char *const *paths = invocation->operands + 1;
    g_autoptr(GError) error = NULL;
    g_autoptr(DumpMap) first = open_map(paths[0], invocation->codepage, &error);
    g_autoptr(DumpMap) second =
        first && paths[1] ? open_map(paths[1], invocation->codepage, &error) : NULL;
    if (error)
        return cli_fail(error);
    (json ? action->as_json : action->as_text)((DumpMap *[]){first, second});
    return EXIT_DONE;
}

ExitStatus command_dump(Invocation *invocation)
{
    gboolean json = FALSE;
    const GOptionEntry entries[] = {
        {"json", 0, 0, G_OPTION_ARG_NONE, &json, "Print JSON", NULL},
        G_OPTION_ENTRY_NULL,
    };
    cli_add_options(invocation, entries);
    describe_actions(invocation->context);
    if (!cli_parse(invocation))
        return EXIT_UNUSABLE;
    for (const Verb *action = actions; action < actions + G_N_ELEMENTS(actions); action++) {
        if (!g_str_equal(action->name, invocation->operands[0]))
            continue;
        if (g_strv_length(invocation->operands) == 1 + action->dump_count)
            return perform(invocation, action, json);
        g_autofree char *mistake = g_strdup_printf(
            "%s takes %s", action->name, action->dump_count == 1 ? "one dump" : "two dumps");
        return cli_misused(invocation, mistake);
    }
    return cli_misused(invocation, "the action must be explain, map, print or diff");
}
