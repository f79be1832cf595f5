/* The workbench's peer at start-up, a window that holds an empty GtkSourceView:
 * empty-window WIDTH HEIGHT */
#include <gtksourceview/gtksource.h>

static void activate(GtkApplication *application, char **size)
{
    GtkWindow *window = GTK_WINDOW(gtk_application_window_new(application));
    GtkWidget *scroller = gtk_scrolled_window_new();
    gtk_source_init();
    gtk_scrolled_window_set_child(GTK_SCROLLED_WINDOW(scroller), gtk_source_view_new());
    gtk_window_set_child(window, scroller);
    gtk_window_set_default_size(window, (int)g_ascii_strtoll(size[0], NULL, 10),
                                (int)g_ascii_strtoll(size[1], NULL, 10));
    gtk_window_present(window);
}

int main(int argc, char **argv)
{
    if (argc != 3)
        return EXIT_FAILURE;
    g_autoptr(GtkApplication) application =
        gtk_application_new("org.derpg.EmptyWindow", G_APPLICATION_DEFAULT_FLAGS);
    g_signal_connect(application, "activate", G_CALLBACK(activate), argv + 1);
    return g_application_run(G_APPLICATION(application), 0, NULL);
}
