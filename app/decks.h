/* From files on disk to a card deck, for both programs. */
#pragma once

#include "app/project.h"
#include "emulator/link/jobs/deck.h"

/* The files' lines end to end, with the data sets that they include from the project's drives.
 * `notices` gets a line for each thing that the user should be told. */
Deck *deck_read(const Project *project, const char *const *paths, gboolean is_ebcdic,
                GString *notices, GError **error);
