/* The diskette processor's side of a file: the data set that is open on an IOB, with each record
 * passing through the physical buffers and the file's translation. */
#include "emulator/machine/io.h"

static Channel *channel_of(Machine *m, const OpenFile *file)
{
    return &m->state.channels[file->number];
}

/* Takes the error. */
static Code code_of(Machine *m, GError *error)
{
    static const Code codes[] = {
        [MEDIA_ERROR_NOT_FOUND] = CODE_NO_DATA_SET,
        [MEDIA_ERROR_FULL] = CODE_FULL,
        [MEDIA_ERROR_PROTECTED] = CODE_PROTECTED,
        [MEDIA_ERROR_RECORD_LENGTH] = CODE_RECORD_LENGTH,
        [MEDIA_ERROR_UNREADABLE] = CODE_UNREADABLE,
        [MEDIA_ERROR_IN_USE] = CODE_PROTECTED,
        [MEDIA_ERROR_UNUSABLE] = CODE_UNREADABLE,
    };
    if (!error)
        return 0;
    MediaError kind = error->domain == MEDIA_ERROR ? error->code : MEDIA_ERROR_UNUSABLE;
    io_failure(m, codes[kind], "%s", error->message);
    m->state.io_unusable = kind == MEDIA_ERROR_IN_USE || kind == MEDIA_ERROR_UNUSABLE;
    g_error_free(error);
    return codes[kind];
}

Code channel_open(Machine *m, const OpenFile *file)
{
    static const Access accesses[] = {ACCESS_READ, ACCESS_UPDATE, ACCESS_CREATE};
    Channel *channel = channel_of(m, file);
    if (channel->set || m->state.ended)
        return 0;
    GError *error = NULL;
    g_autofree char *name = data_set_name(m, file);
    DataSetRequest request = {
        .drive = CLAMP(byte_at(m, file->iob + IOB_DRIVE), 1, DRIVE_COUNT),
        .name = name,
        .record_length = MIN(file->length, MAX_RECORD_LENGTH),
        .access = accesses[MIN(byte_at(m, file->iob + IOB_ACCESS), IOB_ACCESS_CREATE)],
        .capacity = long_at(m, file->iob + IOB_CAPACITY),
    };
    *channel = (Channel){drives_open(m->drives, &request, &error), request.record_length};
    store_bits(m, file->iob + IOB_FLAGS, IOB_OPEN, channel->set != NULL);
    return code_of(m, error);
}

Code channel_close(Machine *m, guint number)
{
    GError *error = NULL;
    DataSet *set = g_steal_pointer(&m->state.channels[number].set);
    if (set)
        dataset_close(set, &error);
    return code_of(m, error);
}

guint channel_count(const Machine *m, const OpenFile *file)
{
    const DataSet *set = m->state.channels[file->number].set;
    return set ? dataset_count(set) : 0;
}

static void translate(const Machine *m, const OpenFile *file, guint half, guint8 *bytes,
                      guint length)
{
    guint table = word_at(m, file->iob + IOB_TRANSLATION);
    for (guint i = 0; table && i < length; i++)
        bytes[i] = (guint8)byte_at(m, table + half + bytes[i]);
}

void translate_inward(const Machine *m, const OpenFile *file, guint8 *bytes, guint length)
{
    translate(m, file, 0, bytes, length);
}

void translate_outward(const Machine *m, const OpenFile *file, guint8 *bytes, guint length)
{
    translate(m, file, 256, bytes, length);
}

Code channel_read(Machine *m, const OpenFile *file, guint number, guint address, guint length)
{
    const Channel *channel = channel_of(m, file);
    if (!channel->set)
        return io_not_open(m);
    guint size = channel->record_length;
    const guint8 *record = dataset_record(channel->set, number);
    if (!record) {
        GError *error = NULL;
        if (!dataset_check_readable(channel->set, number, &error))
            return code_of(m, error);
        return io_failure(m, CODE_NOT_FOUND, "there is no record %u", number);
    }
    guint8 *physical = store(m, word_at(m, file->iob + IOB_PHYSICAL), size);
    if (m->state.ended) /* and so the record is gone */
        return CODE_BAD_INSTRUCTION;
    memcpy(physical, record, size);
    guint8 *logical = store(m, address, length);
    memmove(logical, physical, MIN(size, length));
    translate_inward(m, file, logical, MIN(size, length));
    if (length > size)
        memset(logical + size, EBCDIC_BLANK, length - size);
    return 0;
}

