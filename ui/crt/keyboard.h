/* The station's function keys as buttons, each showing its binding. It never takes the focus.
 *
 * Property: "keymap" (DerpgKeymap).
 * Signal: "key-press" (const KeyPress *press). Connect it, swapped, to derpg_crt_press(). */
#pragma once

#include "ui/crt/keymap.h"

#define DERPG_TYPE_KEYBOARD (derpg_keyboard_get_type())
G_DECLARE_FINAL_TYPE(DerpgKeyboard, derpg_keyboard, DERPG, KEYBOARD, GtkWidget)

GtkWidget *derpg_keyboard_new(DerpgKeymap *keymap);

void derpg_keyboard_set_keymap(DerpgKeyboard *self, DerpgKeymap *keymap);
