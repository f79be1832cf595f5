/* The workbench's peer at start-up: a window that holds an empty GtkSourceView. */
#include <gtksourceview/gtksource.h>

static void activate(GtkApplication *application)
{
    GtkWindow *window = GTK_WINDOW(gtk_application_window_new(application));
    GtkWidget *scroller = gtk_scrolled_window_new();
    gtk_source_init();
    gtk_scrolled_window_set_child(GTK_SCROLLED_WINDOW(scroller), gtk_source_view_new());
    gtk_window_set_child(window, scroller);
    gtk_window_present(window);
}

int main(void)
{
    g_autoptr(GtkApplication) application =
        gtk_application_new("org.derpg.EmptyWindow", G_APPLICATION_DEFAULT_FLAGS);
    g_signal_connect(application, "activate", G_CALLBACK(activate), NULL);
    return g_application_run(G_APPLICATION(application), 0, NULL);
}
