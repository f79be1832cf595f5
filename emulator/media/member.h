/* Source exported from an IBM i member, where each line starts with a six-digit sequence number
 * and a six-digit date. */
#pragma once

#include <glib.h>

#define MEMBER_PREFIX 12

/* Whether every line has the prefix. */
gboolean member_has_prefixes(GBytes *text);

/* `text` with prefixes. A line keeps the one that it had in `original`, edited or not, and a new
 * line is numbered after the one before it. */
char *member_add_prefixes(GBytes *original, const char *text);
