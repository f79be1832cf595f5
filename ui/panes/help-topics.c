#include "ui/panes/help-topics.h"

#include "compiler/forms/keywords.h"
#include "compiler/forms/operations.h"

static void clear_row(gpointer data)
{
    HelpRow *row = data;
    g_free(row->term);
    g_free(row->text);
}

static void clear_topic(gpointer data)
{
    HelpTopic *topic = data;
    g_free(topic->name);
    g_free(topic->syntax);
    g_free(topic->summary);
    g_array_unref(topic->rows);
}

static HelpTopic *add_topic(GArray *topics, const char *section, const char *name, guint lines,
                            const char *summary)
{
    HelpTopic topic = {section, g_strdup(name),    lines,
                       NULL,    g_strdup(summary), g_array_new(FALSE, FALSE, sizeof(HelpRow))};
    g_array_set_clear_func(topic.rows, clear_row);
    g_array_append_val(topics, topic);
    return &g_array_index(topics, HelpTopic, topics->len - 1);
}

static void add_row(HelpTopic *topic, const char *term, const char *text)
{
    HelpRow row = {g_strdup(term), g_strdup(text)};
    g_array_append_val(topic->rows, row);
}

static void add_basics(GArray *topics)
{
    HelpTopic *topic = add_topic(
        topics, "Forms", "A program", 1 << LINE_BLANK | 1 << LINE_COMMENT | 1 << LINE_UNKNOWN,
        "A program is a list of 80-column lines. Column 6 says which form a line is on, and the "
        "form says what its other columns mean. The editor keeps the columns for you: Tab goes "
        "from "
        "entry to entry, and F4 opens a prompter for the line.");
    add_row(topic, "1-5", "Free for sequence numbers or initials.");
    add_row(topic, "Z in 6",
            "The job, and its formats: what is keyed, in which order. These come first.");
    add_row(topic, "A in 6", "Files, records, fields and tables, with their places and checks.");
    add_row(topic, "C in 6", "Calculations, in subroutines.");
    add_row(topic, "* in 7", "A comment.");
    add_row(topic, "** in 1-2", "Starts the table data, which comes last.");
}

static void add_entry_row(HelpTopic *topic, const FormEntry *entry)
{
    g_autofree char *columns = entry->first == entry->last
                                   ? g_strdup_printf("%u", entry->first)
                                   : g_strdup_printf("%u-%u", entry->first, entry->last);
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, "%c%s. %s", g_ascii_toupper(entry->name[0]), entry->name + 1,
                    entry->help);
    for (const Choice *choice = entry->choices; choice && choice->value; choice++)
        g_string_append_printf(text, "\n%s: %s", *choice->value ? choice->value : "Blank",
                               choice->help);
    add_row(topic, columns, text->str);
}

static void add_forms(GArray *topics)
{
    for (LineKind kind = LINE_JOB; kind <= LINE_CALCULATION; kind++) {
        g_autofree char *name = g_strdup(line_kind_name(kind));
        g_autofree char *summary = g_strdup_printf(
            "A %s has %c in column 6. Its other columns are:", name, line_kind_form(kind));
        name[0] = g_ascii_toupper(name[0]);
        HelpTopic *topic = add_topic(topics, "Forms", name, 1 << kind, summary);
        for (const FormEntry *entry = NULL; (entry = form_next_entry(kind, entry));)
            add_entry_row(topic, entry);
    }
}

static void add_keyword(GArray *topics, const KeywordInfo *keyword)
{
    HelpTopic *topic = add_topic(topics, "Keywords", keyword->name, keyword->lines, keyword->help);
    g_autoptr(GString) places = g_string_new(NULL);
    topic->syntax = g_strdup(keyword->syntax);
    for (LineKind kind = LINE_JOB; kind <= LINE_FIELD; kind++)
        if (keyword_fits_line(keyword, kind))
            g_string_append_printf(places, places->len ? " or a %s" : "A %s", line_kind_name(kind));
    add_row(topic, "Stands on", places->str);
    for (const Choice *choice = keyword->choices; choice && choice->value; choice++)
        add_row(topic, choice->value, choice->help);
}

