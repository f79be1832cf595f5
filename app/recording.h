/* Keeps a run as a recorded test. */
#pragma once

#include "app/project.h"

typedef struct Recording Recording;

/* Notes the options, and the data sets as they are now: call it before the run first advances. */
Recording *recording_start(const Run *run, const MachineOptions *options, GError **error);
void recording_free(Recording *recording);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Recording, recording_free)

/* Fails unless the folder is empty or does not exist yet. */
gboolean recording_check_folder(const char *folder, GError **error);

/* Writes a test that stands alone: the jobs' source, their data sets as they were at the start, and
 * the keys taken so far, with a <Screen> before each Enter. Replaying it gives the transcript. */
gboolean recording_save(const Recording *recording, const Run *run, const char *folder,
                        GError **error);
