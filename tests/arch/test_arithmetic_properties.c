/* Seeded random operands of every shape, against the same sums done longhand. */
#include "emulator/arch/rational.h"
#include "emulator/arch/station.h"
#include "tests/arch/longhand.h"
#include "tests/arch/unit.h"

enum {
    SEED = 5280,
    ROUNDS = 20000,
    EXPRESSION_ROUNDS = 1500,
};

static Shape random_shape(GRand *random)
{
    guint digits = g_rand_int_range(random, 1, DECIMAL_MAX_DIGITS + 1);
    return (Shape){digits, g_rand_int_range(random, 0, MIN(digits, DECIMAL_MAX_DECIMALS) + 1)};
}

/* Runs of nines, zeros and fives find the carries and ties that uniform digits miss. */
static Decimal random_number(GRand *random)
{
    static const char *const alphabets[] = {"0123456789", "9999999999", "0000000005", "4444555599"};
    const char *alphabet = alphabets[g_rand_int_range(random, 0, G_N_ELEMENTS(alphabets))];
    Shape shape = random_shape(random);
    gint64 units = 0;
    for (guint i = 0; i < shape.digits; i++)
        units = units * 10 + alphabet[g_rand_int_range(random, 0, 10)] - '0';
    return (Decimal){g_rand_boolean(random) ? -units : units, shape.decimals};
}

static Decimal random_divisor(GRand *random)
{
    Decimal divisor = random_number(random);
    divisor.units += divisor.units == 0;
    return divisor;
}

static void check_operation(char sign, gint64 (*operation)(Decimal, Decimal, Shape, gboolean))
{
    g_autoptr(GRand) random = g_rand_new_with_seed(SEED);
    for (int round = 0; round < ROUNDS; round++) {
        Decimal a = random_number(random);
        Decimal b = sign == '/' ? random_divisor(random) : random_number(random);
        Shape shape = random_shape(random);
        gboolean half_adjust = g_rand_boolean(random);
        Longhand exact = longhand_apply(longhand(a), sign, longhand(b));
        if (operation(a, b, shape, half_adjust) != longhand_units(exact, shape, half_adjust))
            fail_msg("%s %c %s into (%u,%u)%s", decimal_text(a), sign, decimal_text(b),
                     shape.digits, shape.decimals, half_adjust ? " H" : "");
    }
}

static void sums_are_exact(G_GNUC_UNUSED void **state)
{
    check_operation('+', decimal_add);
}

static void products_are_exact(G_GNUC_UNUSED void **state)
{
    check_operation('*', decimal_multiply);
}

static void quotients_are_exact(G_GNUC_UNUSED void **state)
{
    check_operation('/', decimal_divide);
}

static void a_remainder_is_what_the_quotient_leaves(G_GNUC_UNUSED void **state)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(SEED);
    for (int round = 0; round < ROUNDS; round++) {
        Decimal a = random_number(random), b = random_divisor(random);
        guint places = random_shape(random).decimals;
        Shape shape = random_shape(random);
        Longhand goes = longhand_truncate(longhand_apply(longhand(a), '/', longhand(b)), places);
        Longhand left = longhand_apply(longhand(a), '-', longhand_apply(goes, '*', longhand(b)));
        assert_int_equal(decimal_remainder(a, b, places, shape),
                         longhand_units(left, shape, FALSE));
    }
}

static void fitting_and_comparing_are_exact(G_GNUC_UNUSED void **state)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(SEED);
    for (int round = 0; round < ROUNDS; round++) {
        Decimal a = random_number(random), b = random_number(random);
        Shape shape = random_shape(random);
        gboolean half_adjust = g_rand_boolean(random);
        assert_int_equal(decimal_fit(a, shape, half_adjust),
                         longhand_units(longhand(a), shape, half_adjust));
        assert_int_equal(
            condition_of(decimal_compare(a, b)),
            condition_of(longhand_sign(longhand_apply(longhand(a), '-', longhand(b)))));
    }
}

/* Splits at the last + or -, and failing that at the last * or /. */
static Longhand exact_value(const ExpressionTerm *terms, guint count)
{
    if (count == 1)
        return longhand(terms[0].value);
    guint split = count - 1;
    while (split > 0 && terms[split].sign != '+' && terms[split].sign != '-')
        split--;
    if (split == 0)
        split = count - 1;
    return longhand_apply(exact_value(terms, split), terms[split].sign,
                          exact_value(terms + split, count - split));
}

static void expressions_are_exact(G_GNUC_UNUSED void **state)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(SEED);
    for (int round = 0; round < EXPRESSION_ROUNDS; round++) {
        ExpressionTerm terms[MAX_EXPRESSION_TERMS] = {{'+', random_number(random)}};
        guint count = 1 + round % MAX_EXPRESSION_TERMS;
        for (guint i = 1; i < count; i++) {
            char sign = "+-*/"[g_rand_int_range(random, 0, 4)];
            terms[i] = (ExpressionTerm){sign, sign == '/' ? random_divisor(random)
                                                          : random_number(random)};
        }
        Longhand exact = exact_value(terms, count);
        Shape shape = random_shape(random);
        Decimal cut = {0, shape.decimals};
        assert_true(expression_value(terms, count, shape, &cut.units));
        assert_int_equal(cut.units, longhand_units(exact, shape, FALSE));

        int order = 0;
        assert_true(expression_compare(cut, terms, count, &order));
        assert_int_equal(condition_of(order),
                         condition_of(longhand_sign(longhand_apply(longhand(cut), '-', exact))));
    }
}

static void every_encoding_gives_a_number_back(G_GNUC_UNUSED void **state)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(SEED);
    for (int round = 0; round < ROUNDS; round++) {
        Encoding encoding = g_rand_int_range(random, ENCODING_ZONED, ENCODING_BINARY + 1);
        Shape shape = {g_rand_int_range(random, 1, encoding == ENCODING_BINARY ? 10 : 16), 0};
        Decimal a = {random_number(random).units, 0};
        g_autofree guint8 *bytes = g_malloc(encoding_size(encoding, shape.digits));
        decimal_write(encoding, bytes, shape.digits, a.units);
        gint64 units = 0;
        assert_true(decimal_read(encoding, bytes, shape.digits, &units));
        assert_int_equal(units, longhand_units(longhand(a), shape, FALSE));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sums_are_exact),
        cmocka_unit_test(products_are_exact),
        cmocka_unit_test(quotients_are_exact),
        cmocka_unit_test(a_remainder_is_what_the_quotient_leaves),
        cmocka_unit_test(fitting_and_comparing_are_exact),
        cmocka_unit_test(expressions_are_exact),
        cmocka_unit_test(every_encoding_gives_a_number_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
