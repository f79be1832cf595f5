/* Every layout is taken as a stream of blocks, each starting on a sector. A record is a run of
 * bytes in that stream, and so a few pieces of sectors; the layouts differ only in where it starts.
 */
#include "emulator/media/diskette/extent.h"

#include <string.h>

#define EBCDIC_D 0xC4
#define EBCDIC_F 0xC6

typedef struct {
    Sector *sector; /* NULL if the image lacks it */
    guint part;
    guint number;
} Place;

/* Walks through the pieces of a record. */
typedef struct {
    const Extent *extent;
    guint64 start; /* of the record in the stream */
    guint done;    /* its bytes before this piece */
    guint place;
    Sector *sector;
    guint offset, length;
} Pieces;

const char *part_why_no_deleting(const Part *part)
{
    if (part->header->exchange == EXCHANGE_E)
        return "E exchange has no deleted records";
    if (part->header->exchange != EXCHANGE_I && !part->catalog->image->is_imd)
        return "a raw image has no deleted-data marks; an IMD image has them";
    return NULL;
}

static Part *part_at(const Extent *extent, guint index)
{
    return &g_array_index(extent->parts, Part, index);
}

static Place *place_at(const Extent *extent, guint index)
{
    return &g_array_index(extent->places, Place, index);
}

static gboolean is_marked_with(const Sector *sector, guint8 ebcdic, guint8 ascii)
{
    return sector && sector->is_marked && (sector->bytes[0] == ebcdic || sector->bytes[0] == ascii);
}

static gboolean is_passed_over(const Sector *sector)
{
    return is_marked_with(sector, EBCDIC_F, 'F') || is_marked_with(sector, EBCDIC_POINT, '.');
}

/* The result is kept small enough to be multiplied by a block's sectors. */
static guint divide_up(guint64 amount, guint unit)
{
    g_assert(unit > 0);
    return MIN((amount + unit - 1) / unit, G_MAXINT / 1024);
}

static guint64 start_of(const Extent *extent, guint number)
{
    guint64 index = number - 1;
    guint length = extent->record_length, block = extent->block_length;
    if (extent->blocking == BLOCKING_SPANNED)
        return index * length;
    if (extent->blocking == BLOCKING_BLOCKED)
        return index / (block / length) * block + index % (block / length) * length;
    return index * divide_up(length, block) * block;
}

static guint64 end_of(const Extent *extent, guint count)
{
    return count ? start_of(extent, count) + extent->record_length : 0;
}

static guint records_in(const Extent *extent, guint sectors, guint unused_bytes)
{
    guint length = extent->record_length, block = extent->block_length;
    guint blocks = sectors / extent->block_sectors;
    guint bytes = blocks ? blocks * block - MIN(unused_bytes, block) : 0;
    if (extent->blocking == BLOCKING_SPANNED)
        return bytes / length;
    if (extent->blocking == BLOCKING_BLOCKED)
        return bytes / block * (block / length) + bytes % block / length;
    return blocks / divide_up(length, block);
}

/* A diskette's spare sectors are of no use once the data has gone on to the next. */
static void add_places(Extent *extent, guint index)
{
    const Part *part = part_at(extent, index);
    guint end = part->header->end;
    for (guint later = index + 1; later < extent->parts->len; later++)
        if (part_at(extent, later)->header->end_of_data > part_at(extent, later)->header->first)
            end = part->header->end_of_data;
    for (guint number = part->header->first; number < end; number++) {
        Place place = {catalog_sector(part->catalog, number), index, number};
        if (is_passed_over(place.sector))
            continue;
        g_array_append_val(extent->places, place);
        extent->used += number < part->header->end_of_data;
    }
}

Extent *extent_new(const Part *parts, guint count, guint record_length)
{
    const Header *header = parts[0].header;
    Extent *extent = g_new0(Extent, 1);
    extent->parts = g_array_append_vals(g_array_new(FALSE, FALSE, sizeof(Part)), parts, count);
    extent->places = g_array_new(FALSE, FALSE, sizeof(Place));
    extent->block_length = header->block_length;
    extent->record_length = header->record_length != NOT_TOLD ? (guint)header->record_length
                            : record_length ? MIN(record_length, header->block_length)
                                            : header->block_length;
    extent->blocking = header->blocking;
    extent->sector_size = geometry_sector_size(parts[0].catalog->geometry);
    extent->block_sectors = divide_up(extent->block_length, extent->sector_size);
    guint unused_bytes = 0;
    for (guint i = 0; i < count; i++) {
        add_places(extent, i);
        if (parts[i].header->end_of_data > parts[i].header->first)
            unused_bytes = parts[i].header->unused_bytes;
    }
    extent->count = records_in(extent, extent->used, unused_bytes);
    return extent;
}

