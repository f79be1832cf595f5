/* Edit codes. */
#include "emulator/arch/codepage.h"
#include "emulator/arch/edit.h"
#include "tests/arch/unit.h"

#define DOLLARS "$ .,/"

/* The buffer has exactly the promised width, so that a sanitizer sees any write outside it. */
static void check(const char *editc, EditCode edit, Shape shape, gint64 units, const char *expected)
{
    CodePage page;
    assert_true(codepage_init(&page, CODEPAGE_DEFAULT, NULL));
    guint8 bytes[5];
    codepage_fill(&page, bytes, sizeof bytes, editc);
    EditMarks marks = {{bytes[0], bytes[1]}, bytes[2], bytes[3], bytes[4]};
    guint width = edit_width(edit, shape, &marks);
    assert_in_range(width, 1, EDIT_MAX_WIDTH);
    g_autofree guint8 *out = g_malloc(width);
    edit_number(edit, shape, &marks, units, out);
    g_autofree char *text = codepage_text(&page, out, width);
    assert_string_equal(text, expected);
}

static void each_code_has_its_marks_sign_and_zero(G_GNUC_UNUSED void **state)
{
    static const struct {
        char code;
        const char *negative, *zero;
    } cases[] = {
        {'1', "4,321.09", "     .00"},     {'2', "4,321.09", "        "},
        {'3', "4321.09", "    .00"},       {'4', "4321.09", "       "},
        {'A', "4,321.09CR", "     .00  "}, {'B', "4,321.09CR", "          "},
        {'C', "4321.09CR", "    .00  "},   {'D', "4321.09CR", "         "},
        {'J', "4,321.09-", "     .00 "},   {'K', "4,321.09-", "         "},
        {'L', "4321.09-", "    .00 "},     {'M', "4321.09-", "        "},
        {'X', "43210R", "000000"},         {'Y', "43/21/09", " 0/00/00"},
        {'Z', "432109", "      "},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        EditCode edit = {cases[i].code, EDIT_FILL_BLANKS};
        check(DOLLARS, edit, (Shape){6, 2}, -432109, cases[i].negative);
        check(DOLLARS, edit, (Shape){6, 2}, 0, cases[i].zero);
    }
}

static void leading_zeros_and_their_marks_are_dropped(G_GNUC_UNUSED void **state)
{
    const EditCode edit = {'1', EDIT_FILL_BLANKS};
    check(DOLLARS, edit, (Shape){7, 0}, 0, "        0");
    check(DOLLARS, edit, (Shape){7, 0}, 999, "      999");
    check(DOLLARS, edit, (Shape){7, 0}, 1000, "    1,000");
    check(DOLLARS, edit, (Shape){3, 3}, 7, ".007");
}

static void asterisks_and_currency_fill_to_the_first_digit(G_GNUC_UNUSED void **state)
{
    check(DOLLARS, (EditCode){'J', EDIT_FILL_ASTERISKS}, (Shape){6, 2}, 150, "****1.50 ");
    check(DOLLARS, (EditCode){'2', EDIT_FILL_ASTERISKS}, (Shape){6, 2}, 0, "********");
    check(DOLLARS, (EditCode){'1', EDIT_FILL_CURRENCY}, (Shape){6, 2}, 5, "     $.05");
    check(DOLLARS, (EditCode){'2', EDIT_FILL_CURRENCY}, (Shape){6, 2}, 0, "         ");
    check("DM,.-", (EditCode){'A', EDIT_FILL_CURRENCY}, (Shape){15, 1}, -999999999999999,
          "DM99.999.999.999.999,9CR");
    check(" F,.-", (EditCode){'3', EDIT_FILL_CURRENCY}, (Shape){3, 0}, 12, " F12");
}

static void dates_are_parted_by_their_length(G_GNUC_UNUSED void **state)
{
    static const char *const dates[] = {
        " 0/1", " 0/01", " 0/00/1", " 0/00/01", "  0/00/01", " 0/00/0001", "  0/00/0001",
    };
    const EditCode edit = {'Y', EDIT_FILL_BLANKS};
    for (guint i = 0; i < G_N_ELEMENTS(dates); i++)
        check(DOLLARS, edit, (Shape){i + 3, 0}, 1, dates[i]);
    check("DM,.-", edit, (Shape){6, 0}, 311280, "31-12-80");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_code_has_its_marks_sign_and_zero),
        cmocka_unit_test(leading_zeros_and_their_marks_are_dropped),
        cmocka_unit_test(asterisks_and_currency_fill_to_the_first_digit),
        cmocka_unit_test(dates_are_parted_by_their_length),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
