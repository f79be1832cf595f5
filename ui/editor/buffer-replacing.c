/* Stores whole lines and texts in a buffer. Only what differs is touched, so that marks, the cursor
 * and the colours stay where they are. */
#include "ui/editor/buffer.h"
#include "ui/editor/difference.h"

#include <string.h>

void derpg_buffer_replace_lines(DerpgBuffer *self, guint first, guint last, const char *text)
{
    GtkTextIter start = derpg_buffer_iter_at(self, first, 1);
    GtkTextIter end = derpg_buffer_iter_at(self, last, G_MAXINT);
    g_autofree char *old = gtk_text_iter_get_slice(&start, &end);
    if (g_str_equal(old, text))
        return;
    Difference same = difference_of(old, text);
    g_autofree char *middle = g_strndup(text + same.head, strlen(text) - same.head - same.tail);
    gtk_text_iter_forward_chars(&start, (int)g_utf8_strlen(old, (gssize)same.head));
    gtk_text_iter_backward_chars(&end, (int)g_utf8_strlen(old + strlen(old) - same.tail, -1));
    derpg_buffer_begin_verbatim(self);
    gtk_text_buffer_delete(GTK_TEXT_BUFFER(self), &start, &end);
    gtk_text_buffer_insert(GTK_TEXT_BUFFER(self), &start, middle, -1);
    derpg_buffer_end_verbatim(self);
}

void derpg_buffer_replace_line(DerpgBuffer *self, guint line, const char *text)
{
    derpg_buffer_replace_lines(self, line, line, text);
}

void derpg_buffer_replace_shown_text(DerpgBuffer *self, const char *text)
{
    const Lines *lines = derpg_buffer_get_lines(self);
    g_autoptr(Lines) wanted = lines_new();
    lines_splice(wanted, 1, 1, text);
    if (lines_count(wanted) != lines_count(lines)) {
        derpg_buffer_replace_lines(self, 1, lines_count(lines), text);
        return;
    }
    derpg_buffer_begin_verbatim(self);
    for (guint line = 1; line <= lines_count(wanted); line++)
        if (!g_str_equal(lines_text(wanted, line), lines_text(lines, line)))
            derpg_buffer_replace_line(self, line, lines_text(wanted, line));
    derpg_buffer_end_verbatim(self);
}

void derpg_buffer_insert_line(DerpgBuffer *self, guint line, const char *text)
{
    const Lines *lines = derpg_buffer_get_lines(self);
    guint count = lines_count(lines);
    guint beside = MIN(line, count);
    const char *old = lines_text(lines, beside);
    g_autofree char *both = line > count && *old != '\0' ? g_strconcat(old, "\n", text, NULL)
                                                         : g_strconcat(text, "\n", old, NULL);
    derpg_buffer_replace_line(self, beside, both);
}
