/* A machine's past: snapshots to start from, and the log of what was done to it from outside.
 * Any moment is the snapshot before it, run on. */
#pragma once

#include "emulator/debug/debugger.h"
#include "emulator/debug/statements.h"

typedef struct History History;

/* One moment, with the run counts that it had. */
typedef struct Checkpoint Checkpoint;

/* Attaches the probe to a machine that has not run. All four must outlive the history. */
History *history_new(Machine *machine, Drives *drives, Probe *probe, const Statements *statements);

/* Does not touch the machine, which may be gone. */
void history_free(History *history);

guint64 history_present(const History *history);
gboolean history_is_past(const History *history);
const GArray *history_marks(const History *history);
gsize history_size(const History *history);

/* How many statements have been started by now. */
guint64 history_statements(const History *history);

/* Runs on from now, past any stop at the first instruction: for a short while, and at most to the
 * moment `until`. */
MachineStatus history_run(History *history, guint64 until);

/* Does again what was done from outside at this moment. A run that arrives at a moment leaves that
 * undone, so that a subcommand meets what it met the first time. TRUE if there was anything. */
gboolean history_catch_up(History *history);

/* Each restores the latest snapshot that is not after a moment, or a count of statements. */
void history_rewind(History *history, guint64 moment);
void history_rewind_to_statement(History *history, guint64 statements);

/* Rewinds only if that is a shorter way to the moment than running on. */
void history_approach(History *history, guint64 moment);

void history_go_to_present(History *history);

Checkpoint *history_remember(const History *history);
void history_return(History *history, const Checkpoint *checkpoint);
void checkpoint_free(Checkpoint *checkpoint);

/* Whether this very patch is what was done next, the first time. */
gboolean history_expects(const History *history, guint address, GBytes *bytes);

/* The patch must be expected, or now must be the present. */
void history_patch(History *history, guint address, GBytes *bytes);

/* Halts the job at the present. */
void history_halt(History *history);

/* Makes now the present. It does so even if a file cannot be taken back, which is the error. */
gboolean history_forget_future(History *history, gboolean keeps_keys, GError **error);
