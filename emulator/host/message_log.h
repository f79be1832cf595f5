/* The host's journal as a file: a heading, and then an entry to a line, each after its checksum. */
#pragma once

#include <glib.h>

typedef struct MessageLog MessageLog;

/* Locks it against a second host. */
MessageLog *message_log_open(const char *path, GError **error);
void message_log_free(MessageLog *log);

/* Gives each entry's words to `take`, which returns FALSE if they make no sense. A last line that
 * was cut short is left out. */
typedef gboolean (*EntryTaker)(char **words, gpointer data);
gboolean message_log_replay(MessageLog *log, EntryTaker take, gpointer data, GError **error);

/* Moves the file to PATH.old, if there is one. */
gboolean message_log_set_aside(MessageLog *log, GError **error);

/* Replaces the file atomically with these entries. It must come before the first addition. */
gboolean message_log_rewrite(MessageLog *log, const GPtrArray *entries, GError **error);

/* Adds all of the entry or nothing. It then survives a kill, and after a sync a power failure. */
gboolean message_log_add(MessageLog *log, const char *entry, GError **error);
gboolean message_log_sync(MessageLog *log, GError **error);

/* Whether it has grown enough since it was last rewritten to be worth rewriting. */
gboolean message_log_is_bloated(const MessageLog *log);
