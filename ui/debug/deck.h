/* Puts the panes into stacks. Each is made when it is first shown. */
#pragma once

#include "ui/debug/debuggee.h"

#include <adwaita.h>

typedef enum {
    DECK_STATE, /* "fields", "indicators", "registers", "files", "code", "memory", "map" */
    DECK_FLOW,  /* "console", "calls", "trace", "stops" */
} Deck;

void deck_fill(GtkStack *stack, Deck deck, DerpgDebuggee *debuggee);
