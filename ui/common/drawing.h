/* Strokes for the widgets that draw themselves. */
#pragma once

#include <gtk/gtk.h>

GdkRGBA thinned(GdkRGBA colour, float alpha);

/* Paints a rectangle in a colour, thinned by `alpha`. */
void paint(GtkSnapshot *snapshot, GdkRGBA colour, float alpha, graphene_rect_t bounds);

void draw_box(GtkSnapshot *snapshot, graphene_rect_t bounds, float radius, GdkRGBA colour);
void draw_outline(GtkSnapshot *snapshot, graphene_rect_t bounds, float radius, float width,
                  GdkRGBA colour);

/* With its top left corner at that point. */
void draw_layout(GtkSnapshot *snapshot, PangoLayout *layout, float x, float y, GdkRGBA colour);

/* One line, in the middle of the bounds' height. `align` runs from 0 at the left to 1 at the right.
 */
void draw_text(GtkSnapshot *snapshot, PangoLayout *layout, graphene_rect_t bounds, float align,
               GdkRGBA colour);
