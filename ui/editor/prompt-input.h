/* One entry in the prompter: a label, an input as long as the entry, and a menu of its choices.
 *
 * Signals:
 *   "cursor-moved" (): it has taken the focus, or its cursor has moved
 *   "propose" () -> GArray *: a new array of Proposal, for the menu
 * Enter in it activates "prompter.apply". */
#pragma once

#include "ui/editor/proposals.h"

#include <adwaita.h>

#define DERPG_TYPE_PROMPT_INPUT (derpg_prompt_input_get_type())
G_DECLARE_FINAL_TYPE(DerpgPromptInput, derpg_prompt_input, DERPG, PROMPT_INPUT, AdwBin)

/* Filled in from the line. */
GtkWidget *derpg_prompt_input_new(const FormEntry *entry, const char *line);

const FormEntry *derpg_prompt_input_get_entry(DerpgPromptInput *self);

/* Where its cursor would be in the line. */
guint derpg_prompt_input_get_column(DerpgPromptInput *self);

/* The line as new text, with the input in its columns if it has been changed. */
char *derpg_prompt_input_write(DerpgPromptInput *self, const char *line);
