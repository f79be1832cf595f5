/* Writes transcripts, and compares two of them. */
#include "app/transcript.h"

#include "app/folder.h"
#include "emulator/arch/registers.h"
#include "emulator/media/diskette.h"
#include "emulator/media/text.h"

#include <string.h>

#define HEADING "== "

/* Writing */

void transcript_add_messages(GString *text, const Compilation *compilation)
{
    if (compilation->diagnostics->len > 0)
        g_string_append(text, HEADING "messages\n");
    for (guint i = 0; i < compilation->diagnostics->len; i++) {
        const Diagnostic *diagnostic = &g_array_index(compilation->diagnostics, Diagnostic, i);
        g_string_append_printf(text, "%s %04u at line %u\n", severity_name(diagnostic->severity),
                               diagnostic->code, diagnostic->span.line);
    }
}

static void add_screen(GString *text, const Screen *screen, guint number)
{
    g_string_append_printf(text, HEADING "screen %u, cursor at row %u column %u\n", number,
                           screen->cursor_row, screen->cursor_column);
    gsize end = text->len;
    for (guint row = 1; row <= screen->rows; row++) {
        g_autofree char *line = screen_row_text(screen, row);
        g_string_append_printf(text, "%s\n", line);
        if (line[0] != '\0')
            end = text->len;
    }
    g_string_truncate(text, end);
}

static void add_errors(GString *text, const Run *run)
{
    if (run_error_count(run) > 0)
        g_string_append(text, HEADING "operator errors\n");
    for (guint i = 0; i < run_error_count(run); i++) {
        OperatorError error = run_error(run, i);
        g_string_append_printf(text, "%04u at key %u\n", error.code, error.press);
    }
}

static void add_ending(GString *text, const Playback *playback)
{
    const Ending *ending = machine_ending(run_machine(playback->run));
    g_string_append(text, HEADING "ending\n");
    if (playback->outcome == OUTCOME_JOB_ENDED)
        g_string_append(text, "end of job\n");
    else if (playback->outcome == OUTCOME_KEYS_RAN_OUT)
        g_string_append(text, "keys ran out\n");
    else if (playback->outcome == OUTCOME_NOT_CHAINED)
        g_string_append_printf(text, "cannot chain to %s\n", ending->next_job);
    else if (ending->line == 0)
        g_string_append_printf(text, "abnormal end %04u\n", ending->code);
    else
        g_string_append_printf(text, "abnormal end %04u at line %u\n", ending->code, ending->line);
}

static void add_value(GString *text, const Machine *machine, const ModuleSymbol *symbol,
                      guint entry)
{
    g_autofree char *value =
        module_value_text(machine_module(machine), symbol, entry, machine_partition(machine));
    const char *quote = symbol->decimals == NOT_NUMERIC ? "'" : "";
    g_string_append(text, symbol->name);
    if (symbol->kind == SYMBOL_TABLE)
        g_string_append_printf(text, "(%u)", entry);
    g_string_append_printf(text, " = %s%s%s\n", quote, value, quote);
}

static gboolean add_field(GString *text, const Machine *machine, const char *name, GError **error)
{
    g_autofree char *capitals = g_ascii_strup(name, -1);
    const Module *module = machine_module(machine);
    const ModuleSymbol *symbol = module_find_symbol(module, capitals);
    if (symbol == NULL || (symbol->kind != SYMBOL_FIELD && symbol->kind != SYMBOL_TABLE)) {
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND,
                    "\"fields\" names %s, but %s has no such field or table", name,
                    module->source_name);
        return FALSE;
    }
    for (guint entry = 1; entry <= (symbol->kind == SYMBOL_TABLE ? symbol->entries : 1); entry++)
        add_value(text, machine, symbol, entry);
    return TRUE;
}

static void add_indicators(GString *text, const Machine *machine)
{
    gsize start = text->len;
    for (guint number = 1; number <= USER_INDICATOR_LAST; number++) {
        if (machine_indicator(machine, number))
            g_string_append_printf(text, "%s%02u",
                                   text->len == start ? HEADING "indicators\n" : " ", number);
    }
    if (text->len > start)
        g_string_append_c(text, '\n');
}

static void add_lines(GString *text, const char *lines)
{
    g_string_append(text, lines);
    if (text->str[text->len - 1] != '\n')
        g_string_append_c(text, '\n');
}

static void add_pages(GString *text, const char *printed)
{
    g_auto(GStrv) pages = g_strsplit(printed, "\f", -1);
    for (guint i = 0; pages[i] != NULL; i++) {
        g_string_append_printf(text, HEADING "printer, page %u\n", i + 1);
        add_lines(text, pages[i]);
    }
}

gboolean transcript_add_run(GString *text, const Playback *playback, char *const *fields,
                            GError **error)
{
    const Machine *machine = run_machine(playback->run);
    for (guint i = 0; i < playback->screens->len; i++)
        add_screen(text, &g_array_index(playback->screens, Screen, i), i + 1);
    add_errors(text, playback->run);
    add_ending(text, playback);
    for (guint i = 0; fields != NULL && fields[i] != NULL; i++) {
        if (i == 0)
            g_string_append(text, HEADING "fields\n");
        if (!add_field(text, machine, fields[i], error))
            return FALSE;
    }
    add_indicators(text, machine);
    add_pages(text, machine_printed(machine)->str);
    return TRUE;
}

