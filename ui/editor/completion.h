/* The list of completions, which floats over the source beside the word being typed. The focus
 * stays in the source: the list only borrows its arrows, Tab, Enter and Escape. */
#pragma once

#include "ui/editor/view.h"

#include <adwaita.h>

#define DERPG_TYPE_COMPLETION (derpg_completion_get_type())
G_DECLARE_FINAL_TYPE(DerpgCompletion, derpg_completion, DERPG, COMPLETION, AdwBin)

/* Adds one to the overlay that holds the view. */
DerpgCompletion *derpg_completion_attach(GtkOverlay *overlay, DerpgView *view);

/* Shows what could stand at the caret. Fails if nothing could. */
gboolean derpg_completion_ask(DerpgCompletion *self);
