/* Gathers an explanation, and words it for people and for programs. */
#include "emulator/debug/dump/facts.h"

#include <string.h>

#define NAME_COLUMN_MOST 30

static const struct {
    const char *key, *title;
} topics[TOPIC_COUNT] = {
    [TOPIC_OPERANDS] = {"operands", "Operands"},
    [TOPIC_WILD] = {"wild_pointers", "Wild pointers"},
    [TOPIC_CALLS] = {"calls", "Call chain, innermost first"},
    [TOPIC_INDICATORS] = {"indicators", "Indicators that were on"},
    [TOPIC_FILES] = {"files", "Files"},
    [TOPIC_TABLES] = {"tables", "Tables"},
    [TOPIC_JOB] = {"state", "State of the job"},
    [TOPIC_STATEMENTS] = {"statements", "Last statements run, latest first"},
    [TOPIC_FIELDS] = {"fields", "Fields"},
    [TOPIC_SYSTEM_INDICATORS] = {"system_indicators", "System indicators that were on"},
    [TOPIC_NOTES] = {"notes", "Not read"},
};

const char *topic_title(Topic topic)
{
    return topics[topic].title;
}

/* Facts */

static void fact_free(gpointer data)
{
    Fact *fact = data;
    g_free(fact->name);
    g_string_free(fact->text, TRUE);
    json_object_unref(fact->data);
    g_free(fact);
}

Fact *fact_add(Explanation *explanation, Topic topic, const char *name, guint address, guint line)
{
    Fact *fact = g_new(Fact, 1);
    *fact = (Fact){g_strdup(name), g_string_new(NULL), json_object_new(), address, line};
    json_object_set_string_member(fact->data, "name", name);
    if (address != NO_ADDRESS) {
        g_autofree char *hex = g_strdup_printf("%04X", address);
        json_object_set_string_member(fact->data, "address", hex);
    }
    if (line)
        json_object_set_int_member(fact->data, "line", line);
    g_ptr_array_add(explanation->facts[topic], fact);
    return fact;
}

void fact_set_value(Fact *fact, const char *value)
{
    gsize length = strlen(value);
    gboolean barred = length >= 2 && value[0] == '|' && value[length - 1] == '|';
    g_autofree char *bare = g_strndup(value + barred, length - 2 * barred);
    json_object_set_string_member(fact->data, "value", bare);
}

Fact *fact_add_value(Explanation *explanation, Topic topic, const char *name, guint address,
                     const char *value)
{
    const Module *module = explanation->map->dump->module;
    guint line = module && address != NO_ADDRESS ? module_line_at(module, address) : 0;
    Fact *fact = fact_add(explanation, topic, name, address, line);
    g_string_append(fact->text, value);
    fact_set_value(fact, value);
    return fact;
}

Fact *fact_add_field(Explanation *explanation, Topic topic, const char *name, guint address,
                     guint length, int decimals)
{
    g_autofree char *value = dump_value(explanation->map->dump, address, length, decimals);
    Fact *fact = fact_add_value(explanation, topic, name, address, value);
    if (value[0] == 'X')
        g_string_append(fact->text, ", which is not a number");
    return fact;
}

/* The cause */

static char *job_name(const Dump *dump)
{
    return dump->module ? g_strdup(dump->module->name) : dump_text(dump, PARTITION_NAME, 8);
}

static char *make_headline(const Dump *dump)
{
    static const char *const happened[] = {
        [DUMP_TAKEN] = "was under way",
        [DUMP_JOB_ENDED] = "ended normally",
        [DUMP_STOPPED] = "was stopped",
        [DUMP_ABNORMAL] = "ended abnormally",
    };
    g_autofree char *name = job_name(dump);
    GString *text = g_string_new(NULL);
    if (dump->reason == DUMP_PRINTED)
        g_string_printf(text, "Printed dump of %s%s", name ? "job " : "a job", name ? name : "");
    else
        g_string_printf(text, "Job %s %s", name, happened[dump->reason]);
    if (dump->code)
        g_string_append_printf(text, " with %04u", dump->code);
    if (dump->line)
        g_string_append_printf(text, " at line %u of %s", dump->line, dump->module->source_name);
    return g_string_free(text, FALSE);
}

