/* Records and fields: follows I/O control strings and edit formats to build the one from the other,
 * and back. */
#include "emulator/arch/texts.h"
#include "emulator/machine/datum.h"
#include "emulator/machine/io.h"

gboolean next_command(const Machine *m, guint *at, Command *command)
{
    *command = (Command){byte_at(m, *at), byte_at(m, *at + 1), word_at(m, *at + 2)};
    switch (command->code) {
    case COMMAND_NOOP:
    case COMMAND_EXECUTE:
    case COMMAND_BEGIN_FILE:
        *at += 1;
        break;
    case COMMAND_FORMAT:
    case COMMAND_SPACE:
    case COMMAND_SKIP:
    case COMMAND_SET_ON:
    case COMMAND_SET_OFF:
        *at += 2;
        break;
    case COMMAND_BEGIN_RECORD:
        *at += 3;
        break;
    case COMMAND_RECORD_ID:
    case COMMAND_SCREEN:
        *at += 4;
        break;
    default:
        return FALSE;
    }
    return *at < m->size;
}

Command find_command(const Machine *m, guint string, StringCommand code)
{
    Command command;
    while (next_command(m, &string, &command))
        if (command.code == code)
            return command;
    return (Command){0};
}

void set_record_indicators(Machine *m, guint string)
{
    Command command;
    while (string && next_command(m, &string, &command))
        if (command.code == COMMAND_SET_ON || command.code == COMMAND_SET_OFF)
            turn(m, command.byte, command.code == COMMAND_SET_ON);
}

guint first_item(const Machine *m, guint string)
{
    Command format = find_command(m, string, COMMAND_FORMAT);
    return format.code ? word_at(m, word_at(m, PARTITION_EDIT_FORMATS) + 2 * format.byte) : m->size;
}

EditCode edit_code_at(const Machine *m, guint address)
{
    char code = ebcdic_to_ascii((guint8)byte_at(m, address));
    if (!code || !strchr(EDIT_CODES, code))
        return (EditCode){0};
    return (EditCode){code, MIN(byte_at(m, address + 1) & ITEM_FILL, EDIT_FILL_CURRENCY)};
}

static gboolean is_sound(const Item *item)
{
    guint most_digits = item->encoding == ENCODING_BINARY ? BINARY_MAX_DIGITS : DECIMAL_MAX_DIGITS;
    return item->encoding == ENCODING_CHARACTER || item->length <= most_digits;
}

gboolean next_item(const Machine *m, guint *at, Item *item)
{
    if (*at + ITEM_SIZE > m->size || byte_at(m, *at + ITEM_ENCODING) > ENCODING_BINARY)
        return FALSE;
    guint decimals = byte_at(m, *at + ITEM_DECIMALS);
    *item = (Item){
        .encoding = byte_at(m, *at + ITEM_ENCODING),
        .length = byte_at(m, *at + ITEM_LENGTH) + 1,
        .position = word_at(m, *at + ITEM_POSITION),
        .address = word_at(m, *at + ITEM_ADDRESS),
        .flags = byte_at(m, *at + ITEM_FLAGS),
        .condition = byte_at(m, *at + ITEM_CONDITION),
        .decimals = decimals > DECIMAL_MAX_DECIMALS ? NOT_NUMERIC : (int)decimals,
        .edit = edit_code_at(m, *at + ITEM_EDIT_CODE),
    };
    item->size = encoding_size(item->encoding, item->length);
    *at += ITEM_SIZE;
    return is_sound(item) && item->position + item->size <= LONGEST_RECORD;
}

gboolean find_item(const Machine *m, guint string, guint address, Item *item)
{
    for (guint at = first_item(m, string); next_item(m, &at, item);)
        if (item->address == address)
            return TRUE;
    return FALSE;
}

static gboolean is_converted(const Item *item)
{
    return item->encoding == ENCODING_PACKED || item->encoding == ENCODING_BINARY;
}

gboolean unpack_item(const Item *item, const guint8 *record, guint8 *value)
{
    gint64 units = 0;
    if (!is_converted(item)) {
        memmove(value, record + item->position, item->length);
        return TRUE;
    }
    gboolean valid = decimal_read(item->encoding, record + item->position, item->length, &units);
    decimal_write(ENCODING_ZONED, value, item->length, valid ? units : 0);
    return valid;
}

static Datum field_datum(guint address, guint length, int decimals)
{
    return number_datum(address,
                        shape_byte(MIN(length, DECIMAL_MAX_DIGITS), (guint)MAX(decimals, 0)));
}

