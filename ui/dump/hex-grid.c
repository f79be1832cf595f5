/* A row is an address, words of hex and their characters, as in a printed dump. Places along it are
 * counted in characters. */
#include "ui/dump/hex-grid.h"

#include "emulator/debug/dump/printed.h"
#include "ui/common/drawing.h"
#include "ui/dump/area-colour.h"

#include <math.h>

#define MARGIN 1
#define HEX_START (MARGIN + 6)
#define WORD_WIDTH 9
#define ROW_PADDING 3
#define LEAST_COLUMNS 8

static guint hex_place(guint column)
{
    return HEX_START + column / 4 * WORD_WIDTH + column % 4 * 2;
}

static guint character_place(guint columns, guint column)
{
    return hex_place(columns) + 1 + column;
}

int hex_grid_width(const HexGrid *grid, guint columns)
{
    return (int)ceilf(grid->advance * (character_place(columns, columns) + MARGIN));
}

HexGrid hex_grid_fit(GtkWidget *widget, int width)
{
    g_autofree char *sample = g_strnfill(PRINTED_LINE_BYTES, '0');
    g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(widget, sample);
    int sample_width;
    int height;
    pango_layout_get_size(layout, &sample_width, &height);
    HexGrid grid = {MAX(pango_units_to_double(sample_width) / PRINTED_LINE_BYTES, 1),
                    PANGO_PIXELS_CEIL(height) + ROW_PADDING, PRINTED_LINE_BYTES, 0};
    while (grid.columns > LEAST_COLUMNS && hex_grid_width(&grid, grid.columns) > width)
        grid.columns /= 2;
    return grid;
}

static float row_top(const HexGrid *grid, guint address)
{
    guint row = address / grid->columns;
    return (row + 1) * grid->row_height - grid->scroll;
}

graphene_rect_t hex_grid_bounds(const HexGrid *grid, guint address, gboolean as_character)
{
    guint column = address % grid->columns;
    guint place = as_character ? character_place(grid->columns, column) : hex_place(column);
    float left = roundf(place * grid->advance);
    float right = roundf((place + (as_character ? 1 : 2)) * grid->advance);
    return GRAPHENE_RECT_INIT(left, row_top(grid, address), right - left, grid->row_height);
}

gboolean hex_grid_address(const HexGrid *grid, double x, double y, guint *address)
{
    guint row = (guint)MAX((y + grid->scroll) / grid->row_height - 1, 0);
    guint place = (guint)MAX(x / grid->advance, HEX_START);
    guint characters = character_place(grid->columns, 0);
    guint in_hex = place - HEX_START;
    guint column = place >= characters ? place - characters
                                       : in_hex / WORD_WIDTH * 4 + MIN(in_hex % WORD_WIDTH / 2, 3);
    *address = row * grid->columns + MIN(column, grid->columns - 1);
    return y >= grid->row_height && x >= HEX_START * grid->advance && column < grid->columns;
}

/* Drawing */

typedef struct {
    const HexGrid *grid;
    const HexContent *content;
    GtkSnapshot *snapshot;
    PangoLayout *layout;
    GdkRGBA ink, accent, alarm;
} Painter;

/* Bytes of one row, in both its halves. */
static void each_half(const Painter *p, guint start, guint end, GdkRGBA colour, float outline)
{
    for (int as_character = FALSE; as_character <= TRUE; as_character++) {
        graphene_rect_t bounds = hex_grid_bounds(p->grid, start, as_character);
        graphene_rect_t last = hex_grid_bounds(p->grid, end - 1, as_character);
        graphene_rect_union(&bounds, &last, &bounds);
        if (outline)
            draw_outline(p->snapshot, bounds, 2, outline, colour);
        else
            gtk_snapshot_append_color(p->snapshot, &colour, &bounds);
    }
}

/* Neighbours often share a colour, so every other area is deeper. */
static void draw_areas(const Painter *p, guint start, guint end)
{
    const DumpMap *map = p->content->map;
    for (guint i = 0; i < map->areas->len; i++) {
        const DumpArea *area = map->areas->pdata[i];
        guint from = MAX(area->address, start);
        guint to = MIN(area->address + area->length, end);
        if (from < to && dump_map_area_at(map, to - 1) == area)
            each_half(p, from, to, thinned(area_colour(area->kind), i % 2 ? 0.30F : 0.16F), 0);
    }
}

static void write_text(const Painter *p, const char *text, guint place, float top, GdkRGBA colour)
{
    pango_layout_set_text(p->layout, text, -1);
    draw_layout(p->snapshot, p->layout, roundf(place * p->grid->advance),
                top + floorf(ROW_PADDING / 2.0F), colour);
}

static gboolean is_wild(const DumpMap *map, guint address)
{
    return map->pointers[address] == POINTER_WILD ||
           (address > 0 && map->pointers[address - 1] == POINTER_WILD);
}

