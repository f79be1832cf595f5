#include "ui/designer/sketch.h"

static gboolean can_sketch(const Record *record)
{
    return record && record->file &&
           (record->file->device == DEVICE_CRT || record->file->device == DEVICE_PRINTER);
}

static const Record *record_for_line(const Program *program, guint line)
{
    for (guint i = 0; i < program->formats->len; i++) {
        const Format *format = program->formats->pdata[i];
        if (format->span.line == line && can_sketch(format->record))
            return format->record;
    }
    const Record *found = NULL;
    for (guint i = 0; i < program->files->len; i++) {
        const File *file = program->files->pdata[i];
        for (guint j = 0; j < file->records->len; j++) {
            const Record *record = file->records->pdata[j];
            guint start = (j == 0 ? file->symbol : record->symbol)->defined.line;
            if (can_sketch(record) && (!found || start <= line))
                found = record;
        }
    }
    return found;
}

static guint first_row_of(const Program *program, const Record *record)
{
    for (guint i = 0; i < program->formats->len; i++) {
        const Format *format = program->formats->pdata[i];
        if (format->record == record && format->start_row)
            return format->start_row;
    }
    return PROMPT_ROW;
}

static gboolean is_keyed(const Field *field)
{
    if (field->usage != 'I' && field->usage != 'B')
        return FALSE;
    for (guint i = 0; i < field->actions->len; i++)
        if (g_array_index(field->actions, Action, i).kind == ACTION_INSERT)
            return FALSE;
    return TRUE;
}

static char *number_picture(const Field *field, const Job *job, const CodePage *codepage)
{
    Shape shape = {field->length, field->decimals};
    guint8 bytes[EDIT_MAX_WIDTH];
    if (!field->edit.code || field->length > DECIMAL_MAX_DIGITS ||
        edit_width(field->edit, shape, &job->marks) != field->width)
        return g_strnfill(field->length, '9');
    edit_number(field->edit, shape, &job->marks, 1 - decimal_power(field->length), bytes);
    return codepage_text(codepage, bytes, field->width);
}

static char *sample_of(const Field *field, gboolean keyed, const Job *job, const CodePage *codepage)
{
    if (field->literal)
        return codepage_text(codepage, field->literal->bytes, field->literal->length);
    if (!keyed && field->decimals != NOT_NUMERIC)
        return number_picture(field, job, codepage);
    GString *sample = g_string_new(field->symbol ? field->symbol->name : "");
    for (glong i = g_utf8_strlen(sample->str, -1); i < field->width; i++)
        g_string_append(sample, keyed ? " " : "·");
    return g_string_free(sample, FALSE);
}

static void add_record(Sketch *sketch, const Record *record, const Job *job,
                       const CodePage *codepage)
{
    SketchRecord entry = {g_strdup(record->symbol->name), record->symbol->defined.line};
    gboolean on_crt = sketch->device == DEVICE_CRT;
    g_array_append_val(sketch->records, entry);
    for (guint i = 0; i < record->fields->len; i++) {
        const Field *field = record->fields->pdata[i];
        const Literal *prompt = field->prompt;
        gboolean keyed = on_crt && is_keyed(field);
        if (field->width == 0)
            continue;
        SketchItem item = {
            .span = field->span,
            .name = g_strdup(field->literal  ? field->literal->text
                             : field->symbol ? field->symbol->name
                                             : "A field with no name"),
            .sample = sample_of(field, keyed, job, codepage),
            .prompt = prompt ? codepage_text(codepage, prompt->bytes, prompt->length) : NULL,
            .row = on_crt ? sketch->first_row + field->position / SCREEN_COLUMNS
                          : sketch->records->len,
            .column = 1 + (on_crt ? field->position % SCREEN_COLUMNS : field->position),
            .width = field->width,
            .is_literal = field->literal != NULL,
            .attributes = field->attributes | (keyed ? ATTRIBUTE_KEYED : 0),
        };
        g_array_append_val(sketch->items, item);
    }
}

/* Cells in reading order. A CRT field wraps into the next row; a printed one never reaches it. */
static guint cell_index(const Sketch *sketch, guint row, guint column)
{
    guint stride = sketch->device == DEVICE_CRT ? SCREEN_COLUMNS : 2 * MAX_RECORD_LENGTH;
    return (row - 1) * stride + column - 1;
}

static gboolean collide(const Sketch *sketch, const SketchItem *a, const SketchItem *b)
{
    guint a_start = cell_index(sketch, a->row, a->column);
    guint b_start = cell_index(sketch, b->row, b->column);
    return a != b && a_start < b_start + b->width && b_start < a_start + a->width;
}

static const SketchItem *first_collision(const Sketch *sketch, const SketchItem *item)
{
    for (guint i = 0; i < sketch->items->len; i++)
        if (collide(sketch, item, &g_array_index(sketch->items, SketchItem, i)))
            return &g_array_index(sketch->items, SketchItem, i);
    return NULL;
}

static void find_faults(Sketch *sketch)
{
    for (guint i = 0; i < sketch->items->len; i++) {
        SketchItem *item = &g_array_index(sketch->items, SketchItem, i);
        guint last_row = sketch->device == DEVICE_CRT ? sketch->rows : item->row;
        item->overlaps = first_collision(sketch, item) != NULL;
        item->overflows = cell_index(sketch, item->row, item->column + item->width - 1) >
                          cell_index(sketch, last_row, sketch->columns);
    }
}

