/* Leaving a keyed field: the exit keys, duplication, and the checks that need no exit code. */
#include "emulator/machine/entry.h"

static gboolean is_substituted(const Machine *m, const ScreenField *field)
{
    return field->flags & FIELD_SUBSTITUTES && field_is(m, field, STATE_STORED_FORM);
}

/* What a record under review holds was entered once. */
static Code check_keying(const Machine *m, const ScreenField *field, const Draft *draft)
{
    guint used = ebcdic_trimmed_length(draft->bytes, field->size);
    gboolean entered = field_is(m, field, STATE_ENTERED) ||
                       (record_is(m, RECORD_EXISTS) && !field_is(m, field, STATE_DIRTY));
    gboolean full = used == field->size || entry_get(m, ENTRY_CURSOR) >= field->size;
    if (field->checks & CHECK_ME && !entered)
        return CODE_MANDATORY_ENTER;
    if (field->checks & CHECK_DR && used == 0)
        return CODE_DATA_REQUIRED;
    if (field->checks & CHECK_MF && used && !full && !is_substituted(m, field))
        return CODE_MANDATORY_FILL;
    return 0;
}

static Code check_adjusted(const Machine *m, const ScreenField *field, const Draft *draft)
{
    if (field->checks & CHECK_BC && memchr(draft->bytes, EBCDIC_BLANK, field->size) &&
        !is_substituted(m, field))
        return CODE_BLANK_NOT_ALLOWED;
    return holds_valid_data(m, field, candidate(m)) ? 0 : CODE_DIGITS_ONLY;
}

/* A check digit is not keyed, so the field keeps the one that it has until exit code makes anew. */
void offer_value(Machine *m, const ScreenField *field, const Draft *draft)
{
    guint8 *value = store(m, candidate(m), field->length);
    guint8 *last = value + field->length - 1;
    draft_to_value(field, draft, value);
    if (field->flags & FIELD_GENERATES)
        *last = (*last & 0xF0) | (byte_at(m, field->slot + field->length - 1) & 0x0F);
}

/* A field of a record under review that has not been keyed in keeps its very bytes. */
void offer_draft(Machine *m, const ScreenField *field, const Draft *draft, gboolean adjust)
{
    Draft adjusted = *draft;
    if (record_is(m, RECORD_EXISTS) && !field_is(m, field, STATE_DIRTY)) {
        copy_value(m, field, candidate(m), field->slot);
    } else {
        if (adjust)
            draft_adjust(field, &adjusted);
        offer_value(m, field, &adjusted);
    }
    gboolean checked = needs_checking(m, field);
    Code code = checked ? check_keying(m, field, draft) : 0;
    draft_save(m, field, code ? draft : &adjusted);
    if (checked && !code)
        code = check_adjusted(m, field, &adjusted);
    if (code && fail_field(m, code))
        return;
    if ((record_is(m, RECORD_CORRECTING) || is_on(m, I_RECORD_CORRECT)) &&
        !same_value(m, field, candidate(m), field->slot))
        count(m, STATISTIC_CORRECTIONS);
    set_step(m, STEP_SETTLE);
}

static void leave(Machine *m, const ScreenField *field, const Draft *draft, gboolean adjust)
{
    if (verifying(m))
        verify_field(m, field, draft, adjust);
    else
        offer_draft(m, field, draft, adjust);
}

void pass_field(Machine *m, const ScreenField *field)
{
    Draft draft;
    draft_load(m, field, &draft);
    leave(m, field, &draft, TRUE);
}

/* AUXDUP's field may be of another size. */
static void auxiliary_value(const Machine *m, const ScreenField *field, guint8 *value)
{
    guint entry = word_at(m, KEYBOARD_IOB + KEYBOARD_DUP_TABLE) + (field->dup - 1) * DUP_SIZE;
    const guint8 *bytes = bytes_at(m, word_at(m, entry + DUP_ADDRESS));
    guint length = byte_at(m, entry + DUP_LENGTH) + 1;
    Decimal number = {0, byte_at(m, entry + DUP_DECIMALS)};
    if (field->decimals != NOT_NUMERIC && number.decimals <= DECIMAL_MAX_DECIMALS &&
        length <= DECIMAL_MAX_DIGITS && decimal_read(ENCODING_ZONED, bytes, length, &number.units))
        decimal_write(ENCODING_ZONED, value, field->length,
                      decimal_fit(number, (Shape){field->length, (guint)field->decimals}, FALSE));
    else
        memcpy(value, bytes, MIN(length, field->length));
}

/* A field that no record holds is duplicated from its own name. */
static void duplicate(const Machine *m, const ScreenField *field, guint from, Draft *draft)
{
    guint8 value[MAX_RECORD_LENGTH];
    Draft source;
    memset(value, EBCDIC_BLANK, field->length);
    if (field->dup)
        auxiliary_value(m, field, value);
    else if (!recorded_value(m, field, br(m, BR_PREVIOUS), value) && field->name)
        memcpy(value, bytes_at(m, field->name), field->length);
    draft_from_value(field, value, &source);
    memcpy(draft->bytes + from, source.bytes + from, field->size - from);
    if (from < field->size)
        draft->negative = source.negative;
}

static void note_duplication(Machine *m, const ScreenField *field, guint from)
{
    set_field(m, field, STATE_DIRTY | STATE_ENTERED, TRUE);
    set_field(m, field, STATE_STORED_FORM, from == 0);
}

static Code exit_draft(const ScreenField *field, guint cursor, Key key, Draft *draft)
{
    memset(draft->bytes + cursor, EBCDIC_BLANK, field->size - cursor);
    draft->negative = key == KEY_FIELD_MINUS;
    if (draft->negative && (field->decimals == NOT_NUMERIC || field->type == 'D' ||
                            is_blank(draft->bytes, field->size)))
        return CODE_MINUS_NOT_ALLOWED;
    return 0;
}

Code leave_by_key(Machine *m, const ScreenField *field, Key key)
{
    guint cursor = entry_get(m, ENTRY_CURSOR);
    Draft draft;
    draft_load(m, field, &draft);
    if (key == KEY_DUP && field->checks & CHECK_DD)
        return CODE_DUP_NOT_ALLOWED;
    if (key == KEY_DUP) {
        duplicate(m, field, cursor, &draft);
        note_keying(m, field);
        note_duplication(m, field, cursor);
    } else if (key != KEY_FIELD_ADVANCE) {
        Code code = exit_draft(field, cursor, key, &draft);
        if (code)
            return code;
        note_keying(m, field);
    }
    set_record(m, RECORD_PRESSED | (record_is(m, RECORD_EXISTS) ? 0 : RECORD_KEYED), TRUE);
    leave(m, field, &draft, TRUE);
    return 0;
}

gboolean is_automatic(const Machine *m, const ScreenField *field)
{
    return field->checks & (CHECK_AD | CHECK_AS) && switch_is_on(m, STATUS_AUTO_DUP);
}

/* What a record under review holds is never overwritten unasked. */
void act_automatically(Machine *m, const ScreenField *field)
{
    Draft draft;
    if (record_is(m, RECORD_EXISTS) && !verifying(m) && !field_is(m, field, STATE_DIRTY)) {
        pass_field(m, field);
        return;
    }
    exit_draft(field, 0, KEY_FIELD_EXIT, &draft);
    set_field(m, field, STATE_DIRTY, TRUE);
    if (field->checks & CHECK_AD) {
        duplicate(m, field, 0, &draft);
        note_duplication(m, field, 0);
    }
    leave(m, field, &draft, field->checks & CHECK_AD);
}
