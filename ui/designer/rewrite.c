#include "ui/designer/rewrite.h"

#include "compiler/forms/columns.h"

#define TAB_STOP 8

/* A source line that can be written by column. It keeps whatever stands past column 80. */
typedef struct {
    gunichar columns[SOURCE_COLUMNS + 1]; /* from 1 */
    guint length;
    char *rest;
} Card;

static void card_clear(Card *card)
{
    g_free(card->rest);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Card, card_clear)

static Card card_from(const char *text)
{
    Card card = {0};
    for (guint column = 1; column <= SOURCE_COLUMNS; column++)
        card.columns[column] = ' ';
    for (; *text && card.length < SOURCE_COLUMNS; text = g_utf8_next_char(text)) {
        if (*text == '\t')
            card.length += TAB_STOP - card.length % TAB_STOP;
        else
            card.columns[++card.length] = g_utf8_get_char(text);
    }
    card.rest = g_strdup(text);
    return card;
}

static Card card_read(DerpgBuffer *buffer, guint line)
{
    g_autofree char *text = derpg_buffer_get_line(buffer, line);
    return card_from(text);
}

static char *card_text(const Card *card)
{
    g_autofree char *text = g_ucs4_to_utf8(card->columns + 1, card->length, NULL, NULL, NULL);
    return g_strconcat(text, card->rest, NULL);
}

static gboolean card_is_blank(const Card *card, EntryId from, EntryId to)
{
    for (guint column = form_entry(from)->first; column <= form_entry(to)->last; column++)
        if (!g_unichar_isspace(card->columns[column]))
            return FALSE;
    return TRUE;
}

/* Writes from the entry's first column on. */
G_GNUC_PRINTF(3, 4) static void card_put(Card *card, EntryId entry, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    guint column = form_entry(entry)->first;
    for (const char *at = text; *at && column <= SOURCE_COLUMNS; at = g_utf8_next_char(at)) {
        card->length = MAX(card->length, column);
        card->columns[column++] = g_utf8_get_char(at);
    }
}

/* Leading zeros are the custom on the CRT, but a line that has blanks keeps them. */
static void card_put_place(Card *card, const Sketch *sketch, guint row, guint column)
{
    guint line = row - sketch->first_row + 1;
    gboolean has_blanks = !card_is_blank(card, ENTRY_A_LINE, ENTRY_A_POSITION) &&
                          card->columns[form_entry(ENTRY_A_POSITION)->first] == ' ';
    if (sketch->device == DEVICE_PRINTER)
        card_put(card, ENTRY_A_LINE, "%6u", column);
    else
        card_put(card, ENTRY_A_LINE, has_blanks ? "%3u%3u" : "%03u%03u", line, column);
}

static void set_place(DerpgBuffer *buffer, const Sketch *sketch, guint line, guint row,
                      guint column)
{
    g_auto(Card) card = card_read(buffer, line);
    card_put_place(&card, sketch, row, column);
    g_autofree char *text = card_text(&card);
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
    g_auto(Card) card = card_read(buffer, next->span.line);
    if (card_is_blank(&card, ENTRY_A_LINE, ENTRY_A_LINE) ||
        card_is_blank(&card, ENTRY_A_POSITION, ENTRY_A_POSITION))
        set_place(buffer, sketch, next->span.line, next->row, next->column);
}

static LineKind kind_of(DerpgBuffer *buffer, guint line)
{
    g_autofree char *text = derpg_buffer_get_line(buffer, line);
    return line_kind(text, FALSE);
}

/* The last line that adds keywords to the statement that starts at `line`. */
static guint statement_end(DerpgBuffer *buffer, const Sketch *sketch, guint line)
{
    const SketchItem *next = item_after_line(sketch, line);
    guint limit =
        next ? next->span.line - 1 : (guint)gtk_text_buffer_get_line_count(GTK_TEXT_BUFFER(buffer));
    guint end = line;
    for (line++; line <= limit; line++) {
        LineKind kind = kind_of(buffer, line);
        g_auto(Card) card = card_read(buffer, line);
        if (kind == LINE_FIELD && card_is_blank(&card, ENTRY_A_NAME_TYPE, ENTRY_A_POSITION))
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
        if (line < item->span.line || line > last || kind_of(buffer, line) == LINE_COMMENT)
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

static void insert_card(DerpgBuffer *buffer, guint line, const Card *card)
{
    g_autofree char *text = card_text(card);
    derpg_buffer_insert_line(buffer, line, text);
}

static void insert_field(DerpgBuffer *buffer, guint line, Card *card, const NewItem *item)
{
    card_put(card, ENTRY_A_NAME, "%s", item->name);
    if (item->length)
        card_put(card, ENTRY_A_LENGTH, "%5u", item->length);
    if (item->length && item->decimals != NOT_NUMERIC)
        card_put(card, ENTRY_A_DECIMALS, "%d", item->decimals);
    insert_card(buffer, line, card);
}

/* A literal that is too long for the keyword area goes on in the lines below. */
static void insert_literal(DerpgBuffer *buffer, guint line, Card *first, const char *text)
{
    const FormEntry *area = form_entry(ENTRY_A_KEYWORDS);
    glong room = area->last - area->first + 1;
    g_autoptr(GString) quoted = g_string_new(text);
    g_string_replace(quoted, "'", "''", 0);
    g_string_append_c(g_string_prepend_c(quoted, '\''), '\'');

    for (const char *rest = quoted->str; *rest; line++) {
        g_auto(Card) more = card_from("     A");
        Card *card = rest == quoted->str ? first : &more;
        gboolean fits = g_utf8_strlen(rest, -1) <= room;
        const char *end = fits ? strchr(rest, '\0') : g_utf8_offset_to_pointer(rest, room - 1);
        card_put(card, ENTRY_A_KEYWORDS, "%.*s%s", (int)(end - rest), rest, fits ? "" : "-");
        insert_card(buffer, line, card);
        rest = end;
    }
}

guint rewrite_add(DerpgBuffer *buffer, const Sketch *sketch, const NewItem *item)
{
    guint line = line_before_new(buffer, sketch, item) + 1;
    g_auto(Card) card = card_from("     A");
    if (sketch->device == DEVICE_CRT)
        card_put(&card, ENTRY_A_USAGE, "%c", item->text ? 'O' : item->usage);
    card_put_place(&card, sketch, item->row, item->column);

    gtk_text_buffer_begin_user_action(GTK_TEXT_BUFFER(buffer));
    pin_item_after(buffer, sketch, line - 1, item->row);
    if (item->text)
        insert_literal(buffer, line, &card, item->text);
    else
        insert_field(buffer, line, &card, item);
    gtk_text_buffer_end_user_action(GTK_TEXT_BUFFER(buffer));
    return line;
}
