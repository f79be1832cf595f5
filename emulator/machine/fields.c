/* The fields of a screen format control string, and the drafts in which they are keyed. */
#include "emulator/machine/entry.h"

guint field_count(const Machine *m)
{
    guint screen = entry_get(m, ENTRY_SCREEN);
    return screen ? MIN(word_at(m, screen + SCREEN_FIELD_COUNT), m->size / SCREEN_FIELD_SIZE) : 0;
}

static void find_values(const Machine *m, ScreenField *field)
{
    guint literal_length = 0;
    field->name = word_at(m, field->entry + FIELD_NAME);
    if (field->flags & FIELD_IS_LITERAL)
        field->name = literal_address(m, field->name, &literal_length);
    field->slot = word_at(m, field->entry + FIELD_SLOT);
    field->state = word_at(m, field->entry + FIELD_WORK);
    field->original = field->state + FIELD_STATE_SIZE;
    field->draft = field->original + field->length;
}

ScreenField screen_field(const Machine *m, guint screen, guint index)
{
    guint entry = screen + SCREEN_HEAD_SIZE + index * SCREEN_FIELD_SIZE;
    guint decimals = byte_at(m, entry + FIELD_DECIMALS);
    ScreenField field = {
        .index = index,
        .entry = entry,
        .usage = ebcdic_to_ascii((guint8)byte_at(m, entry + FIELD_USAGE)),
        .type = ebcdic_to_ascii((guint8)byte_at(m, entry + FIELD_TYPE)),
        .length = CLAMP(word_at(m, entry + FIELD_LENGTH), 1, MAX_RECORD_LENGTH),
        .decimals = NOT_NUMERIC,
        .attributes = byte_at(m, entry + FIELD_ATTRIBUTES),
        .position = word_at(m, entry + FIELD_POSITION),
        .checks = word_at(m, entry + FIELD_CHECKS),
        .flags = byte_at(m, entry + FIELD_FLAGS),
        .condition = byte_at(m, entry + FIELD_CONDITION),
        .prompt = word_at(m, entry + FIELD_PROMPT),
        .dup = word_at(m, entry + FIELD_DUP),
    };
    if (decimals <= DECIMAL_MAX_DECIMALS && field.length <= DECIMAL_MAX_DIGITS)
        field.decimals = (int)decimals;
    if (field.type == 'C')
        field.shift = word_at(m, entry + FIELD_SHIFT);
    else if (field.decimals != NOT_NUMERIC)
        field.edit = edit_code_at(m, entry + FIELD_SHIFT);
    field.size = field.length - (field.flags & FIELD_GENERATES && field.length > 1);
    find_values(m, &field);
    return field;
}

ScreenField field_at(const Machine *m, guint index)
{
    return screen_field(m, entry_get(m, ENTRY_SCREEN), index);
}

ScreenField current_field(const Machine *m)
{
    return field_at(m, entry_get(m, ENTRY_FIELD));
}

gboolean is_keyed(const ScreenField *field)
{
    return (field->usage == 'I' || field->usage == 'B') && field->slot &&
           !(field->flags & FIELD_INSERTS);
}

gboolean is_bypassed(const Machine *m, const ScreenField *field)
{
    if (field->flags & FIELD_NEVER_VERIFIED && under_verification(m))
        return TRUE;
    return (field->checks & CHECK_BY || (field->checks & CHECK_BV && under_verification(m))) &&
           holds(m, field->condition);
}

/* A field that the record does not hold can be neither verified nor rerun. */
gboolean cursor_stops_at(const Machine *m, const ScreenField *field)
{
    return is_keyed(field) && !is_bypassed(m, field) &&
           (is_on(m, I_UPDATE) || !field_is(m, field, STATE_ABSENT));
}

gboolean holds_valid_data(const Machine *m, const ScreenField *field, guint address)
{
    gint64 units = 0;
    gboolean is_number = field->decimals != NOT_NUMERIC ||
                         (field->type == 'D' && field->length <= DECIMAL_MAX_DIGITS);
    return !is_number || decimal_read(ENCODING_ZONED, bytes_at(m, address), field->length, &units);
}

