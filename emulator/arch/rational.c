/* Evaluates an expression as one fraction of long whole numbers. The fraction is never reduced:
 * the number of terms is limited, so its size is too. */
#include "emulator/arch/rational.h"

#include "emulator/arch/station.h"

#define LIMB_BITS 32

/* A term adds at most 51 bits to a fraction. The spare limbs take the last comparison or shift. */
#define MAX_LIMBS (2 * MAX_EXPRESSION_TERMS + 4)

/* Lowest limb first. The highest in use is not zero, and those above it are. */
typedef struct {
    guint length;
    guint32 limbs[MAX_LIMBS];
} Natural;

typedef struct {
    int sign; /* 1 or -1, whichever it happens to be for zero */
    Natural top, bottom;
} Fraction;

static void natural_trim(Natural *n)
{
    while (n->length > 0 && n->limbs[n->length - 1] == 0)
        n->length--;
}

static Natural natural(guint64 value)
{
    Natural n = {2, {(guint32)value, (guint32)(value >> LIMB_BITS)}};
    natural_trim(&n);
    return n;
}

static int natural_compare(const Natural *a, const Natural *b)
{
    for (guint i = MAX(a->length, b->length); i-- > 0;)
        if (a->limbs[i] != b->limbs[i])
            return a->limbs[i] > b->limbs[i] ? 1 : -1;
    return 0;
}

/* Adds b and a carry to a, which b may be. */
static void natural_add(Natural *a, const Natural *b, guint64 carry)
{
    guint length = MAX(a->length, b->length) + 1;
    for (guint i = 0; i < length; i++, carry >>= LIMB_BITS) {
        carry += (guint64)a->limbs[i] + b->limbs[i];
        a->limbs[i] = (guint32)carry;
    }
    a->length = length;
    natural_trim(a);
}

/* Takes b from a, which is no smaller. */
static void natural_subtract(Natural *a, const Natural *b)
{
    guint64 borrow = 0;
    for (guint i = 0; i < a->length; i++) {
        guint64 taken = b->limbs[i] + borrow;
        borrow = taken > a->limbs[i];
        a->limbs[i] -= (guint32)taken;
    }
    natural_trim(a);
}

static Natural natural_product(const Natural *a, const Natural *b)
{
    Natural product = {.length = a->length + b->length};
    for (guint i = 0; i < a->length; i++) {
        guint64 carry = 0;
        for (guint j = 0; j < b->length; j++, carry >>= LIMB_BITS) {
            carry += (guint64)a->limbs[i] * b->limbs[j] + product.limbs[i + j];
            product.limbs[i + j] = (guint32)carry;
        }
        product.limbs[i + b->length] = (guint32)carry;
    }
    natural_trim(&product);
    return product;
}

/* The quotient modulo `limit`, by long division in binary. */
static gint64 natural_low_quotient(const Natural *a, const Natural *b, gint64 limit)
{
    Natural rest = {0};
    gint64 quotient = 0;
    for (guint bit = a->length * LIMB_BITS; bit-- > 0;) {
        natural_add(&rest, &rest, a->limbs[bit / LIMB_BITS] >> bit % LIMB_BITS & 1);
        gboolean goes = natural_compare(&rest, b) >= 0;
        if (goes)
            natural_subtract(&rest, b);
        quotient = (quotient * 2 + goes) % limit;
    }
    return quotient;
}

static Fraction fraction(Decimal a)
{
    return (Fraction){a.units < 0 ? -1 : 1, natural(ABS(a.units)),
                      natural(decimal_power(a.decimals))};
}

static void fraction_add(Fraction *a, const Fraction *b)
{
    Natural left = natural_product(&a->top, &b->bottom);
    Natural right = natural_product(&b->top, &a->bottom);
    a->bottom = natural_product(&a->bottom, &b->bottom);
    if (a->sign == b->sign) {
        natural_add(&left, &right, 0);
        a->top = left;
    } else if (natural_compare(&left, &right) >= 0) {
        natural_subtract(&left, &right);
        a->top = left;
    } else {
        natural_subtract(&right, &left);
        a->top = right;
        a->sign = b->sign;
    }
}

static void fraction_scale(Fraction *a, int sign, const Natural *top, const Natural *bottom)
{
    a->sign *= sign;
    a->top = natural_product(&a->top, top);
    a->bottom = natural_product(&a->bottom, bottom);
}

static gboolean evaluate(const ExpressionTerm *terms, guint count, Fraction *sum)
{
    g_assert(count <= MAX_EXPRESSION_TERMS);
    Fraction product = fraction((Decimal){0, 0});
    *sum = product;
    for (guint i = 0; i < count; i++) {
        Fraction term = fraction(terms[i].value);
        if (terms[i].sign == '*') {
            fraction_scale(&product, term.sign, &term.top, &term.bottom);
        } else if (terms[i].sign == '/') {
            if (terms[i].value.units == 0)
                return FALSE;
            fraction_scale(&product, term.sign, &term.bottom, &term.top);
        } else {
            fraction_add(sum, &product);
            product = term;
            product.sign = terms[i].sign == '-' ? -term.sign : term.sign;
        }
    }
    fraction_add(sum, &product);
    return TRUE;
}

gboolean expression_value(const ExpressionTerm *terms, guint count, Shape shape, gint64 *units)
{
    Fraction value;
    if (!evaluate(terms, count, &value))
        return FALSE;
    Natural shift = natural(decimal_power(shape.decimals));
    Natural top = natural_product(&value.top, &shift);
    *units = value.sign * natural_low_quotient(&top, &value.bottom, decimal_power(shape.digits));
    return TRUE;
}

gboolean expression_compare(Decimal a, const ExpressionTerm *terms, guint count, int *order)
{
    Fraction excess;
    if (!evaluate(terms, count, &excess))
        return FALSE;
    Fraction minus_a = fraction((Decimal){-a.units, a.decimals});
    fraction_add(&excess, &minus_a);
    *order = excess.top.length == 0 ? 0 : -excess.sign;
    return TRUE;
}