guint edit_value(Machine *m, guint address, guint length, int decimals, EditCode edit, guint8 *out)
{
    const guint8 *bytes = bytes_at(m, control(m, CONTROL_EDIT_MARKS));
    EditMarks marks = {{bytes[0], bytes[1]}, bytes[2], bytes[3], bytes[4]};
    Datum datum = field_datum(address, length, decimals);
    Shape shape = {datum.length, MIN(datum.decimals, datum.length)};
    if (edit.code == 'Y' && (shape.digits < 3 || shape.digits > 9))
        edit.code = 'Z';
    edit_number(edit, shape, &marks, number_of(m, datum).units, out);
    return edit_width(edit, shape, &marks);
}

/* A packed or binary number that has not changed keeps its very bytes. */
static void pack_item(Machine *m, const Item *item, guint8 *record, Ground ground)
{
    guint8 *place = record + item->position;
    gint64 units = number_of(m, field_datum(item->address, item->length, item->decimals)).units;
    gint64 present = 0;
    gboolean is_there = decimal_read(item->encoding, place, item->length, &present)
                            ? present == units && !is_blank(place, item->size)
                            : units == 0 && ground != OVER_ANYTHING;
    if (!is_there)
        decimal_write(item->encoding, place, item->length, units);
}

static void build_item(Machine *m, const Item *item, guint8 *record, Ground ground)
{
    guint8 edited[EDIT_MAX_WIDTH];
    if (item->edit.code) {
        guint width =
            edit_value(m, item->address, item->length, item->decimals, item->edit, edited);
        memcpy(record + item->position, edited, MIN(width, LONGEST_RECORD - item->position));
    } else if (is_converted(item)) {
        pack_item(m, item, record, ground);
    } else {
        memcpy(record + item->position, bytes_at(m, item->address), item->length);
    }
}

void build_record(Machine *m, guint string, guint8 *record, Ground ground)
{
    guint skipped = ground == OVER_UPDATED ? FIELD_IS_TOTAL : 0;
    Item item;
    Command command;
    for (guint at = first_item(m, string); next_item(m, &at, &item);)
        if (!(item.flags & skipped) && holds(m, item.condition))
            build_item(m, &item, record, ground);
    while (next_command(m, &string, &command))
        if (command.code == COMMAND_RECORD_ID && command.word < LONGEST_RECORD)
            record[command.word] = (guint8)command.byte;
}

void fill_buffer(Machine *m, const OpenFile *file, guint string, gboolean over)
{
    guint8 record[LONGEST_RECORD];
    memset(record, EBCDIC_BLANK, sizeof record);
    if (over)
        memcpy(record, bytes_at(m, file->buffer), file->length);
    build_record(m, string, record, OVER_ANYTHING);
    store_bytes(m, file->buffer, record, file->length);
}

/* The first record of a control string whose RECIDs the buffer holds, or 0. */
static guint identify(const Machine *m, guint string, guint buffer)
{
    gboolean whole_file = byte_at(m, string) == COMMAND_BEGIN_FILE;
    for (guint at = string + whole_file; byte_at(m, at) == COMMAND_BEGIN_RECORD; at++) {
        guint start = at;
        gboolean matches = TRUE;
        Command command;
        while (next_command(m, &at, &command))
            if (command.code == COMMAND_RECORD_ID)
                matches &= byte_at(m, buffer + command.word) == command.byte;
        if (matches)
            return start;
        if (!whole_file || at >= m->size)
            break;
    }
    return 0;
}

static void report_bad_packed(Machine *m, const OpenFile *file, const Item *item)
{
    g_autofree char *name = data_set_name(m, file);
    g_autofree char *hex = hex_literal(bytes_at(m, file->buffer + item->position), item->size);
    const ModuleSymbol *symbol = module_field_at(m->module, item->address);
    end_abnormally(m, CODE_BAD_DECIMAL, "record %u of %s holds %s for packed field %s",
                   long_at(m, file->iob + IOB_CURRENT), name, hex, symbol ? symbol->name : "");
}

Code read_buffer(Machine *m, const OpenFile *file, guint string)
{
    guint record = identify(m, string, file->buffer);
    if (!record) {
        g_autofree char *text = codepage_trimmed_text(
            &m->module->codepage, bytes_at(m, file->buffer), MIN(file->length, SCREEN_COLUMNS / 2));
        return io_failure(m, CODE_RECORD_TYPE, "no RECID fits the record that starts '%s'", text);
    }
    Item item;
    store_word(m, control(m, CONTROL_RECORD_READ), record);
    for (guint at = first_item(m, record); next_item(m, &at, &item);)
        if (!(item.flags & FIELD_IS_LITERAL) &&
            !unpack_item(&item, bytes_at(m, file->buffer), store(m, item.address, item.length)))
            report_bad_packed(m, file, &item);
    set_record_indicators(m, record);
    return 0;
}
