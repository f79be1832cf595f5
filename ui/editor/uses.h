/* Names and indicators, by the compiler's cross-reference. */
#pragma once

#include "compiler/compiler.h"
#include "ui/editor/lines.h"

/* The reference that the caret is in or just after; NULL if none, or with no compilation. */
const Reference *reference_near(const Compilation *compilation, guint line, Caret caret);

gboolean same_subject(const Reference *a, const Reference *b);

/* "NUMBER" or "indicator 05", as new text. */
char *subject_name(const Reference *subject);

/* Such as "defined", or for an indicator "set" or "tested". */
const char *reference_role(const Reference *subject);

/* Where the name is defined. For an indicator it is the next place that sets it, going round at
 * the end. Its line is 0 if there is none. */
SourceSpan definition_of(const Program *program, const Reference *subject);

/* New markup: what the name is, and the lines that change and use it. */
char *explain_reference(const Program *program, const Reference *subject);

/* The whole text, new, with the name or indicator changed wherever the compiler found it. It fails
 * if the new one is taken, will not fit, or is one that the compiler refuses. */
char *renamed_text(const Lines *lines, const Compilation *compilation, const Reference *subject,
                   const char *name, GError **error);
