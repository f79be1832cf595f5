/* The benchmarks' clock and report. */
#include "bench/figures.h"

#include <time.h>

double bench_milliseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

static int compare_samples(gconstpointer a, gconstpointer b)
{
    double difference = *(const double *)a - *(const double *)b;
    return (difference > 0) - (difference < 0);
}

double bench_quantile(GArray *samples, double share)
{
    g_array_sort(samples, compare_samples);
    return g_array_index(samples, double, (guint)(share * (samples->len - 1)));
}

gboolean bench_report(const char *name, double figure, const char *unit, double budget)
{
    gboolean within = budget == NO_BUDGET || figure <= budget;
    g_print("%-64s %9.2f %-3s", name, figure, unit);
    if (budget != NO_BUDGET)
        g_print(" budget %.4g %s: %s", budget, unit, within ? "ok" : "OVER");
    g_print("\n");
    return within;
}
