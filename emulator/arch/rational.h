/* The exact value of a keyword's expression, in which * and / bind before + and -. Nothing is cut
 * until the end, so 1 / 3 * 3 is 1. */
#pragma once

#include "emulator/arch/decimal.h"

typedef struct {
    char sign; /* + - * or / before it; the first is + */
    Decimal value;
} ExpressionTerm;

/* The value of up to MAX_EXPRESSION_TERMS terms, cut to the shape at both ends. FALSE on a
 * division by zero. */
gboolean expression_value(const ExpressionTerm *terms, guint count, Shape shape, gint64 *units);

/* Sets `order` negative, zero or positive as `a` is below, equal to or above the exact value.
 * FALSE on a division by zero. */
gboolean expression_compare(Decimal a, const ExpressionTerm *terms, guint count, int *order);
