/* One calculation loop in GnuCOBOL, in derpg run, and in derpg debug with its history kept. */
#include "bench/child.h"
#include "bench/figures.h"

#define RUNS 5
#define TOTAL "6815297017.90"

int main(void)
{
    const char *cobol_source = BENCH_FOLDER "/invoice.cob";
    const char *source = BENCH_FOLDER "/invoice.derpg";
    const char *const build[] = {"cobc", "-x", "-O2", "-o", "invoice", cobol_source, NULL};
    const char *const cobol[] = {"./invoice", NULL};
    const char *const run[] = {DERPG, "run", source, "--report", "/dev/stdout", NULL};
    const char *const debug[] = {DERPG, "debug", source, "--commands", "commands", NULL};
    child_enter_folder();
    child_write("commands", "%RESUME\n%DISPLAY TOTAL\n");
    child_run(build, "", NULL);

    double peer = child_median(cobol, TOTAL, RUNS, NULL).milliseconds;
    double plain = child_median(run, TOTAL, RUNS, NULL).milliseconds;
    double debugged = child_median(debug, TOTAL, RUNS, NULL).milliseconds;
    bench_report("The invoice loop in GnuCOBOL", peer, "ms", NO_BUDGET);
    gboolean within = bench_report("  in derpg run", plain, "ms", peer / 2);
    bench_report("    times GnuCOBOL's speed", peer / plain, "x", NO_BUDGET);
    within &= bench_report("  in derpg debug, with history kept", debugged, "ms", peer);
    bench_report("    times GnuCOBOL's speed", peer / debugged, "x", NO_BUDGET);
    return !within;
}
