/* What the user has chosen, kept in a key file. Each property is the key of the same name in the
 * group "Workbench"; docs/workbench.md lists them. A change is written shortly after it is made,
 * and keys that this release does not know are kept.
 *
 * Signals: "recent-changed" (); "save-failed" (const char *message). */
#pragma once

#include "ui/crt/keymap.h"

#define DERPG_TYPE_SETTINGS (derpg_settings_get_type())
G_DECLARE_FINAL_TYPE(DerpgSettings, derpg_settings, DERPG, SETTINGS, GObject)

/* It always returns settings: what cannot be read has its default, and `problem` says so. */
DerpgSettings *derpg_settings_new(const char *path, GError **problem);

/* Writes any change now. */
void derpg_settings_flush(DerpgSettings *self);

DerpgKeymap *derpg_settings_get_keymap(DerpgSettings *self);

/* The paths of the recent files that still exist, newest first, as a new list. */
char **derpg_settings_get_recent(DerpgSettings *self);
void derpg_settings_add_recent(DerpgSettings *self, const char *path);
void derpg_settings_clear_recent(DerpgSettings *self);
