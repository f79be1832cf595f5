#include "ui/common/drawing.h"

#include <math.h>

GdkRGBA thinned(GdkRGBA colour, float alpha)
{
    colour.alpha *= alpha;
    return colour;
}

void paint(GtkSnapshot *snapshot, GdkRGBA colour, float alpha, graphene_rect_t bounds)
{
    colour = thinned(colour, alpha);
    gtk_snapshot_append_color(snapshot, &colour, &bounds);
}

void draw_box(GtkSnapshot *snapshot, graphene_rect_t bounds, float radius, GdkRGBA colour)
{
    GskRoundedRect shape;
    gtk_snapshot_push_rounded_clip(snapshot,
                                   gsk_rounded_rect_init_from_rect(&shape, &bounds, radius));
    gtk_snapshot_append_color(snapshot, &colour, &bounds);
    gtk_snapshot_pop(snapshot);
}

void draw_outline(GtkSnapshot *snapshot, graphene_rect_t bounds, float radius, float width,
                  GdkRGBA colour)
{
    GskRoundedRect shape;
    gtk_snapshot_append_border(snapshot, gsk_rounded_rect_init_from_rect(&shape, &bounds, radius),
                               (float[]){width, width, width, width},
                               (GdkRGBA[]){colour, colour, colour, colour});
}

void draw_layout(GtkSnapshot *snapshot, PangoLayout *layout, float x, float y, GdkRGBA colour)
{
    gtk_snapshot_save(snapshot);
    gtk_snapshot_translate(snapshot, &GRAPHENE_POINT_INIT(x, y));
    gtk_snapshot_append_layout(snapshot, layout, &colour);
    gtk_snapshot_restore(snapshot);
}

void draw_text(GtkSnapshot *snapshot, PangoLayout *layout, graphene_rect_t bounds, float align,
               GdkRGBA colour)
{
    int width = 0;
    int height = 0;
    if (bounds.size.width < 1)
        return;
    pango_layout_set_single_paragraph_mode(layout, TRUE);
    pango_layout_set_ellipsize(layout, PANGO_ELLIPSIZE_END);
    pango_layout_set_width(layout, bounds.size.width * PANGO_SCALE);
    pango_layout_get_pixel_size(layout, &width, &height);
    draw_layout(snapshot, layout, roundf(bounds.origin.x + align * (bounds.size.width - width)),
                roundf(bounds.origin.y + (bounds.size.height - height) / 2), colour);
}
