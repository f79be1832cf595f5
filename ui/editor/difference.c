/* Compares two texts from both ends. */
#include "ui/editor/difference.h"

#include <string.h>

static gboolean is_continuation_byte(char byte)
{
    return ((guchar)byte & 0xC0) == 0x80;
}

static gsize common_start(const char *a, const char *b)
{
    const char *longer = strlen(a) > strlen(b) ? a : b;
    const char *shorter = longer == a ? b : a;
    gsize extra = strlen(longer) - strlen(shorter);
    if (extra > 0 && longer[extra - 1] == '\n' && g_str_equal(longer + extra, shorter))
        return 0;
    gsize same = 0;
    while (a[same] != '\0' && a[same] == b[same])
        same++;
    while (is_continuation_byte(a[same]))
        same--;
    return same;
}

static gsize common_end(const char *a, const char *b)
{
    gsize a_length = strlen(a);
    gsize b_length = strlen(b);
    gsize same = 0;
    while (same < MIN(a_length, b_length) && a[a_length - same - 1] == b[b_length - same - 1])
        same++;
    while (is_continuation_byte(a[a_length - same]))
        same--;
    return same;
}

Difference difference_of(const char *a, const char *b)
{
    gsize head = common_start(a, b);
    return (Difference){head, common_end(a + head, b + head)};
}
