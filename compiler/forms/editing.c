/* Column-keeping edits. The column table divides a line into zones, and an edit moves characters
 * only within the zone that it falls in. */
#include "compiler/forms/editing.h"

G_DEFINE_QUARK(derpg_editing_error, editing_error)

typedef enum {
    ZONE_FIXED, /* each column is overtyped */
    ZONE_LEFT,
    ZONE_RIGHT,
    ZONE_FREE, /* it runs on to the end of the line, like ordinary text */
} ZoneStyle;

typedef struct {
    ZoneStyle style;
    guint first, last;
    const FormEntry *entry; /* or NULL */
} Zone;

/* A line being edited. */
typedef struct {
    GArray *columns; /* gunichar */
    LineKind kind;
    gboolean padded; /* it came as a card image, with blanks out to column 80 */
} Line;

static Line line_open(const char *text, gboolean in_data)
{
    Line line = {g_array_new(FALSE, FALSE, sizeof(gunichar)), line_kind(text, in_data), FALSE};
    gunichar character = 0;
    for (; *text != '\0'; text = g_utf8_next_char(text)) {
        character = g_utf8_get_char(text);
        g_array_append_val(line.columns, character);
    }
    line.padded = line.columns->len == SOURCE_COLUMNS && character == ' ';
    return line;
}

static void line_clear(Line *line)
{
    g_array_unref(line->columns);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Line, line_clear)

static gunichar at(const Line *line, guint column)
{
    return column <= line->columns->len ? g_array_index(line->columns, gunichar, column - 1) : ' ';
}

static void pad(Line *line, guint length)
{
    const gunichar blank = ' ';
    while (line->columns->len < length)
        g_array_append_val(line->columns, blank);
}

static void put(Line *line, guint column, gunichar character)
{
    pad(line, column);
    g_array_index(line->columns, gunichar, column - 1) = character;
}

/* The last column from `first` to `last` that is not blank, or first - 1. */
static guint last_used(const Line *line, guint first, guint last)
{
    guint column = MIN(last, line->columns->len);
    while (column >= first && at(line, column) == ' ')
        column--;
    return MAX(column, first - 1);
}

static gboolean is_blank(const Line *line, guint first, guint last)
{
    return last_used(line, first, last) < first;
}

static char *columns_text(const Line *line, guint first, guint last)
{
    GString *text = g_string_new(NULL);
    for (guint column = first; column <= last; column++)
        g_string_append_unichar(text, at(line, column));
    return g_string_free(text, FALSE);
}

static char *line_text(const Line *line)
{
    guint length = last_used(line, 1, G_MAXUINT);
    if (line->kind == LINE_DATA)
        length = line->columns->len;
    else if (line->padded && length > 0)
        length = MAX(length, SOURCE_COLUMNS);
    return columns_text(line, 1, length);
}

static guint text_width(const char *text)
{
    return (guint)g_utf8_strlen(text, -1);
}

static void overlay(Line *line, guint column, const char *text)
{
    for (; *text != '\0'; text = g_utf8_next_char(text))
        put(line, column++, g_utf8_get_char(text));
}

/* Replaces columns as in ordinary text: the rest of the line moves. */
static void splice(Line *line, guint column, guint width, const char *text)
{
    pad(line, column - 1);
    g_array_remove_range(line->columns, column - 1, MIN(width, line->columns->len - (column - 1)));
    glong length = 0;
    g_autofree gunichar *characters = g_utf8_to_ucs4_fast(text, -1, &length);
    g_array_insert_vals(line->columns, column - 1, characters, length);
}

/* Zones */

gboolean entry_is_free(const FormEntry *entry)
{
    return entry->content == CONTENT_KEYWORDS || entry->content == CONTENT_COMMENT;
}

static Zone entry_zone(const FormEntry *entry)
{
    if (entry_is_free(entry))
        return (Zone){ZONE_FREE, entry->first, G_MAXUINT, entry};
    ZoneStyle style = entry->alignment == ALIGN_RIGHT ? ZONE_RIGHT : ZONE_LEFT;
    return (Zone){entry->first == entry->last ? ZONE_FIXED : style, entry->first, entry->last,
                  entry};
}

static const FormEntry *entry_at(LineKind kind, guint column)
{
    return form_entry_at(kind, MIN(column, SOURCE_COLUMNS));
}

/* A line of no form is probably out of step, so all but its form type may be pushed about. */
static Zone zone_at(LineKind kind, guint column)
{
    const FormEntry *entry = entry_at(kind, column);
    if (entry != NULL)
        return entry_zone(entry);
    gboolean movable = kind == LINE_DATA || kind == LINE_DATA_HEADER ||
                       (kind == LINE_UNKNOWN && column != FORM_TYPE_COLUMN) ||
                       (line_kind_form(kind) == 0 && column > COMMENT_COLUMN);
    return movable ? (Zone){ZONE_FREE, column, G_MAXUINT, NULL}
                   : (Zone){ZONE_FIXED, column, column, NULL};
}