static void add_operand_row(HelpTopic *topic, const char *term, OperandRule rule)
{
    g_autofree char *text = rule.takes == TAKES_NOTHING
                                ? NULL
                                : g_strconcat(rule.optional ? "Blank, or " : "Needs ",
                                              takes_description(rule.takes), NULL);
    if (text)
        add_row(topic, term, text);
}

static void add_operation(GArray *topics, const OperationInfo *operation)
{
    static const char *const columns[] = {"54-55", "56-57", "58-59"};
    HelpTopic *topic =
        add_topic(topics, "Operations", operation->name, 1 << LINE_CALCULATION, operation->help);
    add_operand_row(topic, "Factor 1", operation->factor1);
    add_operand_row(topic, "Factor 2", operation->factor2);
    add_operand_row(topic, "Result", operation->result);
    if (operation->traits & OPERATION_ROUNDS)
        add_row(topic, "53", "H half-adjusts the result");
    for (gsize i = 0; i < G_N_ELEMENTS(columns); i++) {
        g_autofree char *text = g_strconcat("Indicator: ", operation->indicators[i], NULL);
        if (operation->indicators[i])
            add_row(topic, columns[i], text);
    }
}

static int compare_names(gconstpointer a, gconstpointer b)
{
    return strcmp(((const HelpTopic *)a)->name, ((const HelpTopic *)b)->name);
}

static void sort_from(GArray *topics, guint first)
{
    qsort(&g_array_index(topics, HelpTopic, first), topics->len - first, sizeof(HelpTopic),
          compare_names);
}

GArray *help_topics_new(void)
{
    GArray *topics = g_array_new(FALSE, FALSE, sizeof(HelpTopic));
    g_array_set_clear_func(topics, clear_topic);
    add_basics(topics);
    add_forms(topics);

    guint first = topics->len;
    for (KeywordId id = 0; id < KEYWORD_COUNT; id++)
        add_keyword(topics, keyword_info(id));
    sort_from(topics, first);

    first = topics->len;
    for (const OperationInfo *operation = operation_table(); operation->name; operation++)
        add_operation(topics, operation);
    sort_from(topics, first);
    return topics;
}

static gboolean has_term(const HelpTopic *topic, const char *word)
{
    for (guint i = 0; i < topic->rows->len; i++)
        if (g_str_equal(g_array_index(topic->rows, HelpRow, i).term, word))
            return TRUE;
    return FALSE;
}

/* COMP and others are both a keyword and an operation, so the kind of line counts too. */
static int fitness(const HelpTopic *topic, const char *word, LineKind kind)
{
    int on_line = (topic->lines & 1 << kind) != 0;
    if (word && g_str_equal(topic->name, word))
        return 4 + on_line;
    return word && has_term(topic, word) ? 2 + on_line : on_line;
}

guint help_topics_find(const GArray *topics, const char *word, LineKind kind)
{
    guint best = 0;
    for (guint i = 1; i < topics->len; i++)
        if (fitness(&g_array_index(topics, HelpTopic, i), word, kind) >
            fitness(&g_array_index(topics, HelpTopic, best), word, kind))
            best = i;
    return best;
}

gboolean help_topic_mentions(const HelpTopic *topic, const char *text)
{
    g_autoptr(GString) all = g_string_new(NULL);
    g_string_printf(all, "%s %s", topic->name, topic->summary);
    for (guint i = 0; i < topic->rows->len; i++) {
        const HelpRow *row = &g_array_index(topic->rows, HelpRow, i);
        g_string_append_printf(all, " %s %s", row->term, row->text);
    }
    return g_str_match_string(text, all->str, TRUE);
}
