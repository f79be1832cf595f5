/* A real job writes keyed records of 80 bytes, and then chains to each. */
#include "bench/child.h"
#include "bench/figures.h"

#include <glib/gstdio.h>

#define RUNS 5
#define BUDGET_RATIO 15
#define BUDGET_MEGABYTES 120

static void remove_data_set(void)
{
    g_remove("STOCK.txt");
}

static Cost cost_of(guint records)
{
    const char *source = BENCH_FOLDER "/keyed.derpg";
    const char *const run[] = {DERPG,  "run",      source,        "--mount",
                               "D1=.", "--report", "/dev/stdout", NULL};
    g_autofree char *count = g_strdup_printf("%09u\n", records);
    g_autofree char *expected = g_strdup_printf("\"FOUND\" : \"%u\"", records);
    child_write("COUNT.txt", count);
    return child_median(run, expected, RUNS, remove_data_set);
}

int main(void)
{
    child_enter_folder();
    Cost few = cost_of(50000);
    Cost many = cost_of(500000);
    bench_report("Writing and chaining to 50,000 keyed records", few.milliseconds, "ms", NO_BUDGET);
    bench_report("  and 500,000", many.milliseconds, "ms", NO_BUDGET);
    gboolean within =
        bench_report("    times as long", many.milliseconds / few.milliseconds, "x", BUDGET_RATIO);
    within &= bench_report("    peak memory", many.megabytes, "MB", BUDGET_MEGABYTES);
    return !within;
}
