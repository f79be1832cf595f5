/* The real workbench from exec to its first frame, beside an empty GtkSourceView window. */
#include "bench/child.h"
#include "bench/figures.h"
#include "tests/workbench/harness.h"

#define ROUNDS 15
#define BUDGET_RATIO 1.5
#define PEAK "VmHWM:"

typedef struct {
    const char *name;
    const char *argv[3];
    GArray *times, *sizes;
} Subject;

static void sample(Subject *subject)
{
    g_autofree char *output = NULL;
    Cost cost = child_run(subject->argv, PEAK, &output);
    cost.megabytes = g_ascii_strtod(strstr(output, PEAK) + strlen(PEAK), NULL) / 1024;
    g_array_append_val(subject->times, cost.milliseconds);
    g_array_append_val(subject->sizes, cost.megabytes);
}

static gboolean report(const Subject *subject, const Subject *peer)
{
    double time = bench_quantile(subject->times, 0.5);
    double size = bench_quantile(subject->sizes, 0.5);
    bench_report(subject->name, time, "ms", NO_BUDGET);
    bench_report("  peak memory", size, "MB", NO_BUDGET);
    if (subject == peer)
        return TRUE;
    gboolean quick = bench_report("  times the empty window's time",
                                  time / bench_quantile(peer->times, 0.5), "x", BUDGET_RATIO);
    return bench_report("  times its memory", size / bench_quantile(peer->sizes, 0.5), "x",
                        BUDGET_RATIO) &&
           quick;
}

/* They take turns, so that a change in the computer's load falls on all alike. */
int main(void)
{
    Subject subjects[] = {
        {.name = "An empty GtkSourceView window, to its first frame", .argv = {EMPTY_WINDOW}},
        {.name = "The workbench", .argv = {WORKBENCH}},
        {.name = "The workbench, opening the order entry example",
         .argv = {WORKBENCH, BENCH_FOLDER "/../examples/orders/orders.derpg"}},
    };
    gboolean within = TRUE;
    harness_start();
    g_setenv("LD_PRELOAD", FIRST_FRAME, TRUE);
    for (guint i = 0; i < G_N_ELEMENTS(subjects); i++) {
        subjects[i].times = g_array_new(FALSE, FALSE, sizeof(double));
        subjects[i].sizes = g_array_new(FALSE, FALSE, sizeof(double));
    }
    for (guint round = 0; round < ROUNDS * G_N_ELEMENTS(subjects); round++)
        sample(&subjects[round % G_N_ELEMENTS(subjects)]);
    for (guint i = 0; i < G_N_ELEMENTS(subjects); i++)
        within &= report(&subjects[i], &subjects[0]);
    return !within;
}
