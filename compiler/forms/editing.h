/* Edits that keep a line's entries in their columns.
 *
 * `text` is one line of UTF-8 without its end, and counts as blank past its last character. Each
 * function returns new text. `in_data` is as for line_kind(). */
#pragma once

#include "compiler/forms/columns.h"

#define EDITING_ERROR (editing_error_quark())
GQuark editing_error_quark(void);

typedef enum {
    EDITING_ERROR_NO_ROOM,
    EDITING_ERROR_REFUSED, /* for any other reason */
} EditingError;

/* Where the next character goes. It may lie past the end of the line. */
typedef struct {
    guint column;
    /* The last edit left it just past an entry, and it still counts as being in that entry. So a
     * full entry takes one Tab to leave, as any other does. */
    gboolean trailing;
    guint room; /* how many more characters that entry takes, if it is right-adjusted */
} Caret;

/* The entry that the caret is in, or NULL. */
const FormEntry *caret_entry(LineKind kind, Caret caret);

/* Whether the entry runs on to the end of the line. */
gboolean entry_is_free(const FormEntry *entry);

/* The first column of the next or previous entry, counting the form type as one; 0 at either end.
 */
guint caret_next_stop(LineKind kind, Caret caret);
guint caret_previous_stop(LineKind kind, Caret caret);

/* Without the blanks around it. */
char *line_entry_text(const char *text, const FormEntry *entry);

/* Puts the value in the entry, adjusted to its side. */
char *line_with_entry(const char *text, const FormEntry *entry, const char *value, GError **error);

/* Puts the character in the column, and moves nothing. */
char *line_with_character(const char *text, guint column, gunichar character);

/* Types one character. A correct line that is typed straight through, blanks and all, comes out as
 * it was typed. It fails if a name or operand is full. */
char *line_type(const char *text, gboolean in_data, Caret *caret, gunichar character,
                GError **error);

/* Pastes text that has no tab or line end: into the entry at the caret if it fits there, else over
 * the blank columns from the caret on. */
char *line_paste(const char *text, gboolean in_data, Caret *caret, const char *pasted,
                 GError **error);

/* Deletes the columns from `first` up to `end`; each entry closes up by itself. */
char *line_erase(const char *text, gboolean in_data, guint first, guint end, Caret *caret);

/* Replaces `width` columns and pads their entry afresh. It fails if the text would leave its entry
 * or push the line past column 80. */
char *line_replace(const char *text, gboolean in_data, guint column, guint width,
                   const char *replacement, GError **error);

/* Moves everything from the column on by one place, to mend a line that is out of step. To the
 * left, it fails unless there is a blank to give up. */
char *line_shift(const char *text, guint column, gboolean left, GError **error);
