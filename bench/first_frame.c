/* Preloaded into a GTK program, this ends it once the first frame is painted. It prints the time,
 * the window's size and the peak memory, since the figure that wait4() gives includes the parent's.
 */
#include <dlfcn.h>
#include <gtk/gtk.h>
#include <stdio.h>

static void finish(GdkFrameClock *clock G_GNUC_UNUSED, GdkSurface *surface)
{
    g_autofree char *status = NULL;
    printf("Painted: %" G_GINT64_FORMAT "\n", g_get_monotonic_time());
    printf("Size: %dx%d\n", gdk_surface_get_width(surface), gdk_surface_get_height(surface));
    if (g_file_get_contents("/proc/self/status", &status, NULL, NULL))
        fputs(strstr(status, "VmHWM:"), stdout);
    fflush(stdout);
    _exit(0);
}

void gtk_window_present(GtkWindow *window)
{
    void (*present)(GtkWindow *) = NULL;
    *(void **)&present = dlsym(RTLD_NEXT, "gtk_window_present");
    present(window);
    GdkSurface *surface = gtk_native_get_surface(GTK_NATIVE(window));
    g_signal_connect_after(gdk_surface_get_frame_clock(surface), "after-paint", G_CALLBACK(finish),
                           surface);
}
