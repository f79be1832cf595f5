/* Where an export goes, a piece at a time. */
#pragma once

#include <glib.h>

typedef struct Outlet Outlet;

/* NULL is standard output. A device, a pipe or a link is written in place. Any other file keeps its
 * old content unless the outlet is finished. */
Outlet *outlet_new(const char *path, GError **error);
void outlet_free(Outlet *outlet);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Outlet, outlet_free)

/* Writes the text, and empties it. */
gboolean outlet_write(Outlet *outlet, GString *text, GError **error);
gboolean outlet_finish(Outlet *outlet, GError **error);
