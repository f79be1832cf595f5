/* The debugger's transcript, and a line for its commands. Up and Down recall earlier commands, and
 * Tab completes a word. gtk_widget_grab_focus() puts the focus in the line. */
#pragma once

#include "ui/debug/pane.h"

#define DERPG_TYPE_CONSOLE (derpg_console_get_type())
G_DECLARE_FINAL_TYPE(DerpgConsole, derpg_console, DERPG, CONSOLE, DerpgPane)

GtkWidget *derpg_console_new(DerpgDebuggee *debuggee);

/* The transcript as it is shown, as new text. */
char *derpg_console_get_text(DerpgConsole *self);
