/* Defines and finds names, and records each place where one is written. */
#pragma once

#include "compiler/enter/statement.h"

/* Length 0 is a size that a mistake left unknown. */
typedef struct {
    guint length;
    int decimals;
} Size;

#define KIND(kind) (1U << SYMBOL_##kind)

/* Always gives a symbol, even after a mistake. `name` is NULL if the line lacks it, and `span` is
 * where it stands or should stand. */
Symbol *define_name(Context *context, const Word *name, SourceSpan span, SymbolKind kind);

/* Defines a field, or checks that its definitions agree. NULL if the name is no field's. */
Symbol *define_field(Context *context, const Word *name, Size size);

/* The symbol, or NULL, with no message and no reference. */
Symbol *peek_symbol(Context *context, const char *name);

/* The symbol of one of the `kinds`, or NULL after a message. `how` may be 0 to record nothing. */
Symbol *find_symbol(Context *context, const Word *name, guint kinds, ReferenceKind how);

void note_reference(Context *context, const Symbol *symbol, SourceSpan span, ReferenceKind how);

/* An indicator's number, or 0 after a message. */
guint read_indicator(Context *context, const Word *word, ReferenceKind how);

/* An entry such as N20, which the enter phase has checked. A NULL word or text always holds. */
IndicatorTest read_indicator_test(Context *context, const Word *word, ReferenceKind how);

/* Reports a field of the date where it would be changed. */
void check_changeable(Context *context, const Symbol *symbol, SourceSpan span);

/* "5 characters" or "7 digits with 2 decimals". */
const char *size_phrase(Context *context, Size size);

void define_totals(Context *context);
