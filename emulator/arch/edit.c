/* RPG's edit codes. An amount is written from right to left over a field of fill characters, so
 * zero suppression is just a matter of where the writing stops. */
#include "emulator/arch/edit.h"

#include "emulator/arch/codepage.h"

#include <string.h>

/* The twelve amount codes are RPG's grid: a row for each sign, a column for each punctuation. */
#define AMOUNT_CODES "1234ABCDJKLM"
#define GRID_COLUMNS 4
#define GROUP_DIGITS 3

typedef struct {
    gboolean groups;     /* thousands are marked */
    gboolean shows_zero; /* a zero balance prints */
    const char *minus;   /* in EBCDIC */
} Style;

static Style amount_style(char code)
{
    static const char *const minus[] = {"", "\xC3\xD9" /* CR */, "\x60" /* - */};
    gsize place = strchr(AMOUNT_CODES, code) - AMOUNT_CODES;
    gsize column = place % GRID_COLUMNS;
    return (Style){column < 2, column % 2 == 0, minus[place / GRID_COLUMNS]};
}

static gboolean is_amount_code(char code)
{
    return code != 0 && strchr(AMOUNT_CODES, code) != NULL;
}

static guint currency_width(const EditMarks *marks)
{
    return (marks->currency[0] != EBCDIC_BLANK) + (marks->currency[1] != EBCDIC_BLANK);
}

static guint whole_digits(Shape shape)
{
    return shape.digits > shape.decimals ? shape.digits - shape.decimals : 0;
}

/* The positions of an amount before its sign. */
static guint amount_width(Style style, EditFill fill, Shape shape, const EditMarks *marks)
{
    guint whole = whole_digits(shape);
    guint width = whole + shape.decimals + (shape.decimals > 0);
    if (style.groups && whole > 0)
        width += (whole - 1) / GROUP_DIGITS;
    return fill == EDIT_FILL_CURRENCY ? width + currency_width(marks) : width;
}

/* Writes the significant digits and their marks to end at `end`, and returns where they start. */
static guint8 *put_digits(Style style, Shape shape, const EditMarks *marks, gint64 rest,
                          guint8 *end)
{
    if (rest == 0 && shape.decimals == 0)
        *--end = EBCDIC_ZERO;
    for (guint i = 0; i < shape.decimals; i++, rest /= 10)
        *--end = EBCDIC_ZERO + rest % 10;
    if (shape.decimals > 0)
        *--end = marks->point;
    for (guint i = 0; rest > 0; i++, rest /= 10) {
        if (style.groups && i > 0 && i % GROUP_DIGITS == 0)
            *--end = marks->thousands;
        *--end = EBCDIC_ZERO + rest % 10;
    }
    return end;
}

static void put_currency(const EditMarks *marks, guint8 *end)
{
    for (guint i = G_N_ELEMENTS(marks->currency); i-- > 0;)
        if (marks->currency[i] != EBCDIC_BLANK)
            *--end = marks->currency[i];
}

static void edit_amount(EditCode edit, Shape shape, const EditMarks *marks, gint64 units,
                        guint8 *out)
{
    Style style = amount_style(edit.code);
    guint width = amount_width(style, edit.fill, shape, marks);
    guint8 fill = edit.fill == EDIT_FILL_ASTERISKS ? EBCDIC_ASTERISK : EBCDIC_BLANK;
    memset(out, fill, width + strlen(style.minus));
    if (units == 0 && !style.shows_zero)
        return;
    for (guint i = 0; style.minus[i]; i++)
        out[width + i] = units < 0 ? (guint8)style.minus[i] : EBCDIC_BLANK;
    guint8 *start = put_digits(style, shape, marks, ABS(units), out + width);
    if (edit.fill == EDIT_FILL_CURRENCY)
        put_currency(marks, start);
}

/* Code Y's layout, or NULL for a length that is no date. */
static const char *date_pattern(guint digits)
{
    static const char *const patterns[DECIMAL_MAX_DIGITS + 1] = {
        [3] = "nn/n",      [4] = "nn/nn",      [5] = "nn/nn/n",     [6] = "nn/nn/nn",
        [7] = "nnn/nn/nn", [8] = "nn/nn/nnnn", [9] = "nnn/nn/nnnn",
    };
    return patterns[digits];
}

static void suppress_zeros(guint8 *out, gsize at_most)
{
    for (gsize i = 0; i < at_most && out[i] == EBCDIC_ZERO; i++)
        out[i] = EBCDIC_BLANK;
}

/* The digit before the first mark always prints. */
static void edit_date(const char *pattern, const EditMarks *marks, gint64 rest, guint8 *out)
{
    for (gsize i = strlen(pattern); i-- > 0;) {
        if (pattern[i] == '/') {
            out[i] = marks->date;
        } else {
            out[i] = EBCDIC_ZERO + rest % 10;
            rest /= 10;
        }
    }
    suppress_zeros(out, strcspn(pattern, "/") - 1);
}

guint edit_width(EditCode edit, Shape shape, const EditMarks *marks)
{
    if (is_amount_code(edit.code)) {
        Style style = amount_style(edit.code);
        return amount_width(style, edit.fill, shape, marks) + strlen(style.minus);
    }
    if (edit.code == 'Y' && date_pattern(shape.digits))
        return strlen(date_pattern(shape.digits));
    return shape.digits;
}

void edit_number(EditCode edit, Shape shape, const EditMarks *marks, gint64 units, guint8 *out)
{
    units %= decimal_power(shape.digits);
    if (is_amount_code(edit.code)) {
        edit_amount(edit, shape, marks, units, out);
    } else if (edit.code == 'Y' && date_pattern(shape.digits)) {
        edit_date(date_pattern(shape.digits), marks, ABS(units), out);
    } else if (edit.code == 'Z') {
        decimal_write(ENCODING_ZONED, out, shape.digits, ABS(units));
        suppress_zeros(out, shape.digits);
    } else {
        decimal_write(ENCODING_ZONED, out, shape.digits, units);
    }
}
