/* Whole-number arithmetic, for indexes, offsets and lengths. */
#include "emulator/debug/value.h"

static gboolean expect_term(Reader *r, gint64 *term)
{
    Value value;
    if (read_mark(r, "("))
        return reader_descend(r) && expect_sum(r, term) && reader_ascend(r);
    return expect_value(r, &value) && expect_whole(r, &value, term);
}

static gboolean expect_product(Reader *r, gint64 *product)
{
    gsize from = reader_skip(r);
    if (!expect_term(r, product))
        return FALSE;
    for (gint64 term = 0; reader_peek(r) == '*' || reader_peek(r) == '/';) {
        gboolean divides = r->text[r->at++] == '/';
        if (!expect_term(r, &term))
            return FALSE;
        if (r->checking)
            continue;
        if (divides && term == 0)
            return reader_fail(r, from, "this divides by zero");
        if (divides ? *product == G_MININT64 : __builtin_mul_overflow(*product, term, product))
            return reader_fail(r, from, "this is too large");
        *product /= divides ? term : 1;
    }
    return TRUE;
}

gboolean expect_sum(Reader *r, gint64 *sum)
{
    gsize from = reader_skip(r);
    if (!expect_product(r, sum))
        return FALSE;
    for (gint64 term = 0; reader_peek(r) == '+' || reader_peek(r) == '-';) {
        gboolean subtracts = r->text[r->at++] == '-';
        if (!expect_product(r, &term))
            return FALSE;
        if (subtracts ? __builtin_sub_overflow(*sum, term, sum)
                      : __builtin_add_overflow(*sum, term, sum))
            return reader_fail(r, from, "this is too large");
    }
    return TRUE;
}
