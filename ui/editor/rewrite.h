/* Replaces many spans at once, for Replace All and Rename. */
#pragma once

#include "compiler/compiler.h"
#include "ui/editor/lines.h"

/* The whole text, new, with each SourceSpan replaced and its entry padded afresh. The spans are in
 * order and do not overlap. If any replacement will not fit, the error names its line. */
char *rewrite_spans(const Lines *lines, const GArray *spans, const char *text, GError **error);
