/* The window's commands and their keys. One table binds them and lists them for the user. */
#pragma once

#include <gtk/gtk.h>

/* A Ctrl key acts only if the widget with the focus has no use for it, so a running job gets those
 * that the user has bound to its keys. Function keys act first, since GtkPaned would take F6. */
void commands_bind_keys(GtkWidget *window);

/* Adds the editor's own commands, in their sections. */
void commands_fill_edit_menu(GMenu *menu);

GtkWindow *commands_shortcuts_window_new(void);
