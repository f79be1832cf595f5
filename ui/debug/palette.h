/* The colours of the panes that draw themselves, from the style in force, and how they draw. */
#pragma once

#include <gtk/gtk.h>

typedef struct {
    GdkRGBA ink, ground;
    GdkRGBA picked;  /* and links */
    GdkRGBA changed; /* since the stop before */
    GdkRGBA on;      /* an indicator, and the next instruction */
    GdkRGBA stop;    /* breakpoints, watches and errors */
} Palette;

Palette palette_of(gpointer widget);

GdkRGBA thinned(GdkRGBA colour, float alpha);

void draw_box(GtkSnapshot *snapshot, graphene_rect_t bounds, float radius, GdkRGBA colour);
void draw_outline(GtkSnapshot *snapshot, graphene_rect_t bounds, float radius, float width,
                  GdkRGBA colour);

/* One line, in the middle of the bounds' height. `align` runs from 0 at the left to 1 at the right.
 */
void draw_text(GtkSnapshot *snapshot, PangoLayout *layout, graphene_rect_t bounds, float align,
               GdkRGBA colour);
