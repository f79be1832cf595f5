/* The tabs that a file came with. The editor holds blanks in their place, as the compiler reads
 * them, and gives them back to each line that is as it was. */
#pragma once

#include <glib.h>

typedef struct Tabs Tabs;

/* NULL if the text has none. */
Tabs *tabs_remember(const char *text);
void tabs_free(Tabs *tabs);

/* New text. */
char *tabs_restore(const Tabs *tabs, const char *expanded);