void extent_free(Extent *extent)
{
    g_array_unref(extent->parts);
    g_array_unref(extent->places);
    g_free(extent);
}

guint extent_sectors_for(const Extent *extent, guint count)
{
    guint64 end = end_of(extent, count);
    return divide_up(end, extent->block_length) * extent->block_sectors;
}

guint extent_capacity(const Extent *extent)
{
    return records_in(extent, extent->places->len, 0);
}

guint extent_sound_capacity(const Extent *extent)
{
    guint sound = 0;
    while (sound < extent->places->len && place_at(extent, sound)->sector &&
           !place_at(extent, sound)->sector->is_bad)
        sound++;
    return records_in(extent, sound, 0);
}

static Pieces pieces_of(const Extent *extent, guint number)
{
    return (Pieces){.extent = extent, .start = start_of(extent, number)};
}

static gboolean pieces_next(Pieces *pieces)
{
    const Extent *extent = pieces->extent;
    pieces->done += pieces->length;
    if (pieces->done == extent->record_length)
        return FALSE;
    guint64 at = pieces->start + pieces->done;
    guint in_block = at % extent->block_length;
    pieces->place =
        at / extent->block_length * extent->block_sectors + in_block / extent->sector_size;
    pieces->sector = place_at(extent, pieces->place)->sector;
    pieces->offset = in_block % extent->sector_size;
    guint room = MIN(extent->sector_size - pieces->offset, extent->block_length - in_block);
    pieces->length = MIN(extent->record_length - pieces->done, room);
    return TRUE;
}

/* Writing makes a bad sector good, which is right only if no other record has a share in it. */
guint extent_bad_sector(const Extent *extent, guint number, gboolean writing)
{
    for (Pieces pieces = pieces_of(extent, number); pieces_next(&pieces);) {
        gboolean is_mended =
            writing && (extent->blocking == BLOCKING_NONE || pieces.place >= extent->used);
        if (pieces.sector && (!pieces.sector->is_bad || is_mended))
            continue;
        const Place *place = place_at(extent, pieces.place);
        return address_digits(
            geometry_address(part_at(extent, place->part)->catalog->geometry, place->number));
    }
    return 0;
}

/* The last byte of I exchange's deleted records, or -1. */
static int delete_character(const Extent *extent)
{
    const Header *header = part_at(extent, 0)->header;
    guint8 byte = label_byte(&header->label, HDR1_DELETE_CHARACTER);
    gboolean is_blank = byte == 0 || byte == (header->label.is_ascii ? ' ' : EBCDIC_BLANK);
    return header->exchange == EXCHANGE_I && !is_blank ? byte : -1;
}

static RecordState read_record(const Extent *extent, guint number, guint8 *record)
{
    if (extent_bad_sector(extent, number, FALSE))
        return RECORD_UNREADABLE;
    for (Pieces pieces = pieces_of(extent, number); pieces_next(&pieces);) {
        if (pieces.done == 0 && extent->blocking == BLOCKING_NONE &&
            is_marked_with(pieces.sector, EBCDIC_D, 'D'))
            return RECORD_DELETED;
        memcpy(record + pieces.done, pieces.sector->bytes + pieces.offset, pieces.length);
    }
    return record[extent->record_length - 1] == delete_character(extent) ? RECORD_DELETED
                                                                         : RECORD_LIVE;
}

Records *extent_read(const Extent *extent)
{
    Records *records = records_new(extent->record_length);
    g_autofree guint8 *record = g_malloc0(extent->record_length);
    for (guint number = 1; number <= extent->count; number++)
        records_set(records, number, read_record(extent, number, record), record);
    return records;
}

/* A byte that no live record ends in: the label's own if it will do. -1 if all are taken. */
static int choose_delete_character(const Extent *extent, const Records *records)
{
    gboolean is_taken[256] = {[0] = TRUE, [' '] = TRUE, [EBCDIC_BLANK] = TRUE};
    for (guint number = 1; number <= records->count; number++)
        if (records_get(records, number))
            is_taken[records_get(records, number)[records->length - 1]] = TRUE;
    int choice = delete_character(extent);
    if (choice >= 0 && !is_taken[choice])
        return choice;
    for (choice = 0xFF; choice >= 0 && is_taken[choice];)
        choice--;
    return choice;
}

