#include "emulator/link/jobs/separator.h"

#include <stdlib.h>
#include <string.h>

/* ****A  START  JOB   64  PAYROLL ..., or with the number written JOB00064. */
#define SEPARATOR_PATTERN \
    "^[\\r ]*\\*{4}([A-Z0-9]) +(START|CONT|END) +(?:JOB|STC|TSU) *(\\d{1,7}) +([!-~]{1,8})"

gboolean separator_read(const char *line, gsize length, Separator *separator)
{
    if (memmem(line, MIN(length, 8), "****", 4) == NULL)
        return FALSE;
    g_autoptr(GRegex) regex = g_regex_new(SEPARATOR_PATTERN, G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    if (!g_regex_match_full(regex, line, length, 0, 0, &match, NULL))
        return FALSE;
    g_auto(GStrv) groups = g_match_info_fetch_all(match);
    separator->output_class = groups[1][0];
    separator->is_end = g_str_equal(groups[2], "END");
    separator->number = strtoul(groups[3], NULL, 10);
    g_strlcpy(separator->name, groups[4], sizeof separator->name);
    return TRUE;
}

static gboolean begins_another(const Stretch *stretch, const Separator *separator)
{
    if (!stretch->has_start && !stretch->has_end)
        return !separator->is_end;
    return separator->number != stretch->separator.number ||
           !g_str_equal(separator->name, stretch->separator.name) ||
           (stretch->has_end && !separator->is_end);
}

/* Ends the stretch at `at`, and starts the next there. */
static void cut(GArray *stretches, Stretch *stretch, const char *at)
{
    stretch->length = at - stretch->bytes;
    if (stretch->length > 0)
        g_array_append_val(stretches, *stretch);
    *stretch = (Stretch){.bytes = at};
}

GArray *separator_split(const char *bytes, gsize length)
{
    GArray *stretches = g_array_new(FALSE, FALSE, sizeof(Stretch));
    Stretch stretch = {.bytes = bytes};
    const char *end = bytes + length;
    const char *top = bytes; /* of the page, or NULL once the page has a separator line */
    for (const char *line = bytes, *next; line < end; line = next) {
        const char *stop = line;
        while (stop < end && *stop != '\n' && *stop != '\f')
            stop++;
        next = stop < end ? stop + 1 : end;
        Separator separator;
        if (separator_read(line, stop - line, &separator)) {
            if (begins_another(&stretch, &separator))
                cut(stretches, &stretch, top != NULL ? top : line);
            stretch.separator = separator;
            *(separator.is_end ? &stretch.has_end : &stretch.has_start) = TRUE;
            top = NULL;
        }
        if (stop < end && *stop == '\f') {
            top = next;
            if (stretch.has_end)
                cut(stretches, &stretch, next);
        }
    }
    cut(stretches, &stretch, end);
    return stretches;
}