static char *printout_cause(const DumpMap *map)
{
    const Dump *dump = map->dump;
    const DumpArea *block = dump_map_first(map, AREA_CONTROL_BLOCK);
    guint progress = block ? dump_byte(dump, block->address + CONTROL_PROGRESS) : 0;
    guint known = 0;
    for (guint address = 0; address < dump->size; address++)
        known += dump->known[address];
    return g_strdup_printf(
        "%sThe printout has %u bytes of %s partition, and no names or source lines.%s",
        progress & PROGRESS_ABNORMAL ? "The partition control block marks an abnormal end. " : "",
        known, dump->ours ? "the" : "a real 5280's",
        dump->ours ? "" : " Its code is not disassembled, since its instruction set is not ours.");
}

static char *make_cause(const DumpMap *map)
{
    const Dump *dump = map->dump;
    if (dump->reason == DUMP_PRINTED)
        return printout_cause(map);
    if (dump->reason == DUMP_STOPPED)
        return g_strdup("The keys ran out, or the job was stopped from outside.");
    return dump->message ? g_strconcat(dump->message, ".", NULL) : NULL;
}

static void explain_damage(Explanation *explanation)
{
    const DumpMap *map = explanation->map;
    for (guint i = 0; i < map->wild->len; i++) {
        guint at = g_array_index(map->wild, guint, i);
        const DumpArea *area = dump_map_area_at(map, at);
        g_autoptr(DumpCell) cell = dump_cell_at(map, area, at);
        g_autofree char *place = dump_place(map, at);
        g_autofree char *hex = dump_hex(map->dump, at, 2);
        g_autofree char *target = dump_place(map, dump_word(map->dump, at));
        gboolean is_register = area && area->kind == AREA_BINARY_REGISTERS;
        Fact *fact =
            fact_add_value(explanation, TOPIC_WILD, is_register ? cell->name : place, at, hex);
        g_string_append_printf(fact->text, " leads to %s", target);
        if (!is_register)
            g_string_append_printf(fact->text, "\nIt should be: %s", cell->name);
    }
    for (guint i = 0; i < map->dump->notes->len; i++)
        fact_add_value(explanation, TOPIC_NOTES, "", NO_ADDRESS, map->dump->notes->pdata[i]);
}

Explanation *dump_explain(DumpMap *map)
{
    Explanation *explanation = g_new0(Explanation, 1);
    explanation->map = dump_map_ref(map);
    explanation->headline = make_headline(map->dump);
    explanation->cause = make_cause(map);
    if (map->dump->module)
        explanation->source = module_line_text(map->dump->module, map->dump->line);
    for (Topic topic = 0; topic < TOPIC_COUNT; topic++)
        explanation->facts[topic] = g_ptr_array_new_with_free_func(fact_free);
    explain_execution(explanation);
    explain_data(explanation);
    explain_damage(explanation);
    return explanation;
}

void explanation_free(Explanation *explanation)
{
    dump_map_unref(explanation->map);
    g_free(explanation->headline);
    g_free(explanation->cause);
    g_free(explanation->source);
    for (Topic topic = 0; topic < TOPIC_COUNT; topic++)
        g_ptr_array_unref(explanation->facts[topic]);
    g_free(explanation);
}

/* For people */

