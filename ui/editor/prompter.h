/* The prompter: one line of source as a form, with a labelled input for each entry.
 *
 * Signal: "closed" (). */
#pragma once

#include "ui/editor/buffer.h"

#include <adwaita.h>

#define DERPG_TYPE_PROMPTER (derpg_prompter_get_type())
G_DECLARE_FINAL_TYPE(DerpgPrompter, derpg_prompter, DERPG, PROMPTER, AdwBin)

GtkWidget *derpg_prompter_new(DerpgBuffer *buffer);

/* Shows the caret's line, with the focus in the caret's entry. Fails on a line that has no form. */
gboolean derpg_prompter_open(DerpgPrompter *self);
