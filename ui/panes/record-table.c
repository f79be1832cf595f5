/* A record's layout is found as the machine finds it: by RECID among the file's records, or in a
 * transaction file by the review lines, whose format may write its fields end to end. */
#include "ui/panes/record-table.h"

typedef struct {
    guint column, offset, length;
    int decimals;
    Encoding encoding;
} Slot;

typedef struct {
    char *name;
    GArray *slots;
} Layout;

typedef struct {
    gboolean deleted;
    const Layout *layout; /* or NULL */
} Row;

struct RecordTable {
    CodePage codepage;
    guint length;
    GArray *columns;
    GHashTable *layouts; /* by the Record or File that each was made from */
    GArray *rows;
    GByteArray *bytes;
};

static void clear_column(gpointer column)
{
    g_free(((TableColumn *)column)->name);
}

static void free_layout(gpointer data)
{
    Layout *layout = data;
    g_free(layout->name);
    g_array_unref(layout->slots);
    g_free(layout);
}

static Layout *add_layout(RecordTable *table, gconstpointer source, const char *name)
{
    Layout *layout = g_new(Layout, 1);
    *layout = (Layout){g_strdup(name), g_array_new(FALSE, FALSE, sizeof(Slot))};
    g_hash_table_insert(table->layouts, (gpointer)source, layout);
    return layout;
}

static guint find_column(RecordTable *table, const char *name, const Slot *slot)
{
    for (guint i = 0; i < table->columns->len; i++)
        if (g_str_equal(g_array_index(table->columns, TableColumn, i).name, name))
            return i;
    gboolean numeric = slot->decimals != NOT_NUMERIC;
    /* A number may need a sign, a leading zero and a point. */
    TableColumn column = {g_strdup(name), slot->length + (numeric ? 3 : 0), numeric};
    g_array_append_val(table->columns, column);
    return table->columns->len - 1;
}

/* A field with no name is called after its positions. */
static void add_slot(RecordTable *table, Layout *layout, const Symbol *symbol, Slot slot)
{
    guint end = slot.offset + encoding_size(slot.encoding, slot.length);
    if (slot.length == 0 || end > table->length)
        return;
    g_autofree char *positions = g_strdup_printf("%u-%u", slot.offset + 1, end);
    slot.column = find_column(table, symbol ? symbol->name : positions, &slot);
    g_array_append_val(layout->slots, slot);
}

static Encoding plain_encoding(int decimals)
{
    return decimals == NOT_NUMERIC ? ENCODING_CHARACTER : ENCODING_ZONED;
}

static void add_record_layout(RecordTable *table, const Record *record)
{
    Layout *layout = add_layout(table, record, record->symbol->name);
    for (guint i = 0; i < record->fields->len; i++) {
        const Field *field = record->fields->pdata[i];
        if (!field->literal)
            add_slot(table, layout, field->symbol,
                     (Slot){0, field->position, field->length, field->decimals, field->encoding});
    }
}

static void add_end_to_end_layout(RecordTable *table, const Record *screen)
{
    Layout *layout = add_layout(table, screen, screen->symbol->name);
    guint offset = 0;
    for (guint i = 0; i < screen->fields->len; i++) {
        const Field *field = screen->fields->pdata[i];
        if (field->usage != 'I' && field->usage != 'B')
            continue;
        add_slot(table, layout, field->symbol,
                 (Slot){0, offset, field->length, field->decimals, plain_encoding(field->decimals)});
        offset += field->length;
    }
}

static void add_tables_layout(RecordTable *table, const File *file)
{
    Layout *layout = add_layout(table, file, file->symbol->name);
    guint offset = 0;
    for (guint i = 0; i < file->tables->len; i++) {
        const Symbol *entry = file->tables->pdata[i];
        add_slot(table, layout, entry,
                 (Slot){0, offset, entry->length, entry->decimals, plain_encoding(entry->decimals)});
        offset += entry->length;
    }
}

static void add_mark(RecordTable *table, const char *name, guint position)
{
    if (position == 0 || position > table->length)
        return;
    Slot slot = {0, position - 1, 1, NOT_NUMERIC, ENCODING_CHARACTER};
    slot.column = find_column(table, name, &slot);
    GHashTableIter each;
    gpointer layout = NULL;
    for (g_hash_table_iter_init(&each, table->layouts); g_hash_table_iter_next(&each, NULL, &layout);)
        g_array_append_val(((Layout *)layout)->slots, slot);
}

static void add_layouts(RecordTable *table, const Program *program, const File *file)
{
    for (guint i = 0; i < file->records->len; i++)
        add_record_layout(table, file->records->pdata[i]);
    if (file->tables->len)
        add_tables_layout(table, file);
    for (guint i = 0; file == program->job.transaction_file && i < program->formats->len; i++) {
        const Format *format = program->formats->pdata[i];
        if (format->writes && !format->written && format->record &&
            !g_hash_table_contains(table->layouts, format->record))
            add_end_to_end_layout(table, format->record);
    }
    add_mark(table, "Marked", file->mark);
    add_mark(table, "Verified", file->verify_mark);
}

static gboolean passes(const RecordTable *table, const GArray *tests, const guint8 *bytes)
{
    for (guint i = 0; i < tests->len; i++) {
        const PositionTest *test = &g_array_index(tests, PositionTest, i);
        if (test->position >= table->length || (bytes[test->position] == test->byte) != !!test->equal)
            return FALSE;
    }
    return TRUE;
}

