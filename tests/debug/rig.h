/* A job under a debugger, and all that the debugger has said. */
#pragma once

#include "emulator/debug/debugger.h"
#include "tests/machine/job.h"

typedef struct {
    TestJob *job;
    Debugger *debugger;
    GString *said;
} Rig;

/* Takes the job, and starts it. */
Rig *rig_new(TestJob *job);
void rig_free(Rig *rig);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rig, rig_free)

/* Each advances the debugger for as long as it is busy. */
DebugState rig_settle(Rig *rig);
DebugState rig_type(Rig *rig, const char *script);
void rig_go_to(Rig *rig, guint64 moment);

/* The command must be taken without a mistake. */
DebugState rig_do(Rig *rig, const char *line);

/* Gives the line at which it stands afterwards. */
guint rig_go(Rig *rig, Go how);

void assert_shown(Rig *rig, const char *reference, const char *expected);
