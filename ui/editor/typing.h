/* What the editing keys do to a buffer. Each edit is one undo step, and leaves the caret where the
 * user would go on. */
#pragma once

#include "ui/editor/buffer.h"

/* Typed or pasted text, at the caret. Fails if it is refused. */
gboolean typing_insert(DerpgBuffer *buffer, const char *text, gboolean overtype);

/* From the first place up to the second. */
void typing_delete(DerpgBuffer *buffer, guint first_line, guint first_column, guint last_line,
                   guint end_column);

void typing_backspace(DerpgBuffer *buffer);
void typing_delete_forward(DerpgBuffer *buffer);
void typing_enter(DerpgBuffer *buffer);

/* Goes to the next or previous entry and selects what it holds. It changes no text. */
void typing_tab(DerpgBuffer *buffer, gboolean backward);

/* Gives the line this text, carrying keywords that pass column 80 over to new lines. Returns the
 * number of the last line that it made. */
guint typing_store_wrapped(DerpgBuffer *buffer, guint line, const char *text);

/* These act on the selected lines, or else on the caret's. */
void typing_toggle_comment(DerpgBuffer *buffer);
void typing_duplicate_lines(DerpgBuffer *buffer);
void typing_delete_lines(DerpgBuffer *buffer);

/* Moves the rest of the line by one column. */
void typing_shift(DerpgBuffer *buffer, gboolean left);
