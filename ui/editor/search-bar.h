/* Find and replace. Replacing keeps the entries in their columns, or changes nothing and says why.
 */
#pragma once

#include "ui/editor/view.h"

#include <adwaita.h>

#define DERPG_TYPE_SEARCH_BAR (derpg_search_bar_get_type())
G_DECLARE_FINAL_TYPE(DerpgSearchBar, derpg_search_bar, DERPG, SEARCH_BAR, AdwBin)

GtkWidget *derpg_search_bar_new(DerpgView *view);

/* Takes the focus, and the selection as the text to find. */
void derpg_search_bar_open(DerpgSearchBar *self, gboolean replacing);
void derpg_search_bar_close(DerpgSearchBar *self);

/* Selects the next or previous match; with nothing to find, opens the bar. */
void derpg_search_bar_step(DerpgSearchBar *self, gboolean backward);
