/* Feeds a key script from a file or a stream. */
#include "app/cli/key_source.h"

#include "app/cli/cli.h"
#include "emulator/media/text.h"
#include "emulator/media/text_form.h"

#include <errno.h>
#include <fcntl.h>
#include <glib-unix.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define CHUNK 65536

static KeySource *new_source(KeyScript *script, int stream)
{
    KeySource *source = g_new(KeySource, 1);
    *source = (KeySource){script, stream};
    return source;
}

/* Such blanks cannot be seen, and after a key's name they are seldom meant. */
static void warn_of_last_blanks(const char *name, const char *text)
{
    for (Lines lines = lines_of(text, strlen(text)); lines_next(&lines);) {
        gsize length = lines_trimmed_length(&lines);
        if (length > 0 && length < lines.length && lines.text[0] != '#' &&
            lines.text[length - 1] == '>') {
            cli_say("%s:%u: the blanks at the end of this line are keyed too", name, lines.number);
            return;
        }
    }
}

static KeyScript *read_whole(int file, const char *name, const CodePage *codepage, GError **error)
{
    g_autoptr(GMappedFile) mapped = g_mapped_file_new_from_fd(file, FALSE, error);
    if (mapped == NULL)
        return NULL;
    g_autoptr(GBytes) bytes = g_mapped_file_get_bytes(mapped);
    g_autoptr(TextFile) text = text_file_decode(bytes, name, codepage, error);
    if (text == NULL)
        return NULL;
    warn_of_last_blanks(name, text_file_text(text));
    return key_script_from_text(name, text_file_text(text), error);
}

KeySource *key_source_open(const char *path, const CodePage *codepage, GError **error)
{
    if (path == NULL)
        return new_source(key_script_from_text("no keys", "", NULL), -1);
    gboolean is_standard = strcmp(path, "-") == 0;
    const char *name = is_standard ? "standard input" : path;
    int file = is_standard ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0) {
        cli_system_error(name, error);
        return NULL;
    }
    struct stat status = {0};
    fstat(file, &status);
    KeyScript *script = NULL;
    if (S_ISREG(status.st_mode)) {
        script = read_whole(file, name, codepage, error);
    } else if (S_ISDIR(status.st_mode)) {
        errno = EISDIR;
        cli_system_error(name, error);
    } else {
        return new_source(key_script_new(name), file);
    }
    close(file);
    return script != NULL ? new_source(script, -1) : NULL;
}

void key_source_free(KeySource *source)
{
    if (source->stream >= 0)
        close(source->stream);
    key_script_free(source->script);
    g_free(source);
}

static gboolean wake(G_GNUC_UNUSED int stream, G_GNUC_UNUSED GIOCondition condition,
                     G_GNUC_UNUSED gpointer data)
{
    return G_SOURCE_CONTINUE;
}

gboolean key_source_read(KeySource *source, gboolean wait, GError **error)
{
    if (wait) {
        guint watch = g_unix_fd_add(source->stream, G_IO_IN | G_IO_HUP | G_IO_ERR, wake, NULL);
        g_main_context_iteration(NULL, TRUE);
        g_source_remove(watch);
    }
    GPollFD ready = {.fd = source->stream, .events = G_IO_IN};
    if (g_poll(&ready, 1, 0) <= 0)
        return TRUE;
    char bytes[CHUNK];
    gssize length = read(source->stream, bytes, sizeof bytes);
    if (length < 0)
        return errno == EINTR || errno == EAGAIN ||
               cli_system_error(key_script_name(source->script), error);
    if (length == 0)
        key_script_close(source->script);
    else
        key_script_feed(source->script, bytes, length);
    return TRUE;
}
