/* Works on a copy, so that a refusal leaves nothing half done. */
#include "ui/editor/rewrite.h"

/* From the right, so that the columns still to be replaced stay where they are. Only in a
 * right-adjusted entry do they move, and `shift` follows them. */
static char *rewrite_line(const Lines *lines, const SourceSpan *spans, guint count,
                          const char *text, GError **error)
{
    guint number = spans->line;
    char *line = g_strdup(lines_text(lines, number));
    const FormEntry *shifted = NULL;
    int shift = 0;
    for (guint i = count; i-- > 0 && line != NULL;) {
        const FormEntry *entry = form_entry_at(lines_kind(lines, number), spans[i].column);
        if (entry != shifted)
            shift = 0;
        g_autofree char *before = line;
        line = line_replace(before, lines_in_data(lines, number), spans[i].column + shift,
                            spans[i].width, text, error);
        shifted = entry;
        if (entry != NULL && entry->alignment == ALIGN_RIGHT)
            shift += (int)spans[i].width - (int)g_utf8_strlen(text, -1);
    }
    if (line == NULL)
        g_prefix_error(error, "Line %u: ", number);
    return line;
}

char *rewrite_spans(const Lines *lines, const GArray *spans, const char *text, GError **error)
{
    g_autoptr(GString) result = g_string_new(NULL);
    guint next = 0;
    for (guint line = 1; line <= lines_count(lines); line++) {
        guint first = next;
        while (next < spans->len && g_array_index(spans, SourceSpan, next).line == line)
            next++;
        g_autofree char *rewritten =
            next == first ? g_strdup(lines_text(lines, line))
                          : rewrite_line(lines, &g_array_index(spans, SourceSpan, first),
                                         next - first, text, error);
        if (rewritten == NULL)
            return NULL;
        g_string_append_printf(result, "%s%s", line > 1 ? "\n" : "", rewritten);
    }
    return g_string_free(g_steal_pointer(&result), FALSE);
}
