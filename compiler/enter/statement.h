/* A specification as the enter phase leaves it: its entries and keywords, checked for form but not
 * yet for meaning. */
#pragma once

#include "compiler/context.h"
#include "compiler/forms/keywords.h"

typedef struct {
    const KeywordInfo *info;
    SourceSpan span; /* with its parameters, as far as they are on its line */
    Word condition;  /* columns 8-10 of its line; the text is NULL if they are blank */
    guint count;     /* within the keyword's limits */
    Word *parameters;
} Keyword;

typedef struct {
    LineKind kind;
    guint line;
    gboolean faulty;   /* an entry could not be read for certain */
    gboolean doubtful; /* a keyword could not be read, and is left out */
    GArray *keywords;  /* Keyword; NULL if there is none */
    Word literal;      /* the text is NULL if there is none */

    /* What the diagnostic phase makes of it, and what that belongs to; or NULL. */
    File *file;
    Record *record;
    Field *field;
    Format *format;
    Symbol *symbol;

    guint8 slots[ENTRY_COUNT]; /* each entry's place in `words`, from 1; 0 if it is blank */
    guint word_count;
    Word words[];
} Statement;

void statement_free(gpointer statement);

/* The entry, or NULL if it is blank. */
const Word *statement_entry(const Statement *statement, EntryId id);

/* The first character of an entry, or a blank. */
char statement_code(const Statement *statement, EntryId id);

/* The value of a number entry, or `otherwise` if it is blank. */
int statement_number(const Statement *statement, EntryId id, int otherwise);

/* The entry's text, or all its columns if it is blank. */
SourceSpan statement_span(const Statement *statement, EntryId id);

guint statement_keyword_count(const Statement *statement);
const Keyword *statement_keyword(const Statement *statement, guint index);

/* The first such keyword, or NULL. */
const Keyword *statement_find_keyword(const Statement *statement, KeywordId id);

/* Takes the keyword and its parameters over. */
void statement_add_keyword(Statement *statement, const Keyword *keyword);

/* Excuses each parameter of a keyword that is dropped, since it might have defined one. */
void keyword_excuse(Context *context, const Keyword *keyword);
