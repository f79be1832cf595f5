#include "emulator/arch/fail.h"

#include <string.h>

#define KEPT 500 /* bytes at each end of a long line */

gboolean fail_invalid(GError **error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_propagate_error(error,
                      g_error_new_valist(G_IO_ERROR, G_IO_ERROR_INVALID_DATA, format, arguments));
    va_end(arguments);
    return FALSE;
}

static const char *character_start(const char *byte)
{
    for (int i = 0; i < 3 && (*byte & 0xC0) == 0x80; i++)
        byte--;
    return byte;
}

char *message_abridged(const char *message)
{
    GString *text = g_string_new(NULL);
    for (const char *end; *message != '\0'; message = end) {
        end = message + strcspn(message, "\n");
        end += *end == '\n';
        if (end - message > 3 * KEPT) {
            g_string_append_len(text, message, character_start(message + KEPT) - message);
            g_string_append(text, " … ");
            message = character_start(end - KEPT);
        }
        g_string_append_len(text, message, end - message);
    }
    return g_string_free(text, FALSE);
}
