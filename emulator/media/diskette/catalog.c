/* Works out a diskette's format, from VOL1 where the image bears it out, and scans every place
 * where a label can stand. */
#include "emulator/media/diskette/catalog.h"

#define ERMAP_SECTOR 5
#define VOL1_SECTOR 7
#define FIRST_HDR1_SECTOR 8

G_GNUC_PRINTF(2, 3) static void warn(Catalog *catalog, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_ptr_array_add(catalog->warnings, g_strdup_vprintf(format, arguments));
    va_end(arguments);
}

static gboolean index_has(const Catalog *catalog, guint number, const char *text, Label *label)
{
    Sector *sector = image_sector(catalog->image, (Address){0, 0, number}, 0);
    Label found = sector ? label_at(sector, 0, catalog->codepage) : (Label){0};
    gboolean has = sector && label_starts_with(&found, text);
    if (has && label)
        *label = found;
    return has;
}

static const Geometry *told_geometry(const Catalog *catalog)
{
    Label label;
    if (!index_has(catalog, VOL1_SECTOR, "VOL1", &label))
        return NULL;
    char surface = label_flag(&label, VOL1_SURFACE);
    return geometry_find(surface == '1' ? ' ' : surface,
                         MAX(label_number(&label, VOL1_SIZE_CODE), 0));
}

static guint count_sectors(const Image *image, guint head, guint size_code)
{
    guint count = 0;
    for (Address at = {1, head, 1}; at.cylinder <= LAST_DATA_CYLINDER; at.cylinder++)
        for (at.sector = 1; at.sector <= INDEX_SECTORS; at.sector++)
            count += image_sector(image, at, size_code) != NULL;
    return count;
}

/* The format that most of an IMD file's sectors have. */
static const Geometry *seen_geometry(const Image *image)
{
    guint code = 0;
    for (guint other = 1; other < SIZE_CODES; other++)
        if (count_sectors(image, 0, other) > count_sectors(image, 0, code))
            code = other;
    gboolean has_two_sides = count_sectors(image, 1, code) > count_sectors(image, 0, code) / 2;
    return geometry_find(!has_two_sides                      ? ' '
                         : image->mfm_tracks > CYLINDERS / 2 ? 'M'
                                                             : '2',
                         code);
}

static const Geometry *imd_geometry(Catalog *catalog)
{
    const Geometry *told = told_geometry(catalog), *seen = seen_geometry(catalog->image);
    if (!told || !seen || count_sectors(catalog->image, 0, seen->size_code) == 0)
        return told ? told : seen;
    if (told->size_code == seen->size_code)
        return told;
    warn(catalog, "the volume label tells of %u-byte sectors, but they have %u bytes",
         geometry_sector_size(told), geometry_sector_size(seen));
    return seen;
}

/* Every format has the same first track, so any will do to reach VOL1. */
static const Geometry *lay_out_raw(Catalog *catalog, GBytes *file)
{
    image_lay_out(catalog->image, geometries());
    const Geometry *geometry = told_geometry(catalog);
    if (!geometry || !image_has_size_of(catalog->image, geometry)) {
        const Geometry *sized = geometries();
        while (sized->type && !image_has_size_of(catalog->image, sized))
            sized++;
        geometry = sized->type ? sized : geometry ? geometry : geometries();
    }
    image_free(catalog->image);
    catalog->image = image_new(file);
    image_lay_out(catalog->image, geometry);
    return geometry;
}

static void add_slots(Catalog *catalog, Address from)
{
    const Geometry *geometry = catalog->geometry;
    guint code = geometry_track_size_code(geometry, from.cylinder, from.head);
    for (; from.sector <= geometry_track_sectors(geometry, from.cylinder); from.sector++) {
        Sector *sector = image_sector(catalog->image, from, code);
        catalog->lost_slots += !sector || sector->is_bad;
        for (guint offset = 0; sector && offset < sector->size; offset += LABEL_SIZE) {
            Label label = label_at(sector, offset, catalog->codepage);
            g_array_append_val(catalog->slots, label);
        }
    }
}

static void find_slots(Catalog *catalog)
{
    const Geometry *geometry = catalog->geometry;
    int extra = catalog->volume.sector && geometry->is_mfm
                    ? label_number(&catalog->volume, VOL1_LABEL_CYLINDERS)
                    : 0;
    guint cylinders = 1 + MAX(extra, 0);
    for (guint track = 0; track < cylinders * geometry->sides; track++)
        add_slots(catalog, (Address){track / geometry->sides, track % geometry->sides,
                                     track == 0 ? FIRST_HDR1_SECTOR : 1});
    catalog->data_start = geometry_cylinder_start(geometry, cylinders);
}

static void check_against_others(const Catalog *catalog, Header *header)
{
    const Header *overlapping = NULL;
    gboolean is_namesake = FALSE;
    for (guint i = 0; i < catalog->headers->len; i++) {
        const Header *other = catalog->headers->pdata[i];
        if (other != header && MAX(other->first, header->first) < MIN(other->end, header->end))
            overlapping = other;
        is_namesake |= other->number < header->number && *header->name &&
                       g_str_equal(other->name, header->name);
    }
    if (is_namesake)
        header_add_fault(header, FALSE, "an earlier label has the same name");
    if (overlapping)
        header_add_fault(header, TRUE, "its extent overlaps that of #%u %s", overlapping->number,
                         overlapping->name);
    if (header->first < header->end && header->first < catalog->data_start)
        header_add_fault(header, TRUE, "its extent overlaps the labels");
}