/* An unreadable record counts, so that reading it gives its error and it is not skipped. */
guint channel_scan(const Machine *m, const OpenFile *file, guint number, int step)
{
    const DataSet *set = m->state.channels[file->number].set;
    guint last = channel_count(m, file);
    for (number = step > 0 ? MAX(number, 1) : MIN(number, last); number >= 1 && number <= last;
         number += step)
        if (dataset_record(set, number) || !dataset_check_readable(set, number, NULL))
            return number;
    return 0;
}

gboolean channel_key(const Machine *m, const OpenFile *file, KeyField *key)
{
    *key =
        (KeyField){word_at(m, file->iob + IOB_KEY_OFFSET), word_at(m, file->iob + IOB_KEY_LENGTH),
                   byte_at(m, file->iob + IOB_KEY_ENCODING) % (ENCODING_BINARY + 1)};
    guint longest = key->encoding == ENCODING_CHARACTER ? MAX_FIELD_LENGTH
                    : key->encoding == ENCODING_BINARY  ? BINARY_MAX_DIGITS
                                                        : DECIMAL_MAX_DIGITS;
    const Channel *channel = &m->state.channels[file->number];
    return channel->set && key->length && key->length <= longest &&
           key->offset + encoding_size(key->encoding, key->length) <= channel->record_length;
}

static gboolean has_key(const KeyField *key, const guint8 *record, const guint8 *other)
{
    return record && key_field_compare(key, record + key->offset, other + key->offset) == 0;
}

/* A record that keeps its key passes, even in a data set that came with duplicates. */
static Code check_key(Machine *m, const OpenFile *file, const guint8 *record, guint replaced)
{
    DataSet *set = channel_of(m, file)->set;
    KeyField key;
    if (!channel_key(m, file, &key) || has_key(&key, dataset_record(set, replaced), record))
        return 0;
    guint other = dataset_seek(set, &key, record + key.offset, 0, SEEK_FORWARD);
    if (!has_key(&key, dataset_record(set, other), record))
        return 0;
    g_autofree char *text = codepage_text(&m->module->codepage, record + key.offset,
                                          encoding_size(key.encoding, key.length));
    return io_failure(m, CODE_DUPLICATE_KEY, "record %u has the key '%s' already", other, text);
}

Code channel_write(Machine *m, const OpenFile *file, guint number, guint address, Placing placing)
{
    const Channel *channel = channel_of(m, file);
    guint8 *record = NULL;
    if (address) {
        record = store(m, word_at(m, file->iob + IOB_SECOND_PHYSICAL), channel->record_length);
        memmove(record, bytes_at(m, address), channel->record_length);
        translate_outward(m, file, record, channel->record_length);
    }
    if (!channel->set)
        return io_not_open(m);
    if (number < 1 || number > dataset_count(channel->set) + (placing == PUT_IN_PLACE))
        return io_failure(m, CODE_NO_CURRENT_RECORD, "there is no record %u", number);
    Code code = record ? check_key(m, file, record, placing == PUT_IN_PLACE ? number : 0) : 0;
    if (code)
        return code;
    GError *error = NULL;
    (placing == PUT_BEFORE ? dataset_insert : dataset_put)(channel->set, number, record, &error);
    return code_of(m, error);
}

static Code apply(Machine *m, const OpenFile *file, gboolean (*change)(DataSet *, GError **))
{
    GError *error = NULL;
    if (!channel_of(m, file)->set)
        return io_not_open(m);
    change(channel_of(m, file)->set, &error);
    return code_of(m, error);
}

Code channel_clear(Machine *m, const OpenFile *file)
{
    return apply(m, file, dataset_clear);
}

Code channel_sync(Machine *m, const OpenFile *file)
{
    return apply(m, file, dataset_sync);
}
