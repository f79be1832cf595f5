/* Copies of unsaved work, which outlive a crash.
 *
 * Each process keeps its drafts in a folder of its own and holds a lock on it. A folder that nobody
 * holds was left by a process that died. */
#pragma once

#include <glib.h>

typedef struct {
    char *path;     /* of the file that was being edited */
    char *checksum; /* of that file when it was last read or written */
    char *text;
} Draft;

typedef struct Drafts Drafts;

/* Nothing is written until there is a draft to keep. */
Drafts *drafts_new(const char *root);

/* Any draft that has not been dropped stays, for the next start. */
void drafts_free(Drafts *drafts);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Drafts, drafts_free)

gboolean drafts_keep(Drafts *drafts, const Draft *draft, GError **error);
void drafts_drop(Drafts *drafts, const char *path);

/* Takes over the drafts of dead processes, and returns them as a new array of Draft. One that
 * cannot be read stays where it is, and `problem` names it. A second draft of one file waits for a
 * later start. */
GArray *drafts_adopt(Drafts *drafts, GError **problem);
