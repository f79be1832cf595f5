/* The language's help: a list of topics that can be searched, and the one that is picked. */
#pragma once

#include "compiler/forms/columns.h"

#include <adwaita.h>

#define DERPG_TYPE_HELP_WINDOW (derpg_help_window_get_type())
G_DECLARE_FINAL_TYPE(DerpgHelpWindow, derpg_help_window, DERPG, HELP_WINDOW, AdwWindow)

/* Picks the topic that help_topics_find() gives. */
void derpg_help_window_show_topic(DerpgHelpWindow *self, const char *word, LineKind kind);
