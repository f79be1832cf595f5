/* What the window shows while nothing is open: New, Open, the examples and the recent files. */
#pragma once

#include "app/workbench/settings.h"

#include <adwaita.h>

#define DERPG_TYPE_WELCOME (derpg_welcome_get_type())
G_DECLARE_FINAL_TYPE(DerpgWelcome, derpg_welcome, DERPG, WELCOME, AdwBin)

GtkWidget *derpg_welcome_new(DerpgSettings *settings);
