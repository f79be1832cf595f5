/* The Preferences window. */
#pragma once

#include "app/workbench/settings.h"

#include <adwaita.h>

#define DERPG_TYPE_PREFERENCES (derpg_preferences_get_type())
G_DECLARE_FINAL_TYPE(DerpgPreferences, derpg_preferences, DERPG, PREFERENCES, AdwPreferencesWindow)

GtkWidget *derpg_preferences_new(DerpgSettings *settings);