static guint zone_width(Zone zone)
{
    return zone.last - zone.first + 1;
}

static char *zone_value(const Line *line, Zone zone)
{
    return g_strstrip(columns_text(line, zone.first, last_used(line, zone.first, zone.last)));
}

/* The value must fit. */
static void fill_zone(Line *line, Zone zone, const char *value)
{
    for (guint column = zone.first; column <= MIN(zone.last, line->columns->len); column++)
        put(line, column, ' ');
    overlay(line, zone.style == ZONE_RIGHT ? zone.last + 1 - text_width(value) : zone.first, value);
}

/* The zone's text with `width` columns replaced, and no blanks around it. */
static char *spliced_value(const Line *line, Zone zone, guint column, guint width, const char *text)
{
    g_autofree char *head = columns_text(line, zone.first, column - 1);
    g_autofree char *tail = columns_text(line, column + width, zone.last);
    return g_strstrip(g_strconcat(g_strchomp(head), text, g_strchug(tail), NULL));
}

static gboolean check_fit(Zone zone, const char *value, GError **error)
{
    if (zone.style == ZONE_FREE || text_width(value) <= zone_width(zone))
        return TRUE;
    g_set_error(error, EDITING_ERROR, EDITING_ERROR_NO_ROOM,
                "“%s” does not fit the %s, which has %u column%s", value, zone.entry->name,
                zone_width(zone), zone_width(zone) == 1 ? "" : "s");
    return FALSE;
}

/* The caret */

static guint own_column(Caret caret)
{
    return caret.trailing ? caret.column - 1 : caret.column;
}

const FormEntry *caret_entry(LineKind kind, Caret caret)
{
    return entry_at(kind, own_column(caret));
}

guint caret_next_stop(LineKind kind, Caret caret)
{
    if (own_column(caret) < FORM_TYPE_COLUMN)
        return FORM_TYPE_COLUMN;
    const FormEntry *entry = form_next_entry(kind, NULL);
    while (entry != NULL && entry->first <= own_column(caret))
        entry = form_next_entry(kind, entry);
    return entry != NULL ? entry->first : 0;
}

guint caret_previous_stop(LineKind kind, Caret caret)
{
    const FormEntry *own = caret_entry(kind, caret);
    guint before = own != NULL ? own->first : own_column(caret);
    guint stop = before > FORM_TYPE_COLUMN ? FORM_TYPE_COLUMN : 0;
    for (const FormEntry *entry = form_next_entry(kind, NULL); entry && entry->first < before;
         entry = form_next_entry(kind, entry))
        stop = entry->first;
    return stop;
}

static Caret caret_in(Zone zone, guint column)
{
    return (Caret){column, zone.entry != NULL && column > zone.last, 0};
}

/* In a right-adjusted entry the caret keeps the characters that follow it. */
static Caret caret_before_tail(const Line *line, Zone zone, guint tail)
{
    g_autofree char *value = zone_value(line, zone);
    if (*value == '\0')
        return (Caret){.column = zone.first};
    if (tail > 0)
        return (Caret){.column = zone.last + 1 - tail};
    return (Caret){zone.last + 1, TRUE, zone_width(zone) - text_width(value)};
}

static guint tail_width(const Line *line, Zone zone, guint column)
{
    g_autofree char *tail = columns_text(line, column, zone.last);
    return text_width(g_strstrip(tail));
}

/* Whole entries */

char *line_entry_text(const char *text, const FormEntry *entry)
{
    g_auto(Line) line = line_open(text, FALSE);
    return zone_value(&line, entry_zone(entry));
}

char *line_with_entry(const char *text, const FormEntry *entry, const char *value, GError **error)
{
    g_auto(Line) line = line_open(text, FALSE);
    if (!check_fit(entry_zone(entry), value, error))
        return NULL;
    fill_zone(&line, entry_zone(entry), value);
    return line_text(&line);
}

char *line_with_character(const char *text, guint column, gunichar character)
{
    g_auto(Line) line = line_open(text, FALSE);
    put(&line, column, character);
    return columns_text(&line, 1, line.columns->len);
}

/* Typing */

static gboolean insert_right(Line *line, Zone zone, Caret *caret, const char *text, GError **error)
{
    guint tail = tail_width(line, zone, caret->column);
    g_autofree char *value = spliced_value(line, zone, caret->column, 0, text);
    if (!check_fit(zone, value, error))
        return FALSE;
    fill_zone(line, zone, value);
    *caret = caret_before_tail(line, zone, tail);
    return TRUE;
}

