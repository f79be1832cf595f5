/* The page of Preferences that rebinds the station's keys and picks the phosphor.
 *
 * Property: "phosphor" (DerpgPhosphor). Bind it both ways to the CRT's. */
#pragma once

#include "ui/crt/keymap.h"
#include "ui/crt/phosphor.h"

#include <adwaita.h>

#define DERPG_TYPE_KEYMAP_PAGE (derpg_keymap_page_get_type())
G_DECLARE_FINAL_TYPE(DerpgKeymapPage, derpg_keymap_page, DERPG, KEYMAP_PAGE, AdwPreferencesPage)

GtkWidget *derpg_keymap_page_new(DerpgKeymap *keymap);