static void read_headers(Catalog *catalog)
{
    for (guint i = 0; i < catalog->slots->len; i++) {
        Label label = g_array_index(catalog->slots, Label, i);
        if (label_starts_with(&label, "HDR1"))
            g_ptr_array_add(catalog->headers,
                            header_read(label, catalog->headers->len + 1, catalog->geometry));
        catalog->is_labelled |= label_starts_with(&label, "DDR1");
    }
    for (guint i = 0; i < catalog->headers->len; i++)
        check_against_others(catalog, catalog->headers->pdata[i]);
    catalog->is_labelled |= catalog->volume.sector || catalog->headers->len > 0 ||
                            index_has(catalog, ERMAP_SECTOR, "ERMAP", NULL);
}

static void warn_of_damage(Catalog *catalog)
{
    if (catalog->image->damaged_at)
        warn(catalog, "the file is damaged or cut off at byte %zu; later sectors are missing",
             catalog->image->damaged_at);
    if (!catalog->is_labelled)
        warn(catalog, "it has no IBM labels, so it is blank or comes from another kind of system");
    else if (!catalog->volume.sector)
        warn(catalog, "it has no volume label");
    if (catalog->is_labelled && catalog->lost_slots)
        warn(catalog, "%u of its label sectors cannot be read, and may hide data sets",
             catalog->lost_slots);
}

static Catalog *catalog_of_bytes(GBytes *file, const char *path, const CodePage *codepage,
                                 GError **error)
{
    g_autoptr(Catalog) catalog = g_new0(Catalog, 1);
    catalog->path = g_strdup(path);
    catalog->codepage = codepage;
    catalog->slots = g_array_new(FALSE, FALSE, sizeof(Label));
    catalog->headers = g_ptr_array_new_with_free_func((GDestroyNotify)header_free);
    catalog->warnings = g_ptr_array_new_with_free_func(g_free);
    catalog->image = image_new(file);
    gboolean is_imd = catalog->image->is_imd;
    catalog->geometry = is_imd ? imd_geometry(catalog) : lay_out_raw(catalog, file);
    if (is_imd && (!catalog->geometry || catalog->image->in_order->len == 0)) {
        media_fail(error, MEDIA_ERROR_UNUSABLE,
                   "%s: this ImageDisk file holds no 8-inch diskette of type 1, 2 or 2D", path);
        return NULL;
    }
    index_has(catalog, VOL1_SECTOR, "VOL1", &catalog->volume);
    find_slots(catalog);
    read_headers(catalog);
    if (!is_imd && !catalog->is_labelled && !image_has_size_of(catalog->image, catalog->geometry)) {
        media_fail(error, MEDIA_ERROR_UNUSABLE,
                   "%s is not a diskette image: it is neither ImageDisk (IMD) nor raw sectors",
                   path);
        return NULL;
    }
    warn_of_damage(catalog);
    return g_steal_pointer(&catalog);
}

Catalog *catalog_read(const char *path, const CodePage *codepage, GError **error)
{
    g_autoptr(GBytes) file = file_read(path, IMAGE_LIMIT, error);
    return file ? catalog_of_bytes(file, path, codepage, error) : NULL;
}

GBytes *catalog_format(const Geometry *geometry, gboolean is_imd, const char *volume_id,
                       const CodePage *codepage)
{
    g_autoptr(Image) image = image_format(geometry, is_imd, EBCDIC_BLANK);
    g_autoptr(GArray) slots = g_array_new(FALSE, FALSE, sizeof(Label));
    find_slots(
        &(Catalog){.codepage = codepage, .image = image, .geometry = geometry, .slots = slots});
    for (guint i = 0; i < slots->len; i++)
        label_reset(&g_array_index(slots, Label, i), FALSE, "DDR1");
    Label label = label_at(image_sector(image, (Address){0, 0, ERMAP_SECTOR}, 0), 0, codepage);
    label_reset(&label, FALSE, "ERMAP");
    label.sector = image_sector(image, (Address){0, 0, VOL1_SECTOR}, 0);
    label_reset(&label, FALSE, "VOL1");
    label_set_text(&label, VOL1_ID, volume_id);
    label_set_flag(&label, VOL1_SURFACE, geometry->surface);
    if (geometry->size_code)
        label_set_number(&label, VOL1_SIZE_CODE, geometry->size_code);
    label_set_flag(&label, VOL1_VERSION, 'W');
    return image_bytes(image);
}

void catalog_free(Catalog *catalog)
{
    g_free(catalog->path);
    image_free(catalog->image);
    g_array_unref(catalog->slots);
    g_ptr_array_unref(catalog->headers);
    g_ptr_array_unref(catalog->warnings);
    g_free(catalog);
}

Header *catalog_find(const Catalog *catalog, const char *name)
{
    Header *similar = NULL;
    for (guint i = 0; i < catalog->headers->len; i++) {
        Header *header = catalog->headers->pdata[i];
        if (g_str_equal(header->name, name))
            return header;
        if (!similar && g_ascii_strcasecmp(header->name, name) == 0)
            similar = header;
    }
    guint64 number;
    if (!similar && *name == '#' && catalog->headers->len > 0 &&
        g_ascii_string_to_unsigned(name + 1, 10, 1, catalog->headers->len, &number, NULL))
        similar = catalog->headers->pdata[number - 1];
    return similar;
}

Sector *catalog_sector(const Catalog *catalog, guint number)
{
    return image_sector(catalog->image, geometry_address(catalog->geometry, number),
                        catalog->geometry->size_code);
}

gboolean catalog_save(const Catalog *catalog, GError **error)
{
    if (!image_is_written(catalog->image))
        return TRUE;
    g_autoptr(GBytes) bytes = image_bytes(catalog->image);
    return file_check_writable(catalog->path, error) && file_replace(catalog->path, bytes, error);
}
