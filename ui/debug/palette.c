#include "ui/debug/palette.h"

static GdkRGBA named(GtkStyleContext *style, const char *name)
{
    GdkRGBA colour = {0.5F, 0.5F, 0.5F, 1};
    gtk_style_context_lookup_color(style, name, &colour);
    return colour;
}

Palette palette_of(gpointer widget)
{
    GtkStyleContext *style = gtk_widget_get_style_context(widget);
    return (Palette){named(style, "view_fg_color"), named(style, "view_bg_color"),
                     named(style, "accent_color"),  named(style, "warning_bg_color"),
                     named(style, "success_color"), named(style, "error_color")};
}

GdkRGBA thinned(GdkRGBA colour, float alpha)
{
    colour.alpha *= alpha;
    return colour;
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
    gtk_snapshot_save(snapshot);
    gtk_snapshot_translate(
        snapshot,
        &GRAPHENE_POINT_INIT(roundf(bounds.origin.x + align * (bounds.size.width - width)),
                             roundf(bounds.origin.y + (bounds.size.height - height) / 2)));
    gtk_snapshot_append_layout(snapshot, layout, &colour);
    gtk_snapshot_restore(snapshot);
}
