/* The options that say how a job starts, for every command that starts one. */
#pragma once

#include "app/cli/cli.h"

typedef struct {
    char *mode, *date, *limit;
    gboolean auto_mark;
} JobOptions;

/* Adds --mode, --date, --limit, --auto-mark and --mount. */
void job_options_add(JobOptions *options, Invocation *invocation);
void job_options_clear(JobOptions *options);

/* After cli_parse(): what the user gave, and the defaults for the rest. */
gboolean job_options_read(const JobOptions *options, MachineOptions *machine, GError **error);