static void write_facts(GString *text, const GPtrArray *facts)
{
    glong width = 0;
    for (guint i = 0; i < facts->len; i++)
        width = MAX(width, g_utf8_strlen(((const Fact *)facts->pdata[i])->name, -1));
    width = width ? MIN(width, NAME_COLUMN_MOST) + 2 : 0;
    for (guint i = 0; i < facts->len; i++) {
        const Fact *fact = facts->pdata[i];
        g_auto(GStrv) lines = g_strsplit(fact->text->len ? fact->text->str : " ", "\n", -1);
        for (char **line = lines; *line; line++) {
            const char *name = line == lines ? fact->name : "";
            int padding = (int)MAX(width - g_utf8_strlen(name, -1), *name ? 2 : 0);
            g_autofree char *row = g_strdup_printf("  %s%*s%s", name, padding, "", *line);
            g_string_append_printf(text, "%s\n", g_strchomp(row));
        }
    }
}

char *explanation_text(const Explanation *explanation)
{
    const Dump *dump = explanation->map->dump;
    GString *text = g_string_new(NULL);
    g_string_printf(text, "%s.\n", explanation->headline);
    if (explanation->cause)
        g_string_append_printf(text, "%s\n", explanation->cause);
    if (explanation->source)
        g_string_append_printf(text, "\n%5u %s\n", dump->line, explanation->source);
    for (Topic topic = 0; topic < TOPIC_COUNT; topic++) {
        if (explanation->facts[topic]->len) {
            g_string_append_printf(text, "\n%s\n", topic_title(topic));
            write_facts(text, explanation->facts[topic]);
        }
    }
    g_autoptr(GString) display = g_string_new(NULL);
    for (guint row = 1; row <= dump->screen.rows; row++) {
        g_autofree char *shown = screen_row_text(&dump->screen, row);
        if (*shown)
            g_string_append_printf(display, "  %2u  %s\n", row, shown);
    }
    if (display->len)
        g_string_append_printf(text, "\nDisplay\n%s", display->str);
    return g_string_free(text, FALSE);
}

/* For programs. What the run report has too is in the same form as there. */

static void add_topic(JsonBuilder *builder, Topic topic, const GPtrArray *facts)
{
    const char *only = topic == TOPIC_INDICATORS || topic == TOPIC_SYSTEM_INDICATORS ? "number"
                       : topic == TOPIC_NOTES || topic == TOPIC_FIELDS               ? "value"
                                                                                     : NULL;
    (topic == TOPIC_FIELDS ? json_file_begin_object : json_file_begin_list)(builder,
                                                                            topics[topic].key);
    for (guint i = 0; i < facts->len; i++) {
        const Fact *fact = facts->pdata[i];
        if (topic == TOPIC_FIELDS)
            json_builder_set_member_name(builder, fact->name);
        json_builder_add_value(builder, only
                                            ? json_object_dup_member(fact->data, only)
                                            : json_node_init_object(json_node_alloc(), fact->data));
    }
    (topic == TOPIC_FIELDS ? json_builder_end_object : json_builder_end_array)(builder);
}

char *explanation_json(const Explanation *explanation)
{
    const Dump *dump = explanation->map->dump;
    g_autoptr(JsonBuilder) builder = json_builder_begin_object(json_builder_new());
    g_autofree char *job = job_name(dump);
    g_autofree char *code = dump->code ? g_strdup_printf("%04u", dump->code) : NULL;
    json_file_add_text(builder, "job", job);
    json_file_add_text(builder, "end", dump_reason_word(dump->reason));
    json_file_add_text(builder, "code", code);
    json_file_add_text(builder, "cause", explanation->cause);
    if (dump->line)
        json_file_add_number(builder, "line", dump->line);
    else
        json_file_add_text(builder, "line", NULL);
    json_file_add_text(builder, "source", explanation->source);
    for (Topic topic = 0; topic < TOPIC_COUNT; topic++)
        add_topic(builder, topic, explanation->facts[topic]);
    json_file_begin_list(builder, "display");
    for (guint row = 1; row <= dump->screen.rows; row++) {
        g_autofree char *shown = screen_row_text(&dump->screen, row);
        json_builder_add_string_value(builder, shown);
    }
    json_builder_end_array(builder);
    return json_file_finish(builder);
}
