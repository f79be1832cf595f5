/* Starts GTK, libadwaita and GtkSourceView, without the work that each would undo for the next. */
#pragma once

#include <gio/gio.h>

/* `start` is the startup method of the application's parent class. */
void toolkit_start(GApplication *application, void (*start)(GApplication *application));
