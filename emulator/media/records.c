/* Keeps records end to end in one array. An index follows each change to a single record, and is
 * dropped, to be built again when it is next wanted, if records are renumbered. */
#include "emulator/media/records.h"

#include "emulator/media/key_index.h"

#include <string.h>

#define HASH_MULTIPLIER G_GUINT64_CONSTANT(0x9E3779B97F4A7C15)

Records *records_new(guint length)
{
    Records *records = g_new0(Records, 1);
    records->length = length;
    records->bytes = g_byte_array_new();
    records->states = g_byte_array_new();
    records->indexes = g_ptr_array_new_with_free_func((GDestroyNotify)key_index_free);
    return records;
}

void records_free(Records *records)
{
    if (!records)
        return;
    g_byte_array_unref(records->bytes);
    g_byte_array_unref(records->states);
    g_ptr_array_unref(records->indexes);
    g_free(records);
}

guint dataset_limit(guint record_length)
{
    return MIN(RECORDS_COUNT_LIMIT, RECORDS_SIZE_LIMIT / record_length);
}

static guint8 *slot(const Records *records, guint number)
{
    return records->bytes->data + (gsize)(number - 1) * records->length;
}

static void resize(Records *records, guint count)
{
    records->count = count;
    g_byte_array_set_size(records->bytes, count * records->length);
    g_byte_array_set_size(records->states, count);
}

RecordState records_state(const Records *records, guint number)
{
    return number - 1 < records->count ? records->states->data[number - 1] : RECORD_ABSENT;
}

guint records_count_in(const Records *records, RecordState state)
{
    guint count = 0;
    for (guint i = 0; i < records->count; i++)
        count += records->states->data[i] == state;
    return count;
}

const guint8 *records_get(const Records *records, guint number)
{
    return records_state(records, number) == RECORD_LIVE ? slot(records, number) : NULL;
}

gboolean records_check_readable(const Records *records, guint number, const char *title,
                                GError **error)
{
    return records_state(records, number) != RECORD_UNREADABLE ||
           media_fail(error, MEDIA_ERROR_UNREADABLE, "%s: record %u is on an unreadable sector",
                      title, number);
}

void records_set(Records *records, guint number, RecordState state, const guint8 *record)
{
    g_assert(number >= 1 && number <= records->count + 1);
    for (guint i = 0; i < records->indexes->len && records_get(records, number); i++)
        key_index_remove(records->indexes->pdata[i], number);
    if (state == RECORD_ABSENT) {
        resize(records, number - 1);
        return;
    }
    if (number > records->count)
        resize(records, number);
    records->states->data[number - 1] = state;
    if (state != RECORD_LIVE)
        return;
    g_assert(record);
    memmove(slot(records, number), record, records->length);
    for (guint i = 0; i < records->indexes->len; i++)
        key_index_add(records->indexes->pdata[i], number);
}

void records_put(Records *records, guint number, const guint8 *record)
{
    records_set(records, number, record ? RECORD_LIVE : RECORD_DELETED, record);
}

guint records_gap(const Records *records, guint number)
{
    while (number <= records->count && records_state(records, number) != RECORD_DELETED)
        number++;
    return number;
}

static void move(Records *records, guint to, guint from, guint count)
{
    g_ptr_array_set_size(records->indexes, 0);
    memmove(slot(records, to), slot(records, from), (gsize)count * records->length);
    memmove(records->states->data + to - 1, records->states->data + from - 1, count);
}

guint records_insert(Records *records, guint number, const guint8 *record)
{
    guint gap = records_gap(records, number);
    if (gap > records->count)
        resize(records, gap);
    move(records, number + 1, number, gap - number);
    records_put(records, number, record);
    return gap;
}

void records_withdraw(Records *records, guint number, guint gap, RecordState state)
{
    move(records, number, number + 1, gap - number);
    records_set(records, gap, state, NULL);
}

void records_clear(Records *records)
{
    g_ptr_array_set_size(records->indexes, 0);
    resize(records, 0);
}

/* Two rounds: after only one, a change to the next word could undo a change to this one. */
static guint64 mix(guint64 hash, guint64 word)
{
    hash ^= word;
    for (guint round = 0; round < 2; round++) {
        hash = (hash + 1) * HASH_MULTIPLIER;
        hash ^= hash >> 32;
    }
    return hash;
}

guint64 hash_bytes(guint64 hash, const guint8 *bytes, gsize length)
{
    guint64 word;
    for (; length >= sizeof word; bytes += sizeof word, length -= sizeof word) {
        memcpy(&word, bytes, sizeof word);
        hash = mix(hash, GUINT64_FROM_LE(word));
    }
    for (gsize i = 0; i < length; i++)
        hash = mix(hash, bytes[i]);
    return hash;
}

guint64 records_fingerprint(const Records *records)
{
    guint64 hash = hash_bytes(1, records->states->data, records->count);
    for (guint number = 1; number <= records->count; number++)
        if (records_get(records, number))
            hash = hash_bytes(hash, slot(records, number), records->length);
    return hash;
}

static KeyIndex *index_for(Records *records, const KeyField *field)
{
    for (guint i = 0; i < records->indexes->len; i++)
        if (key_index_is_for(records->indexes->pdata[i], field))
            return records->indexes->pdata[i];
    KeyIndex *index = key_index_new(records, field);
    g_ptr_array_add(records->indexes, index);
    return index;
}

guint records_seek(Records *records, const KeyField *field, const guint8 *key, guint number,
                   SeekDirection direction)
{
    gboolean is_too_long = field->encoding != ENCODING_CHARACTER
                               ? field->length > DECIMAL_MAX_DIGITS
                               : field->length > records->length;
    if (is_too_long || field->length == 0 || field->offset > records->length ||
        encoding_size(field->encoding, field->length) > records->length - field->offset)
        return 0;
    return key_index_seek(index_for(records, field), key, number, direction);
}
