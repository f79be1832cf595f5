/* The enter phase: checks the form of each line, and leaves the context its statements and data. */
#pragma once

#include "compiler/context.h"

/* FALSE if the text is not DE/RPG at all. */
gboolean enter_phase(Context *context, const char *source);
