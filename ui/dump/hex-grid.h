/* Where the hex view puts each byte, and the drawing of its rows. */
#pragma once

#include "emulator/debug/dump/map.h"

#include <gtk/gtk.h>

typedef struct {
    float advance, row_height; /* of one character */
    guint columns;             /* bytes in a row */
    float scroll;              /* how far the first row is above its place under the heading */
} HexGrid;

typedef struct {
    const DumpMap *map;
    const Dump *other; /* or NULL */
    guint start, end;  /* the selection, with `end` just after it */
    guint cursor;
} HexContent;

/* Measures the widget's font, and fits as many columns into the width as will go. */
HexGrid hex_grid_fit(GtkWidget *widget, int width);
int hex_grid_width(const HexGrid *grid, guint columns);

graphene_rect_t hex_grid_bounds(const HexGrid *grid, guint address, gboolean as_character);

/* The byte nearest to a point, which may be past the partition's end. FALSE if the point is in the
 * heading, the addresses or the right margin. */
gboolean hex_grid_address(const HexGrid *grid, double x, double y, guint *address);

void hex_grid_draw(const HexGrid *grid, const HexContent *content, GtkWidget *widget,
                   GtkSnapshot *snapshot);
