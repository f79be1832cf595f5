/* The transcript of a recorded test: its sections, each added to the text in its turn. */
#pragma once

#include "app/playback.h"

void transcript_add_messages(GString *text, const Compilation *compilation);

/* The screens, operator errors, ending, chosen fields, indicators and pages of a playback that is
 * done. Fails if the last job has no such field. */
gboolean transcript_add_run(GString *text, const Playback *playback, char *const *fields,
                            GError **error);

/* Each data set in or below `after`, in a folder or on a diskette, that is not the same in
 * `before`. */
gboolean transcript_add_data_sets(GString *text, const char *before, const char *after,
                                  const CodePage *codepage, GError **error);

/* The lines that differ, under their sections' headings, as new text; empty if none do. */
char *transcript_difference(const char *expected, const char *found);
