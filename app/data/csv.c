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

GPtrArray *csv_parse(const char *text, char separator, guint *unclosed_row)
{
    GPtrArray *rows = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    g_autoptr(GString) cell = g_string_new(NULL);
    *unclosed_row = 0;
    while (*text != '\0') {
        GPtrArray *row = g_ptr_array_new_with_free_func(g_free);
        g_ptr_array_add(rows, row);
        for (gboolean more = TRUE; more; text += *text != '\0') {
            text = read_cell(text, separator, g_string_truncate(cell, 0));
            if (text == NULL) {
                *unclosed_row = rows->len;
                return rows;
            }
            g_ptr_array_add(row, g_strdup(cell->str));
            more = *text == separator;
        }
    }
    return rows;
}

void csv_append(GString *text, const char *cell)
{
    /* A spreadsheet may be set to split at semicolons, and could then find a formula after one. */
    if (cell[0] != ' ' && strpbrk(cell, "\",;\n") == NULL) {
        g_string_append(text, cell);
        return;
    }
    g_autoptr(GString) doubled = g_string_new(cell);
    g_string_replace(doubled, "\"", "\"\"", 0);
    g_string_append_printf(text, "\"%s\"", doubled->str);
}

/* Text that already looks guarded counts too, or taking the guard off would change it. */
static gboolean needs_guard(const char *text)
{
    text += strspn(text, "' ");
    return *text != '\0' && strchr("=+-@", *text) != NULL;
}

char *csv_guard(const char *text)
{
    return g_strconcat(needs_guard(text) ? "'" : "", text, NULL);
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
