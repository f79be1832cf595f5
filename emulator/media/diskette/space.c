/* An extent is one run of sectors, so all allocation is a search for a gap. */
#include "emulator/media/diskette/space.h"

#include <string.h>

#define LAST_BASIC_CYLINDER 73
#define SHORT_NAME 8
#define LONGEST_RECORD 9999

typedef struct {
    guint first, count;
} Gap;

static Exchange usual_exchange(const Geometry *geometry, guint record_length)
{
    gboolean is_exchange_format = geometry->size_code == (geometry->is_mfm ? 1 : 0);
    if (!is_exchange_format || record_length > geometry_sector_size(geometry))
        return EXCHANGE_I;
    return geometry->is_mfm ? EXCHANGE_H : EXCHANGE_BASIC;
}

guint exchange_name_limit(Exchange exchange)
{
    return exchange_has_sector_records(exchange) ? SHORT_NAME : HDR1_NAME.length;
}

gboolean space_is_good_name(const char *name, guint limit)
{
    for (const char *at = name; *at; at++)
        if (!g_ascii_isalnum(*at) && !strchr(at == name ? "$#@" : "$#@.-_", *at))
            return FALSE;
    return *name && strlen(name) <= limit;
}

/* Where a label cannot be read, any sector that holds something may be its data set's. */
static gboolean is_free(const Catalog *catalog, guint number, const Header *except)
{
    const Sector *sector = catalog_sector(catalog, number);
    if (!sector || sector->is_bad ||
        (sector->is_marked && ebcdic_to_ascii(sector->bytes[0]) != 'D'))
        return FALSE;
    for (guint i = 0; i < catalog->headers->len; i++) {
        const Header *header = catalog->headers->pdata[i];
        if (number >= header->first && number < header->end)
            return header == except;
    }
    return !catalog->lost_slots || bytes_are_uniform(sector->bytes, sector->size);
}

static guint end_of_space(const Catalog *catalog, Exchange exchange)
{
    guint last = exchange == EXCHANGE_BASIC ? LAST_BASIC_CYLINDER : LAST_DATA_CYLINDER;
    return geometry_cylinder_start(catalog->geometry, last + 1);
}

static Gap gap_at(const Catalog *catalog, guint first, guint end, const Header *except)
{
    Gap gap = {first, 0};
    while (first + gap.count < end && is_free(catalog, first + gap.count, except))
        gap.count++;
    return gap;
}

/* The first gap of `enough` sectors, or else the largest. */
static Gap find_gap(const Catalog *catalog, guint end, guint enough, const Header *except)
{
    Gap largest = {0};
    for (guint at = catalog->data_start; at < end && largest.count < enough; at++) {
        Gap gap = gap_at(catalog, at, end, except);
        if (gap.count > largest.count)
            largest = gap;
        at += gap.count;
    }
    return largest;
}

guint space_free_sectors(const Catalog *catalog)
{
    guint count = 0, end = end_of_space(catalog, usual_exchange(catalog->geometry, 1));
    for (guint number = catalog->data_start; number < end && catalog->is_labelled; number++)
        count += is_free(catalog, number, NULL);
    return count;
}

/* A diskette fresh from IBM has one empty data set that takes all of it. */
static gboolean fail_no_room(const Catalog *catalog, const char *name, guint needed, Gap largest,
                             GError **error)
{
    g_autofree char *hint = NULL;
    for (guint i = 0; i < catalog->headers->len && !hint; i++) {
        const Header *header = catalog->headers->pdata[i];
        if (header->end_of_data == header->first && header->end - header->first >= needed)
            hint =
                g_strdup_printf("; removing the empty data set %s would make room", header->name);
    }
    return media_fail(error, MEDIA_ERROR_FULL,
                      "%s is full: %s needs a run of %u sectors, and the longest free run has %u%s",
                      catalog->path, name, needed, largest.count, hint ? hint : "");
}

static gboolean check_allocation(const Catalog *catalog, const Allocation *allocation,
                                 Exchange exchange, GError **error)
{
    const Geometry *geometry = catalog->geometry;
    if (!catalog->is_labelled)
        return media_fail(error, MEDIA_ERROR_PROTECTED,
                          "%s has no IBM labels, so nothing is written on it", catalog->path);
    if (allocation->record_length - 1 >= LONGEST_RECORD)
        return media_fail(error, MEDIA_ERROR_RECORD_LENGTH,
                          "%s: a record on a diskette has 1 to %d bytes", catalog->path,
                          LONGEST_RECORD);
    if (exchange != EXCHANGE_I && exchange != usual_exchange(geometry, allocation->record_length))
        return media_fail(error, MEDIA_ERROR_UNUSABLE,
                          "%s: %s exchange cannot hold %u-byte records on a type %s diskette with "
                          "%u-byte sectors",
                          catalog->path, exchange_name(exchange), allocation->record_length,
                          geometry->type, geometry_sector_size(geometry));
    if (!space_is_good_name(allocation->name, exchange_name_limit(exchange)))
        return media_fail(error, MEDIA_ERROR_UNUSABLE,
                          "%s: '%s' cannot name a new data set: in %s exchange a name has 1 to %u "
                          "letters, digits or $#@.-_%s",
                          catalog->path, allocation->name, exchange_name(exchange),
                          exchange_name_limit(exchange),
                          exchange == EXCHANGE_I ? "" : " (17 in I exchange)");
    return TRUE;
}

