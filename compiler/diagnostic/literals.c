/* Turns literals and prompts into EBCDIC, and keeps one of each. */
#include "compiler/diagnostic/operands.h"
#include "emulator/arch/texts.h"

#include <string.h>

gboolean is_quoted(const char *text)
{
    return text[0] == '\'' || (text[0] == 'X' && text[1] == '\'');
}

static guint report_too_long(Context *context, SourceSpan span)
{
    report(context, MESSAGE_BAD_LITERAL, span, "this text is too long: it may have %d characters",
           MAX_FIELD_LENGTH);
    return 0;
}

guint encode_text(Context *context, const char *text, SourceSpan span, guint8 *bytes)
{
    guint length = 0;

    for (const char *at = text; *at; at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);
        int byte = codepage_byte(context->codepage, character);
        if (byte < 0) {
            report(context, MESSAGE_NOT_IN_CODEPAGE, span,
                   "code page %03u has no %.*s (U+%04X); use another character or code page",
                   context->codepage->number, (int)(g_utf8_next_char(at) - at), at, character);
            return 0;
        }
        if (length == MAX_FIELD_LENGTH)
            return report_too_long(context, span);
        bytes[length++] = byte;
    }
    return length;
}

const char *unquoted(Context *context, const Word *word)
{
    if (word->text[0] != '\'')
        return word->text;

    char *text = g_string_chunk_insert(context->texts, word->text + 1), *out = text;
    for (const char *at = text; at[0] && at[1]; at++) {
        at += at[0] == '\'' && at[1] == '\'' && at[2];
        *out++ = *at;
    }
    *out = '\0';
    return text;
}

static guint encode_hex(Context *context, const Word *word, guint8 *bytes)
{
    const char *digits = word->text + 2;
    gsize count = strspn(digits, "0123456789ABCDEFabcdef");

    if (count == 0 || count % 2 != 0 || strcmp(digits + count, "'") != 0) {
        report(context, MESSAGE_BAD_LITERAL, word->span,
               "%s must hold pairs of the digits 0-9 and A-F, as in X'C1F0'", word->text);
        return 0;
    }
    if (count / 2 > MAX_FIELD_LENGTH)
        return report_too_long(context, word->span);
    for (gsize i = 0; i < count; i += 2)
        bytes[i / 2] = hex_pair(digits + i);
    return count / 2;
}

static gboolean has_lone_quote(const char *quoted)
{
    const char *closing = quoted + strlen(quoted) - 1;

    for (const char *at = strchr(quoted + 1, '\''); at && at < closing; at = strchr(at + 2, '\'')) {
        if (at[1] != '\'' || at + 1 == closing)
            return TRUE;
    }
    return FALSE;
}

guint encode_quoted(Context *context, const Word *word, guint8 *bytes)
{
    if (word->text[0] == 'X')
        return encode_hex(context, word, bytes);
    if (strcmp(word->text, "''") == 0) {
        report(context, MESSAGE_BAD_LITERAL, word->span,
               "a literal cannot be empty; write ' ' for a blank");
        return 0;
    }
    if (has_lone_quote(word->text)) {
        report(context, MESSAGE_BAD_LITERAL, word->span,
               "a quote within %s must be doubled, as in 'IT''S'", word->text);
        return 0;
    }
    return encode_text(context, unquoted(context, word), word->span, bytes);
}

Literal *intern_literal(Context *context, const Word *word, const guint8 *bytes, Size size)
{
    Literal wanted = {.span = word->span,
                      .bytes = (guint8 *)bytes,
                      .length = size.length,
                      .decimals = size.decimals};
    Literal *literal = g_hash_table_lookup(context->literals, &wanted);

    if (!literal) {
        literal = g_memdup2(&wanted, sizeof wanted);
        literal->bytes = g_memdup2(bytes, size.length);
        g_hash_table_add(context->literals, literal);
        g_ptr_array_add(context->program->literals, literal);
    }
    if (span_compare(word->span, literal->span) <= 0) {
        literal->span = word->span;
        g_free(literal->text);
        literal->text = g_strdup(word->text);
    }
    return literal;
}

static Literal *read_numeric_literal(Context *context, const Word *word)
{
    const char *text = word->text, *at = text + (*text == '-' || *text == '+');
    gboolean after_point = FALSE;
    Size size = {0, 0};
    gint64 units = 0;

    for (; g_ascii_isdigit(*at) || (*at == '.' && !after_point); at++) {
        if (*at == '.') {
            after_point = TRUE;
            continue;
        }
        if (++size.length <= DECIMAL_MAX_DIGITS)
            units = units * 10 + (*at - '0');
        size.decimals += after_point;
    }
    if (*at || size.length == 0) {
        report(context, MESSAGE_BAD_LITERAL, word->span, "%s is not a number such as -12.5%s", text,
               strpbrk(at, "+-*/") ? "; an operator needs a blank on each side" : "");
        return NULL;
    }
    if (size.length > DECIMAL_MAX_DIGITS || size.decimals > DECIMAL_MAX_DECIMALS) {
        report(context, MESSAGE_BAD_LITERAL, word->span,
               "%s has %s; a number has at most %d digits and %d decimals", text,
               size_phrase(context, size), DECIMAL_MAX_DIGITS, DECIMAL_MAX_DECIMALS);
        return NULL;
    }

    guint8 bytes[DECIMAL_MAX_DIGITS];
    decimal_write(ENCODING_ZONED, bytes, size.length, *text == '-' ? -units : units);
    return intern_literal(context, word, bytes, size);
}

Literal *read_literal(Context *context, const Word *word)
{
    if (!is_quoted(word->text))
        return read_numeric_literal(context, word);

    guint8 bytes[MAX_FIELD_LENGTH];
    guint length = encode_quoted(context, word, bytes);
    return length ? intern_literal(context, word, bytes, (Size){length, NOT_NUMERIC}) : NULL;
}

Literal *read_text(Context *context, const Word *word)
{
    guint8 bytes[MAX_FIELD_LENGTH];
    guint length = encode_text(context, word->text, word->span, bytes);
    Word quoted = {phrase(context, "'%s'", word->text), word->span};

    return length ? intern_literal(context, &quoted, bytes, (Size){length, NOT_NUMERIC}) : NULL;
}
