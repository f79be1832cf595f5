/* Where a text view's columns are. The guides, the ruler and the mouse all measure with this. */
#pragma once

#include <gtk/gtk.h>

/* In the view's buffer coordinates. */
typedef struct {
    double left, column_width;
} Grid;

Grid grid_of(GtkTextView *view);

/* The left edge of a column, on a whole pixel. */
double grid_x(Grid grid, guint column);

/* The column that covers `x`; 1 to the left of them all. */
guint grid_column(Grid grid, double x);

/* Those columns, as tall as their line. */
graphene_rect_t grid_bounds(Grid grid, GtkTextView *view, guint line, guint column, guint width);
