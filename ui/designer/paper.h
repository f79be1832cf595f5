/* A printer spacing chart: a grid of 132 columns, with a row for each of a file's records. */
#pragma once

#include "ui/designer/sketch.h"

#include <gtk/gtk.h>

#define DERPG_TYPE_PAPER (derpg_paper_get_type())
G_DECLARE_FINAL_TYPE(DerpgPaper, derpg_paper, DERPG, PAPER, GtkWidget)

/* The sketch is borrowed until the next call, and may be NULL. */
void derpg_paper_set_sketch(DerpgPaper *self, const Sketch *sketch);

/* In the widget's coordinates. Rows and columns count from 1. */
graphene_rect_t derpg_paper_get_cell_bounds(DerpgPaper *self, guint row, guint column);