static gboolean is_same(GBytes *old, GBytes *new)
{
    return old != NULL && g_bytes_equal(old, new);
}

static gboolean add_data_set(GString *text, const char *name, GBytes *records,
                             const CodePage *codepage, GError **error)
{
    g_autoptr(TextFile) file = text_file_decode(records, name, codepage, error);
    if (file == NULL)
        return FALSE;
    g_string_append_printf(text, HEADING "data set %s\n", name);
    add_lines(text, text_file_text(file));
    return TRUE;
}

/* What cannot be extracted, a job cannot have written. */
static gboolean add_diskette(GString *text, const char *name, const char *old_path,
                             const char *new_path, const CodePage *codepage, GError **error)
{
    g_autoptr(Diskette) before = diskette_open(old_path, codepage, error);
    g_autoptr(Diskette) after = before != NULL ? diskette_open(new_path, codepage, error) : NULL;
    g_autoptr(DisketteListing) listing = after != NULL ? diskette_list(after, error) : NULL;
    for (guint i = 0; listing != NULL && i < listing->entries->len; i++) {
        const char *key = g_array_index(listing->entries, DisketteEntry, i).key;
        g_autoptr(GBytes) old = diskette_get(before, key, DISKETTE_TEXT, NULL);
        g_autoptr(GBytes) new = diskette_get(after, key, DISKETTE_TEXT, NULL);
        g_autofree char *title = g_strconcat(name, ":", key, NULL);
        if (new != NULL && !is_same(old, new) && !add_data_set(text, title, new, codepage, error))
            return FALSE;
    }
    return listing != NULL;
}

static gboolean add_file(GString *text, const char *before, const char *after, const char *name,
                         const CodePage *codepage, GError **error)
{
    g_autoptr(GBytes) old = folder_read(before, name, NULL);
    g_autoptr(GBytes) new = folder_read(after, name, error);
    if (new == NULL || is_same(old, new))
        return new != NULL;
    if (path_has_suffix(name, DATA_SET_SUFFIX))
        return add_data_set(text, name, new, codepage, error);
    g_autofree char *old_path = path_within(before, name);
    g_autofree char *new_path = path_within(after, name);
    return old == NULL || !diskette_is_image(old_path) ||
           add_diskette(text, name, old_path, new_path, codepage, error);
}

gboolean transcript_add_data_sets(GString *text, const char *before, const char *after,
                                  const CodePage *codepage, GError **error)
{
    g_autoptr(GPtrArray) files = folder_files(after, TRUE, error);
    for (guint i = 0; files != NULL && i < files->len; i++) {
        if (!add_file(text, before, after, files->pdata[i], codepage, error))
            return FALSE;
    }
    return files != NULL;
}

/* Comparing */

#define LOOK_AHEAD 200 /* lines */

typedef struct {
    char **expected, **found;
} Place;

/* The nearest place at which the two agree again, or both end. If there is none within sight, the
 * place one line on. */
static Place next_agreement(Place from)
{
    guint expected = 0, found = 0;
    while (expected < LOOK_AHEAD && from.expected[expected] != NULL)
        expected++;
    while (found < LOOK_AHEAD && from.found[found] != NULL)
        found++;
    for (guint distance = 1; distance <= expected + found; distance++) {
        for (guint i = distance - MIN(distance, found); i <= MIN(distance, expected); i++) {
            if (g_strcmp0(from.expected[i], from.found[distance - i]) == 0)
                return (Place){from.expected + i, from.found + distance - i};
        }
    }
    return (Place){from.expected + MIN(expected, 1), from.found + MIN(found, 1)};
}

static char **lines_of(const char *text)
{
    gsize length = strlen(text);
    g_autofree char *whole = g_strndup(text, length - (length > 0 && text[length - 1] == '\n'));
    return g_strsplit(whole, "\n", -1);
}

char *transcript_difference(const char *expected, const char *found)
{
    g_auto(GStrv) expected_lines = lines_of(expected);
    g_auto(GStrv) found_lines = lines_of(found);
    GString *text = g_string_new(NULL);
    const char *heading = NULL; /* of this section, until it has been shown */
    for (Place at = {expected_lines, found_lines}; *at.expected != NULL || *at.found != NULL;) {
        if (*at.expected != NULL && g_strcmp0(*at.expected, *at.found) == 0) {
            if (g_str_has_prefix(*at.expected, HEADING))
                heading = *at.expected;
            at = (Place){at.expected + 1, at.found + 1};
            continue;
        }
        if (heading != NULL)
            g_string_append_printf(text, "    %s\n", g_steal_pointer(&heading));
        Place end = next_agreement(at);
        while (at.expected < end.expected)
            g_string_append_printf(text, "  - %s\n", *at.expected++);
        while (at.found < end.found)
            g_string_append_printf(text, "  + %s\n", *at.found++);
    }
    return g_string_free(text, FALSE);
}