static void clear_item(gpointer data)
{
    SketchItem *item = data;
    g_free(item->name);
    g_free(item->sample);
    g_free(item->prompt);
}

static void clear_record(gpointer record)
{
    g_free(((SketchRecord *)record)->name);
}

Sketch *sketch_new(const Program *program, const CodePage *codepage, guint line)
{
    const Record *record = record_for_line(program, line);
    if (!record)
        return NULL;
    const File *file = record->file;
    gboolean on_crt = file->device == DEVICE_CRT;
    Sketch *sketch = g_new(Sketch, 1);
    *sketch = (Sketch){
        .device = file->device,
        .rows = on_crt ? CLAMP(program->job.display_rows, 6, SCREEN_MAX_ROWS) : file->records->len,
        .columns = on_crt                ? SCREEN_COLUMNS
                   : file->record_length ? file->record_length
                                         : PAPER_COLUMNS,
        .first_row = on_crt ? first_row_of(program, record) : 1,
        .records = g_array_new(FALSE, FALSE, sizeof(SketchRecord)),
        .items = g_array_new(FALSE, FALSE, sizeof(SketchItem)),
    };
    g_array_set_clear_func(sketch->records, clear_record);
    g_array_set_clear_func(sketch->items, clear_item);
    for (guint i = 0; i < file->records->len; i++) {
        if (file->records->pdata[i] == record)
            sketch->current = sketch->records->len;
        if (file->records->pdata[i] == record || !on_crt)
            add_record(sketch, file->records->pdata[i], &program->job, codepage);
    }
    find_faults(sketch);
    return sketch;
}

void sketch_free(Sketch *sketch)
{
    g_array_unref(sketch->records);
    g_array_unref(sketch->items);
    g_free(sketch);
}

const SketchRecord *sketch_record_at_row(const Sketch *sketch, guint row)
{
    guint index = sketch->device == DEVICE_CRT ? 0 : CLAMP(row, 1, sketch->rows) - 1;
    return &g_array_index(sketch->records, SketchRecord, index);
}

const SketchItem *sketch_item_at(const Sketch *sketch, guint row, guint column)
{
    const SketchItem cell = {.row = row, .column = column, .width = 1};
    for (guint i = sketch->items->len; i > 0; i--)
        if (collide(sketch, &cell, &g_array_index(sketch->items, SketchItem, i - 1)))
            return &g_array_index(sketch->items, SketchItem, i - 1);
    return NULL;
}

void sketch_clamp(const Sketch *sketch, guint width, int *row, int *column)
{
    int last_column = MAX(1, (int)sketch->columns - (int)width + 1);
    *row = MAX(MIN(*row, (int)sketch->rows), (int)sketch->first_row);
    *column = CLAMP(*column, 1, last_column);
}

void sketch_next_place(const Sketch *sketch, gboolean for_field, guint *row, guint *column)
{
    gboolean on_crt = sketch->device == DEVICE_CRT;
    SketchItem last = {.row =
                           on_crt ? MAX(sketch->first_row - 1, PROMPT_ROW) : sketch->current + 1};
    for (guint i = 0; i < sketch->items->len; i++) {
        const SketchItem *item = &g_array_index(sketch->items, SketchItem, i);
        if ((item->row == last.row && item->column > last.column) ||
            (on_crt && item->row > last.row && !item->overflows))
            last = *item;
    }
    gboolean fresh_row = on_crt && last.row < sketch->rows && !(for_field && last.is_literal);
    *row = fresh_row ? last.row + 1 : last.row;
    *column = fresh_row ? 2 : MIN(last.column + last.width + 1, sketch->columns);
}

char *sketch_complaint(const Sketch *sketch)
{
    for (guint i = 0; i < sketch->items->len; i++) {
        const SketchItem *item = &g_array_index(sketch->items, SketchItem, i);
        if (item->overflows)
            return g_strdup_printf("%s runs off the %s", item->name,
                                   sketch->device == DEVICE_CRT ? "display" : "line");
        if (item->overlaps)
            return g_strdup_printf("%s overlaps %s", item->name,
                                   first_collision(sketch, item)->name);
    }
    return NULL;
}

static void put_text(Screen *screen, guint row, guint column, const char *text, guint width,
                     Attribute attributes)
{
    guint start = (row - 1) * SCREEN_COLUMNS + column - 1;
    guint end = MIN(start + width, screen->rows * SCREEN_COLUMNS);
    for (guint at = start; at < end; at++) {
        screen->cells[at / SCREEN_COLUMNS][at % SCREEN_COLUMNS] = (ScreenCell){
            .character = *text ? g_utf8_get_char(text) : ' ',
            .attributes = attributes & ~(ATTRIBUTE_HIDDEN | ATTRIBUTE_BLINK),
        };
        text = *text ? g_utf8_next_char(text) : text;
    }
}

void sketch_screen(const Sketch *sketch, const SketchItem *selected, Screen *screen)
{
    static const char scale[] = "····+····1····+····2····+····3····+····4"
                                "····+····5····+····6····+····7····+····8";
    *screen = (Screen){.rows = sketch->rows};
    put_text(screen, 1, 1, scale, sketch->rows * SCREEN_COLUMNS, 0);
    for (guint i = 0; i < sketch->items->len; i++) {
        const SketchItem *item = &g_array_index(sketch->items, SketchItem, i);
        put_text(screen, item->row, item->column, item->sample, item->width, item->attributes);
    }
    if (selected && selected->prompt)
        put_text(screen, PROMPT_ROW, 1, selected->prompt, SCREEN_COLUMNS, 0);
}
