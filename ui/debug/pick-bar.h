/* Tells what is picked, its value and its lines, and offers what can be done with it.
 *
 * Signal: "line-chosen" (guint line), when the link to one is followed. */
#pragma once

#include "ui/debug/pane.h"

#define DERPG_TYPE_PICK_BAR (derpg_pick_bar_get_type())
G_DECLARE_FINAL_TYPE(DerpgPickBar, derpg_pick_bar, DERPG, PICK_BAR, DerpgPane)

GtkWidget *derpg_pick_bar_new(DerpgDebuggee *debuggee);
