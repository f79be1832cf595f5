/* A job's output as parts and lines. The printer does not say where a data set starts, but each
 * starts a page; so a part is a page. Blank pages and separator pages are not parts. */
#pragma once

#include <glib.h>

typedef struct Printout Printout;

Printout *printout_new(GBytes *output);
void printout_free(Printout *printout);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Printout, printout_free)

guint printout_part_count(const Printout *printout);

/* The lines of a part, from 1. They are UTF-8 without control characters. */
const GPtrArray *printout_part(const Printout *printout, guint part);

typedef struct {
    guint part;       /* the first, from 1 */
    guint skip;       /* its lines to leave out */
    guint most_lines; /* or 0 for no limit */
    gboolean is_one_part;
    gboolean has_headings; /* a line that names each part; else a form feed between two */
} Excerpt;

/* As new text. */
char *printout_excerpt(const Printout *printout, const Excerpt *excerpt);

/* All of the output, with its separator pages and a form feed between pages, as new text. */
char *printout_paper(const Printout *printout);
