/* Diskette I/O management: the requests of calculations on data sets, and tables read from disk.
 *
 * A file's position is a place in the order of its records: a key, if it has one, and a record
 * number. It is kept in the partition, and so stays true whatever is written meanwhile. */
#include "emulator/machine/datum.h"
#include "emulator/machine/io.h"

#define AFTER_ALL (G_MAXUINT32 - 1)

typedef struct {
    guint8 key[MAX_FIELD_LENGTH];
    guint number;
    gboolean exact; /* the key or number is just what was asked for */
} Place;

static guint key_size(const KeyField *key)
{
    return encoding_size(key->encoding, key->length);
}

static guint key_area(const Machine *m, const OpenFile *file)
{
    return word_at(m, file->block + NAME_BLOCK_EXTRA);
}

static void set_current(Machine *m, const OpenFile *file, guint number)
{
    store_long(m, file->iob + IOB_CURRENT, number);
    store_bits(m, file->block + NAME_BLOCK_STATE, FILE_STATE_NO_RECORD, number == 0);
}

static void go_to(Machine *m, const OpenFile *file, const Place *place, gboolean read)
{
    KeyField key;
    if (channel_key(m, file, &key))
        store_bytes(m, key_area(m, file), place->key, key_size(&key));
    store_long(m, file->iob + IOB_POSITION, place->number);
    store_bits(m, file->iob + IOB_FLAGS, IOB_POSITION_READ, read);
}

/* Before the first record, or after the last. Zoned and packed keys that are no numbers come after
 * all that are, so bytes of FF are the end for them too. */
static Place extreme(const Machine *m, const OpenFile *file, gboolean end)
{
    KeyField key;
    Place place = {.number = end ? channel_count(m, file) + 1 : 0};
    if (!channel_key(m, file, &key))
        return place;
    place.number = end ? AFTER_ALL : 0;
    memset(place.key, end ? 0xFF : 0, sizeof place.key);
    if (end ? key.encoding == ENCODING_BINARY : key.encoding != ENCODING_CHARACTER)
        decimal_write(key.encoding, place.key, key.length,
                      (end ? 1 : -1) * (decimal_power(key.length) - 1));
    return place;
}

static void go_to_extreme(Machine *m, const OpenFile *file, gboolean end)
{
    Place place = extreme(m, file, end);
    go_to(m, file, &place, FALSE);
    set_current(m, file, 0);
}

void disk_rewind(Machine *m, const OpenFile *file)
{
    go_to_extreme(m, file, FALSE);
}

/* A value that lies between two keys comes after all the records of the lower. */
static void settle(Place *place, int order)
{
    place->exact = order == 0;
    place->number = order > 0 ? AFTER_ALL : 0;
}

static Place place_of_number(Machine *m, const OpenFile *file, const KeyField *key, Decimal value)
{
    guint decimals = MIN(byte_at(m, file->iob + IOB_KEY_DECIMALS), DECIMAL_MAX_DECIMALS);
    Decimal highest = {decimal_power(key->length) - 1, decimals};
    if (decimal_compare((Decimal){ABS(value.units), value.decimals}, highest) > 0)
        return extreme(m, file, value.units > 0);
    Place place = {0};
    Decimal fitted = {decimal_fit(value, (Shape){key->length, decimals}, FALSE), decimals};
    decimal_write(key->encoding, place.key, key->length, fitted.units);
    settle(&place, decimal_compare(value, fitted));
    return place;
}

static Place place_of_characters(Machine *m, const KeyField *key, Datum value)
{
    Place place = {0};
    memset(place.key, value.form == FORM_ALL ? value.repeated : EBCDIC_BLANK, sizeof place.key);
    memcpy(place.key, bytes_of(m, value), value.length);
    settle(&place,
           !is_blank(place.key + key->length, MAX(value.length, key->length) - key->length));
    return place;
}

