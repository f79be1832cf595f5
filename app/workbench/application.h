/* The workbench: its settings, its drafts and its one window. */
#pragma once

#include "app/workbench/drafts.h"
#include "app/workbench/settings.h"

#include <adwaita.h>

#define APPLICATION_ID "org.derpg.Workbench"
#define APPLICATION_NAME "DE/RPG Workbench"

#define DERPG_TYPE_APPLICATION (derpg_application_get_type())
G_DECLARE_FINAL_TYPE(DerpgApplication, derpg_application, DERPG, APPLICATION, AdwApplication)

DerpgApplication *derpg_application_new(void);

/* Both exist from start-up on. */
DerpgSettings *derpg_application_get_settings(DerpgApplication *self);
Drafts *derpg_application_get_drafts(DerpgApplication *self);
