/* Sending a job's output to a print command. */
#pragma once

#include <gio/gio.h>

/* Blocks until the command ends; cancelling ends it. `command` is split into words as by a shell,
 * but none is run, and `text` goes to its standard input and nowhere else. */
gboolean route_to_command(const char *command, const char *text, GCancellable *cancellable,
                          GError **error);
