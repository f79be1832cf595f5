/* Writing what the user asks to have saved, other than a source: a listing, a printout, a dump. */
#pragma once

#include <glib.h>

/* Replaces the file all at once, unless it is write protected. */
gboolean output_write_text(const char *path, const char *text, GError **error);
