/* Fixed-pitch text to read and copy: a listing, or the printer's paper. */
#pragma once

#include "ui/panes/content-pane.h"

#define DERPG_TYPE_TEXT_PANE (derpg_text_pane_get_type())
G_DECLARE_FINAL_TYPE(DerpgTextPane, derpg_text_pane, DERPG, TEXT_PANE, DerpgContentPane)

/* Shows the text, with each form feed as a rule between pages. Only what follows the lines that it
 * shares with the text before is replaced, so a growing text costs little. */
void derpg_text_pane_set_text(DerpgTextPane *self, const char *text);

/* What was last set, form feeds and all. */
const char *derpg_text_pane_get_text(DerpgTextPane *self);

void derpg_text_pane_scroll_to_end(DerpgTextPane *self);
