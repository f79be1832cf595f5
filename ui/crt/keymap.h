/* Which keys of the user's keyboard press which keys of the station.
 *
 * Signal "changed" (): after any binding changes. */
#pragma once

#include "emulator/machine/keys.h"
#include "ui/crt/binding.h"

#define KEYMAP_MAX_BINDINGS 4 /* for one station key */

#define DERPG_TYPE_KEYMAP (derpg_keymap_get_type())
G_DECLARE_FINAL_TYPE(DerpgKeymap, derpg_keymap, DERPG, KEYMAP, GObject)

/* With the default bindings. */
DerpgKeymap *derpg_keymap_new(void);

/* The key's bindings, the one to show first. There may be none. */
const Binding *derpg_keymap_get_bindings(DerpgKeymap *self, Key key, guint *count);

/* All the key's bindings as new text, such as "Ctrl+Enter, Keypad +"; empty if it has none. */
char *derpg_keymap_describe(DerpgKeymap *self, Key key);

gboolean derpg_keymap_lookup(DerpgKeymap *self, Binding binding, Key *key);

/* Makes this the key's only binding, and takes it from any key that had it. */
void derpg_keymap_bind(DerpgKeymap *self, Key key, Binding binding);

gboolean derpg_keymap_is_default(DerpgKeymap *self, Key key);

/* Restores the key's default bindings, taking them from any key that had them. */
void derpg_keymap_reset(DerpgKeymap *self, Key key);
void derpg_keymap_reset_all(DerpgKeymap *self);

/* Replaces every binding with the defaults as changed by the file's group "Keys", if it has one.
 * A bad entry keeps its default and the rest still load; the error names the first. */
gboolean derpg_keymap_load(DerpgKeymap *self, GKeyFile *file, GError **error);

/* Writes the keys that differ from their defaults to the group "Keys", and leaves the rest of the
 * file alone. */
void derpg_keymap_save(DerpgKeymap *self, GKeyFile *file);
