#include "ui/designer/rewrite.h"

#include "compiler/forms/editing.h"

#define EMPTY_LINE "     A"

static gboolean is_blank(const char *line, EntryId from, EntryId to)
{
    for (EntryId id = from; id <= to; id++) {
        g_autofree char *text = line_entry_text(line, form_entry(id));
        if (*text)
            return FALSE;
    }
    return TRUE;
}

/* Replaces the line with one that has this entry. A value that does not fit changes nothing. */
G_GNUC_PRINTF(3, 4) static void put(char **line, EntryId entry, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *value = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    char *changed = line_with_entry(*line, form_entry(entry), value, NULL);
    if (changed) {
        g_free(*line);
        *line = changed;
    }
}

/* Leading zeros are the custom on the CRT, but a line that does without them goes on so. */
static void put_place(char **line, const Sketch *sketch, guint row, guint column)
{
    g_autofree char *before = line_entry_text(*line, form_entry(ENTRY_A_POSITION));
    int digits = *before && *before != '0' ? 1 : 3;
    if (sketch->device == DEVICE_PRINTER) {
        /* One number spans both entries. A precision of 0 writes nothing for a zero. */
        put(line, ENTRY_A_LINE, "%.0u", column / 1000);
        put(line, ENTRY_A_POSITION, "%.*u", column < 1000 ? 1 : 3, column % 1000);
    } else {
        put(line, ENTRY_A_LINE, "%.*u", digits, row - sketch->first_row + 1);
        put(line, ENTRY_A_POSITION, "%.*u", digits, column);
    }
}

static void set_place(DerpgBuffer *buffer, const Sketch *sketch, guint line, guint row,
                      guint column)
{
    g_autofree char *text = derpg_buffer_get_line(buffer, line);
    put_place(&text, sketch, row, column);
    derpg_buffer_replace_line(buffer, line, text);
}

static const SketchItem *item_after_line(const Sketch *sketch, guint line)
{
    for (guint i = 0; i < sketch->items->len; i++)
        if (g_array_index(sketch->items, SketchItem, i).span.line > line)
            return &g_array_index(sketch->items, SketchItem, i);
    return NULL;
}

static void pin_item_after(DerpgBuffer *buffer, const Sketch *sketch, guint line, guint row)
{
    const SketchItem *next = item_after_line(sketch, line);
    if (!next || sketch_record_at_row(sketch, next->row) != sketch_record_at_row(sketch, row))
        return;
    g_autofree char *text = derpg_buffer_get_line(buffer, next->span.line);
    if (is_blank(text, ENTRY_A_POSITION, ENTRY_A_POSITION) ||
        (sketch->device == DEVICE_CRT && is_blank(text, ENTRY_A_LINE, ENTRY_A_LINE)))
        set_place(buffer, sketch, next->span.line, next->row, next->column);
}

/* The last line that adds keywords to the statement that starts at `line`. */
static guint statement_end(DerpgBuffer *buffer, const Sketch *sketch, guint line)
{
    const SketchItem *next = item_after_line(sketch, line);
    guint limit =
        next ? next->span.line - 1 : (guint)gtk_text_buffer_get_line_count(GTK_TEXT_BUFFER(buffer));
    guint end = line;
    for (line++; line <= limit; line++) {
        g_autofree char *text = derpg_buffer_get_line(buffer, line);
        LineKind kind = line_kind(text, FALSE);
        if (kind == LINE_FIELD && is_blank(text, ENTRY_A_NAME_TYPE, ENTRY_A_POSITION))
            end = line;
        else if (kind != LINE_COMMENT && kind != LINE_BLANK)
            break;
    }
    return end;
}

const SketchItem *rewrite_item_on_line(DerpgBuffer *buffer, const Sketch *sketch, guint line)
{
    for (guint i = sketch->items->len; i > 0; i--) {
        const SketchItem *item = &g_array_index(sketch->items, SketchItem, i - 1);
        if (item->span.line <= line)
            return line <= statement_end(buffer, sketch, item->span.line) ? item : NULL;
    }
    return NULL;
}

void rewrite_move(DerpgBuffer *buffer, const Sketch *sketch, const SketchItem *item, guint row,
                  guint column)
{
    gtk_text_buffer_begin_user_action(GTK_TEXT_BUFFER(buffer));
    pin_item_after(buffer, sketch, item->span.line, item->row);
    set_place(buffer, sketch, item->span.line, row, column);
    gtk_text_buffer_end_user_action(GTK_TEXT_BUFFER(buffer));
}