static gboolean insert_left(Line *line, Zone zone, Caret *caret, const char *text, GError **error)
{
    guint column = caret->column;
    if (*text != ' ' && is_blank(line, zone.first, zone.last))
        column = zone.first;
    g_autofree char *head = columns_text(line, zone.first, column - 1);
    g_autofree char *tail = columns_text(line, column, zone.last);
    g_autofree char *value = g_strchomp(g_strconcat(head, text, tail, NULL));
    if (!check_fit(zone, value, error))
        return FALSE;
    fill_zone(line, zone, value);
    *caret = caret_in(zone, column + text_width(text));
    return TRUE;
}

static gboolean insert(Line *line, Zone zone, Caret *caret, const char *text, GError **error)
{
    if (zone.style == ZONE_RIGHT)
        return insert_right(line, zone, caret, text, error);
    if (zone.style == ZONE_LEFT)
        return insert_left(line, zone, caret, text, error);
    if (zone.style == ZONE_FREE)
        splice(line, caret->column, 0, text);
    else
        overlay(line, caret->column, text);
    *caret = caret_in(zone, caret->column + text_width(text));
    return TRUE;
}

static gboolean holds_words(const FormEntry *entry)
{
    return entry->content == CONTENT_NAME || entry->content == CONTENT_OPERAND ||
           entry->content == CONTENT_OPERATION;
}

/* Whether the character belongs to the entry that ends just before the caret. */
static gboolean extends_entry_before(const Line *line, Caret caret, gunichar character)
{
    const FormEntry *before = entry_at(line->kind, caret.column - 1);
    const FormEntry *here = entry_at(line->kind, caret.column);
    if (character == ' ' || before == NULL || before == here)
        return FALSE;
    /* A word that has filled its entry may run on only into an empty entry that adjoins it. */
    if (holds_words(before))
        return at(line, before->last) != ' ' &&
               (here == NULL || (caret.trailing && !is_blank(line, here->first, here->last)));
    if (before->content == CONTENT_NUMBER && !g_unichar_isdigit(character))
        return FALSE;
    if (caret.trailing)
        return caret.room > 0;
    return before->content == CONTENT_NUMBER && at(line, before->first) == ' ' &&
           at(line, before->last) != ' ' && here != NULL && here->choices != NULL;
}

/* What is typed in the unused columns between entries goes to the next entry. */
static guint skip_unused(LineKind kind, guint column, gunichar character)
{
    if (character == ' ' || line_kind_form(kind) == 0 || column < COMMENT_COLUMN ||
        (column == COMMENT_COLUMN && character == '*') || entry_at(kind, column) != NULL)
        return column;
    return caret_next_stop(kind, (Caret){.column = column});
}

static gboolean type_character(Line *line, Caret *caret, gunichar character, GError **error)
{
    char text[8] = "";
    g_unichar_to_utf8(character, text);
    Caret next = *caret;
    Zone zone = zone_at(line->kind, next.column - 1);
    guint room = caret->trailing ? caret->room : G_MAXUINT;
    if (!extends_entry_before(line, next, character)) {
        next.column = skip_unused(line->kind, next.column, character);
        zone = zone_at(line->kind, next.column);
        room = zone.last - next.column + 1;
    }
    g_autofree char *value = zone.style == ZONE_FREE ? NULL : zone_value(line, zone);
    if (zone.style == ZONE_RIGHT && character == ' ') {
        next = caret_in(zone, next.column + 1);
    } else if (value != NULL && text_width(value) == zone_width(zone) && next.column <= zone.last &&
               !(zone.entry != NULL && holds_words(zone.entry))) {
        put(line, next.column, character);
        next = caret_in(zone, next.column + 1);
    } else if (!insert(line, zone, &next, text, error)) {
        return FALSE;
    }
    next.room = MIN(next.room, room - 1);
    *caret = next;
    return TRUE;
}

char *line_type(const char *text, gboolean in_data, Caret *caret, gunichar character,
                GError **error)
{
    g_auto(Line) line = line_open(text, in_data);
    return type_character(&line, caret, character, error) ? line_text(&line) : NULL;
}

/* Whether the text would cover nothing, and put nothing in the unused columns of a form. */
static gboolean lands_in_blank_entries(const Line *line, guint column, const char *text)
{
    for (; *text != '\0'; text = g_utf8_next_char(text), column++) {
        gboolean unused = line_kind_form(line->kind) != 0 && column > COMMENT_COLUMN &&
                          entry_at(line->kind, column) == NULL;
        if (at(line, column) != ' ' || (unused && *text != ' '))
            return FALSE;
    }
    return TRUE;
}

