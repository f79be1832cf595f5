/* The strip above the source: column numbers, and the entries of the line that the caret is on.
 * Clicking an entry goes to it. */
#pragma once

#include "ui/editor/view.h"

#define DERPG_TYPE_RULER (derpg_ruler_get_type())
G_DECLARE_FINAL_TYPE(DerpgRuler, derpg_ruler, DERPG, RULER, GtkWidget)

/* It must be placed with its left edge over the view's. */
GtkWidget *derpg_ruler_new(DerpgView *view);

/* The entry that it shows at `x`, or NULL. */
const FormEntry *derpg_ruler_get_entry_at(DerpgRuler *self, double x);