void rewrite_remove(DerpgBuffer *buffer, const Sketch *sketch, const SketchItem *item)
{
    guint last = statement_end(buffer, sketch, item->span.line);
    gtk_text_buffer_begin_user_action(GTK_TEXT_BUFFER(buffer));
    pin_item_after(buffer, sketch, item->span.line, item->row);
    g_autofree char *source = derpg_buffer_get_text(buffer);
    g_auto(GStrv) lines = g_strsplit(source, "\n", -1);
    g_autoptr(GPtrArray) kept = g_ptr_array_new_null_terminated(0, NULL, TRUE);
    for (guint line = 1; lines[line - 1]; line++)
        if (line < item->span.line || line > last ||
            line_kind(lines[line - 1], FALSE) == LINE_COMMENT)
            g_ptr_array_add(kept, lines[line - 1]);
    g_autofree char *text = g_strjoinv("\n", (char **)kept->pdata);
    derpg_buffer_replace_text(buffer, text);
    gtk_text_buffer_end_user_action(GTK_TEXT_BUFFER(buffer));
}

/* The line that a new item follows. Captions often stand together above the fields, so it is put
 * after the last item that comes before it on the screen. */
static guint line_before_new(DerpgBuffer *buffer, const Sketch *sketch, const NewItem *added)
{
    const SketchRecord *record = sketch_record_at_row(sketch, added->row);
    guint line = record->line;
    for (guint i = 0; i < sketch->items->len; i++) {
        const SketchItem *item = &g_array_index(sketch->items, SketchItem, i);
        if (sketch_record_at_row(sketch, item->row) == record &&
            (item->row < added->row || (item->row == added->row && item->column < added->column)))
            line = item->span.line;
    }
    return statement_end(buffer, sketch, line);
}

static void insert_field(DerpgBuffer *buffer, guint line, char **card, const NewItem *item)
{
    put(card, ENTRY_A_NAME, "%s", item->name);
    if (item->length)
        put(card, ENTRY_A_LENGTH, "%u", item->length);
    if (item->length && item->decimals != NOT_NUMERIC)
        put(card, ENTRY_A_DECIMALS, "%d", item->decimals);
    derpg_buffer_insert_line(buffer, line, *card);
}

/* A literal that is too long for the keyword area goes on in the lines below. */
static void insert_literal(DerpgBuffer *buffer, guint line, char **first, const char *text)
{
    const FormEntry *area = form_entry(ENTRY_A_KEYWORDS);
    glong room = area->last - area->first + 1;
    g_autoptr(GString) quoted = g_string_new(text);
    g_string_replace(quoted, "'", "''", 0);
    g_string_append_c(g_string_prepend_c(quoted, '\''), '\'');

    for (const char *rest = quoted->str; *rest; line++) {
        g_autofree char *more = g_strdup(EMPTY_LINE);
        char **card = rest == quoted->str ? first : &more;
        gboolean fits = g_utf8_strlen(rest, -1) <= room;
        const char *end = fits ? strchr(rest, '\0') : g_utf8_offset_to_pointer(rest, room - 1);
        put(card, ENTRY_A_KEYWORDS, "%.*s%s", (int)(end - rest), rest, fits ? "" : "-");
        derpg_buffer_insert_line(buffer, line, *card);
        rest = end;
    }
}

guint rewrite_add(DerpgBuffer *buffer, const Sketch *sketch, const NewItem *item)
{
    guint line = line_before_new(buffer, sketch, item) + 1;
    g_autofree char *card = g_strdup(EMPTY_LINE);
    if (sketch->device == DEVICE_CRT)
        put(&card, ENTRY_A_USAGE, "%c", item->text ? 'O' : item->usage);
    put_place(&card, sketch, item->row, item->column);

    gtk_text_buffer_begin_user_action(GTK_TEXT_BUFFER(buffer));
    pin_item_after(buffer, sketch, line - 1, item->row);
    if (item->text)
        insert_literal(buffer, line, &card, item->text);
    else
        insert_field(buffer, line, &card, item);
    gtk_text_buffer_end_user_action(GTK_TEXT_BUFFER(buffer));
    return line;
}
