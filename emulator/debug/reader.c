/* The words, marks, numbers and quoted text of a command. */
#include "emulator/debug/reader.h"

#include <string.h>

/* National letters stand for #, $ and @ in some code pages. */
gboolean is_name_character(char c)
{
    return g_ascii_isalnum(c) || c == '#' || c == '$' || c == '@' || c == '_' || (guchar)c >= 0x80;
}

static char byte_at(const Reader *r, gsize at)
{
    return at < r->end ? r->text[at] : '\0';
}

static gsize name_end(const Reader *r, gsize at)
{
    while (is_name_character(byte_at(r, at)))
        at++;
    return at;
}

gsize reader_skip(Reader *r)
{
    for (;;) {
        while (g_ascii_isspace(byte_at(r, r->at)))
            r->at++;
        const char *close =
            byte_at(r, r->at) == '"' ? memchr(r->text + r->at + 1, '"', r->end - r->at - 1) : NULL;
        if (!close)
            return r->at;
        r->at = close + 1 - r->text;
    }
}

char reader_peek(Reader *r)
{
    return byte_at(r, reader_skip(r));
}

char *reader_text_from(const Reader *r, gsize from)
{
    return g_strstrip(g_strndup(r->text + from, r->at - from));
}

/* Mistakes */

gboolean reader_fail(Reader *r, gsize from, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_vsnprintf(r->mistake, sizeof r->mistake, format, arguments);
    va_end(arguments);
    gsize to = r->at;
    while (to > from && g_ascii_isspace(r->text[to - 1]))
        to--;
    r->mistake_from = from;
    r->mistake_to = to > from || from >= r->end ? to : name_end(r, from + 1);
    return FALSE;
}

gboolean reader_expected(Reader *r, const char *what)
{
    return reader_fail(r, reader_skip(r), "expected %s", what);
}

char *reader_mistake_text(const Reader *r)
{
    g_autofree char *message = g_utf8_make_valid(r->mistake, -1);
    g_autofree char *line = g_strdelimit(g_strdup(r->text), "\t\r\n", ' ');
    glong column = g_utf8_strlen(line, (gssize)r->mistake_from);
    glong width = g_utf8_strlen(line, (gssize)r->mistake_to) - column;
    g_autofree char *carets = g_strnfill(MAX(width, 1), '^');
    return g_strdup_printf("%s\n  %s\n  %*s%s", message, line, (int)column, "", carets);
}

gboolean reader_at_command_end(Reader *r)
{
    char next = reader_peek(r);
    return next == '\0' || next == ';' || (next == '>' && r->in_subcommand);
}

gboolean expect_command_end(Reader *r)
{
    return reader_at_command_end(r) || reader_expected(r, "the end of the command");
}

/* Words */

static gboolean starts_with(Reader *r, const char *start)
{
    gsize length = strlen(start);
    return reader_skip(r) + length <= r->end &&
           g_ascii_strncasecmp(r->text + r->at, start, length) == 0;
}

gboolean read_mark(Reader *r, const char *mark)
{
    if (!starts_with(r, mark))
        return FALSE;
    r->at += strlen(mark);
    return TRUE;
}

gboolean expect_mark(Reader *r, const char *mark)
{
    return read_mark(r, mark) || reader_expected(r, mark);
}

gboolean read_token(Reader *r, const char *word)
{
    return starts_with(r, word) && !is_name_character(byte_at(r, r->at + strlen(word))) &&
           read_mark(r, word);
}

gboolean read_setting(Reader *r, const char *word)
{
    gsize start = r->at;
    if (read_token(r, word) && read_mark(r, "="))
        return TRUE;
    r->at = start;
    return FALSE;
}

/* A name too long to be anyone's is cut short, and is then not found. */
static void take_name(Reader *r, char name[LONGEST_NAME])
{
    gsize end = name_end(r, r->at + 1);
    gsize length = MIN(end - r->at, LONGEST_NAME - 1);
    for (gsize i = 0; i < length; i++)
        name[i] = g_ascii_toupper(r->text[r->at + i]);
    name[length] = '\0';
    r->at = end;
}

gboolean read_identifier(Reader *r, char name[LONGEST_NAME])
{
    char first = reader_peek(r);
    if (first == '*' ? !g_ascii_isalpha(byte_at(r, r->at + 1))
                     : !is_name_character(first) || g_ascii_isdigit(first))
        return FALSE;
    take_name(r, name);
    return TRUE;
}

gboolean read_keyword(Reader *r, char keyword[LONGEST_NAME])
{
    if (reader_peek(r) != '%')
        return FALSE;
    take_name(r, keyword);
    return TRUE;
}

gboolean read_link(Reader *r, char letter, guint limit, guint *number)
{
    if (g_ascii_toupper(reader_peek(r)) != letter || name_end(r, r->at) != r->at + 2)
        return FALSE;
    int digit = g_ascii_digit_value(r->text[r->at + 1]);
    if (digit < 0 || (guint)digit >= limit)
        return FALSE;
    *number = digit;
    r->at += 2;
    return TRUE;
}

gboolean expect_number(Reader *r, const char *what, guint least, guint most, guint *number)
{
    gsize start = reader_skip(r);
    guint64 value = 0;
    for (; g_ascii_isdigit(byte_at(r, r->at)); r->at++)
        value = MIN(value * 10 + g_ascii_digit_value(r->text[r->at]), (guint64)most + 1);
    if (r->at == start || value < least || value > most)
        return reader_fail(r, start, "expected %s, from %u to %u", what, least, most);
    *number = value;
    return TRUE;
}

gboolean expect_choice(Reader *r, const char *first, const char *second, gboolean *is_first)
{
    *is_first = read_token(r, first);
    return *is_first || read_token(r, second) ||
           reader_fail(r, reader_skip(r), "expected %s or %s", first, second);
}

char *expect_quoted(Reader *r)
{
    gsize start = reader_skip(r);
    if (!read_mark(r, "'")) {
        reader_expected(r, "text in apostrophes");
        return NULL;
    }
    GString *text = g_string_new(NULL);
    while (r->at < r->end) {
        char c = r->text[r->at++];
        if (c == '\'' && byte_at(r, r->at) != '\'')
            return g_string_free(text, FALSE);
        r->at += c == '\'';
        g_string_append_c(text, c);
    }
    g_string_free(text, TRUE);
    reader_fail(r, start, "the closing apostrophe is missing");
    return NULL;
}

char *expect_path(Reader *r)
{
    if (reader_peek(r) == '\'')
        return expect_quoted(r);
    gsize start = r->at;
    while (r->at < r->end && !strchr(r->in_subcommand ? " \t,;>" : " \t,;", r->text[r->at]))
        r->at++;
    if (r->at > start)
        return reader_text_from(r, start);
    reader_expected(r, "a file's name");
    return NULL;
}

gboolean reader_descend(Reader *r)
{
    return ++r->depth <= DEEPEST_EXPRESSION ||
           reader_fail(r, r->at - 1, "parentheses nest at most %d deep", DEEPEST_EXPRESSION);
}

gboolean reader_ascend(Reader *r)
{
    r->depth--;
    return expect_mark(r, ")");
}
