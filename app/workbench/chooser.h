/* The desktop's own dialog for picking a file or folder. */
#pragma once

#include <gtk/gtk.h>

/* Is called only if something was picked, and `owner` still exists. */
typedef void (*Chosen)(gpointer owner, const char *path);

/* `start` is a folder to start in or, for saving, the path to suggest; it may be NULL. */
void chooser_show(GtkWindow *parent, const char *title, GtkFileChooserAction action,
                  const char *start, Chosen chosen, gpointer owner);

/* To open a file that is no program, and so is not filtered by its name. */
void chooser_show_any_file(GtkWindow *parent, const char *title, const char *start, Chosen chosen,
                           gpointer owner);

/* A path for the user to read, with ~ for the home folder, as new text. */
char *path_for_display(const char *path);
