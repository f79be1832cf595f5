/* The keyword area of a line, joined to those of the lines that continue it. */
#pragma once

#include "compiler/enter/card.h"

typedef struct {
    GArray *characters; /* gunichar */
    GArray *pieces;     /* where each line's part of them came from */
    char sign;          /* the + or - that ended the last line, or 0 */
    SourceSpan sign_span;
    gboolean left_open; /* the last area read ended within quotes or parentheses */
} KeywordArea;

void area_init(KeywordArea *area);
void area_clear(KeywordArea *area);

/* Adds a card's keyword area, as the sign before it asks. */
void area_append(KeywordArea *area, const Card *card);

/* Reads the keywords and the literal into a statement, and empties the area. */
void area_read(Context *context, KeywordArea *area, Statement *statement);