static void write_label(const Catalog *catalog, Label *label, const Allocation *allocation,
                        Exchange exchange)
{
    const Geometry *geometry = catalog->geometry;
    g_autofree char *name = g_ascii_strup(allocation->name, -1);
    label_reset(label, catalog->volume.is_ascii, "HDR1");
    label_set_text(label, HDR1_NAME, name);
    label_set_number(label, HDR1_BLOCK_LENGTH, allocation->record_length);
    if (geometry->size_code)
        label_set_number(label, HDR1_SIZE_CODE, geometry->size_code);
    label_set_flag(label, HDR1_EXCHANGE, exchange);
    if (allocation->is_elastic)
        label_set_text(label, HDR1_SYSTEM, ELASTIC_SYSTEM);
    if (exchange != EXCHANGE_I)
        return;
    label_set_number(label, HDR1_BLOCK_LENGTH, geometry_sector_size(geometry));
    label_set_flag(label, HDR1_BLOCKING, 'R');
    label_set_number(label, HDR1_RECORD_LENGTH, allocation->record_length);
    label_set_number(label, HDR1_UNUSED_BYTES, 0);
    label_set_flag(label, HDR1_ORGANIZATION, 'D');
}

static Label *free_slot(const Catalog *catalog, GError **error)
{
    for (guint i = 0; i < catalog->slots->len; i++) {
        Label *label = &g_array_index(catalog->slots, Label, i);
        if (label_is_free(label))
            return label;
    }
    media_fail(error, MEDIA_ERROR_FULL, "%s is full: all %u of its labels are taken", catalog->path,
               catalog->slots->len);
    return NULL;
}

Header *space_allocate(Catalog *catalog, const Allocation *allocation, GError **error)
{
    const Geometry *geometry = catalog->geometry;
    Exchange exchange = allocation->exchange;
    if (!exchange)
        exchange = usual_exchange(geometry, allocation->record_length);
    Label *label =
        check_allocation(catalog, allocation, exchange, error) ? free_slot(catalog, error) : NULL;
    if (!label)
        return NULL;
    guint size = geometry_sector_size(geometry), records = MAX(allocation->records, 1);
    guint64 bytes = (guint64)records * (exchange == EXCHANGE_I ? allocation->record_length : size);
    guint needed = MIN((bytes + size - 1) / size, G_MAXINT);
    Gap gap = find_gap(catalog, end_of_space(catalog, exchange), needed, NULL);
    if (gap.count < needed) {
        fail_no_room(catalog, allocation->name, needed, gap, error);
        return NULL;
    }
    write_label(catalog, label, allocation, exchange);
    Header blank = {.label = *label};
    header_set_extent(&blank, geometry, gap.first, gap.first + needed);
    header_set_end_of_data(&blank, geometry, gap.first);
    Header *header = header_read(*label, catalog->headers->len + 1, geometry);
    g_ptr_array_add(catalog->headers, header);
    return header;
}

gboolean space_grow(Catalog *catalog, Header *header, guint count, GError **error)
{
    const Geometry *geometry = catalog->geometry;
    Part part = {catalog, header};
    g_autoptr(Extent) extent = extent_new(&part, 1, 0);
    guint needed = extent_sectors_for(extent, count);
    guint wanted = needed + MAX(needed / 8, geometry->sectors);
    guint end = end_of_space(catalog, header->exchange);
    Gap gap = gap_at(catalog, header->first, end, header);
    if (gap.count >= needed) {
        header_set_extent(header, geometry, gap.first, gap.first + MIN(gap.count, wanted));
        return TRUE;
    }
    gap = find_gap(catalog, end, G_MAXUINT, header);
    if (gap.count < needed || extent_sound_capacity(extent) < extent->count)
        return fail_no_room(catalog, header->name, needed, gap, error);
    g_autoptr(Records) records = extent_read(extent);
    header_set_extent(header, geometry, gap.first, gap.first + MIN(gap.count, wanted));
    header_set_end_of_data(header, geometry, gap.first);
    g_autoptr(Extent) moved = extent_new(&part, 1, 0);
    return extent_write(moved, records, error);
}

gboolean space_release(Catalog *catalog, Header *header, GError **error)
{
    if (header->is_protected)
        return media_fail(error, MEDIA_ERROR_PROTECTED, "%s:%s is write protected", catalog->path,
                          header->name);
    label_set_text(&header->label, LABEL_KIND, "DDR1");
    g_ptr_array_remove(catalog->headers, header);
    return TRUE;
}