static const Format *review_format(const RecordTable *table, const Program *program,
                                   const guint8 *bytes)
{
    for (guint i = 0; i < program->reviews->len; i++) {
        const Selection *review = &g_array_index(program->reviews, Selection, i);
        if (passes(table, review->tests, bytes))
            return review->format;
    }
    for (guint i = 0; program->reviews->len == 0 && i < program->formats->len; i++) {
        const Format *format = program->formats->pdata[i];
        if (format->writes)
            return format;
    }
    return NULL;
}

static gboolean has_ids(const RecordTable *table, const Record *record, const guint8 *bytes)
{
    for (guint i = 0; i < record->ids->len; i++) {
        const RecordId *id = &g_array_index(record->ids, RecordId, i);
        if (id->position >= table->length || bytes[id->position] != id->byte)
            return FALSE;
    }
    return TRUE;
}

static gconstpointer layout_source(const RecordTable *table, const Program *program,
                                   const File *file, const guint8 *bytes)
{
    const Format *format =
        file == program->job.transaction_file ? review_format(table, program, bytes) : NULL;
    const Record *reviewed = !format ? NULL : format->written ? format->written : format->record;
    if (reviewed && (!format->written || has_ids(table, reviewed, bytes)))
        return reviewed;
    for (guint i = 0; i < file->records->len; i++)
        if (has_ids(table, file->records->pdata[i], bytes))
            return file->records->pdata[i];
    return file;
}

static void add_rows(RecordTable *table, const Program *program, const File *file,
                     const DataSet *set)
{
    g_byte_array_set_size(table->bytes, dataset_count(set) * table->length);
    for (guint number = 1; number <= dataset_count(set); number++) {
        const guint8 *record = dataset_record(set, number);
        guint8 *copy = table->bytes->data + (gsize)(number - 1) * table->length;
        Row row = {.deleted = !record};
        for (guint i = 0; record && i < table->length; i++)
            copy[i] = file->translation ? file->translation[record[i]] : record[i];
        if (record)
            row.layout =
                g_hash_table_lookup(table->layouts, layout_source(table, program, file, copy));
        g_array_append_val(table->rows, row);
    }
}

RecordTable *record_table_new(const Program *program, const File *file, const CodePage *codepage,
                              const DataSet *set)
{
    RecordTable *table = g_new(RecordTable, 1);
    *table = (RecordTable){
        .codepage = *codepage,
        .length = file->record_length,
        .columns = g_array_new(FALSE, FALSE, sizeof(TableColumn)),
        .layouts = g_hash_table_new_full(NULL, NULL, NULL, free_layout),
        .rows = g_array_new(FALSE, FALSE, sizeof(Row)),
        .bytes = g_byte_array_new(),
    };
    g_array_set_clear_func(table->columns, clear_column);
    add_layouts(table, program, file);
    if (set)
        add_rows(table, program, file, set);
    return table;
}

void record_table_free(RecordTable *table)
{
    g_array_unref(table->columns);
    g_hash_table_unref(table->layouts);
    g_array_unref(table->rows);
    g_byte_array_unref(table->bytes);
    g_free(table);
}

const GArray *record_table_columns(const RecordTable *table)
{
    return table->columns;
}

guint record_table_count(const RecordTable *table)
{
    return table->rows->len;
}

guint record_table_length(const RecordTable *table)
{
    return table->length;
}

static const Row *row_of(const RecordTable *table, guint number)
{
    return &g_array_index(table->rows, Row, number - 1);
}

static const guint8 *bytes_of(const RecordTable *table, guint number)
{
    return table->bytes->data + (gsize)(number - 1) * table->length;
}

const char *record_table_type(const RecordTable *table, guint number)
{
    const Row *row = row_of(table, number);
    return row->deleted ? NULL : row->layout ? row->layout->name : "";
}

/* A blank number stays blank, and one that is not decimal data is given in hex. */
static char *slot_text(const RecordTable *table, const Slot *slot, const guint8 *bytes)
{
    guint size = encoding_size(slot->encoding, slot->length);
    gboolean blank = slot->encoding != ENCODING_BINARY && ebcdic_trimmed_length(bytes, size) == 0;
    if (slot->decimals == NOT_NUMERIC || blank)
        return codepage_trimmed_text(&table->codepage, bytes, size);
    Decimal value = {.decimals = slot->decimals};
    if (decimal_read(slot->encoding, bytes, slot->length, &value.units))
        return decimal_text(value);
    GString *hex = g_string_new("X'");
    for (guint i = 0; i < size; i++)
        g_string_append_printf(hex, "%02X", bytes[i]);
    return g_string_free(g_string_append_c(hex, '\''), FALSE);
}

char *record_table_cell(const RecordTable *table, guint number, guint column)
{
    const Layout *layout = row_of(table, number)->layout;
    for (guint i = 0; layout && i < layout->slots->len; i++) {
        const Slot *slot = &g_array_index(layout->slots, Slot, i);
        if (slot->column == column)
            return slot_text(table, slot, bytes_of(table, number) + slot->offset);
    }
    return g_strdup("");
}

char *record_table_text(const RecordTable *table, guint number)
{
    if (row_of(table, number)->deleted)
        return g_strdup("");
    return codepage_trimmed_text(&table->codepage, bytes_of(table, number), table->length);
}
