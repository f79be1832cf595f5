/* SIGINT and SIGTERM, noted in the main loop so that a command can put its files in order first. */
#pragma once

#include <glib.h>

typedef struct {
    int caught; /* the last of them, or 0 */
    guint watches[2];
} Signals;

void signals_watch(Signals *signals);

/* Gives them their usual effect again. What was caught stays noted. */
void signals_release(Signals *signals);
