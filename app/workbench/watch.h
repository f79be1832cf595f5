/* Hearing of changes to a file, or to the files of a folder. */
#pragma once

#include <gtk/gtk.h>

/* Calls `stirred` with `owner`, an object, as its first argument. NULL if it cannot be watched. */
GFileMonitor *path_watch(const char *path, GCallback stirred, gpointer owner);

/* Stops and clears the monitor, if there is one. */
void path_unwatch(GFileMonitor **monitor);

/* Calls `refresh` whenever the widget comes on show, and while it is there, that many milliseconds
 * after each spell of changes begins. */
void path_watch_while_shown(const char *path, guint rest, GtkWidget *widget,
                            void (*refresh)(GtkWidget *widget));
