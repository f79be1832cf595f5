#include "emulator/link/jobs/printout.h"

#include "emulator/link/jobs/separator.h"

#include <string.h>

struct Printout {
    GPtrArray *pages; /* each of lines, which it owns */
    GPtrArray *parts; /* each of some of a page's lines */
};

/* A carriage return prints the next characters over the last; they show where those were blank. */
static char *read_line(const char *at, const char *end)
{
    gboolean is_utf8 = g_utf8_validate_len(at, end - at, NULL); /* else Latin-1 */
    g_autoptr(GArray) cells = g_array_new(TRUE, FALSE, sizeof(gunichar));
    for (guint column = 0; at < end; at = is_utf8 ? g_utf8_next_char(at) : at + 1) {
        gunichar character = is_utf8 ? g_utf8_get_char(at) : (guint8)*at;
        if (character == '\r') {
            column = 0;
            continue;
        }
        if (g_unichar_iscntrl(character))
            character = ' ';
        if (column == cells->len)
            g_array_append_val(cells, character);
        else if (g_array_index(cells, gunichar, column) == ' ')
            g_array_index(cells, gunichar, column) = character;
        column++;
    }
    return g_strchomp(g_ucs4_to_utf8((gunichar *)cells->data, cells->len, NULL, NULL, NULL));
}

static const char *find_or_end(const char *at, const char *end, char wanted)
{
    const char *found = memchr(at, wanted, end - at);
    return found != NULL ? found : end;
}

static GPtrArray *read_page(const char *at, const char *end)
{
    GPtrArray *lines = g_ptr_array_new_with_free_func(g_free);
    for (const char *stop; at < end; at = stop + 1) {
        stop = find_or_end(at, end, '\n');
        g_ptr_array_add(lines, read_line(at, stop));
    }
    while (lines->len > 0 && *(char *)lines->pdata[lines->len - 1] == '\0')
        g_ptr_array_set_size(lines, lines->len - 1);
    return lines;
}

/* A separator page draws each big letter with that letter, and leaves blanks between two. */
static gboolean is_block_letters(const char *line)
{
    for (; line[0] != '\0' && line[1] != '\0'; line++) {
        if (line[0] != ' ' && line[1] != ' ' && line[0] != line[1])
            return FALSE;
    }
    return TRUE;
}

static void add_part(Printout *printout, const GPtrArray *page)
{
    g_autoptr(GPtrArray) part = g_ptr_array_new();
    gboolean has_text = FALSE;
    for (guint i = 0; i < page->len; i++) {
        char *line = page->pdata[i];
        Separator separator;
        if (separator_read(line, strlen(line), &separator))
            continue;
        g_ptr_array_add(part, line);
        has_text |= !is_block_letters(line);
    }
    if (has_text || part->len == page->len)
        g_ptr_array_add(printout->parts, g_steal_pointer(&part));
}

Printout *printout_new(GBytes *output)
{
    Printout *printout = g_new(Printout, 1);
    printout->pages = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    printout->parts = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    gsize size;
    const char *bytes = g_bytes_get_data(output, &size);
    for (gsize at = 0; at < size;) {
        const char *stop = find_or_end(bytes + at, bytes + size, '\f');
        g_autoptr(GPtrArray) page = read_page(bytes + at, stop);
        at = stop - bytes + 1;
        if (page->len > 0) {
            add_part(printout, page);
            g_ptr_array_add(printout->pages, g_steal_pointer(&page));
        }
    }
    return printout;
}

void printout_free(Printout *printout)
{
    g_ptr_array_unref(printout->parts);
    g_ptr_array_unref(printout->pages);
    g_free(printout);
}

guint printout_part_count(const Printout *printout)
{
    return printout->parts->len;
}

const GPtrArray *printout_part(const Printout *printout, guint part)
{
    g_assert(part >= 1 && part <= printout->parts->len);
    return printout->parts->pdata[part - 1];
}

static char *join(const GPtrArray *pages, const Excerpt *excerpt)
{
    GString *text = g_string_new(NULL);
    guint room = excerpt->most_lines > 0 ? excerpt->most_lines : G_MAXUINT;
    guint last = excerpt->is_one_part ? MIN(excerpt->part, pages->len) : pages->len;
    for (guint number = excerpt->part; number <= last && room > 0; number++) {
        const GPtrArray *lines = pages->pdata[number - 1];
        if (excerpt->has_headings && pages->len > 1)
            g_string_append_printf(text, "──── Part %u of %u ────\n", number, pages->len);
        else if (text->len > 0)
            g_string_append_c(text, '\f');
        for (guint i = number == excerpt->part ? excerpt->skip : 0; i < lines->len && room > 0;
             i++, room--)
            g_string_append_c(g_string_append(text, lines->pdata[i]), '\n');
    }
    return g_string_free(text, FALSE);
}

char *printout_excerpt(const Printout *printout, const Excerpt *excerpt)
{
    return join(printout->parts, excerpt);
}

char *printout_paper(const Printout *printout)
{
    return join(printout->pages, &(Excerpt){.part = 1});
}
