/* What the sheet's two files share. */
#pragma once

#include "ui/common/scrolling.h"
#include "ui/debug/sheet.h"

#define NO_ROW G_MAXUINT

struct _DerpgSheet {
    DerpgPane parent_instance;
    const Topic *topic;
    GArray *items;
    guint cursor, current;
    guint wanted; /* the row to scroll to, once there is a size */
    gboolean is_picking;
    Scrolling scrolling;
    int row_height;
    float pitch;
};

/* sheet.c */

const Item *sheet_item(DerpgSheet *self, guint index);
Row sheet_row(DerpgSheet *self, guint index);
guint sheet_column_count(DerpgSheet *self);
gboolean sheet_is_lit(DerpgSheet *self, const Item *item);

/* sheet-drawing.c */

/* Takes the rows' height and the pitch from the font. */
void sheet_measure(DerpgSheet *self);

/* NO_ROW if there is none at the point. */
guint sheet_index_at(DerpgSheet *self, graphene_point_t point);

void sheet_draw(GtkWidget *widget, GtkSnapshot *snapshot);
