/* A live table of one topic, for a GtkScrolledWindow. It draws only the rows in sight, so a table
 * of thousands of entries can be refreshed many times a second. */
#pragma once

#include "ui/debug/pane.h"
#include "ui/debug/topic.h"

#define DERPG_TYPE_SHEET (derpg_sheet_get_type())
G_DECLARE_FINAL_TYPE(DerpgSheet, derpg_sheet, DERPG, SHEET, DerpgPane)

GtkWidget *derpg_sheet_new(DerpgDebuggee *debuggee, const Topic *topic);

guint derpg_sheet_count_rows(DerpgSheet *self);

/* A row's cells as new text, with a tab between them. Rows and columns count from 0. */
char *derpg_sheet_get_row_text(DerpgSheet *self, guint index);

/* In the widget's coordinates. */
graphene_rect_t derpg_sheet_get_cell_bounds(DerpgSheet *self, guint index, guint column);
void derpg_sheet_scroll_to(DerpgSheet *self, guint index);
