/* The enter phase: checks the form of each line, and leaves the context its statements and data. */
#pragma once

#include "compiler/context.h"

/* `source` is `as_given` with its tabs expanded. FALSE if it is not DE/RPG at all. */
gboolean enter_phase(Context *context, const char *source, const char *as_given);
