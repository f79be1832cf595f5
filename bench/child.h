/* Runs a real program in a temporary folder, and says what that cost. */
#pragma once

#include <glib.h>

typedef struct {
    double milliseconds; /* of processor time, the system's included */
    double megabytes;    /* resident, at the peak */
} Cost;

/* Makes a new folder the current one. It is removed at exit. */
void child_enter_folder(void);
void child_write(const char *name, const char *text);

/* Ends the benchmark unless the program succeeds and prints `expected`. `output` may be NULL. */
Cost child_run(const char *const *argv, const char *expected, char **output);

/* The same, but it is to print `expected` on standard error, and may exit with any status. */
Cost child_complain(const char *const *argv, const char *expected);

/* Each part of it is the median of that many runs. `prepare`, unless NULL, comes before each. */
Cost child_median(const char *const *argv, const char *expected, guint runs, void (*prepare)(void));
