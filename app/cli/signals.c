#include "app/cli/signals.h"

#include <glib-unix.h>

static gboolean on_interrupt(gpointer signals)
{
    ((Signals *)signals)->caught = SIGINT;
    return G_SOURCE_CONTINUE;
}

static gboolean on_terminate(gpointer signals)
{
    ((Signals *)signals)->caught = SIGTERM;
    return G_SOURCE_CONTINUE;
}

void signals_watch(Signals *signals)
{
    signals->watches[0] = g_unix_signal_add(SIGINT, on_interrupt, signals);
    signals->watches[1] = g_unix_signal_add(SIGTERM, on_terminate, signals);
}

void signals_release(Signals *signals)
{
    for (gsize i = 0; i < G_N_ELEMENTS(signals->watches); i++)
        g_clear_handle_id(&signals->watches[i], g_source_remove);
}
