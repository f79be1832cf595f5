#include "app/workbench/watch.h"

#include "emulator/media/files.h"

GFileMonitor *path_watch(const char *path, GCallback stirred, gpointer owner)
{
    g_autofree char *real = file_real_path(path);
    g_autoptr(GFile) file = g_file_new_for_path(real);
    GFileMonitor *monitor = g_file_monitor(file, G_FILE_MONITOR_NONE, NULL, NULL);
    if (monitor)
        g_signal_connect_object(monitor, "changed", stirred, owner, G_CONNECT_SWAPPED);
    return monitor;
}

void path_unwatch(GFileMonitor **monitor)
{
    if (*monitor)
        g_file_monitor_cancel(*monitor);
    g_clear_object(monitor);
}