guint stop_before(const Machine *m, guint index)
{
    for (index = MIN(index, field_count(m)); index-- > 0;) {
        ScreenField field = field_at(m, index);
        if (cursor_stops_at(m, &field))
            return index;
    }
    return NO_FIELD;
}

guint first_stop(const Machine *m)
{
    for (guint index = 0; index < field_count(m); index++) {
        ScreenField field = field_at(m, index);
        if (cursor_stops_at(m, &field))
            return index;
    }
    return NO_FIELD;
}

char type_at(const Machine *m, const ScreenField *field, guint position)
{
    if (field->decimals != NOT_NUMERIC && (field->type == 'C' || field->type == 'H'))
        return 'D';
    if (field->type != 'C')
        return field->type;
    return ebcdic_to_ascii((guint8)byte_at(m, field->shift + keyed_as(field, position)));
}

void draft_load(const Machine *m, const ScreenField *field, Draft *draft)
{
    memcpy(draft->bytes, bytes_at(m, field->draft), field->size);
    draft->negative = field_is(m, field, STATE_NEGATIVE);
}

void draft_save(Machine *m, const ScreenField *field, const Draft *draft)
{
    store_bytes(m, field->draft, draft->bytes, field->size);
    set_field(m, field, STATE_NEGATIVE, draft->negative);
}

void draft_from_value(const ScreenField *field, const guint8 *value, Draft *draft)
{
    draft->negative = field->decimals != NOT_NUMERIC && has_minus_zone(value[field->length - 1]);
    for (guint n = 0; n < field->size; n++) {
        guint8 byte = value[n];
        if (draft->negative && n + 1 == field->length)
            byte |= EBCDIC_ZERO;
        draft->bytes[keyed_as(field, n)] = byte;
    }
}

/* A generated check digit's place is left a zero. */
void draft_to_value(const ScreenField *field, const Draft *draft, guint8 *value)
{
    const guint8 *bytes = draft->bytes;
    gboolean is_zero = TRUE;
    memset(value, EBCDIC_ZERO, field->length);
    for (guint n = 0; n < field->size; n++) {
        value[n] = bytes[keyed_as(field, n)];
        is_zero &= (bytes[n] & 0x0F) == 0;
    }
    if (draft->negative && !is_zero)
        value[field->length - 1] = with_minus_zone(value[field->length - 1]);
}

/* A number is right-adjusted, and has zeros for blanks but for those that RB keeps before it. What
 * is keyed from the right stands there already. */
void draft_adjust(const ScreenField *field, Draft *draft)
{
    gboolean numeric = field->decimals != NOT_NUMERIC;
    if (!numeric && !(field->checks & (CHECK_RB | CHECK_RZ)))
        return;
    guint used = ebcdic_trimmed_length(draft->bytes, field->size);
    guint8 fill = field->checks & CHECK_RB ? EBCDIC_BLANK : EBCDIC_ZERO;
    if (field->checks & CHECK_RL) {
        memset(draft->bytes + used, fill, field->size - used);
    } else {
        memmove(draft->bytes + field->size - used, draft->bytes, used);
        memset(draft->bytes, fill, field->size - used);
    }
    for (guint n = 0; numeric && n < field->size; n++) {
        guint8 *byte = &draft->bytes[keyed_as(field, n)];
        if (*byte == EBCDIC_BLANK)
            *byte = fill;
        else
            fill = EBCDIC_ZERO;
    }
}

void redraft(Machine *m, const ScreenField *field, guint address)
{
    Draft draft;
    draft.negative = FALSE;
    memset(draft.bytes, EBCDIC_BLANK, field->size);
    if (address)
        draft_from_value(field, bytes_at(m, address), &draft);
    if (is_keyed(field))
        draft_save(m, field, &draft);
    set_field(m, field, STATE_STORED_FORM, address != 0);
}

void clear_name(Machine *m, const ScreenField *field)
{
    if (field->name)
        store_fill(m, field->name, field->decimals == NOT_NUMERIC ? EBCDIC_BLANK : EBCDIC_ZERO,
                   field->length);
}
