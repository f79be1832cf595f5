/* Literals: 'text', X'F1F2', B'0100', -12.50 and #'4B'. */
#include "emulator/debug/value.h"

#include <string.h>

#define LONGEST_HEX_NUMBER 8

static char ahead(const Reader *r, gsize distance)
{
    return r->at + distance < r->end ? r->text[r->at + distance] : '\0';
}

static gboolean is_type_letter(char c)
{
    return c != '\0' && strchr("CXB", g_ascii_toupper(c));
}

gboolean reader_at_literal(Reader *r)
{
    char first = reader_peek(r);
    gsize digit = first == '+' || first == '-';
    digit += ahead(r, digit) == '.';
    return g_ascii_isdigit(ahead(r, digit)) || first == '\'' ||
           ((is_type_letter(first) || first == '#') && ahead(r, 1) == '\'');
}

char *expect_typed_text(Reader *r, char *type)
{
    gboolean is_prefixed = is_type_letter(reader_peek(r)) && ahead(r, 1) == '\'';
    *type = is_prefixed ? g_ascii_toupper(r->text[r->at++]) : 'C';
    g_autofree char *text = expect_quoted(r);
    if (!text)
        return NULL;
    if (!is_prefixed && is_type_letter(ahead(r, 0)) && !is_name_character(ahead(r, 1)))
        *type = g_ascii_toupper(r->text[r->at++]);
    if (r->scope.keeps_lower_case)
        return g_steal_pointer(&text);
    GString *capitals = g_string_new(NULL);
    for (const char *c = text; *c; c = g_utf8_next_char(c))
        g_string_append_unichar(capitals, g_unichar_toupper(g_utf8_get_char(c)));
    return g_string_free(capitals, FALSE);
}

static gboolean fail_too_long(Reader *r, const Value *value)
{
    return reader_fail(r, value->from, "a literal holds at most %d bytes", LONGEST_LITERAL);
}

static gboolean take_characters(Reader *r, const char *text, Value *value)
{
    value->type = TYPE_CHARACTER;
    for (const char *c = *text ? text : " "; *c; c = g_utf8_next_char(c)) {
        int byte = codepage_byte(value->view->codepage, g_utf8_get_char(c));
        if (byte < 0)
            return reader_fail(r, value->from, "code page %03u has no %.*s",
                               value->view->codepage->number, (int)(g_utf8_next_char(c) - c), c);
        if (value->length == LONGEST_LITERAL)
            return fail_too_long(r, value);
        value->literal[value->length++] = byte;
    }
    return TRUE;
}

/* The last byte is filled up with zeros on the right. */
static gboolean take_digits(Reader *r, const char *text, guint bits, Value *value)
{
    gsize total = strlen(text) * bits;
    if (total > 8 * LONGEST_LITERAL)
        return fail_too_long(r, value);
    if (total == 0 || text[strspn(text, bits == 1 ? "01" : "0123456789ABCDEFabcdef")])
        return reader_fail(r, value->from, "expected the digits %s between the apostrophes",
                           bits == 1 ? "0 and 1" : "0 to 9 and A to F");
    for (gsize at = 0; at < total; at += bits)
        value->literal[at / 8] |= g_ascii_xdigit_value(text[at / bits]) << (8 - bits - at % 8);
    value->length = (total + 7) / 8;
    return TRUE;
}

static gboolean expect_hex_number(Reader *r, Value *value)
{
    g_autofree char *digits = expect_quoted(r);
    guint64 number = 0;
    if (!digits)
        return FALSE;
    if (!g_ascii_string_to_unsigned(digits, 16, 0, G_MAXUINT32, &number, NULL))
        return reader_fail(r, value->from, "expected up to %d hex digits", LONGEST_HEX_NUMBER);
    value->number.units = (gint64)number;
    return TRUE;
}

static gboolean expect_decimal(Reader *r, Value *value)
{
    gboolean is_negative = ahead(r, 0) == '-';
    gboolean in_decimals = FALSE;
    guint digits = 0;
    r->at += is_negative || ahead(r, 0) == '+';
    for (;; r->at++) {
        if (ahead(r, 0) == '.' && !in_decimals && g_ascii_isdigit(ahead(r, 1))) {
            in_decimals = TRUE;
        } else if (!g_ascii_isdigit(ahead(r, 0))) {
            break;
        } else if (++digits <= LONGEST_ZONED) {
            value->number.units = value->number.units * 10 + g_ascii_digit_value(ahead(r, 0));
            value->number.decimals += in_decimals;
        }
    }
    if (is_negative)
        value->number.units = -value->number.units;
    return (digits <= LONGEST_ZONED && value->number.decimals <= DECIMAL_MAX_DECIMALS) ||
           reader_fail(r, value->from, "a number has at most %d digits, and %d after the point",
                       LONGEST_ZONED, DECIMAL_MAX_DECIMALS);
}

gboolean expect_literal(Reader *r, const View *view, Value *value)
{
    *value = number_value(0);
    value->view = view;
    value->from = reader_skip(r);
    if (read_mark(r, "#"))
        return expect_hex_number(r, value);
    if (ahead(r, 0) != '\'' && !is_type_letter(ahead(r, 0)))
        return expect_decimal(r, value);
    char type = 0;
    g_autofree char *text = expect_typed_text(r, &type);
    value->type = TYPE_HEX;
    value->length = 0;
    return text && (type == 'C' ? take_characters(r, text, value)
                                : take_digits(r, text, type == 'B' ? 1 : 4, value));
}
