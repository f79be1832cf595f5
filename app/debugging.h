/* A run under the debugger, for both programs. */
#pragma once

#include "app/project.h"
#include "emulator/debug/debugger.h"

/* A debugger on a run that has not advanced, which follows it from job to job. It fills in the
 * owner's `chain` itself. Free the debugger before the run, and never call run_advance(). */
Debugger *run_debug(Run *run, const DebugOwner *owner);
