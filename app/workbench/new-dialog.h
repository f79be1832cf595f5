/* Makes a program from a template, in a folder of its own, so that it can run at once.
 *
 * Signal: "created" (const char *path). */
#pragma once

#include <adwaita.h>

#define DERPG_TYPE_NEW_DIALOG (derpg_new_dialog_get_type())
G_DECLARE_FINAL_TYPE(DerpgNewDialog, derpg_new_dialog, DERPG, NEW_DIALOG, AdwWindow)
