/* Looks up what the compiler found at a place. Each function takes a NULL compilation. */
#pragma once

#include "compiler/compiler.h"

/* A span of no width still covers its column. */
gboolean span_covers(SourceSpan span, guint column);

/* The diagnostics of those lines, which stand together in the compilation. */
const Diagnostic *diagnostics_in_lines(const Compilation *compilation, guint first, guint last,
                                       guint *count);

/* The line's gravest and then first diagnostic, or NULL. */
const Diagnostic *worst_diagnostic(const Compilation *compilation, guint line);

/* The first that covers the column, or NULL. */
const Diagnostic *diagnostic_at(const Compilation *compilation, guint line, guint column);

/* The next after a place or the last before it, going round at the ends; NULL if there are none. */
const Diagnostic *neighbouring_diagnostic(const Compilation *compilation, guint line, guint column,
                                          gboolean backward);
