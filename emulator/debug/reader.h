/* Reads a command's text, and points at what is wrong in it.
 *
 * Commands are done as they are read; there is no tree. A subcommand is read once while `checking`,
 * when it is declared, and again each time that it runs. Every read_ function skips blanks first.
 */
#pragma once

#include "emulator/debug/debugger.h"

#define LONGEST_LINE 4096
#define LONGEST_NAME 40
#define LONGEST_LITERAL 256
#define DEEPEST_SUBCOMMAND 5
#define DEEPEST_EXPRESSION 32

#define BASE_JOB (-1) /* E=VM; a dump's base is its link number */

typedef struct {
    int base;
    char program[LONGEST_NAME]; /* or empty */
} Qualification;

/* The settings that give a command its meaning. A subcommand keeps those of its declaration. */
typedef struct {
    int base;
    gboolean is_qualified; /* by %QUALIFY */
    Qualification prequalification;
    gboolean keeps_lower_case;
} Scope;

typedef struct {
    Debugger *debugger;
    const char *text; /* valid UTF-8 */
    gsize at, end;
    Scope scope;
    gboolean checking; /* nothing is done, and no value is judged */
    guint stop;        /* the number of the Stop whose subcommand this is, or 0 */
    gboolean in_subcommand;
    guint level;         /* of the subcommands being checked */
    gboolean in_control; /* within the subcommand of a %CONTROLn */
    guint depth;         /* of parentheses */
    gboolean is_cut_off; /* the commands that follow are not to be done */
    gsize command_start;
    char mistake[320];
    gsize mistake_from, mistake_to;
} Reader;

/* Notes a mistake in the text from `from` up to where the reader is; or, if that is nothing, in
 * the next word. Returns FALSE. */
gboolean reader_fail(Reader *r, gsize from, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* The same for the next word: "expected WHAT". */
gboolean reader_expected(Reader *r, const char *what);

/* The message, the text and the carets, as new text. */
char *reader_mistake_text(const Reader *r);

/* Skips blanks and "comments", and gives the position. */
gsize reader_skip(Reader *r);

/* The next byte, or 0 at the end. */
char reader_peek(Reader *r);

/* What has been read since a position, as new text. */
char *reader_text_from(const Reader *r, gsize from);

gboolean reader_at_command_end(Reader *r);
gboolean expect_command_end(Reader *r);

/* Each of these reads nothing if it gives FALSE. Words are compared in any letter case. */
gboolean read_mark(Reader *r, const char *mark);
gboolean read_token(Reader *r, const char *word);
gboolean read_setting(Reader *r, const char *word); /* the word and an = */

/* A name, or with `read_keyword` a % and a name, in capitals. */
gboolean read_identifier(Reader *r, char name[LONGEST_NAME]);
gboolean read_keyword(Reader *r, char keyword[LONGEST_NAME]);

/* A word of one letter and a digit below `limit`, such as D1. */
gboolean read_link(Reader *r, char letter, guint limit, guint *number);

/* Each of these notes a mistake if it gives FALSE. */
gboolean expect_mark(Reader *r, const char *mark);
gboolean expect_number(Reader *r, const char *what, guint least, guint most, guint *number);

/* One of two words; `is_first` says which. */
gboolean expect_choice(Reader *r, const char *first, const char *second, gboolean *is_first);

/* Text in apostrophes, where two stand for one, as new text. */
char *expect_quoted(Reader *r);

/* A path, in apostrophes or up to a blank, comma or semicolon, as new text. */
char *expect_path(Reader *r);

/* Counts a parenthesis in, up to the limit; and out again, with its ")". */
gboolean reader_descend(Reader *r);
gboolean reader_ascend(Reader *r);

gboolean is_name_character(char c);
