/* Measures a whole line of the view's font, so that rounding cannot build up along it. */
#include "ui/editor/grid.h"

#include "compiler/forms/columns.h"

#include <math.h>

Grid grid_of(GtkTextView *view)
{
    g_autofree char *sample = g_strnfill(SOURCE_COLUMNS, '0');
    g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(GTK_WIDGET(view), sample);
    int width = 0;
    pango_layout_get_size(layout, &width, NULL);
    return (Grid){gtk_text_view_get_left_margin(view),
                  MAX(pango_units_to_double(width) / SOURCE_COLUMNS, 1)};
}

double grid_x(Grid grid, guint column)
{
    return round(grid.left + (column - 1.0) * grid.column_width);
}

guint grid_column(Grid grid, double x)
{
    return (guint)MAX(floor((x - grid.left) / grid.column_width), 0) + 1;
}

graphene_rect_t grid_bounds(Grid grid, GtkTextView *view, guint line, guint column, guint width)
{
    GtkTextIter iter;
    int y = 0;
    int height = 0;
    gtk_text_buffer_get_iter_at_line(gtk_text_view_get_buffer(view), &iter, (int)line - 1);
    gtk_text_view_get_line_yrange(view, &iter, &y, &height);
    double x = grid_x(grid, column);
    return GRAPHENE_RECT_INIT(x, y, grid_x(grid, column + width) - x, height);
}
