/* The operator's side of a session: its CRT, its keyboard, and how its job ended.
 * gtk_widget_grab_focus() gives the CRT the keys. */
#pragma once

#include "app/workbench/session.h"
#include "app/workbench/settings.h"
#include "ui/crt/crt.h"

#include <adwaita.h>

#define DERPG_TYPE_STATION (derpg_station_get_type())
G_DECLARE_FINAL_TYPE(DerpgStation, derpg_station, DERPG, STATION, AdwBin)

GtkWidget *derpg_station_new(DerpgSettings *settings);

void derpg_station_set_session(DerpgStation *self, DerpgSession *session);
DerpgCrt *derpg_station_get_crt(DerpgStation *self);

/* "Enter", "Verify" and so on, as new text. */
char *mode_title(Mode mode);

/* How a session that has ended did so, in a few words and then in full. Both are new text. */
char *ending_title(DerpgSession *session);
char *ending_details(DerpgSession *session);
