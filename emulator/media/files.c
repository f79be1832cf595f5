/* Reads and replaces the host's files with system calls, so that each failure can be told apart. */
#include "emulator/media/files.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define TEMPORARY_SUFFIX ".derpg-new"
#define READ_SIZE 65536

struct Replacement {
    char *path;
    char *temporary; /* NULL once it is committed */
    int fd;
    goffset size;
};

G_DEFINE_QUARK(derpg_media_error, media_error)

gboolean media_fail(GError **error, MediaError code, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_propagate_error(error, g_error_new_valist(MEDIA_ERROR, code, format, arguments));
    va_end(arguments);
    return FALSE;
}

static MediaError code_of_errno(int number)
{
    if (number == ENOENT)
        return MEDIA_ERROR_NOT_FOUND;
    if (number == ENOSPC || number == EDQUOT || number == EFBIG)
        return MEDIA_ERROR_FULL;
    if (number == EACCES || number == EPERM || number == EROFS)
        return MEDIA_ERROR_PROTECTED;
    return MEDIA_ERROR_UNUSABLE;
}

gboolean media_fail_errno(GError **error, const char *path, const char *verb)
{
    int number = errno;
    return media_fail(error, code_of_errno(number), "%s: cannot %s it: %s", path, verb,
                      g_strerror(number));
}

gboolean file_fail_too_large(GError **error, const char *name, gsize limit)
{
    return media_fail(error, MEDIA_ERROR_UNUSABLE, "%s: the file is over the limit of %zu MB", name,
                      limit / MEGABYTE);
}

static GBytes *read_to_end(int fd, const char *path, gsize limit, GError **error)
{
    struct stat status;
    gsize expected = fstat(fd, &status) == 0 && S_ISREG(status.st_mode) ? status.st_size : 0;
    g_autoptr(GByteArray) bytes = g_byte_array_sized_new(expected <= limit ? expected + 1 : 0);
    while (MAX(expected, bytes->len) <= limit) {
        guint8 block[READ_SIZE];
        gssize count = read(fd, block, sizeof block);
        if (count == 0)
            return g_byte_array_free_to_bytes(g_steal_pointer(&bytes));
        if (count > 0) {
            g_byte_array_append(bytes, block, count);
        } else if (errno != EINTR) {
            media_fail_errno(error, path, "read");
            return NULL;
        }
    }
    file_fail_too_large(error, path, limit);
    return NULL;
}

GBytes *file_read(const char *path, gsize limit, GError **error)
{
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0) {
        media_fail_errno(error, path, "read");
        return NULL;
    }
    GBytes *bytes = read_to_end(fd, path, limit, error);
    close(fd);
    return bytes;
}

gboolean file_write_at(int fd, const void *bytes, gsize length, goffset offset)
{
    for (gsize done = 0; done < length;) {
        gssize count = pwrite(fd, (const char *)bytes + done, length - done, offset + done);
        if (count < 0 && errno != EINTR)
            return FALSE;
        done += MAX(count, 0);
    }
    return TRUE;
}

/* Some file systems cannot sync a folder, and nothing better can be done on them. */
void file_sync_entry(const char *path)
{
    g_autofree char *folder = g_path_get_dirname(path);
    int fd = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (fd >= 0) {
        fsync(fd);
        close(fd);
    }
}

/* The mode is looked at too, so that a read-only file is safe even from the superuser. */
gboolean file_check_writable(const char *path, GError **error)
{
    struct stat status;
    if (stat(path, &status) != 0 || ((status.st_mode & 0222) && access(path, W_OK) == 0))
        return TRUE;
    return media_fail(error, MEDIA_ERROR_PROTECTED, "%s is write protected: the file is read-only",
                      path);
}

char *file_real_path(const char *path)
{
    char real[PATH_MAX];
    return realpath(path, real) ? g_strdup(real) : g_canonicalize_filename(path, NULL);
}

/* As far as we are allowed to: only the superuser can give a file away. */
static void copy_owner_and_mode(const char *path, int fd)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return;
    gboolean same_group =
        fchown(fd, status.st_uid, status.st_gid) == 0 || fchown(fd, -1, status.st_gid) == 0;
    fchmod(fd, status.st_mode & (same_group ? 0777 : 0707));
}

Replacement *replacement_new(const char *path, GError **error)
{
    g_autoptr(Replacement) replacement = g_new0(Replacement, 1);
    replacement->path = file_real_path(path);
    replacement->temporary = g_strconcat(replacement->path, TEMPORARY_SUFFIX, NULL);
    unlink(replacement->temporary);
    replacement->fd = open(replacement->temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (replacement->fd < 0) {
        media_fail_errno(error, path, "write");
        return NULL;
    }
    copy_owner_and_mode(replacement->path, replacement->fd);
    return g_steal_pointer(&replacement);
}

gboolean replacement_write(Replacement *replacement, const void *bytes, gsize length,
                           GError **error)
{
    if (!file_write_at(replacement->fd, bytes, length, replacement->size))
        return media_fail_errno(error, replacement->path, "write");
    replacement->size += (goffset)length;
    return TRUE;
}

gboolean replacement_commit(Replacement *replacement, GError **error)
{
    if (fsync(replacement->fd) != 0 || rename(replacement->temporary, replacement->path) != 0)
        return media_fail_errno(error, replacement->path, "write");
    g_clear_pointer(&replacement->temporary, g_free);
    file_sync_entry(replacement->path);
    return TRUE;
}

void replacement_free(Replacement *replacement)
{
    if (replacement->fd >= 0)
        close(replacement->fd);
    if (replacement->temporary)
        unlink(replacement->temporary);
    g_free(replacement->temporary);
    g_free(replacement->path);
    g_free(replacement);
}

gboolean file_replace(const char *path, GBytes *bytes, GError **error)
{
    g_autoptr(Replacement) replacement = replacement_new(path, error);
    return replacement &&
           replacement_write(replacement, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes),
                             error) &&
           replacement_commit(replacement, error);
}
