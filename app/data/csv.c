/* Splitting and quoting CSV. */
#include "app/data/csv.h"

#include <string.h>

#define ALPHABET 26

/* From after the opening quote to after the closing one; NULL if there is none. */
static const char *read_quoted(const char *text, GString *cell)
{
    for (; *text != '\0'; text++) {
        if (*text == '"' && *++text != '"')
            return text;
        g_string_append_c(cell, *text);
    }
    return NULL;
}

/* Gives the place of the separator or line end after the cell; NULL if its quote is not closed. */
static const char *read_cell(const char *text, char separator, GString *cell)
{
    const char *start = text + strspn(text, " ");
    if (*start == '"' && (text = read_quoted(start + 1, cell)) == NULL)
        return NULL;
    gsize length = strcspn(text, (char[]){separator, '\n', '\0'});
    g_string_append_len(cell, text, length);
    return text + length;
}

CsvReader csv_reader(const char *text, char separator)
{
    return (CsvReader){.next = text,
                       .separator = separator,
                       .cells = g_string_new(NULL),
                       .starts = g_array_new(FALSE, FALSE, sizeof(guint))};
}

void csv_reader_clear(CsvReader *reader)
{
    g_string_free(reader->cells, TRUE);
    g_array_unref(reader->starts);
}

gboolean csv_next_row(CsvReader *reader)
{
    if (*reader->next == '\0')
        return FALSE;
    reader->row++;
    reader->state = CSV_SOUND;
    g_string_truncate(reader->cells, 0);
    g_array_set_size(reader->starts, 0);
    for (gboolean more = TRUE; more;) {
        guint start = reader->cells->len;
        const char *end = read_cell(reader->next, reader->separator, reader->cells);
        if (end == NULL) {
            reader->state = CSV_UNCLOSED;
            reader->next = "";
            break;
        }
        g_string_append_c(reader->cells, '\0');
        if (reader->starts->len < CSV_MOST_COLUMNS)
            g_array_append_val(reader->starts, start);
        else
            reader->state = CSV_TOO_WIDE;
        more = *end == reader->separator;
        reader->next = end + (*end != '\0');
    }
    return TRUE;
}

guint csv_row_length(const CsvReader *reader)
{
    return reader->starts->len;
}

const char *csv_cell(const CsvReader *reader, guint column)
{
    return column < reader->starts->len
               ? reader->cells->str + g_array_index(reader->starts, guint, column)
               : "";
}

/* Text that already looks guarded counts too, or taking the guard off would change it. */
static gboolean needs_guard(const char *text)
{
    text += strspn(text, "' ");
    return *text != '\0' && strchr("=+-@", *text) != NULL;
}

void csv_append_text(GString *text, const char *cell)
{
    gboolean guarded = needs_guard(cell);
    /* A spreadsheet may be set to split at semicolons, and could then find a formula after one. */
    gboolean quoted = (cell[0] == ' ' && !guarded) || strpbrk(cell, "\",;\n") != NULL;
    if (quoted)
        g_string_append_c(text, '"');
    if (guarded)
        g_string_append_c(text, '\'');
    for (; *cell != '\0'; cell++) {
        if (*cell == '"')
            g_string_append_c(text, '"');
        g_string_append_c(text, *cell);
    }
    if (quoted)
        g_string_append_c(text, '"');
}

const char *csv_unguard(const char *cell)
{
    return cell[0] == '\'' && needs_guard(cell) ? cell + 1 : cell;
}

char *csv_column_name(guint index)
{
    GString *name = g_string_new(NULL);
    for (guint rest = index + 1; rest > 0; rest = (rest - 1) / ALPHABET)
        g_string_prepend_c(name, 'A' + (rest - 1) % ALPHABET);
    return g_string_free(name, FALSE);
}
