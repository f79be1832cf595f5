/* Draws a record's fields on the display, and places the cursor. */
#include "emulator/machine/entry.h"

/* A field as it is to be seen: one byte for each position. */
typedef struct {
    guint width;
    guint8 bytes[MAX_RECORD_LENGTH + 1];
} Image;

guint display_rows(const Machine *m)
{
    return CLAMP(byte_at(m, KEYBOARD_IOB + KEYBOARD_ROWS), PROMPT_ROW, SCREEN_MAX_ROWS);
}

/* Until a format is chosen there is none to tell it. */
static guint start_row(const Machine *m)
{
    guint row = byte_at(m, br(m, BR_FORMAT) + FORMAT_START_ROW);
    return row ? row : PROMPT_ROW;
}

static guint place_of(const Machine *m, const ScreenField *field)
{
    return (start_row(m) - 1) * SCREEN_COLUMNS + field->position;
}

/* The status line is not the program's to draw on. */
static void put(Machine *m, guint place, guint8 byte, guint attributes, guint origin)
{
    Display *display = &m->state.display;
    if (place < SCREEN_COLUMNS || place >= display_rows(m) * SCREEN_COLUMNS)
        return;
    display->bytes[place] = byte;
    display->attributes[place] = (guint8)attributes;
    display->origins[place] = (guint16)origin;
}

static void clear_rows(Machine *m, guint first, guint rows)
{
    guint end = MIN(first - 1 + rows, display_rows(m)) * SCREEN_COLUMNS;
    for (guint place = (first - 1) * SCREEN_COLUMNS; place < end; place++)
        put(m, place, EBCDIC_BLANK, 0, 0);
}

void clear_format_rows(Machine *m)
{
    clear_rows(m, start_row(m), byte_at(m, br(m, BR_FORMAT) + FORMAT_CLEAR_ROWS));
}

void clear_prompt_line(Machine *m)
{
    clear_rows(m, PROMPT_ROW, 1);
}

static void draft_image(const ScreenField *field, const Draft *draft, Image *image)
{
    image->width = field->length;
    memset(image->bytes, EBCDIC_BLANK, image->width);
    for (guint n = 0; n < field->size; n++)
        image->bytes[n] = draft->bytes[keyed_as(field, n)];
    guint8 *last = &image->bytes[image->width - 1];
    if (draft->negative && field->type != 'S' && *last >= EBCDIC_ZERO)
        *last = with_minus_zone(*last);
    if (field->type == 'S')
        image->bytes[image->width++] = draft->negative ? EBCDIC_MINUS : EBCDIC_BLANK;
}

static void value_image(Machine *m, const ScreenField *field, guint address, Image *image)
{
    ScreenField whole = *field;
    Draft draft;
    guint8 blanks[MAX_RECORD_LENGTH];
    if (field->edit.code && address && holds_valid_data(m, field, address)) {
        image->width =
            edit_value(m, address, field->length, field->decimals, field->edit, image->bytes);
        return;
    }
    memset(blanks, EBCDIC_BLANK, field->length);
    whole.size = field->length;
    draft_from_value(&whole, address ? bytes_at(m, address) : blanks, &draft);
    draft_image(&whole, &draft, image);
}

static void paint(Machine *m, const ScreenField *field, const Image *image, guint scrolled,
                  guint attributes)
{
    guint place = place_of(m, field);
    guint room = display_rows(m) * SCREEN_COLUMNS;
    for (guint n = scrolled; n < image->width; n++)
        put(m, place + n - scrolled, image->bytes[n], field->attributes | attributes, field->entry);
    for (guint at = place + image->width - scrolled; scrolled && at < room; at++)
        put(m, at, EBCDIC_BLANK, 0, 0);
}

void paint_value(Machine *m, const ScreenField *field, guint address)
{
    Image image;
    if (field->usage == 'W')
        return;
    value_image(m, field, address, &image);
    paint(m, field, &image, 0, 0);
}

/* The cursor's offset in the current field. In a full one it stays on the last position. */
static guint cursor_offset(const Machine *m, const ScreenField *field)
{
    guint cursor = entry_get(m, ENTRY_CURSOR);
    if (field->checks & CHECK_RL)
        return field->size - 1 - MIN(cursor, field->size - 1);
    return cursor >= field->size && field->type == 'S' ? field->length
                                                       : MIN(cursor, field->size - 1);
}

static void place_cursor(Machine *m, guint place)
{
    store_word(m, KEYBOARD_IOB + KEYBOARD_CURSOR, MIN(place, display_rows(m) * SCREEN_COLUMNS - 1));
}

/* A field too long for the display scrolls by rows, to keep the cursor in sight. */
static void paint_current(Machine *m, const ScreenField *field, const Image *image)
{
    guint room = display_rows(m) * SCREEN_COLUMNS;
    guint offset = cursor_offset(m, field);
    guint cursor = place_of(m, field) + offset;
    guint rows_past = cursor < room ? 0 : (cursor - room) / SCREEN_COLUMNS + 1;
    guint scrolled = MIN(rows_past * SCREEN_COLUMNS, offset);
    paint(m, field, image, scrolled, ATTRIBUTE_KEYED | byte_at(m, control(m, CONTROL_ATTRIBUTES)));
    place_cursor(m, cursor - scrolled);
}

static void keyed_image(Machine *m, const ScreenField *field, gboolean is_current, Image *image)
{
    Draft draft;
    gboolean unverified = under_verification(m) && cursor_stops_at(m, field) &&
                          !field_is(m, field, STATE_PASSED) && !record_is(m, RECORD_RECHECKING) &&
                          !(is_current && record_is(m, RECORD_CORRECTING));
    gboolean shows_slot = unverified ? record_is(m, RECORD_REVEALED)
                                     : !is_current && !field_is(m, field, STATE_DIRTY);
    if (shows_slot || (unverified && !is_current)) {
        value_image(m, field, shows_slot ? field->slot : 0, image);
    } else {
        draft_load(m, field, &draft);
        draft_image(field, &draft, image);
    }
}

/* Outside any field, the cursor waits just after the last one that it could stop at. */
void paint_keyed_fields(Machine *m)
{
    guint current = record_is(m, RECORD_IN_FIELD) ? entry_get(m, ENTRY_FIELD) : NO_FIELD;
    guint left = byte_at(m, control(m, CONTROL_ATTRIBUTES) + 1);
    if (current == NO_FIELD)
        place_cursor(m, (start_row(m) - 1) * SCREEN_COLUMNS);
    for (guint i = 0; i < field_count(m); i++) {
        ScreenField field = field_at(m, i);
        Image image;
        if (!is_keyed(&field))
            continue;
        keyed_image(m, &field, i == current, &image);
        if (i == current)
            paint_current(m, &field, &image);
        else
            paint(m, &field, &image, 0,
                  ATTRIBUTE_KEYED | (field_is(m, &field, STATE_PASSED) ? left : 0));
        if (current == NO_FIELD && cursor_stops_at(m, &field))
            place_cursor(m, place_of(m, &field) + image.width);
    }
}

void paint_record(Machine *m)
{
    clear_format_rows(m);
    for (guint i = 0; i < field_count(m); i++) {
        ScreenField field = field_at(m, i);
        guint value = field.slot ? field.slot : field.name;
        if (!is_keyed(&field))
            paint_value(m, &field, field_is(m, &field, STATE_ABSENT) ? 0 : value);
    }
    paint_keyed_fields(m);
}