static void draw_marks(const Painter *p, guint address)
{
    const Dump *dump = p->content->map->dump;
    const Dump *other = p->content->other;
    if (is_wild(p->content->map, address))
        each_half(p, address, address + 1, thinned(p->alarm, 0.55F), 0);
    if (!other || !dump_has(other, address, 1) || !dump_has(dump, address, 1) ||
        other->bytes[address] == dump->bytes[address])
        return;
    for (int as_character = FALSE; as_character <= TRUE; as_character++) {
        graphene_rect_t bounds = hex_grid_bounds(p->grid, address, as_character);
        bounds.origin.y += bounds.size.height - 2;
        bounds.size.height = 2;
        gtk_snapshot_append_color(p->snapshot, &p->alarm, &bounds);
    }
}

/* Zeros and unknown bytes are faint, so that what is there stands out. */
static void draw_bytes(const Painter *p, guint start, guint end, gboolean faint)
{
    const Dump *dump = p->content->map->dump;
    g_autoptr(GString) hex = g_string_new(NULL);
    g_autoptr(GString) characters = g_string_new(NULL);
    for (guint address = start; address < end; address++) {
        gboolean known = dump_has(dump, address, 1);
        guint8 byte = dump->bytes[address];
        gunichar character = known ? printed_character(&dump->codepage, byte) : ' ';
        if (faint != (byte == 0))
            g_string_append(hex, "  ");
        else
            g_string_append_printf(hex, known ? "%02X" : "??", byte);
        if (address % 4 == 3)
            g_string_append_c(hex, ' ');
        gboolean stand_in = character == '.' && byte != EBCDIC_POINT;
        g_string_append_unichar(characters, faint == stand_in ? character : ' ');
    }
    GdkRGBA colour = thinned(p->ink, faint ? 0.45F : 1);
    float top = row_top(p->grid, start);
    write_text(p, hex->str, HEX_START, top, colour);
    write_text(p, characters->str, character_place(p->grid->columns, 0), top, colour);
}

static void draw_row(const Painter *p, guint start, guint end, gboolean focused)
{
    const HexContent *content = p->content;
    guint from = MAX(content->start, start);
    guint to = MIN(content->end, end);
    gboolean has_cursor = content->cursor >= start && content->cursor < end;
    char address[8];
    draw_areas(p, start, end);
    if (from < to)
        each_half(p, from, to, thinned(p->accent, 0.40F), 0);
    for (guint at = start; at < end; at++)
        draw_marks(p, at);
    if (has_cursor)
        each_half(p, content->cursor, content->cursor + 1, focused ? p->ink : p->accent, 1);
    g_snprintf(address, sizeof address, "%04X", start);
    write_text(p, address, MARGIN, row_top(p->grid, start), thinned(p->ink, has_cursor ? 1 : 0.6F));
    draw_bytes(p, start, end, TRUE);
    draw_bytes(p, start, end, FALSE);
}

static void draw_heading(const Painter *p, int width)
{
    GdkRGBA rule = thinned(p->ink, 0.15F);
    for (guint column = 0; column < p->grid->columns; column += 4) {
        char offset[8];
        g_snprintf(offset, sizeof offset, "+%02X", column);
        write_text(p, offset, hex_place(column), 0, thinned(p->ink, 0.6F));
    }
    write_text(p, "EBCDIC", character_place(p->grid->columns, 0), 0, thinned(p->ink, 0.6F));
    gtk_snapshot_append_color(p->snapshot, &rule,
                              &GRAPHENE_RECT_INIT(0, p->grid->row_height - 1, width, 1));
}

void hex_grid_draw(const HexGrid *grid, const HexContent *content, GtkWidget *widget,
                   GtkSnapshot *snapshot)
{
    GtkStyleContext *style = gtk_widget_get_style_context(widget);
    g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(widget, NULL);
    Painter painter = {grid, content, snapshot, .layout = layout};
    int width = gtk_widget_get_width(widget);
    int height = gtk_widget_get_height(widget);
    guint extent = dump_map_extent(content->map);
    gtk_style_context_get_color(style, &painter.ink);
    gtk_style_context_lookup_color(style, "accent_bg_color", &painter.accent);
    gtk_style_context_lookup_color(style, "error_color", &painter.alarm);
    draw_heading(&painter, width);
    gtk_snapshot_push_clip(snapshot, &GRAPHENE_RECT_INIT(0, grid->row_height, width, height));
    for (guint start = (guint)(grid->scroll / grid->row_height) * grid->columns;
         start < extent && row_top(grid, start) < height; start += grid->columns)
        draw_row(&painter, start, MIN(start + grid->columns, extent), gtk_widget_has_focus(widget));
    gtk_snapshot_pop(snapshot);
}
