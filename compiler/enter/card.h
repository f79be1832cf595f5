/* One specification line spread over its 80 columns, and the checks of what stands in them. */
#pragma once

#include "compiler/enter/statement.h"

/* Columns `first` to `last` go `by` columns to the right. */
typedef struct {
    guint first, last;
    int by;
} Move;

typedef struct {
    guint line;
    LineKind kind;
    guint length;                            /* the last column that is not blank */
    gunichar characters[SOURCE_COLUMNS + 2]; /* by column */
    /* The same in ASCII capitals, ended by a NUL: a national character is $, and any other that
     * ASCII lacks is a question mark. */
    char plain[SOURCE_COLUMNS + 2];
    Move mended;      /* what was moved to put it right */
    gboolean guessed; /* another move would have done as well */
} Card;

/* card.c */

void card_set(const Context *context, Card *card, guint column, gunichar character);

/* Where columns of the card stood in the source. */
SourceSpan card_span(const Card *card, guint first, guint last);

/* Columns `first` to `last` without their outer blanks. The text is NULL if all are blank. */
Word card_word(Context *context, const Card *card, guint first, guint last);

/* Characters as a word's text. With `as_typed`, even those outside quotes keep their case. */
const char *word_text(Context *context, const gunichar *characters, guint length,
                      gboolean as_typed);

/* Excuses everything among the characters that looks like a name. */
void excuse_names_in(Context *context, const gunichar *characters, guint length);

/* entries.c */

/* Whether each entry is well formed and in its place, and every other column is blank. */
gboolean card_is_sound(const Card *card);

/* Reports the first thing that keeps the card from being sound. */
void card_report_fault(Context *context, const Card *card);

/* A statement of the card's well-formed entries, with no keywords yet. */
Statement *card_statement(Context *context, const Card *card, gboolean sound);

/* "the length must end in column 34". */
const char *entry_place_phrase(Context *context, const FormEntry *entry);

/* mend.c */

/* Whether a sound card has what looks like a position at the start of its keywords. */
gboolean card_is_suspect(const Card *card);

/* Looks for one slip that explains a card that is suspect or not sound. If there is one, it is
 * reported and undone. `form` is that of the lines above. */
gboolean card_mend(Context *context, Card *card, char form);

/* Reports and supplies the J of what can only be the job line, or the F of a file line. `below` is
 * the kind of the next line. */
void card_mend_kind(Context *context, Card *card, LineKind below);
