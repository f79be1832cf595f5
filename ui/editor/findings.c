/* Searches of a compilation's sorted lists. */
#include "ui/editor/findings.h"

gboolean span_covers(SourceSpan span, guint column)
{
    return column >= span.column && column < span.column + MAX(span.width, 1);
}

/* How many diagnostics start before the place. */
static guint count_before(const GArray *diagnostics, guint line, guint column)
{
    guint low = 0;
    for (guint high = diagnostics->len; low < high;) {
        guint middle = (low + high) / 2;
        SourceSpan span = g_array_index(diagnostics, Diagnostic, middle).span;
        if (span.line < line || (span.line == line && span.column < column))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

const Diagnostic *diagnostics_in_lines(const Compilation *compilation, guint first, guint last,
                                       guint *count)
{
    *count = 0;
    if (compilation == NULL || compilation->diagnostics->len == 0)
        return NULL;
    guint start = count_before(compilation->diagnostics, first, 0);
    *count = count_before(compilation->diagnostics, last + 1, 0) - start;
    return &g_array_index(compilation->diagnostics, Diagnostic, start);
}

const Diagnostic *worst_diagnostic(const Compilation *compilation, guint line)
{
    guint count = 0;
    const Diagnostic *diagnostics = diagnostics_in_lines(compilation, line, line, &count);
    for (guint i = 0; i < count; i++)
        if (diagnostics[i].severity == SEVERITY_ERROR)
            return &diagnostics[i];
    return count > 0 ? diagnostics : NULL;
}

const Diagnostic *diagnostic_at(const Compilation *compilation, guint line, guint column)
{
    guint count = 0;
    const Diagnostic *diagnostics = diagnostics_in_lines(compilation, line, line, &count);
    for (guint i = 0; i < count; i++)
        if (span_covers(diagnostics[i].span, column))
            return &diagnostics[i];
    return NULL;
}

const Diagnostic *neighbouring_diagnostic(const Compilation *compilation, guint line, guint column,
                                          gboolean backward)
{
    if (compilation == NULL || compilation->diagnostics->len == 0)
        return NULL;
    const GArray *diagnostics = compilation->diagnostics;
    guint index = backward ? count_before(diagnostics, line, column) + diagnostics->len - 1
                           : count_before(diagnostics, line, column + 1);
    return &g_array_index(diagnostics, Diagnostic, index % diagnostics->len);
}
