/* Keeps key presses in the order in which they were made. The clipboard answers late, so what is
 * typed after a paste waits here until the pasted text has been keyed. */
#pragma once

#include "emulator/machine/keys.h"

#include <gtk/gtk.h>

typedef struct Typeahead Typeahead;
typedef void (*PressHandler)(const KeyPress *press, gpointer data);

Typeahead *typeahead_new(PressHandler handler, gpointer data);
void typeahead_free(Typeahead *typeahead);

void typeahead_press(Typeahead *typeahead, const KeyPress *press);

/* A tab is Field Exit, and a line end of any kind is Enter. */
void typeahead_key_text(Typeahead *typeahead, const char *text);
void typeahead_paste(Typeahead *typeahead, GdkClipboard *clipboard);

/* Drops whatever is waiting. */
void typeahead_clear(Typeahead *typeahead);
