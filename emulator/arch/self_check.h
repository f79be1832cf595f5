/* Self-check digits: the weighted sums behind CHECK(Mnn) and CHECK(Gnn). */
#pragma once

#include <glib.h>

/* The check digit for `count` zoned digits, or -1 if no valid one exists. Weights run from the
 * units digit and repeat. */
int self_check_digit(const guint8 *digits, guint count, guint modulus, const guint8 *weights,
                     guint weight_count, gboolean add_digits);
