/* Verify mode's comparisons. What differs is refused once, and replaces the recorded data if the
 * very same is keyed again. */
#include "emulator/machine/entry.h"

/* ENTRY_MISMATCH_KEY, when it is not the byte of a data key. */
enum {
    MISMATCH_IN_REST = 0x100,
    MISMATCH_IN_WHOLE,
};

gboolean compares_on_leaving(const ScreenField *field)
{
    return field->decimals != NOT_NUMERIC || field->checks & (CHECK_RB | CHECK_RZ) ||
           field->flags & FIELD_SUBSTITUTES;
}

/* TRUE if this is the second time, so that the difference is a correction. */
static gboolean insists(Machine *m, const ScreenField *field, guint place, guint key)
{
    guint differing = control_word(m, CONTROL_DIFFERING);
    gboolean by_value = key >= MISMATCH_IN_REST;
    if (entry_get(m, ENTRY_MISMATCH_FIELD) == field->index + 1 &&
        entry_get(m, ENTRY_MISMATCH_PLACE) == place && entry_get(m, ENTRY_MISMATCH_KEY) == key &&
        (!by_value || same_value(m, field, differing, candidate(m)))) {
        count(m, STATISTIC_CORRECTIONS);
        entry_set(m, ENTRY_MISMATCH_FIELD, 0);
        return TRUE;
    }
    entry_set(m, ENTRY_MISMATCH_FIELD, field->index + 1);
    entry_set(m, ENTRY_MISMATCH_PLACE, place);
    entry_set(m, ENTRY_MISMATCH_KEY, key);
    if (by_value)
        copy_value(m, field, differing, candidate(m));
    call_and_repeat(m, control_word(m, CONTROL_MISMATCH_ROUTINE));
    return FALSE;
}

void serve_mismatch(Machine *m)
{
    set_record(m, RECORD_REVEALED, TRUE);
    operator_error(m, CODE_MISMATCH);
}

gboolean verify_key(Machine *m, const ScreenField *field, guint8 byte)
{
    guint cursor = entry_get(m, ENTRY_CURSOR);
    Draft recorded;
    draft_from_value(field, bytes_at(m, field->slot), &recorded);
    if (byte != recorded.bytes[cursor])
        return insists(m, field, cursor, byte);
    entry_set(m, ENTRY_MISMATCH_FIELD, 0);
    return TRUE;
}

/* The positions from the cursor on, which were not keyed one by one. */
static gboolean rest_agrees(Machine *m, const ScreenField *field, const Draft *draft, guint cursor)
{
    Draft mixed;
    draft_from_value(field, bytes_at(m, field->slot), &mixed);
    memcpy(mixed.bytes + cursor, draft->bytes + cursor, field->size - cursor);
    offer_value(m, field, &mixed);
    return cursor == field->size || same_value(m, field, candidate(m), field->slot);
}

void verify_field(Machine *m, const ScreenField *field, const Draft *draft, gboolean adjust)
{
    guint cursor = MIN(entry_get(m, ENTRY_CURSOR), field->size);
    set_field(m, field, STATE_DIRTY, TRUE);
    if (!compares_on_leaving(field)) {
        if (rest_agrees(m, field, draft, cursor) || insists(m, field, cursor, MISMATCH_IN_REST))
            offer_draft(m, field, draft, adjust);
        return;
    }
    Draft adjusted = *draft;
    draft_save(m, field, draft);
    if (adjust)
        draft_adjust(field, &adjusted);
    offer_value(m, field, &adjusted);
    if (field_is(m, field, STATE_STORED_FORM))
        set_step(m, STEP_COMPARE);
    else
        call_exit(m, CONTROL_FILL_EXITS, field, STEP_COMPARE);
}

/* Numbers agree by value, so a blank one is verified by a zero. */
static gboolean agrees(const Machine *m, const ScreenField *field)
{
    gint64 keyed = 0;
    gint64 recorded = 0;
    if (field->decimals != NOT_NUMERIC &&
        decimal_read(ENCODING_ZONED, bytes_at(m, candidate(m)), field->length, &keyed) &&
        decimal_read(ENCODING_ZONED, bytes_at(m, field->slot), field->length, &recorded))
        return keyed == recorded;
    return same_value(m, field, candidate(m), field->slot);
}

void step_compare(Machine *m)
{
    ScreenField field = current_field(m);
    if (agrees(m, &field)) {
        set_field(m, &field, STATE_DIRTY, FALSE);
        redraft(m, &field, field.slot);
    } else if (!insists(m, &field, 0, MISMATCH_IN_WHOLE)) {
        redraft(m, &field, 0);
        entry_set(m, ENTRY_CURSOR, 0);
        return;
    }
    Draft draft;
    draft_load(m, &field, &draft);
    offer_draft(m, &field, &draft, TRUE);
}
