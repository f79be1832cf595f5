#include "ui/dump/inspector.h"

#include "ui/common/widgets.h"

#include <stdlib.h>

#define NO_READING "—"
#define CHARACTERS_MOST 64
#define BINARY_MOST 4

typedef struct {
    const DumpMap *map;
    const guint8 *bytes;
    guint length;
} Sample;

/* Each gives new markup, or NULL if the bytes cannot be read that way. */

static char *as_characters(const Sample *sample)
{
    g_autofree char *text = codepage_text(&sample->map->dump->codepage, sample->bytes,
                                          MIN(sample->length, CHARACTERS_MOST));
    return g_markup_printf_escaped("|%s%s", text, sample->length > CHARACTERS_MOST ? "…" : "|");
}

static char *as_decimal(const Sample *sample, Encoding encoding, guint digits)
{
    Decimal value = {0};
    gboolean valid =
        digits <= DECIMAL_MAX_DIGITS && decimal_read(encoding, sample->bytes, digits, &value.units);
    return valid ? decimal_text(value) : NULL;
}

static char *as_zoned(const Sample *sample)
{
    return as_decimal(sample, ENCODING_ZONED, sample->length);
}

static char *as_packed(const Sample *sample)
{
    return as_decimal(sample, ENCODING_PACKED, 2 * sample->length - 1);
}

static char *as_binary(const Sample *sample)
{
    gint64 value = 0;
    if (sample->length > BINARY_MOST)
        return NULL;
    for (guint i = 0; i < sample->length; i++)
        value = value << 8 | sample->bytes[i];
    if (sample->bytes[0] < 0x80)
        return g_strdup_printf("%" G_GINT64_FORMAT, value);
    return g_strdup_printf("%" G_GINT64_FORMAT " or %" G_GINT64_FORMAT, value,
                           value - ((gint64)1 << 8 * sample->length));
}

static char *as_bits(const Sample *sample)
{
    if (sample->length > BINARY_MOST)
        return NULL;
    GString *text = g_string_new(NULL);
    for (guint bit = 0; bit < 8 * sample->length; bit++)
        g_string_append_printf(text, bit && bit % 4 == 0 ? " %d" : "%d",
                               sample->bytes[bit / 8] >> (7 - bit % 8) & 1);
    return g_string_free(text, FALSE);
}

static char *as_address(const Sample *sample)
{
    if (sample->length != 2)
        return NULL;
    guint address = read_word(sample->bytes);
    g_autofree char *place = dump_place(sample->map, address);
    if (address >= dump_map_extent(sample->map))
        return g_markup_escape_text(place, -1);
    return g_markup_printf_escaped("<a href='%X'>%s</a>", address, place);
}

static const struct {
    const char *name;
    char *(*read)(const Sample *sample);
    int column, row, width;
} readings[] = {
    {"Characters", as_characters, 0, 1, 3}, {"Zoned", as_zoned, 0, 2, 1},
    {"Packed", as_packed, 2, 2, 1},         {"Binary", as_binary, 0, 3, 1},
    {"Address", as_address, 2, 3, 1},       {"Bits", as_bits, 0, 4, 3},
};

struct _DerpgInspector {
    AdwBin parent_instance;
    GtkLabel *heading;
    GtkLabel *values[G_N_ELEMENTS(readings)];
};

G_DEFINE_FINAL_TYPE(DerpgInspector, derpg_inspector, ADW_TYPE_BIN)

void derpg_inspector_show(DerpgInspector *self, const DumpMap *map, guint address, guint length)
{
    const DumpArea *area = dump_map_area_at(map, address);
    g_autoptr(DumpCell) cell = dump_cell_at(map, area, address);
    gboolean known = dump_has(map->dump, address, length);
    gboolean in_cell = address + length <= cell->address + cell->length;
    g_autofree char *range =
        g_strdup_printf(length > 1 ? "%04X–%04X" : "%04X", address, address + length - 1);
    g_autofree char *heading =
        g_markup_printf_escaped("<b>%s</b>  %s%s%s", range, in_cell ? cell->name : "",
                                in_cell && area ? " · " : "", area ? area->name : "");
    gtk_label_set_markup(self->heading, heading);
    for (guint i = 0; i < G_N_ELEMENTS(readings); i++) {
        g_autofree char *value =
            known ? readings[i].read(&(Sample){map, map->dump->bytes + address, length}) : NULL;
        gtk_label_set_markup(self->values[i], value ? value : known ? NO_READING : "unknown");
    }
}

static gboolean link_activated(DerpgInspector *self, const char *target)
{
    g_signal_emit_by_name(self, "followed", (guint)strtoul(target, NULL, 16));
    return TRUE;
}

static GtkLabel *attach(GtkGrid *grid, const char *style, int column, int row, int width)
{
    GtkLabel *label = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(label), style);
    gtk_grid_attach(grid, GTK_WIDGET(label), column, row, width, 1);
    return label;
}

/* It takes its share of the width whatever it holds, so nothing jumps as the cursor moves. */
static GtkLabel *elastic(GtkLabel *label)
{
    g_object_set(label, "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars", 1, "hexpand", TRUE,
                 NULL);
    return label;
}

static void derpg_inspector_class_init(DerpgInspectorClass *class)
{
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "inspector");
    signal_add(class, "followed", G_TYPE_UINT);
}

static void derpg_inspector_init(DerpgInspector *self)
{
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "column-spacing", 12, "row-spacing", 3, NULL);
    self->heading = elastic(attach(grid, "numeric", 0, 0, 4));
    for (guint i = 0; i < G_N_ELEMENTS(readings); i++) {
        int column = readings[i].column;
        gtk_label_set_text(attach(grid, "dim-label", column, readings[i].row, 1), readings[i].name);
        self->values[i] =
            elastic(attach(grid, "detail", column + 1, readings[i].row, readings[i].width));
        g_signal_connect_swapped(self->values[i], "activate-link", G_CALLBACK(link_activated),
                                 self);
    }
    adw_bin_set_child(ADW_BIN(self), GTK_WIDGET(grid));
}
