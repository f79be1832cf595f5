/* The host's files: whole reads within a limit, atomic replacement, and errors that name them. */
#pragma once

#include "emulator/media/dataset.h"

#define MEGABYTE ((gsize)1024 * 1024)

/* Sets a MEDIA_ERROR and returns FALSE. */
gboolean media_fail(GError **error, MediaError code, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* The same from errno: "PATH: cannot VERB it: reason". */
gboolean media_fail_errno(GError **error, const char *path, const char *verb);

gboolean file_fail_too_large(GError **error, const char *name, gsize limit);

GBytes *file_read(const char *path, gsize limit, GError **error);

/* Writes all the bytes, or returns FALSE with errno set. */
gboolean file_write_at(int fd, const void *bytes, gsize length, goffset offset);

/* Makes the file's entry in its folder survive a power failure. */
void file_sync_entry(const char *path);

/* Fails as write protected if the file exists and is read-only. */
gboolean file_check_writable(const char *path, GError **error);

/* The path with its links followed, or just made absolute if there is no such file. */
char *file_real_path(const char *path);

/* New content for a file, which takes the old content's place all at once or not at all. GIO's
 * replacement will not do: it writes in place when the file has a link or the folder is full. The
 * caller holds a lock, so the temporary name is fixed, and a crash leaves at most one. */
typedef struct Replacement Replacement;

Replacement *replacement_new(const char *path, GError **error);
gboolean replacement_write(Replacement *replacement, const void *bytes, gsize length,
                           GError **error);
gboolean replacement_commit(Replacement *replacement, GError **error);

/* Abandons it, unless it was committed. */
void replacement_free(Replacement *replacement);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Replacement, replacement_free)

gboolean file_replace(const char *path, GBytes *bytes, GError **error);
