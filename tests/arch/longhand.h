/* Fractions worked out one decimal digit at a time, as on paper. It shares nothing with the
 * product's arithmetic, so that each is a check on the other. */
#pragma once

#include "emulator/arch/decimal.h"

#define LONGHAND_DIGITS 1024

/* Units digit first, with no leading zeros. */
typedef struct {
    int length;
    gint8 digits[LONGHAND_DIGITS];
} Digits;

typedef struct {
    gboolean negative;
    Digits top, bottom;
} Longhand;

Longhand longhand(Decimal a);

/* a + b, a - b, a * b or a / b. */
Longhand longhand_apply(Longhand a, char sign, Longhand b);

/* -1, 0 or 1. */
int longhand_sign(Longhand a);

/* Drops all but `decimals` places. */
Longhand longhand_truncate(Longhand a, guint decimals);

/* The units that a field of this shape keeps. */
gint64 longhand_units(Longhand a, Shape shape, gboolean half_adjust);
