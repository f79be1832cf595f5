/* Keyboard/CRT I/O management: starts a record for a format, an EXFMT or a WRITE. */
#include "emulator/machine/entry.h"

static guint screen_format(const Machine *m, guint number)
{
    return word_at(m, word_at(m, KEYBOARD_IOB + KEYBOARD_SCREEN_FORMATS) + 2 * number);
}

/* What a field shows before anything is keyed: an I field nothing, any other its name's value. */
static guint present_value(const ScreenField *field)
{
    return field->usage == 'I' ? 0 : field->name;
}

static void start_fields(Machine *m)
{
    for (guint i = 0; i < field_count(m); i++) {
        ScreenField field = field_at(m, i);
        if (!field.slot)
            continue;
        store_word(m, field.state, 0);
        if (present_value(&field))
            copy_value(m, &field, field.slot, field.name);
        else
            store_fill(m, field.slot, EBCDIC_BLANK, field.length);
        redraft(m, &field, present_value(&field));
    }
}

static void announce(Machine *m, Purpose why)
{
    store_bits(m, control(m, CONTROL_ACTIVITY), ACTIVITY_EXFMT, why == PURPOSE_EXFMT);
    store_bits(m, control(m, CONTROL_PROGRESS), PROGRESS_WRITE_NO, why == PURPOSE_WRITE_NO);
    store_bits(m, control(m, CONTROL_ACTIVITY), ACTIVITY_CALCULATIONS,
               why == PURPOSE_EXFMT || why == PURPOSE_SHOW);
    store_bits(m, control(m, CONTROL_ACTIVITY), ACTIVITY_COMMAND_KEY, FALSE);
    entry_set(m, ENTRY_PURPOSE, why);
}

static void begin_record(Machine *m, Purpose why, guint string, guint screen, guint exits)
{
    static const guint cleared[] = {ENTRY_FLAGS, ENTRY_FIELD, ENTRY_CURSOR, ENTRY_HEX,
                                    ENTRY_MISMATCH_FIELD};
    for (guint i = 0; i < G_N_ELEMENTS(cleared); i++)
        entry_set(m, cleared[i], 0);
    announce(m, why);
    set_br(m, BR_SCREEN_FORMAT, screen);
    entry_set(m, ENTRY_SCREEN, screen_format(m, screen));
    entry_set(m, ENTRY_STRING, string);
    entry_set(m, ENTRY_EXITS, exits);
    entry_set(m, ENTRY_FIRST_STOP, NO_FIELD);
    turn(m, I_MARKED, FALSE);
    start_fields(m);
    set_step(m, STEP_ARRIVE);
    if (is_on(m, I_REVIEW) && (why == PURPOSE_RECORD || why == PURPOSE_COPY))
        load_reviewed_record(m);
    paint_record(m);
    status_update(m);
}

static void begin_format(Machine *m, Purpose why)
{
    guint format = br(m, BR_FORMAT);
    begin_record(m, why, word_at(m, format_write_entry(m) + WRITE_SCREEN),
                 byte_at(m, format + FORMAT_SCREEN), word_at(m, format + FORMAT_ENTRY));
}

void serve_record(Machine *m)
{
    begin_format(m, is_on(m, I_COPY) ? PURPOSE_COPY : PURPOSE_RECORD);
}

void serve_clear(Machine *m)
{
    store_bits(m, control(m, CONTROL_ACTIVITY), ACTIVITY_CALCULATIONS, TRUE);
    clear_format_rows(m);
    status_update(m);
}

/* A WRITE by a field's subroutine must leave the record being keyed as it is, so it only draws. */
static void show_over(Machine *m, guint string, guint screen)
{
    guint format = screen_format(m, screen);
    for (guint i = 0; i < MIN(word_at(m, format), m->size / SCREEN_FIELD_SIZE); i++) {
        ScreenField field = screen_field(m, format, i);
        paint_value(m, &field, present_value(&field));
    }
    set_record_indicators(m, string);
}

/* The routine's next instruction drives the record, and is skipped if there is nothing to drive. */
void serve_crt(Machine *m)
{
    Request request = current_request(m);
    Command screen = find_command(m, request.string, COMMAND_SCREEN);
    gboolean busy = purpose(m) != PURPOSE_NONE;
    gboolean keyed = request.code == IO_EXFMT || request.code == IO_READ;
    if (busy && (keyed || request.code == IO_WRITE_NO)) {
        end_abnormally(m, CODE_BAD_INSTRUCTION, "a record is being keyed already");
    } else if (request.code == IO_WRITE_NO) {
        begin_format(m, PURPOSE_WRITE_NO);
    } else if (keyed || (request.code == IO_WRITE && !busy)) {
        store_byte(m, control(m, CONTROL_EXFMT_INDICATOR), request.error);
        begin_record(m, keyed ? PURPOSE_EXFMT : PURPOSE_SHOW, request.string, screen.byte,
                     screen.word);
    } else {
        if (request.code == IO_WRITE)
            show_over(m, request.string, screen.byte);
        jump(m, next_instruction(m) + INSTRUCTION_SIZE);
    }
}