/* The place that factor 1 names. */
static Place place_sought(Machine *m, const OpenFile *file)
{
    KeyField key;
    Datum value = operand_a(m);
    if (!channel_key(m, file, &key)) {
        gint64 number = decimal_fit(number_of(m, value), (Shape){DECIMAL_MAX_DIGITS, 0}, FALSE);
        return (Place){.number = (guint)CLAMP(number, 0, AFTER_ALL), .exact = TRUE};
    }
    Place place = key.encoding == ENCODING_CHARACTER
                      ? place_of_characters(m, &key, value)
                      : place_of_number(m, file, &key, number_of(m, value));
    translate_outward(m, file, place.key, key_size(&key));
    return place;
}

/* The nearest record at or beyond a place, or 0. */
static guint seek(Machine *m, const OpenFile *file, const guint8 *key_bytes, guint number, int step)
{
    KeyField key;
    if (!channel_key(m, file, &key))
        return channel_scan(m, file, number, step);
    return dataset_seek(machine_data_set(m, file->number), &key, key_bytes, number,
                        step > 0 ? SEEK_FORWARD : SEEK_BACKWARD);
}

/* The record that is just at a place, or 0. */
static guint record_at(Machine *m, const OpenFile *file, const Place *place)
{
    KeyField key;
    guint number = place->exact ? seek(m, file, place->key, place->number, 1) : 0;
    if (!number || !channel_key(m, file, &key))
        return number == place->number ? number : 0;
    const guint8 *record = dataset_record(machine_data_set(m, file->number), number);
    return record && key_field_compare(&key, record + key.offset, place->key) == 0 ? number : 0;
}

static Code not_found(Machine *m)
{
    g_autofree char *value = describe_datum(m, operand_a(m));
    return io_failure(m, CODE_NOT_FOUND, "there is no record for %s", value);
}

static Code read_record(Machine *m, const Request *request, guint number)
{
    const OpenFile *file = &request->file;
    KeyField key;
    Place place = {.number = number};
    Code code = channel_read(m, file, number, file->buffer, file->length);
    if (!code && channel_key(m, file, &key))
        memcpy(place.key, bytes_at(m, word_at(m, file->iob + IOB_PHYSICAL) + key.offset),
               key_size(&key));
    go_to(m, file, &place, TRUE);
    set_current(m, file, code ? 0 : number);
    if (!code)
        code = read_buffer(m, file, request->string);
    if (code)
        set_current(m, file, 0);
    return code;
}

static Code read_on(Machine *m, const Request *request, int step)
{
    const OpenFile *file = &request->file;
    guint from = long_at(m, file->iob + IOB_POSITION);
    if (step < 0)
        from -= from > 0;
    else if (byte_at(m, file->iob + IOB_FLAGS) & IOB_POSITION_READ)
        from++;
    guint number = seek(m, file, bytes_at(m, key_area(m, file)), from, step);
    if (number)
        return read_record(m, request, number);
    go_to_extreme(m, file, step > 0);
    return io_failure(m, CODE_END_OF_FILE, "there is no %s record", step > 0 ? "later" : "earlier");
}

static Code chain(Machine *m, const Request *request)
{
    Place place = place_sought(m, &request->file);
    guint number = record_at(m, &request->file, &place);
    if (number)
        return read_record(m, request, number);
    set_current(m, &request->file, 0);
    return not_found(m);
}

/* Finding nothing is no failure here. The end-of-file indicator's place is that of "equal". */
static Code set_lower_limit(Machine *m, const OpenFile *file)
{
    Place place = place_sought(m, file);
    guint flags = file->block + NAME_BLOCK_FLAGS;
    store_bits(m, flags, FILE_NOT_FOUND, !seek(m, file, place.key, place.number, 1));
    store_bits(m, flags, FILE_AT_END, record_at(m, file, &place) != 0);
    go_to(m, file, &place, FALSE);
    set_current(m, file, 0);
    return 0;
}

static Code no_current_record(Machine *m)
{
    return io_failure(m, CODE_NO_CURRENT_RECORD, "READ or CHAIN must find a record first");
}

static Code write_record(Machine *m, const Request *request, guint number)
{
    const OpenFile *file = &request->file;
    gboolean updating = request->code == IO_UPDATE;
    Code code = updating ? channel_read(m, file, number, file->buffer, file->length) : 0;
    if (code)
        return code == CODE_NOT_FOUND ? no_current_record(m) : code;
    fill_buffer(m, file, request->string, updating);
    code = channel_write(m, file, number, file->buffer, PUT_IN_PLACE);
    if (!code)
        set_record_indicators(m, request->string);
    return code;
}

