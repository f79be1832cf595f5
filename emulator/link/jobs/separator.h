/* JES2's separator pages, and the cutting of a printer's output into jobs at them. */
#pragma once

#include <glib.h>

typedef struct {
    char name[9];
    guint number; /* JES2's */
    char output_class;
    gboolean is_end; /* else START or CONT */
} Separator;

/* Whether the line, which need not end in a zero, is a separator line. */
gboolean separator_read(const char *line, gsize length, Separator *separator);

/* A stretch of output that belongs to one job. */
typedef struct {
    const char *bytes;
    gsize length;
    gboolean has_start, has_end;
    Separator separator; /* if it has either */
} Stretch;

/* A job runs from the top of the page with its START line to the foot of that with its END line.
 * The stretches point into `bytes`, and cover them all. */
GArray *separator_split(const char *bytes, gsize length);
