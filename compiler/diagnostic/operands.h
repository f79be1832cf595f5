/* Reads words as literals, operands and keywords' parameters. Each reader reports what it refuses.
 */
#pragma once

#include "compiler/diagnostic/names.h"
#include "compiler/forms/operations.h"

/* literals.c */

gboolean is_quoted(const char *text);

/* Encodes text into room for MAX_FIELD_LENGTH bytes. Returns their count, or 0. */
guint encode_text(Context *context, const char *text, SourceSpan span, guint8 *bytes);

/* The same for 'TEXT' or X'C1'. */
guint encode_quoted(Context *context, const Word *word, guint8 *bytes);

/* What stands between the quotes of 'TEXT'; any other word as it is. */
const char *unquoted(Context *context, const Word *word);

/* The program's literal of a quoted word or a number; or NULL. */
Literal *read_literal(Context *context, const Word *word);

/* The program's literal of text that has no quotes; or NULL. */
Literal *read_text(Context *context, const Word *word);

/* The program's literal of these bytes. `text` is how the listing shows a new one. */
Literal *intern_literal(Context *context, const Word *word, const guint8 *bytes, Size size);

/* operands.c */

/* The kinds of data that a value may count as. One that a mistake left unknown counts as both. */
typedef enum {
    DATA_CHARACTER = 1 << 0,
    DATA_NUMERIC = 1 << 1,
    DATA_EITHER = DATA_CHARACTER | DATA_NUMERIC,
} DataKind;

/* A field, table, table entry or literal; OPERAND_NONE after a mistake. `how` is what the
 * statement does to it, and `index_how` what it does to an entry's index. */
Operand read_operand(Context *context, const Word *word, ReferenceKind how,
                     ReferenceKind index_how);

/* The same, but not a whole table. */
Operand read_value(Context *context, const Word *word, ReferenceKind how);

/* A name of one of the `kinds`, as an operand. */
Operand read_name(Context *context, const Word *word, guint kinds, ReferenceKind how);

Size operand_size(const Operand *operand);
DataKind operand_data(const Operand *operand);

/* "NAME is character data". */
const char *operand_phrase(Context *context, const Operand *operand);

/* Reports an operand that is not of the wanted kind. `user` is what wants it: "ADD". */
gboolean require_data(Context *context, const Operand *operand, DataKind wanted, const char *user);

/* Reports a field that cannot hold an entry's number. */
void check_index_field(Context *context, const Symbol *field, SourceSpan span);

/* Each of these leaves its result alone and returns FALSE after a mistake. */

/* `what` is as in a sentence: "the row". */
gboolean read_number(Context *context, const Word *word, const char *what, guint least, guint most,
                     guint *number);

/* *POSn within a record of this length, which is 0 if it is unknown. The position is from 1. */
gboolean read_position(Context *context, const Word *word, guint record_length, guint *position);

gboolean read_character(Context *context, const Word *word, guint8 *byte);
gboolean read_drive(Context *context, const Word *word, guint *drive);

/* A name for a data set or a job's file, with or without quotes. It replaces *name. */
gboolean read_file_name(Context *context, const Word *word, char **name);

/* The index of a parameter among its keyword's choices, or -1. */
int read_choice(Context *context, const Keyword *keyword, guint parameter);
