/* A two-level B-tree: sorted pages under one sorted directory. Each entry carries the head of its
 * key as integers, so that a search seldom has to touch a record. That keeps it within the cache,
 * where a GTree or GSequence of half a million nodes is not. */
#include "emulator/media/key_index.h"

#include <string.h>

#define PAGE_ENTRIES 128
#define HEAD_BYTES 12
#define NOT_A_NUMBER G_MAXUINT64 /* bad decimal data comes after all numbers */

typedef struct {
    guint64 high;
    guint32 low;
    guint32 number;
} Entry;

/* A page is never empty. */
typedef struct {
    Entry first;
    guint count;
    Entry *entries;
} Page;

struct KeyIndex {
    const Records *records;
    KeyField field;
    GArray *pages;
};

/* A place in the order. */
typedef struct {
    Entry entry;
    const guint8 *key;
} Place;

static Place place_of(const KeyField *field, const guint8 *key, guint number)
{
    Place place = {{.number = number}, key};
    if (field->encoding != ENCODING_CHARACTER) {
        gint64 units;
        gboolean valid = decimal_read(field->encoding, key, field->length, &units);
        place.entry.high = valid ? (guint64)units + (guint64)G_MAXINT64 : NOT_A_NUMBER;
        return place;
    }
    guint8 head[HEAD_BYTES] = {0};
    memcpy(head, key, MIN(field->length, HEAD_BYTES));
    memcpy(&place.entry.high, head, sizeof place.entry.high);
    memcpy(&place.entry.low, head + sizeof place.entry.high, sizeof place.entry.low);
    place.entry.high = GUINT64_FROM_BE(place.entry.high);
    place.entry.low = GUINT32_FROM_BE(place.entry.low);
    return place;
}

static int compare_heads(const Entry *a, const Entry *b)
{
    if (a->high != b->high)
        return a->high < b->high ? -1 : 1;
    return (a->low > b->low) - (a->low < b->low);
}

static gboolean head_is_whole_key(const KeyField *field, const Entry *entry)
{
    return field->encoding == ENCODING_CHARACTER ? field->length <= HEAD_BYTES
                                                 : entry->high != NOT_A_NUMBER;
}

int key_field_compare(const KeyField *field, const guint8 *a, const guint8 *b)
{
    Place left = place_of(field, a, 0), right = place_of(field, b, 0);
    int order = compare_heads(&left.entry, &right.entry);
    if (order || head_is_whole_key(field, &left.entry))
        return order;
    return memcmp(a, b, encoding_size(field->encoding, field->length));
}

static const guint8 *key_of(const KeyIndex *index, guint number)
{
    return records_get(index->records, number) + index->field.offset;
}

static inline int compare(const KeyIndex *index, const Entry *entry, const Place *place)
{
    int order = compare_heads(entry, &place->entry);
    if (!order && !head_is_whole_key(&index->field, entry))
        order = key_field_compare(&index->field, key_of(index, entry->number), place->key);
    if (order)
        return order;
    return (entry->number > place->entry.number) - (entry->number < place->entry.number);
}

static Page *page_at(const KeyIndex *index, guint position)
{
    return &g_array_index(index->pages, Page, position);
}

/* The last page that starts at or before the place, or else the first. */
static guint find_page(const KeyIndex *index, const Place *place)
{
    guint low = 0, high = index->pages->len;
    while (high - low > 1) {
        guint middle = low + (high - low) / 2;
        if (compare(index, &page_at(index, middle)->first, place) <= 0)
            low = middle;
        else
            high = middle;
    }
    return low;
}

/* How many of the page's entries are before the place. */
static guint find_entry(const KeyIndex *index, const Page *page, const Place *place)
{
    guint low = 0, high = page->count;
    while (low < high) {
        guint middle = low + (high - low) / 2;
        if (compare(index, &page->entries[middle], place) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static void add_page(KeyIndex *index, guint position, const Entry *entries, guint count)
{
    Page page = {entries[0], count, g_new(Entry, PAGE_ENTRIES)};
    memcpy(page.entries, entries, count * sizeof *entries);
    g_array_insert_val(index->pages, position, page);
}

void key_index_add(KeyIndex *index, guint number)
{
    Place place = place_of(&index->field, key_of(index, number), number);
    if (index->pages->len == 0) {
        add_page(index, 0, &place.entry, 1);
        return;
    }
    guint position = find_page(index, &place);
    Page *page = page_at(index, position);
    guint at = find_entry(index, page, &place);
    memmove(page->entries + at + 1, page->entries + at, (page->count++ - at) * sizeof(Entry));
    page->entries[at] = place.entry;
    page->first = page->entries[0];
    if (page->count == PAGE_ENTRIES) {
        page->count = PAGE_ENTRIES / 2;
        add_page(index, position + 1, page->entries + page->count, PAGE_ENTRIES / 2);
    }
}

void key_index_remove(KeyIndex *index, guint number)
{
    Place place = place_of(&index->field, key_of(index, number), number);
    guint position = find_page(index, &place);
    Page *page = page_at(index, position);
    guint at = find_entry(index, page, &place);
    g_assert(at < page->count && page->entries[at].number == number);
    memmove(page->entries + at, page->entries + at + 1, (--page->count - at) * sizeof(Entry));
    page->first = page->entries[0];
    if (page->count == 0)
        g_array_remove_index(index->pages, position);
}

guint key_index_seek(const KeyIndex *index, const guint8 *key, guint number,
                     SeekDirection direction)
{
    if (index->pages->len == 0)
        return 0;
    Place place = place_of(&index->field, key, number);
    guint position = find_page(index, &place);
    const Page *page = page_at(index, position);
    guint at = find_entry(index, page, &place);
    if (at < page->count &&
        (direction == SEEK_FORWARD || compare(index, &page->entries[at], &place) == 0))
        return page->entries[at].number;
    if (direction == SEEK_BACKWARD)
        return at > 0 ? page->entries[at - 1].number : 0;
    return position + 1 < index->pages->len ? page_at(index, position + 1)->first.number : 0;
}

static void clear_page(gpointer page)
{
    g_free(((Page *)page)->entries);
}

KeyIndex *key_index_new(const Records *records, const KeyField *field)
{
    KeyIndex *index = g_new(KeyIndex, 1);
    *index = (KeyIndex){records, *field, g_array_new(FALSE, FALSE, sizeof(Page))};
    g_array_set_clear_func(index->pages, clear_page);
    for (guint number = 1; number <= records->count; number++)
        if (records_get(records, number))
            key_index_add(index, number);
    return index;
}

void key_index_free(KeyIndex *index)
{
    g_array_unref(index->pages);
    g_free(index);
}

gboolean key_index_is_for(const KeyIndex *index, const KeyField *field)
{
    return index->field.offset == field->offset && index->field.length == field->length &&
           index->field.encoding == field->encoding;
}
