/* What the enter and diagnostic phases share (the manual's "compiler communications area"), and how
 * they report.
 *
 * One mistake gives one message. A line whose columns are wrong is spoiled and draws no other; a
 * name that a mistake may have left undefined is excused; and a field whose size is unknown has
 * length 0 and passes every check of its type. */
#pragma once

#include "compiler/forms/columns.h"
#include "compiler/messages.h"

/* An entry, parameter or literal: UTF-8 without outer blanks, in capitals unless it is quoted. */
typedef struct {
    const char *text;
    SourceSpan span;
} Word;

typedef struct {
    const CodePage *codepage;
    Program *program;
    GArray *diagnostics;
    guint error_count;
    GStringChunk *texts;
    GHashTable *spoiled;              /* line numbers */
    GHashTable *excused;              /* names */
    guint lost_names[SYMBOL_TAG + 1]; /* by kind, the definitions that are known to be missing */
    gboolean garbled; /* a line could not be read, so what seems missing may be on it */

    GPtrArray *z_statements, *a_statements, *c_statements; /* Statement */
    GArray *data_lines;                                    /* Word: each whole, as it was typed */

    gboolean transaction_file_unknown; /* a mistake hides whether the job has one */
    GHashTable *literals;              /* the set of Program.literals */
    GArray *calls;                     /* Call */
} Context;

/* A subroutine or CRT record that runs another. */
typedef struct {
    const Symbol *caller, *called;
    SourceSpan span;
    gboolean waits; /* it is an EXFMT */
} Call;

void context_init(Context *context, Compilation *compilation, const CodePage *codepage);
void context_clear(Context *context);

void report(Context *context, Message message, SourceSpan span, const char *format, ...)
    G_GNUC_PRINTF(4, 5);
void spoil_line(Context *context, guint line);
void excuse_name(Context *context, const char *name);

/* Text that lasts as long as the context. */
const char *phrase(Context *context, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* "column 35" or "columns 30-34". */
const char *columns_phrase(Context *context, guint first, guint last);

/* "blank, I, O or B". */
const char *choices_phrase(Context *context, const Choice *choices);

/* "s", unless the count is 1. */
const char *plural(guint count);

/* Whether the code page gives this character hex 5B, 7B or 7C. */
gboolean is_national(const Context *context, gunichar character);

gboolean is_name(const Context *context, const char *text);
void report_bad_name(Context *context, const Word *word);

/* The number of an indicator written as two digits, or 0. */
guint indicator_number(const char *text);
void report_bad_indicator(Context *context, const Word *word);

/* Finds the likeliest meaning of a misspelt word among those that it is offered. */
typedef struct {
    const char *wanted;
    const char *best; /* or NULL */
    guint distance;
} Nearest;

void nearest_offer(Nearest *nearest, const char *candidate);

/* "; did you mean BEST?", or else `otherwise`. */
const char *nearest_hint(Context *context, const Nearest *nearest, const char *otherwise);