char *line_paste(const char *text, gboolean in_data, Caret *caret, const char *pasted,
                 GError **error)
{
    g_auto(Line) line = line_open(text, in_data);
    Zone zone = zone_at(line.kind, caret->column);
    g_autofree char *word = g_strstrip(g_strdup(pasted));
    guint width = text_width(pasted);
    gboolean clear = lands_in_blank_entries(&line, caret->column, pasted);
    if (zone.style == ZONE_FREE) {
        insert(&line, zone, caret, pasted, NULL);
    } else if (zone.entry != NULL && *word != '\0' &&
               (text_width(word) <= zone_width(zone) || !clear) &&
               !(clear && width > zone_width(zone) && *pasted == ' ')) {
        if (!check_fit(zone, word, error) || !insert(&line, zone, caret, word, error))
            return NULL;
    } else if (clear) {
        overlay(&line, caret->column, pasted);
        *caret = (Caret){.column = caret->column + width};
    } else {
        g_set_error(error, EDITING_ERROR, EDITING_ERROR_NO_ROOM,
                    "The text does not fit the blank entries of columns %u-%u", caret->column,
                    caret->column + width - 1);
        return NULL;
    }
    return line_text(&line);
}

/* Deleting and replacing */

static void erase_in_zone(Line *line, Zone zone, guint first, guint end)
{
    if (zone.style == ZONE_FREE) {
        if (first <= line->columns->len)
            splice(line, first, end - first, "");
    } else if (zone.style == ZONE_RIGHT) {
        g_autofree char *value = spliced_value(line, zone, first, end - first, "");
        fill_zone(line, zone, value);
    } else {
        for (guint column = first; column <= zone.last; column++) {
            guint from = column + (end - first);
            put(line, column, from <= zone.last ? at(line, from) : ' ');
        }
    }
}

char *line_erase(const char *text, gboolean in_data, guint first, guint end, Caret *caret)
{
    g_auto(Line) line = line_open(text, in_data);
    Zone start = zone_at(line.kind, first);
    gboolean in_number =
        start.style == ZONE_RIGHT && end - 1 <= start.last && !is_blank(&line, first, end - 1);
    guint tail = in_number ? tail_width(&line, start, end) : 0;
    for (guint column = first; column < end;) {
        Zone zone = zone_at(line.kind, column);
        guint stop = zone.last < end ? zone.last + 1 : end;
        erase_in_zone(&line, zone, column, stop);
        column = stop;
    }
    *caret = in_number ? caret_before_tail(&line, start, tail) : (Caret){.column = first};
    return line_text(&line);
}

static gboolean replace_freely(Line *line, guint column, guint width, const char *text,
                               GError **error)
{
    guint before = last_used(line, 1, G_MAXUINT);
    splice(line, column, width, text);
    guint after = last_used(line, 1, G_MAXUINT);
    if (line->kind == LINE_DATA || after <= MAX(before, SOURCE_COLUMNS))
        return TRUE;
    g_set_error(error, EDITING_ERROR, EDITING_ERROR_NO_ROOM,
                "“%s” would push the line out to column %u", text, after);
    return FALSE;
}

char *line_replace(const char *text, gboolean in_data, guint column, guint width,
                   const char *replacement, GError **error)
{
    g_auto(Line) line = line_open(text, in_data);
    Zone zone = zone_at(line.kind, column);
    if (text_width(replacement) == width) {
        overlay(&line, column, replacement);
    } else if (zone.style == ZONE_FREE) {
        if (!replace_freely(&line, column, width, replacement, error))
            return NULL;
    } else if (zone.entry != NULL && column + width - 1 <= zone.last) {
        g_autofree char *head = columns_text(&line, zone.first, column - 1);
        g_autofree char *tail = columns_text(&line, column + width, zone.last);
        g_autofree char *value = g_strstrip(g_strconcat(head, replacement, tail, NULL));
        if (!check_fit(zone, value, error))
            return NULL;
        fill_zone(&line, zone, value);
    } else {
        g_set_error(error, EDITING_ERROR, EDITING_ERROR_NO_ROOM,
                    "Columns %u-%u are not within one entry, so their replacement must be as long",
                    column, column + width - 1);
        return NULL;
    }
    return line_text(&line);
}

char *line_shift(const char *text, guint column, gboolean left, GError **error)
{
    g_auto(Line) line = line_open(text, FALSE);
    if (left && (column == 1 || at(&line, column - 1) != ' ')) {
        g_set_error(error, EDITING_ERROR, EDITING_ERROR_NO_ROOM,
                    "There is no blank before column %u to shift into", column);
        return NULL;
    }
    splice(&line, left ? column - 1 : column, left ? 1 : 0, left ? "" : " ");
    return line_text(&line);
}
