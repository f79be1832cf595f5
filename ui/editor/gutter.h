/* The gutter's own columns: run counts, the debugger's marks, and a mark for each line's problem.
 *
 * Signal: "clicked" (guint line). */
#pragma once

#include "ui/editor/editor.h"

#define DERPG_TYPE_GUTTER (derpg_gutter_get_type())
G_DECLARE_FINAL_TYPE(DerpgGutter, derpg_gutter, DERPG, GUTTER, GtkSourceGutterRenderer)

/* Adds one to the view, which owns it. */
DerpgGutter *derpg_gutter_attach(GtkSourceView *view);

/* As the editor's functions of the same names. */
void derpg_gutter_set_marks(DerpgGutter *self, GutterMark kind, const guint *lines, guint count);
GArray *derpg_gutter_get_marks(DerpgGutter *self, GutterMark kind);
void derpg_gutter_set_run_counts(DerpgGutter *self, const guint64 *counts, guint count);
