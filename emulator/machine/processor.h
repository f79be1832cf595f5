/* The main processor, and the services that it calls on. */
#pragma once

#include "emulator/machine/state.h"

/* Runs the next instruction, unless it has to wait. */
void processor_step(Machine *m);

void serve(Machine *m, guint service, guint parameter);
