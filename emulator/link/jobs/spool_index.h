/* The spool's index as a file. spool.h declares the reading of it. */
#pragma once

#include "emulator/link/jobs/spool.h"

/* Adds a waiting job with the next number. */
SpoolJob *spool_index_add(SpoolIndex *index, const char *name);

/* Replaces the file atomically. */
gboolean spool_write(const char *spool, const SpoolIndex *index, GError **error);
