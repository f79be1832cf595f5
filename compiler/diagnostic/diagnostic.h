/* The diagnostic phase: turns the statements into the program, and checks what they mean. */
#pragma once

#include "compiler/context.h"

void diagnostic_phase(Context *context);
