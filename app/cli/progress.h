/* A line on standard error that shows long work going on. It appears only on a terminal, and only
 * once nothing else has been written there for a second. */
#pragma once

#include <glib.h>

/* Start from all zeros. */
typedef struct {
    gint64 due;
    gboolean shown;
} Progress;

/* Call it as often as you like: it writes a few times a second at most. */
void progress_show(Progress *progress, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Call it before writing anything else, and when the work is done. */
void progress_hide(Progress *progress);

/* Counts the seconds of a call that says nothing until it returns. */
typedef struct Ticker Ticker;
Ticker *ticker_start(const char *work);
void ticker_stop(Ticker *ticker);
