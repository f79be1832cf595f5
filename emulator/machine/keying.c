/* The keys that work within a field. A key that is refused changes nothing, so each works on a copy
 * of the draft. */
#include "emulator/machine/entry.h"

/* ENTRY_HEX: a first digit is awaited, or it is held in the low half. */
enum {
    HEX_AWAITED = 0x10,
    HEX_HELD = 0x20,
};

gboolean is_field_key(Key key)
{
    return key == KEY_DATA || (key >= KEY_FIELD_EXIT && key <= KEY_DUP);
}

void note_keying(Machine *m, const ScreenField *field)
{
    set_record(m, RECORD_PRESSED | RECORD_KEYED, TRUE);
    set_field(m, field, STATE_DIRTY, TRUE);
    set_field(m, field, STATE_STORED_FORM, FALSE);
}

static gboolean is_one_of(gunichar character, const char *set)
{
    return character && character < 0x80 && strchr(set, (int)character);
}

static Code check_type(const Machine *m, const ScreenField *field, guint position, gunichar c)
{
    switch (field->decimals == NOT_NUMERIC ? type_at(m, field, position) : 'D') {
    case 'D':
    case 'S':
        return is_one_of(c, "0123456789") ? 0 : CODE_DIGITS_ONLY;
    case 'X':
        return g_unichar_isalpha(c) || is_one_of(c, ",.- ") ? 0 : CODE_LETTERS_ONLY;
    case 'Y':
        return is_one_of(c, "0123456789+-., ") ? 0 : CODE_NUMERIC_ONLY;
    default:
        return 0;
    }
}

static gboolean needs_exit_key(const ScreenField *field)
{
    return field->checks & (CHECK_FE | CHECK_RB | CHECK_RZ) || field->type == 'S';
}

/* Makes way for a character at the cursor. */
static Code make_room(const Machine *m, const ScreenField *field, guint cursor, Draft *draft)
{
    if (record_is(m, RECORD_INSERTING)) {
        if (draft->bytes[field->size - 1] != EBCDIC_BLANK)
            return CODE_NO_ROOM;
        memmove(draft->bytes + cursor + 1, draft->bytes + cursor, field->size - 1 - cursor);
    } else if (field->decimals != NOT_NUMERIC && cursor == 0 && !record_is(m, RECORD_TYPED)) {
        memset(draft->bytes, EBCDIC_BLANK, field->size);
        draft->negative = FALSE;
    }
    return 0;
}

static Code store_keyed(Machine *m, const ScreenField *field, guint8 byte)
{
    guint cursor = entry_get(m, ENTRY_CURSOR);
    Draft draft;
    draft_load(m, field, &draft);
    Code code = check_type(m, field, cursor, m->module->codepage.characters[byte]);
    if (code || (code = make_room(m, field, cursor, &draft)))
        return code;
    entry_set(m, ENTRY_HEX, 0);
    if (verifying(m) && !compares_on_leaving(field) && !verify_key(m, field, byte))
        return 0;
    draft.bytes[cursor] = byte;
    draft_save(m, field, &draft);
    note_keying(m, field);
    set_field(m, field, STATE_ENTERED, TRUE);
    set_record(m, RECORD_TYPED, TRUE);
    entry_set(m, ENTRY_CURSOR, cursor + 1);
    if (cursor + 1 == field->size && !needs_exit_key(field))
        pass_field(m, field);
    return 0;
}

static Code hex_digit(Machine *m, const ScreenField *field, gunichar character)
{
    guint progress = entry_get(m, ENTRY_HEX);
    int digit = character < 0x80 ? g_ascii_xdigit_value((char)character) : -1;
    if (digit < 0)
        return CODE_HEX_ONLY;
    if (progress & HEX_HELD)
        return store_keyed(m, field, (guint8)((progress & 0x0F) << 4 | (guint)digit));
    entry_set(m, ENTRY_HEX, HEX_HELD | (guint)digit);
    return 0;
}

/* A letter whose capital the code page lacks stays as it is. */
static Code data_key(Machine *m, const ScreenField *field, gunichar character)
{
    const CodePage *page = &m->module->codepage;
    guint cursor = entry_get(m, ENTRY_CURSOR);
    if (cursor >= field->size)
        return CODE_EXIT_REQUIRED;
    if (entry_get(m, ENTRY_HEX) || type_at(m, field, cursor) == 'H')
        return hex_digit(m, field, character);
    int byte = field->checks & CHECK_LC ? -1 : codepage_byte(page, g_unichar_toupper(character));
    if (byte < 0)
        byte = codepage_byte(page, character);
    return byte < 0 ? CODE_NOT_IN_CODE_PAGE : store_keyed(m, field, (guint8)byte);
}

static Code move_cursor(Machine *m, const ScreenField *field, gboolean onwards)
{
    guint cursor = entry_get(m, ENTRY_CURSOR);
    if (onwards ? cursor + 1 >= field->size || verifying(m) : cursor == 0)
        return CODE_KEY_NOT_VALID;
    entry_set(m, ENTRY_CURSOR, onwards ? cursor + 1 : cursor - 1);
    if (verifying(m))
        store_byte(m, field->draft + cursor - 1, EBCDIC_BLANK);
    return 0;
}

static Code delete_character(Machine *m, const ScreenField *field)
{
    guint cursor = MIN(entry_get(m, ENTRY_CURSOR), field->size - 1);
    if (verifying(m))
        return CODE_KEY_NOT_VALID;
    store_bytes(m, field->draft + cursor, bytes_at(m, field->draft + cursor + 1),
                field->size - 1 - cursor);
    store_byte(m, field->draft + field->size - 1, EBCDIC_BLANK);
    entry_set(m, ENTRY_CURSOR, cursor);
    set_record(m, RECORD_TYPED, TRUE);
    note_keying(m, field);
    return 0;
}

static Code backspace_field(Machine *m)
{
    guint index = entry_get(m, ENTRY_FIELD);
    if (!record_is(m, RECORD_IN_FIELD) || entry_get(m, ENTRY_CURSOR) == 0)
        index = stop_before(m, index);
    if (index == NO_FIELD || purpose(m) == PURPOSE_COPY)
        return CODE_KEY_NOT_VALID;
    if (index == entry_get(m, ENTRY_FIELD))
        reject_field(m);
    else
        back_up_to(m, index, TRUE);
    return 0;
}

gboolean holds_half_byte(const Machine *m)
{
    return (entry_get(m, ENTRY_HEX) & HEX_HELD) != 0;
}

Code field_key(Machine *m, Key key)
{
    if (key == KEY_FIELD_BACKSPACE)
        return backspace_field(m);
    if (!record_is(m, RECORD_IN_FIELD))
        return CODE_KEY_NOT_VALID;
    ScreenField field = current_field(m);
    entry_set(m, ENTRY_CURSOR, MIN(entry_get(m, ENTRY_CURSOR), field.size));
    switch (key) {
    case KEY_DATA:
        return data_key(m, &field, character_taken(m));
    case KEY_LEFT:
    case KEY_RIGHT:
        return move_cursor(m, &field, (key == KEY_RIGHT) == !(field.checks & CHECK_RL));
    case KEY_DELETE:
        return delete_character(m, &field);
    case KEY_INSERT:
        if (verifying(m))
            return CODE_KEY_NOT_VALID;
        set_record(m, RECORD_INSERTING, !record_is(m, RECORD_INSERTING));
        return 0;
    case KEY_HEX:
        entry_set(m, ENTRY_HEX, HEX_AWAITED);
        return 0;
    default:
        return leave_by_key(m, &field, key);
    }
}
