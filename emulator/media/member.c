/* Matches edited lines with the original ones in one pass, to give each its prefix back. */
#include "emulator/media/member.h"

#include "emulator/media/text_form.h"

#include <string.h>

#define SEQUENCE_DIGITS 6
#define LAST_SEQUENCE 999999
#define NO_DATE "000000"

/* One version of the text, and how far the match has come in it. */
typedef struct {
    GPtrArray *lines;
    GHashTable *last; /* a line's text to its last index + 1 */
    guint next;
} Version;

gboolean member_has_prefixes(GBytes *text)
{
    guint found = 0;
    for (Lines lines = lines_of_bytes(text); lines_next(&lines);) {
        if (lines.length == 0)
            continue;
        for (guint i = 0; i < MEMBER_PREFIX; i++)
            if (i >= lines.length || !g_ascii_isdigit(lines.text[i]))
                return FALSE;
        found++;
    }
    return found > 0;
}

/* Each line is kept as its prefix, or as blanks in place of one, and then its text. */
static Version version_of(Lines lines, gboolean has_prefixes)
{
    Version version = {g_ptr_array_new_with_free_func(g_free),
                       g_hash_table_new(g_str_hash, g_str_equal), 0};
    while (lines_next(&lines)) {
        int room = has_prefixes && lines.length ? 0 : MEMBER_PREFIX;
        char *line = g_strdup_printf("%*s%.*s", room, "", (int)lines.length, lines.text);
        line[room + lines_trimmed_length(&lines)] = '\0';
        g_ptr_array_add(version.lines, line);
        g_hash_table_insert(version.last, line + MEMBER_PREFIX, GUINT_TO_POINTER(lines.number));
    }
    return version;
}

static void version_clear(Version *version)
{
    g_hash_table_unref(version->last);
    g_ptr_array_unref(version->lines);
}

static const char *next_text(const Version *version)
{
    return (const char *)version->lines->pdata[version->next] + MEMBER_PREFIX;
}

static gboolean is_ahead(const Version *version, const char *text)
{
    return GPOINTER_TO_UINT(g_hash_table_lookup(version->last, text)) > version->next;
}

/* The original of the next edited line, or NULL if that is new. */
static const char *take_original(Version *old, const Version *edited)
{
    const char *text = next_text(edited);
    for (; old->next < old->lines->len; old->next++) {
        gboolean same = g_str_equal(next_text(old), text);
        if (!same && is_ahead(edited, next_text(old)))
            return NULL;
        if (same || !is_ahead(old, text))
            return old->lines->pdata[old->next++];
    }
    return NULL;
}

static guint sequence_of(const char *line)
{
    char digits[SEQUENCE_DIGITS + 1];
    g_strlcpy(digits, line, sizeof digits);
    return g_ascii_strtoull(digits, NULL, 10);
}

char *member_add_prefixes(GBytes *original, const char *text)
{
    Version old = version_of(lines_of_bytes(original), TRUE);
    Version edited = version_of(lines_of(text, strlen(text)), FALSE);
    GString *out = g_string_new(NULL);
    guint sequence = 0;
    for (; edited.next < edited.lines->len; edited.next++) {
        const char *line = take_original(&old, &edited);
        gboolean known = line && *line != ' ';
        guint own = known ? sequence_of(line) : 0;
        sequence = own > sequence ? own : MIN(sequence + 1, LAST_SEQUENCE);
        g_string_append_printf(out, "%06u%.6s%s\n", sequence,
                               known ? line + SEQUENCE_DIGITS : NO_DATE, next_text(&edited));
    }
    if (out->len && !g_str_has_suffix(text, "\n"))
        g_string_truncate(out, out->len - 1);
    version_clear(&old);
    version_clear(&edited);
    return g_string_free(out, FALSE);
}
