/* Edits a folder's derpg.json: its code page, and what its drives hold. Each change is written at
 * once.
 *
 * Signal: "saved" (). */
#pragma once

#include "app/project.h"

#include <adwaita.h>

#define DERPG_TYPE_PROJECT_DIALOG (derpg_project_dialog_get_type())
G_DECLARE_FINAL_TYPE(DerpgProjectDialog, derpg_project_dialog, DERPG, PROJECT_DIALOG,
                     AdwPreferencesWindow)

/* Takes over the project. */
GtkWidget *derpg_project_dialog_new(Project *project);
