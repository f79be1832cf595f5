/* Conditions. NOT binds tightest, then AND, then OR and XOR. */
#include "emulator/debug/value.h"

typedef enum {
    BELOW = 1 << 0,
    SAME = 1 << 1,
    ABOVE = 1 << 2,
} Order;

static guint read_relation(Reader *r)
{
    static const struct {
        const char *word;
        guint orders;
    } relations[] = {
        {"EQ", SAME},         {"NE", BELOW | ABOVE}, {"LT", BELOW},        {"GT", ABOVE},
        {"LE", BELOW | SAME}, {"NG", BELOW | SAME},  {"GE", ABOVE | SAME}, {"NL", ABOVE | SAME},
    };
    for (guint i = 0; i < G_N_ELEMENTS(relations); i++)
        if (read_token(r, relations[i].word))
            return relations[i].orders;
    return 0;
}

static gboolean is_on(const Value *indicator)
{
    return (value_bytes(indicator)[0] & indicator->bit) != 0;
}

/* The shorter is padded with blanks. */
static int compare_bytes(const Value *a, const Value *b)
{
    for (guint i = 0; i < MAX(a->length, b->length); i++) {
        int left = i < a->length ? value_bytes(a)[i] : EBCDIC_BLANK;
        int right = i < b->length ? value_bytes(b)[i] : EBCDIC_BLANK;
        if (left != right)
            return left - right;
    }
    return 0;
}

static gboolean is_short_hex(const Value *value)
{
    return value->type == TYPE_HEX && value->length < LONGEST_BINARY;
}

/* A hex literal is compared with a field's bytes, even a numeric field's. */
static gboolean are_numbers(const Value *a, const Value *b)
{
    if (a->type == TYPE_NUMBER || b->type == TYPE_NUMBER)
        return TRUE;
    if (b->type == TYPE_HEX && !b->in_memory)
        return is_short_hex(a) && is_short_hex(b);
    return (value_is_numeric(a) || is_short_hex(a)) && (value_is_numeric(b) || is_short_hex(b));
}

static gboolean compare(Reader *r, const Value *a, const Value *b, int *difference)
{
    gboolean has_characters = a->type == TYPE_CHARACTER || b->type == TYPE_CHARACTER;
    if (a->type == TYPE_INDICATOR || b->type == TYPE_INDICATOR) {
        *difference = is_on(a) - is_on(b);
        return a->type == b->type ||
               reader_fail(r, a->from, "an indicator is compared with ON, OFF or another");
    }
    if (has_characters && (value_is_numeric(a) || value_is_numeric(b)))
        return reader_fail(r, a->from, "characters cannot be compared with a number");
    if (!are_numbers(a, b)) {
        *difference = r->checking ? 0 : compare_bytes(a, b);
        return TRUE;
    }
    Decimal left;
    Decimal right;
    if (!expect_numeric(r, a, &left) || !expect_numeric(r, b, &right))
        return FALSE;
    *difference = decimal_compare(left, right);
    return TRUE;
}

static gboolean expect_comparison(Reader *r, gboolean *holds)
{
    Value a;
    Value b;
    int difference = 0;
    if (!expect_value(r, &a))
        return FALSE;
    guint orders = read_relation(r);
    if (!orders) {
        *holds = a.type == TYPE_INDICATOR && is_on(&a);
        return a.type == TYPE_INDICATOR || reader_expected(r, "EQ, NE, LT, LE, GT or GE");
    }
    if (!expect_value(r, &b) || !compare(r, &a, &b, &difference))
        return FALSE;
    *holds = (orders & (difference < 0 ? BELOW : difference > 0 ? ABOVE : SAME)) != 0;
    return TRUE;
}

static gboolean expect_factor(Reader *r, gboolean *holds)
{
    gboolean is_negated = FALSE;
    while (read_token(r, "NOT"))
        is_negated = !is_negated;
    if (read_mark(r, "(") ? !reader_descend(r) || !expect_condition(r, holds) || !reader_ascend(r)
                          : !expect_comparison(r, holds))
        return FALSE;
    *holds = *holds != is_negated;
    return TRUE;
}

/* What cannot change the outcome is only checked, so (I GT 0 AND TAB(I) EQ 5) is safe. */
static gboolean expect_unless(Reader *r, gboolean is_decided,
                              gboolean (*expect)(Reader *, gboolean *), gboolean *holds)
{
    gboolean was_checking = r->checking;
    gboolean ignored = FALSE;
    r->checking |= is_decided;
    gboolean is_read = expect(r, is_decided ? &ignored : holds);
    r->checking = was_checking;
    return is_read;
}

static gboolean expect_conjunction(Reader *r, gboolean *holds)
{
    gboolean is_read = expect_factor(r, holds);
    while (is_read && read_token(r, "AND"))
        is_read = expect_unless(r, !*holds, expect_factor, holds);
    return is_read;
}

gboolean expect_condition(Reader *r, gboolean *holds)
{
    gboolean is_read = expect_conjunction(r, holds);
    for (gboolean other = FALSE; is_read;) {
        if (read_token(r, "OR")) {
            is_read = expect_unless(r, *holds, expect_conjunction, holds);
        } else if (read_token(r, "XOR")) {
            is_read = expect_conjunction(r, &other);
            *holds = *holds != other;
        } else {
            break;
        }
    }
    return is_read;
}
