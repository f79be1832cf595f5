/* Finds how a CSV file is written. Each separator is tried, and the header is the row that names
 * the most columns; whatever stands above it is a title. */
#include "app/data/sheet.h"

#include "app/data/csv.h"
#include "app/data/number.h"

#include <gio/gio.h>
#include <string.h>

#define SEPARATORS ",;\t|"
#define HEADER_WITHIN 50 /* rows */

void sheet_free(Sheet *sheet)
{
    g_ptr_array_unref(sheet->rows);
    g_ptr_array_unref(sheet->names);
    g_free(sheet);
}

guint sheet_row_length(const Sheet *sheet, guint row)
{
    return ((GPtrArray *)sheet->rows->pdata[row])->len;
}

const char *sheet_cell(const Sheet *sheet, guint row, guint column)
{
    const GPtrArray *cells = sheet->rows->pdata[row];
    const char *cell = column < cells->len ? cells->pdata[column] : "";
    return csv_unguard(sheet->padded ? cell + strspn(cell, " ") : cell);
}

gboolean sheet_cell_is_empty(const Sheet *sheet, guint row, guint column)
{
    const char *cell = sheet_cell(sheet, row, column);
    return cell[strspn(cell, " \t")] == '\0';
}

int sheet_find_column(const Sheet *sheet, const char *name)
{
    for (guint i = 0; i < sheet->names->len; i++) {
        if (g_ascii_strcasecmp(sheet->names->pdata[i], name) == 0)
            return i;
    }
    return -1;
}

void sheet_locate(const Sheet *sheet, const char *name, guint row, guint column, GError **error)
{
    g_autofree char *letters = csv_column_name(column);
    const char *heading = column < sheet->names->len ? sheet->names->pdata[column] : "";
    if (heading[0] != '\0' && row != sheet->header)
        g_prefix_error(error, "%s: row %u, column %s (%s): ", name, row + 1, letters, heading);
    else
        g_prefix_error(error, "%s: row %u, column %s: ", name, row + 1, letters);
}

/* The header */

static char *heading_of(const char *cell)
{
    g_autoptr(GString) text = g_string_new(csv_unguard(cell));
    g_string_replace(text, "\u00A0", " ", 0);
    return g_utf8_strup(g_strstrip(text->str), -1);
}

static const DataColumn *find_column(const Schema *schema, const char *name)
{
    const DataColumn *column = NULL;
    for (guint i = 0; column == NULL && i < schema->types->len; i++)
        column = type_find_column(schema->types->pdata[i], name);
    return column;
}

static gboolean is_known(const Schema *schema, const char *name)
{
    return strcmp(name, TYPE_COLUMN) == 0 || find_column(schema, name) != NULL;
}

/* How many known names the best row has; `header` gets the first such row. */
static guint find_header(const GPtrArray *rows, const Schema *schema, guint *header)
{
    guint best = 0;
    for (guint row = 0; row < MIN(rows->len, HEADER_WITHIN); row++) {
        const GPtrArray *cells = rows->pdata[row];
        g_autoptr(GHashTable) known = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
        for (guint i = 0; i < cells->len; i++) {
            g_autofree char *name = heading_of(cells->pdata[i]);
            if (is_known(schema, name))
                g_hash_table_add(known, g_steal_pointer(&name));
        }
        if (g_hash_table_size(known) > best) {
            best = g_hash_table_size(known);
            *header = row;
        }
    }
    return best;
}

static char find_separator(const char *text, const Schema *schema)
{
    char best = 0;
    guint most = 0;
    for (const char *separator = SEPARATORS; *separator != '\0'; separator++) {
        guint header, unclosed;
        g_autoptr(GPtrArray) rows = csv_parse(text, *separator, &unclosed);
        guint known = find_header(rows, schema, &header);
        if (known > most) {
            most = known;
            best = *separator;
        }
    }
    return best;
}

static char *known_names(const Schema *schema)
{
    GString *names = g_string_new(NULL);
    for (guint i = 0; i < schema->types->len; i++) {
        const RecordType *type = schema->types->pdata[i];
        for (guint j = 0; j < type->columns->len; j++) {
            const DataColumn *column = &g_array_index(type->columns, DataColumn, j);
            if ((!column->is_gap || schema->types->len == 1) &&
                find_column(schema, column->name) == column)
                g_string_append_printf(names, "%s%s", names->len > 0 ? ", " : "", column->name);
        }
    }
    return g_string_free(names, FALSE);
}

static gboolean add_name(Sheet *sheet, const char *cell, const Schema *schema, GError **error)
{
    g_autofree char *name = heading_of(cell);
    if (name[0] != '\0' && !is_known(schema, name)) {
        g_autofree char *known = known_names(schema);
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA,
                    "%s has no field \"%s\"; its fields are %s", schema->file->symbol->name, cell,
                    known);
        return FALSE;
    }
    if (name[0] != '\0' && sheet_find_column(sheet, name) >= 0) {
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA, "%s is named twice", name);
        return FALSE;
    }
    sheet->padded |= name[0] != '\0' && cell[0] == ' ';
    g_ptr_array_add(sheet->names, g_steal_pointer(&name));
    return TRUE;
}

/* The decimal mark */

/* The one that the file's numbers prove. If they prove none, a mark is taken as decimal where the
 * separator usually goes with it; the other mark stays in doubt. */
static char find_decimal_mark(const Sheet *sheet, const Schema *schema, char separator)
{
    char proved = 0;
    gboolean has_points = FALSE, has_commas = FALSE;
    for (guint i = 0; i < sheet->names->len; i++) {
        const DataColumn *column = find_column(schema, sheet->names->pdata[i]);
        if (column == NULL || column->decimals == NOT_NUMERIC)
            continue;
        for (guint row = sheet->header + 1; row < sheet->rows->len; row++) {
            const char *cell = sheet_cell(sheet, row, i);
            char mark = number_decimal_mark(cell);
            if (mark != 0 && proved != 0 && mark != proved)
                return 0;
            proved = mark != 0 ? mark : proved;
            has_points |= strchr(cell, '.') != NULL;
            has_commas |= strchr(cell, ',') != NULL;
        }
    }
    if (proved != 0)
        return proved;
    if (separator == ',' && !has_commas)
        return '.';
    return separator == ';' && !has_points ? ',' : 0;
}

Sheet *sheet_read(const char *text, const char *name, const Schema *schema, GError **error)
{
    char separator = find_separator(text, schema);
    if (separator == 0) {
        g_autofree char *known = known_names(schema);
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA,
                    "%s has no header row that names the fields of %s: %s", name,
                    schema->file->symbol->name, known);
        return NULL;
    }
    guint unclosed;
    g_autoptr(Sheet) sheet = g_new0(Sheet, 1);
    sheet->rows = csv_parse(text, separator, &unclosed);
    sheet->names = g_ptr_array_new_with_free_func(g_free);
    find_header(sheet->rows, schema, &sheet->header);
    const GPtrArray *header = sheet->rows->pdata[sheet->header];
    for (guint i = 0; i < header->len; i++) {
        if (!add_name(sheet, header->pdata[i], schema, error)) {
            sheet_locate(sheet, name, sheet->header, i, error);
            return NULL;
        }
    }
    if (unclosed != 0) {
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA, "its quote is never closed");
        sheet_locate(sheet, name, unclosed - 1, sheet_row_length(sheet, unclosed - 1), error);
        return NULL;
    }
    sheet->decimal_mark = find_decimal_mark(sheet, schema, separator);
    return g_steal_pointer(&sheet);
}
