/* What could stand at a place: for completion, and for the prompter's menus. */
#pragma once

#include "compiler/program.h"
#include "ui/editor/pieces.h"

typedef struct {
    char *text, *detail;
    gboolean is_name;          /* of the program's own; any other is one of the language's words */
    gboolean takes_parameters; /* a keyword that needs its parentheses */
} Proposal;

/* A line as it is being written, which need not be in the source yet. */
typedef struct {
    const Program *program; /* or NULL */
    guint line;
    const char *text;
    LineKind statement; /* the kind of line that its keywords belong to */
} DraftLine;

/* A new array of Proposal for a whole entry; for a keyword area, the keywords. */
GArray *entry_proposals(const DraftLine *draft, const FormEntry *entry);

/* A new array of Proposal for the next parameter of an open keyword. */
GArray *parameter_proposals(const DraftLine *draft, KeywordContext context);

typedef struct {
    GArray *proposals; /* those that start with what is typed, an exact match first */
    SourceSpan word;   /* what one would replace */
    char *typed;       /* the part of it before the caret */
    const FormEntry *entry;
} Completions;

/* NULL if there are none. */
Completions *completions_at(const Lines *lines, const Program *program, guint line, Caret caret);
void completions_free(Completions *completions);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Completions, completions_free)
