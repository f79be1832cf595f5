/* Each of our parsers as a function of some bytes, for libFuzzer and for replaying its finds. */
#pragma once

#include <glib.h>

typedef void FuzzTarget(GBytes *input);

/* Moves to a temporary folder, in which the targets keep their files. */
void fuzz_start(void);

/* NULL if there is no such target. */
FuzzTarget *fuzz_target(const char *name);

/* Runs a target, and empties the folder. */
void fuzz_run(FuzzTarget *target, const guint8 *bytes, gsize length);