static Code delete_record(Machine *m, const OpenFile *file, guint number)
{
    Code code = channel_write(m, file, number, 0, PUT_IN_PLACE);
    if (!code && number == long_at(m, file->iob + IOB_CURRENT))
        set_current(m, file, 0);
    return code;
}

static Code delete_sought(Machine *m, const OpenFile *file)
{
    Place place = place_sought(m, file);
    guint number = record_at(m, file, &place);
    return number ? delete_record(m, file, number) : not_found(m);
}

static Code open_file(Machine *m, const OpenFile *file)
{
    Code code = channel_open(m, file);
    if (!code) {
        store_bits(m, file->iob + IOB_FLAGS, IOB_OPEN, TRUE);
        disk_rewind(m, file);
    }
    return code;
}

/* The data entry driver goes on using the transaction file, whatever calculations do. */
static Code close_file(Machine *m, const OpenFile *file)
{
    store_bits(m, file->iob + IOB_FLAGS, IOB_OPEN, FALSE);
    return file->iob == br(m, BR_TRANSACTION_IOB) ? 0 : channel_close(m, file->number);
}

static Code perform(Machine *m, const Request *request)
{
    const OpenFile *file = &request->file;
    guint current = long_at(m, file->iob + IOB_CURRENT);
    if (request->code == IO_OPEN)
        return open_file(m, file);
    if (request->code == IO_CLOSE)
        return close_file(m, file);
    if (!file_is_open(m, file))
        return open_or_close(m, request);
    switch (request->code) {
    case IO_READ:
    case IO_READ_PREVIOUS:
        return read_on(m, request, request->code == IO_READ ? 1 : -1);
    case IO_CHAIN_NUMBER:
    case IO_CHAIN_KEY:
        return chain(m, request);
    case IO_LIMIT_NUMBER:
    case IO_LIMIT_KEY:
        return set_lower_limit(m, file);
    case IO_WRITE:
        return write_record(m, request, channel_count(m, file) + 1);
    case IO_UPDATE:
        return write_record(m, request, current);
    case IO_DELETE:
        return current ? delete_record(m, file, current) : no_current_record(m);
    case IO_DELETE_NUMBER:
    case IO_DELETE_KEY:
        return delete_sought(m, file);
    case IO_FORCE_END:
        go_to_extreme(m, file, TRUE);
        return channel_sync(m, file);
    default:
        return io_failure(m, CODE_BAD_INSTRUCTION, "%02X is no control code for a data set",
                          request->code);
    }
}

void serve_disk(Machine *m)
{
    Request request = current_request(m);
    io_complete(m, &request, perform(m, &request));
}

/* One entry of each table stands in a record, side by side. */
static Code load_entries(Machine *m, const OpenFile *file, guint entry)
{
    guint first = byte_at(m, file->iob + IOB_TABLES);
    guint from = file->buffer;
    for (guint i = 0; i < byte_at(m, file->iob + IOB_TABLE_COUNT); i++) {
        Table table = table_at(m, first + i);
        Datum target = table_entry(&table, entry);
        if (entry > table.entries)
            return io_failure(m, CODE_BAD_INDEX, "it has more records than its NUMENT(%u)",
                              table.entries);
        store_bytes(m, target.address, bytes_at(m, from), target.length);
        if (target.form == FORM_NUMBER)
            store_number(m, target, number_of(m, target).units);
        table_keep(m, &table, target.address);
        from += target.length;
    }
    return 0;
}

void serve_tables(Machine *m, guint iob_number)
{
    OpenFile file = file_numbered(m, iob_number);
    Code code = channel_open(m, &file);
    guint number = 0;
    for (guint entry = 1; !code && (number = channel_scan(m, &file, number + 1, 1)); entry++) {
        code = channel_read(m, &file, number, file.buffer, file.length);
        if (!code)
            code = load_entries(m, &file, entry);
    }
    if (!code)
        code = close_file(m, &file);
    if (code)
        end_for_io_failure(m, code, "reading tables", &file);
}
