/* Recorded tests: finding, replaying and judging them. docs/commands.md gives the format. */
#pragma once

#include <gio/gio.h>

#define RECORDED_VERSION 1
#define RECORDED_SETTINGS "test.json"
#define RECORDED_KEYS "test.keys"
#define RECORDED_TRANSCRIPT "test.expected"
#define RECORDED_LIMIT 100000000 /* instructions, unless the test says otherwise */

/* Adds each test in or below the folder to `tests`, as a new path, in order of name. */
gboolean recorded_find(const char *folder, GPtrArray *tests, GError **error);

/* Runs a test in a temporary copy of its folder, and gives the transcript as new text. `codepage`
 * is for a test that names none; 0 is the default. */
char *recorded_replay(const char *folder, guint codepage, GError **error);

/* The lines in which a transcript differs from the expected one, as new text; empty if none do. */
char *recorded_compare(const char *folder, const char *transcript, GError **error);

/* Makes a transcript the expected one. */
gboolean recorded_accept(const char *folder, const char *transcript, GError **error);