static gboolean settle_delete_character(const Extent *extent, const Records *records,
                                        GError **error)
{
    const Part *first = part_at(extent, 0);
    gboolean is_needed = records_count_in(records, RECORD_DELETED) > 0;
    if (first->header->exchange != EXCHANGE_I || (!is_needed && delete_character(extent) < 0))
        return TRUE;
    int choice = choose_delete_character(extent, records);
    if (choice < 0 && is_needed)
        return media_fail(error, MEDIA_ERROR_UNUSABLE,
                          "%s:%s: its records end in every byte, so none can mark the deleted ones",
                          first->catalog->path, first->header->name);
    for (guint i = 0; i < extent->parts->len; i++)
        label_set_byte(&part_at(extent, i)->header->label, HDR1_DELETE_CHARACTER, MAX(choice, 0));
    return TRUE;
}

/* A deleted record keeps what it can of the bytes that it had, as on the real machines. */
static void write_record(const Extent *extent, guint number, const guint8 *record)
{
    int ending = delete_character(extent);
    for (Pieces pieces = pieces_of(extent, number); pieces_next(&pieces);) {
        if (record)
            sector_write(pieces.sector, pieces.offset, record + pieces.done, pieces.length, FALSE);
        else if (ending < 0 && pieces.done == 0)
            sector_write(pieces.sector, 0, (guint8[]){EBCDIC_D}, 1, TRUE);
        else if (ending >= 0 && pieces.done + pieces.length == extent->record_length)
            sector_write(pieces.sector, pieces.offset + pieces.length - 1, (guint8[]){ending}, 1,
                         FALSE);
    }
}

static void clear_new_sectors(const Extent *extent, guint sectors)
{
    g_autofree guint8 *zeros = g_malloc0(extent->sector_size);
    for (guint i = extent->used; i < sectors; i++)
        if (place_at(extent, i)->sector)
            sector_write(place_at(extent, i)->sector, 0, zeros, extent->sector_size, FALSE);
}

static void write_ends(Extent *extent, guint count)
{
    extent->count = count;
    extent->used = extent_sectors_for(extent, count);
    guint block = extent->block_length, unused = (block - end_of(extent, count) % block) % block;
    for (guint index = 0; index < extent->parts->len; index++) {
        const Part *part = part_at(extent, index);
        guint end = part->header->first;
        for (guint i = 0; i < extent->used; i++)
            if (place_at(extent, i)->part == index)
                end = place_at(extent, i)->number + 1;
        header_set_end_of_data(part->header, part->catalog->geometry, end);
        gboolean is_last = extent->used && place_at(extent, extent->used - 1)->part == index;
        if (extent->blocking == BLOCKING_NONE)
            continue;
        part->header->unused_bytes = is_last ? unused : 0;
        label_set_number(&part->header->label, HDR1_UNUSED_BYTES, part->header->unused_bytes);
    }
}

static gboolean check_fit(const Extent *extent, const Records *records, GError **error)
{
    const Part *first = part_at(extent, 0);
    gboolean fits = records->length == extent->record_length &&
                    extent_sectors_for(extent, records->count) <= extent->places->len;
    for (guint number = 1; fits && number <= records->count; number++)
        fits = records_state(records, number) == RECORD_UNREADABLE ||
               !extent_bad_sector(extent, number, TRUE);
    return fits || media_fail(error, MEDIA_ERROR_FULL, "%s:%s: its extent cannot hold %u records",
                              first->catalog->path, first->header->name, records->count);
}

gboolean extent_write(Extent *extent, const Records *records, GError **error)
{
    if (!check_fit(extent, records, error) || !settle_delete_character(extent, records, error))
        return FALSE;
    clear_new_sectors(extent, extent_sectors_for(extent, records->count));
    g_autofree guint8 *old = g_malloc0(records->length);
    for (guint number = 1; number <= records->count; number++) {
        const guint8 *record = records_get(records, number);
        RecordState state = records_state(records, number);
        if (state != RECORD_UNREADABLE && (read_record(extent, number, old) != state ||
                                           (record && memcmp(old, record, records->length) != 0)))
            write_record(extent, number, record);
    }
    if (records->count != extent->count)
        write_ends(extent, records->count);
    return TRUE;
}
