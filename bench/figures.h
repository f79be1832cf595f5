/* What the benchmarks share: a clock, and one way to print a figure against its budget. */
#pragma once

#include <glib.h>

/* The processor time that this thread has used, in milliseconds. Other work on the computer
 * disturbs it far less than it does the time of day. */
double bench_milliseconds(void);

/* `share` runs from 0 for the least of the samples (double) to 1 for the greatest. It sorts them.
 */
double bench_quantile(GArray *samples, double share);

#define NO_BUDGET 0.0

/* Prints one line. Fails if the figure is over its budget. */
gboolean bench_report(const char *name, double figure, const char *unit, double budget);
