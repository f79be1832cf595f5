/* Help in words, from the compiler's tables. The results are new Pango markup unless noted. */
#pragma once

#include "compiler/compiler.h"
#include "ui/editor/pieces.h"

/* Plain text, such as "Length (30-34)". */
char *entry_title(const FormEntry *entry);

/* Plain text, such as "field, 7 digits with 2 decimals". */
char *symbol_summary(const Symbol *symbol);

/* In full, with each choice on a line of its own. */
char *explain_entry(const FormEntry *entry);

/* One line on what the entry is for. On a calculation it depends on the line's operation. */
char *explain_briefly(const char *line, const FormEntry *entry);

/* One line: its syntax and its help. */
char *explain_keyword(const KeywordInfo *keyword);

/* One line on what may be typed at the caret. */
char *explain_caret(const Lines *lines, guint line, Caret caret);

/* The operation, keyword, code or entry at a place; NULL where there is none. */
char *explain_place(const Lines *lines, guint line, guint column);

char *explain_diagnostic(const Diagnostic *diagnostic);

/* As derpg_editor_get_help_topic(). */
char *help_topic_at(const Lines *lines, guint line, guint column);
