/* Places and draws a sheet's rows. */
#include "ui/debug/palette.h"
#include "ui/debug/sheet-private.h"

#include <math.h>

#define MARGIN 22 /* at the left, for the marks */
#define GAP 12

/* Geometry. The titles take the first row's height, and do not scroll. */

static PangoLayout *layout_for(DerpgSheet *self, const char *text, gboolean fixed, gboolean bold)
{
    PangoLayout *layout = gtk_widget_create_pango_layout(GTK_WIDGET(self), text);
    PangoFontDescription *font = pango_font_description_new();
    if (fixed)
        pango_font_description_set_family_static(font, "monospace");
    pango_font_description_set_weight(font, bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
    pango_layout_set_font_description(layout, font);
    pango_font_description_free(font);
    return layout;
}

static graphene_rect_t row_bounds(DerpgSheet *self, guint index)
{
    return GRAPHENE_RECT_INIT(
        0, (int)(index + 1) * self->row_height - scrolling_offset(&self->scrolling),
        gtk_widget_get_width(GTK_WIDGET(self)), self->row_height);
}

graphene_rect_t derpg_sheet_get_cell_bounds(DerpgSheet *self, guint index, guint column)
{
    graphene_rect_t bounds = row_bounds(self, index);
    float spare = bounds.size.width - MARGIN;
    guint growing = 0;
    for (guint i = 0; i < sheet_column_count(self); i++) {
        spare -= self->topic->columns[i].width * self->pitch + GAP;
        growing += (self->topic->columns[i].style & COLUMN_GROWS) != 0;
    }
    bounds.origin.x = MARGIN - GAP;
    bounds.size.width = 0;
    for (guint i = 0; i <= column; i++) {
        const Column *each = &self->topic->columns[i];
        float share = each->style & COLUMN_GROWS ? spare / MAX(growing, 1) : 0;
        bounds.origin.x += bounds.size.width + GAP;
        bounds.size.width = MAX(0, ceilf(each->width * self->pitch + share));
    }
    return bounds;
}

guint sheet_index_at(DerpgSheet *self, graphene_point_t point)
{
    guint index =
        (guint)MAX(0, point.y + scrolling_offset(&self->scrolling)) / MAX(self->row_height, 1) - 1;
    return point.y >= self->row_height && index < self->items->len ? index : NO_ROW;
}

void sheet_measure(DerpgSheet *self)
{
    g_autoptr(PangoLayout) sample = layout_for(self, "0000000000", TRUE, FALSE);
    int ten = 0;
    pango_layout_get_pixel_size(sample, &ten, &self->row_height);
    self->pitch = ten / 10.0F + 0.1F;
    self->row_height += 5;
}

/* Drawing */

static void draw_cell(DerpgSheet *self, GtkSnapshot *snapshot, const Palette *palette, guint index,
                      const Row *row, guint column)
{
    const Item *item = sheet_item(self, index);
    ColumnStyle style = self->topic->columns[column].style;
    graphene_rect_t bounds = derpg_sheet_get_cell_bounds(self, index, column);
    gboolean changed =
        style & COLUMN_VALUE &&
        derpg_debuggee_has_changed(derpg_pane_get_debuggee(self), item->address, item->length);
    g_autoptr(PangoLayout) layout =
        layout_for(self, row->cells[column], style & COLUMN_FIXED_PITCH, changed);
    GdkRGBA colour = style & COLUMN_LINK && row->has_link
                         ? palette->picked
                         : thinned(palette->ink, style & COLUMN_DIM ? 0.62F : 1);
    int width = 0;
    pango_layout_get_pixel_size(layout, &width, NULL);
    if (changed)
        draw_box(snapshot,
                 GRAPHENE_RECT_INIT(bounds.origin.x - 4, bounds.origin.y + 1,
                                    MIN(width, bounds.size.width) + 8, bounds.size.height - 2),
                 4, thinned(palette->changed, 0.45F));
    draw_text(snapshot, layout, bounds, style & COLUMN_RIGHT ? 1 : 0, colour);
}

static void draw_marks(DerpgSheet *self, GtkSnapshot *snapshot, const Palette *palette, guint index,
                       const Row *row)
{
    graphene_rect_t bounds = row_bounds(self, index);
    const Item *item = sheet_item(self, index);
    if (row->heading)
        draw_box(snapshot, bounds, 0, thinned(palette->ink, 0.05F));
    if (sheet_is_lit(self, item))
        draw_box(snapshot, bounds, 0, thinned(palette->picked, 0.2F));
    if (item->is_current) {
        draw_box(snapshot, bounds, 0, thinned(palette->on, 0.2F));
        draw_box(snapshot, GRAPHENE_RECT_INIT(0, bounds.origin.y, 4, bounds.size.height), 0,
                 palette->on);
    }
    if (row->has_stop)
        draw_box(snapshot,
                 GRAPHENE_RECT_INIT(7, bounds.origin.y + (bounds.size.height - 9) / 2, 9, 9), 4.5F,
                 palette->stop);
    if (index == self->cursor && gtk_widget_has_focus(GTK_WIDGET(self)))
        draw_outline(snapshot, bounds, 3, 1, thinned(palette->picked, 0.7F));
}

static void draw_row(DerpgSheet *self, GtkSnapshot *snapshot, const Palette *palette, guint index)
{
    g_auto(Row) row = sheet_row(self, index);
    draw_marks(self, snapshot, palette, index, &row);
    if (row.heading || row.source) {
        graphene_rect_t bounds = row_bounds(self, index);
        g_autoptr(PangoLayout) layout =
            layout_for(self, row.heading ? row.heading : row.source, !row.heading, TRUE);
        draw_text(snapshot, layout, *graphene_rect_inset(&bounds, MARGIN, 0), 0, palette->ink);
    }
    for (guint column = 0; column < sheet_column_count(self); column++)
        if (row.cells[column])
            draw_cell(self, snapshot, palette, index, &row, column);
}

static void draw_titles(DerpgSheet *self, GtkSnapshot *snapshot, const Palette *palette)
{
    int width = gtk_widget_get_width(GTK_WIDGET(self));
    draw_box(snapshot, GRAPHENE_RECT_INIT(0, 0, width, self->row_height), 0, palette->ground);
    draw_box(snapshot, GRAPHENE_RECT_INIT(0, self->row_height - 1, width, 1), 0,
             thinned(palette->ink, 0.12F));
    for (guint i = 0; i < sheet_column_count(self); i++) {
        const Column *column = &self->topic->columns[i];
        g_autoptr(PangoLayout) layout = layout_for(self, column->title, FALSE, FALSE);
        graphene_rect_t bounds = derpg_sheet_get_cell_bounds(self, 0, i);
        bounds.origin.y = 0;
        draw_text(snapshot, layout, bounds, column->style & COLUMN_RIGHT ? 1 : 0,
                  thinned(palette->ink, 0.55F));
    }
}

void sheet_draw(GtkWidget *widget, GtkSnapshot *snapshot)
{
    DerpgSheet *self = DERPG_SHEET(widget);
    Palette palette = palette_of(self);
    int height = gtk_widget_get_height(widget);
    if (!self->items->len) {
        g_autoptr(PangoLayout) layout = layout_for(self, self->topic->empty_text, FALSE, FALSE);
        draw_text(snapshot, layout, GRAPHENE_RECT_INIT(0, 0, gtk_widget_get_width(widget), height),
                  0.5F, thinned(palette.ink, 0.55F));
        return;
    }
    for (guint index = scrolling_offset(&self->scrolling) / self->row_height;
         index < self->items->len && row_bounds(self, index).origin.y < height; index++)
        draw_row(self, snapshot, &palette, index);
    draw_titles(self, snapshot, &palette);
}
