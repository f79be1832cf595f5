/* Edits that make, join or comment out lines. Each returns the new text of the lines that it was
 * given, with a newline between them. */
#pragma once

#include "ui/editor/lines.h"

/* Whether a line holds nothing but its form type, if that. */
gboolean line_is_bare(const Lines *lines, guint line);

/* A line of that form with nothing in it; an empty one for form 0. */
char *bare_line(char form);

/* Enter. Entries are never split: a new line of the same form opens below, or above if the caret is
 * in the margin. Keywords, comments and data after the caret go on in the new line. The caret's new
 * column is on the second line. */
char *reshape_break(const Lines *lines, guint line, Caret *caret);

/* Carries keywords that pass column 80 over to as many new lines as they need. */
char *reshape_wrap(const Lines *lines, guint line);

/* Deletes from one line to a later one. What is left of the last stays in its columns, and so on a
 * line of its own unless the first has room for it. */
char *reshape_join(const Lines *lines, guint first_line, guint first_column, guint last_line,
                   guint end_column);

/* Changes column 7 alone. Taking a comment mark off brings back the J, A, O or S that it hid. */
char *reshape_comment(const Lines *lines, guint line, gboolean comment);

/* Clipboard text with \n line ends and blanks for its tabs. */
char *plain_text(const char *text);
