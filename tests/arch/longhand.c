#include "tests/arch/longhand.h"

static int digit_at(const Digits *a, int place)
{
    return place < a->length ? a->digits[place] : 0;
}

static Digits digits_of(guint64 value)
{
    Digits a = {0};
    for (; value > 0; value /= 10)
        a.digits[a.length++] = (gint8)(value % 10);
    return a;
}

static Digits ten_to(guint exponent)
{
    Digits a = {.length = (int)exponent + 1};
    a.digits[exponent] = 1;
    return a;
}

static gboolean is_less(const Digits *a, const Digits *b)
{
    int place = MAX(a->length, b->length);
    while (place > 0 && digit_at(a, place) == digit_at(b, place))
        place--;
    return digit_at(a, place) < digit_at(b, place);
}

/* Adds b, moved left by `shift` places, `times` times. The sum must not be negative. */
static void accumulate(Digits *a, const Digits *b, int times, int shift)
{
    int carry = 0;
    for (int place = shift; place < b->length + shift || carry != 0; place++) {
        g_assert(place < LONGHAND_DIGITS);
        int column = a->digits[place] + digit_at(b, place - shift) * times + carry;
        int digit = (column % 10 + 10) % 10;
        a->digits[place] = (gint8)digit;
        a->length = MAX(a->length, place + 1);
        carry = (column - digit) / 10;
    }
    while (a->length > 0 && a->digits[a->length - 1] == 0)
        a->length--;
}

static Digits product(Digits a, Digits b)
{
    Digits sum = {0};
    for (int place = 0; place < b.length; place++)
        accumulate(&sum, &a, b.digits[place], place);
    return sum;
}

static Digits quotient(Digits a, Digits b)
{
    const Digits one = digits_of(1);
    Digits answer = {0};
    for (int place = a.length - b.length; place >= 0; place--) {
        Digits shifted = {0};
        accumulate(&shifted, &b, 1, place);
        while (!is_less(&a, &shifted)) {
            accumulate(&a, &shifted, -1, 0);
            accumulate(&answer, &one, 1, place);
        }
    }
    return answer;
}

Longhand longhand(Decimal a)
{
    return (Longhand){a.units < 0, digits_of(ABS(a.units)), ten_to(a.decimals)};
}

Longhand longhand_apply(Longhand a, char sign, Longhand b)
{
    gboolean unlike = a.negative != b.negative;
    if (sign == '*')
        return (Longhand){unlike, product(a.top, b.top), product(a.bottom, b.bottom)};
    Digits left = product(a.top, b.bottom), right = product(b.top, a.bottom);
    if (sign == '/')
        return (Longhand){unlike, left, right};
    gboolean takes_away = unlike != (sign == '-');
    gboolean crosses_zero = takes_away && is_less(&left, &right);
    Longhand sum = {a.negative != crosses_zero, crosses_zero ? right : left,
                    product(a.bottom, b.bottom)};
    accumulate(&sum.top, crosses_zero ? &left : &right, takes_away ? -1 : 1, 0);
    return sum;
}

int longhand_sign(Longhand a)
{
    return a.top.length == 0 ? 0 : a.negative ? -1 : 1;
}

Longhand longhand_truncate(Longhand a, guint decimals)
{
    Digits units = quotient(product(a.top, ten_to(decimals)), a.bottom);
    return (Longhand){a.negative, units, ten_to(decimals)};
}

gint64 longhand_units(Longhand a, Shape shape, gboolean half_adjust)
{
    Digits tenths = longhand_truncate(a, shape.decimals + 1).top;
    const Digits five = digits_of(5);
    accumulate(&tenths, &five, half_adjust ? 1 : 0, 0);
    gint64 units = 0;
    for (int place = (int)shape.digits; place > 0; place--)
        units = units * 10 + digit_at(&tenths, place);
    return a.negative ? -units : units;
}
