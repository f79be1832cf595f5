/* Hearing of changes to a file, or to the files of a folder. */
#pragma once

#include <gio/gio.h>

/* Calls `stirred` with `owner`, an object, as its first argument. NULL if it cannot be watched. */
GFileMonitor *path_watch(const char *path, GCallback stirred, gpointer owner);

/* Stops and clears the monitor, if there is one. */
void path_unwatch(GFileMonitor **monitor);
