#include "emulator/arch/texts.h"

#include <string.h>

void copy_text(char *to, gsize size, const char *text)
{
    const char *valid_end = NULL;
    g_strlcpy(to, text, size);
    g_utf8_validate(to, -1, &valid_end);
    to[valid_end - to] = '\0';
}

int compare_strings(gconstpointer a, gconstpointer b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

gboolean is_numbered(const char *text, const char *prefix, guint count, guint *number)
{
    guint64 parsed = 0;
    if (!g_str_has_prefix(text, prefix) ||
        !g_ascii_string_to_unsigned(text + strlen(prefix), 10, 0, count - 1, &parsed, NULL))
        return FALSE;
    *number = parsed;
    return TRUE;
}

void append_hex(GString *text, const guint8 *bytes, gsize length)
{
    for (gsize i = 0; i < length; i++)
        g_string_append_printf(text, "%02X", bytes[i]);
}

char *hex_literal(const guint8 *bytes, gsize length)
{
    GString *text = g_string_new("X'");
    append_hex(text, bytes, length);
    return g_string_free(g_string_append_c(text, '\''), FALSE);
}

int hex_pair(const char *text)
{
    if (!g_ascii_isxdigit(text[0]) || !g_ascii_isxdigit(text[1]))
        return -1;
    return g_ascii_xdigit_value(text[0]) * 16 + g_ascii_xdigit_value(text[1]);
}
