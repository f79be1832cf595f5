/* The error for input whose content is wrong. */
#pragma once

#include <gio/gio.h>

/* Sets G_IO_ERROR_INVALID_DATA, and returns FALSE. */
gboolean fail_invalid(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* A message for people, as new text: the middle is left out of any line that quotes a great deal of
 * bad input. */
char *message_abridged(const char *message);
