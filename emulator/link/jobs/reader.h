/* Submitting a job: its deck goes to the host's socket card reader. */
#pragma once

#include "emulator/link/jobs/deck.h"
#include "emulator/link/jobs/device.h"

/* Blocks until the host has read the last card. Gives the job's number in the spool, or 0. */
guint host_reader_submit(const HostDevice *reader, const Deck *deck, const char *spool,
                         GError **error);
