/* Preloaded into a GTK program, this gives its window a set size, and ends it once the first frame
 * is painted. It prints the peak memory, since the figure that wait4() gives includes the parent's.
 */
#include <dlfcn.h>
#include <gtk/gtk.h>
#include <stdio.h>

static void finish(void)
{
    g_autofree char *status = NULL;
    if (g_file_get_contents("/proc/self/status", &status, NULL, NULL))
        fputs(strstr(status, "VmHWM:"), stdout);
    fflush(stdout);
    _exit(0);
}

void gtk_window_present(GtkWindow *window)
{
    void (*present)(GtkWindow *) = NULL;
    *(void **)&present = dlsym(RTLD_NEXT, "gtk_window_present");
    gtk_window_set_default_size(window, 1366, 768);
    present(window);
    g_signal_connect_after(gtk_widget_get_frame_clock(GTK_WIDGET(window)), "after-paint", finish,
                           NULL);
}
