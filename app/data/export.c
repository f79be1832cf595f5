/* A data set as CSV or JSON. The records are decoded first, since they decide the columns. */
#include "app/data/data.h"

#include "app/data/cell.h"
#include "app/data/csv.h"
#include "emulator/arch/json_file.h"

#include <string.h>

typedef struct {
    const RecordType *type;
    char **values; /* for each of its columns; NULL for a gap that holds nothing of its own */
} Row;

typedef struct {
    const Schema *schema;
    GArray *rows;      /* Row */
    GHashTable *gaps;  /* the Columns among the gaps that some record has something in */
    gboolean has_type; /* whether TYPE_COLUMN is needed */
} Table;

static void clear_row(gpointer data)
{
    Row *row = data;
    for (guint i = 0; i < row->type->columns->len; i++)
        g_free(row->values[i]);
    g_free(row->values);
}

static const DataColumn *column_at(const RecordType *type, guint index)
{
    return &g_array_index(type->columns, DataColumn, index);
}

DataSet *data_open(const Schema *schema, Drives *drives, Access access, GError **error)
{
    const File *file = schema->file;
    DataSetRequest request = {file->drive, file->data_set, file->record_length, access,
                              file->entries};
    return drives_open(drives, &request, error);
}

static void add_row(Table *table, const guint8 *stored)
{
    const Schema *schema = table->schema;
    g_autofree guint8 *record = g_memdup2(stored, schema->file->record_length);
    schema_translate_in(schema, record);
    const RecordType *type = schema_type_of(schema, record);
    Row row = {type, g_new0(char *, type->columns->len)};
    gboolean is_blank = TRUE;
    for (guint i = 0; i < type->columns->len; i++) {
        const DataColumn *column = column_at(type, i);
        if (column->is_gap &&
            memcmp(record + column->offset, type->empty + column->offset, column->width) == 0)
            continue;
        if (column->is_gap)
            g_hash_table_add(table->gaps, (gpointer)column);
        row.values[i] = cell_text(column, schema->codepage, record);
        is_blank &= row.values[i][0] == '\0';
    }
    /* Without its type, a blank record would be an empty row, which import passes over. */
    table->has_type |= is_blank || type != schema->types->pdata[0];
    g_array_append_val(table->rows, row);
}

/* CSV */

static GPtrArray *headings(const Table *table)
{
    GPtrArray *names = g_ptr_array_new();
    if (table->has_type)
        g_ptr_array_add(names, TYPE_COLUMN);
    const GPtrArray *types = table->schema->types;
    for (guint i = 0; i < types->len; i++) {
        const RecordType *type = types->pdata[i];
        if (i > 0 && !table->has_type)
            break;
        for (guint j = 0; j < type->columns->len; j++) {
            const DataColumn *column = column_at(type, j);
            if ((!column->is_gap || types->len == 1 ||
                 g_hash_table_contains(table->gaps, column)) &&
                !g_ptr_array_find_with_equal_func(names, column->name, g_str_equal, NULL))
                g_ptr_array_add(names, column->name);
        }
    }
    return names;
}

static void append_guarded(GString *text, const char *cell)
{
    g_autofree char *guarded = csv_guard(cell);
    csv_append(text, guarded);
}

static void append_cell(GString *text, const Row *row, const char *heading)
{
    const DataColumn *column = type_find_column(row->type, heading);
    const char *value = column != NULL ? row->values[column - column_at(row->type, 0)] : NULL;
    if (strcmp(heading, TYPE_COLUMN) == 0)
        append_guarded(text, row->type->name);
    else if (value != NULL && cell_is_number(column, value))
        g_string_append(text, value);
    else if (value != NULL)
        append_guarded(text, value);
}

static void append_csv(GString *text, const Table *table)
{
    g_autoptr(GPtrArray) names = headings(table);
    for (guint i = 0; i < names->len; i++) {
        append_guarded(text, names->pdata[i]);
        g_string_append_c(text, i + 1 < names->len ? ',' : '\n');
    }
    for (guint row = 0; row < table->rows->len; row++) {
        for (guint i = 0; i < names->len; i++) {
            append_cell(text, &g_array_index(table->rows, Row, row), names->pdata[i]);
            g_string_append_c(text, i + 1 < names->len ? ',' : '\n');
        }
    }
}

/* JSON. It is put together here because json-glib would pass the numbers through a double. */

static void append_string(GString *text, const char *value)
{
    g_autoptr(JsonNode) node = json_node_init_string(json_node_alloc(), value);
    g_autofree char *quoted = json_to_string(node, FALSE);
    g_string_append(text, quoted);
}

static void append_name(GString *text, const char *name)
{
    if (text->str[text->len - 1] != '{')
        g_string_append(text, ", ");
    append_string(text, name);
    g_string_append(text, ": ");
}

static void append_object(GString *text, const Table *table, const Row *row)
{
    g_string_append_c(text, '{');
    if (table->has_type) {
        append_name(text, TYPE_COLUMN);
        append_string(text, row->type->name);
    }
    for (guint i = 0; i < row->type->columns->len; i++) {
        const DataColumn *column = column_at(row->type, i);
        const char *value = row->values[i];
        if (value == NULL)
            continue;
        append_name(text, column->name);
        if (cell_is_number(column, value))
            g_string_append(text, value);
        else if (column->decimals != NOT_NUMERIC && value[0] == '\0')
            g_string_append(text, "null");
        else
            append_string(text, value);
    }
    g_string_append_c(text, '}');
}

static void append_json(GString *text, const Table *table)
{
    g_string_append_c(text, '[');
    for (guint i = 0; i < table->rows->len; i++) {
        g_string_append(text, i > 0 ? ",\n  " : "\n  ");
        append_object(text, table, &g_array_index(table->rows, Row, i));
    }
    g_string_append(text, "\n]\n");
}

char *data_export(const Schema *schema, Drives *drives, ExportFormat format, GString *unreadable,
                  GError **error)
{
    DataSet *set = data_open(schema, drives, ACCESS_READ, error);
    if (set == NULL)
        return NULL;
    g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(Row));
    g_array_set_clear_func(rows, clear_row);
    g_autoptr(GHashTable) gaps = g_hash_table_new(NULL, NULL);
    Table table = {schema, rows, gaps, .has_type = schema->file->records->len > 1};
    for (guint number = 1; number <= dataset_count(set); number++) {
        g_autoptr(GError) cause = NULL;
        if (!dataset_check_readable(set, number, &cause))
            g_string_append_printf(unreadable, "%s\n", cause->message);
        else if (dataset_record(set, number) != NULL)
            add_row(&table, dataset_record(set, number));
    }
    if (!dataset_close(set, error))
        return NULL;
    GString *text = g_string_new(NULL);
    if (format == EXPORT_JSON)
        append_json(text, &table);
    else
        append_csv(text, &table);
    return g_string_free(text, FALSE);
}
