#include "compiler/context.h"

#include "compiler/enter/statement.h"

#include <string.h>

#define LONGEST_NEAR_WORD 24

static guint literal_hash(gconstpointer data)
{
    const Literal *literal = data;
    guint hash = literal->decimals;

    for (guint i = 0; i < literal->length; i++)
        hash = hash * 33 + literal->bytes[i];
    return hash;
}

static gboolean literal_equal(gconstpointer first, gconstpointer second)
{
    const Literal *a = first, *b = second;

    return a->length == b->length && a->decimals == b->decimals &&
           memcmp(a->bytes, b->bytes, a->length) == 0;
}

void context_init(Context *context, Compilation *compilation, const CodePage *codepage)
{
    *context = (Context){
        .codepage = codepage,
        .program = compilation->program,
        .diagnostics = compilation->diagnostics,
        .texts = g_string_chunk_new(16384),
        .spoiled = g_hash_table_new(NULL, NULL),
        .excused = g_hash_table_new(g_str_hash, g_str_equal),
        .z_statements = g_ptr_array_new_with_free_func(statement_free),
        .a_statements = g_ptr_array_new_with_free_func(statement_free),
        .c_statements = g_ptr_array_new_with_free_func(statement_free),
        .data_lines = g_array_new(FALSE, FALSE, sizeof(Word)),
        .literals = g_hash_table_new(literal_hash, literal_equal),
        .calls = g_array_new(FALSE, FALSE, sizeof(Call)),
    };
}

void context_clear(Context *context)
{
    g_array_unref(context->calls);
    g_hash_table_unref(context->literals);
    g_array_unref(context->data_lines);
    g_ptr_array_unref(context->c_statements);
    g_ptr_array_unref(context->a_statements);
    g_ptr_array_unref(context->z_statements);
    g_hash_table_unref(context->excused);
    g_hash_table_unref(context->spoiled);
    g_string_chunk_free(context->texts);
}

void report(Context *context, Message message, SourceSpan span, const char *format, ...)
{
    if (g_hash_table_contains(context->spoiled, GUINT_TO_POINTER(span.line)))
        return;

    Diagnostic diagnostic = {message, message_info(message)->severity, span, NULL};
    va_list arguments;
    va_start(arguments, format);
    diagnostic.message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    diagnostic.span.width = MAX(span.width, 1);
    g_array_append_val(context->diagnostics, diagnostic);
    context->error_count += diagnostic.severity == SEVERITY_ERROR;
}

void spoil_line(Context *context, guint line)
{
    g_hash_table_add(context->spoiled, GUINT_TO_POINTER(line));
}

void excuse_name(Context *context, const char *name)
{
    g_hash_table_add(context->excused, g_string_chunk_insert(context->texts, name));
}

const char *phrase(Context *context, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return g_string_chunk_insert(context->texts, text);
}

const char *columns_phrase(Context *context, guint first, guint last)
{
    return first == last ? phrase(context, "column %u", first)
                         : phrase(context, "columns %u-%u", first, last);
}

const char *choices_phrase(Context *context, const Choice *choices)
{
    g_autoptr(GString) text = g_string_new(NULL);

    for (const Choice *choice = choices; choice->value; choice++) {
        if (choice > choices)
            g_string_append(text, choice[1].value ? ", " : " or ");
        g_string_append(text, *choice->value ? choice->value : "blank");
    }
    return g_string_chunk_insert(context->texts, text->str);
}

const char *plural(guint count)
{
    return count == 1 ? "" : "s";
}

gboolean is_national(const Context *context, gunichar character)
{
    const gunichar *glyphs = context->codepage->characters;

    return character == glyphs[EBCDIC_DOLLAR] || character == glyphs[EBCDIC_HASH] ||
           character == glyphs[EBCDIC_AT];
}

gboolean is_name(const Context *context, const char *text)
{
    for (const char *at = text; *at; at = g_utf8_next_char(at)) {
        gboolean plain = g_ascii_isupper(*at) || (at > text && g_ascii_isdigit(*at));
        if (!plain && !is_national(context, g_utf8_get_char(at)))
            return FALSE;
    }
    return *text != '\0';
}

void report_bad_name(Context *context, const Word *word)
{
    static const guint8 nationals[] = {EBCDIC_DOLLAR, EBCDIC_BLANK, EBCDIC_HASH, EBCDIC_BLANK,
                                       EBCDIC_AT};
    g_autofree char *glyphs = codepage_text(context->codepage, nationals, sizeof nationals);

    report(context, MESSAGE_BAD_NAME, word->span,
           "%s is not a name: use letters, digits and %s, and do not start with a digit",
           word->text, glyphs);
}

guint indicator_number(const char *text)
{
    if (!g_ascii_isdigit(text[0]) || !g_ascii_isdigit(text[1]) || text[2])
        return 0;
    return (text[0] - '0') * 10 + text[1] - '0';
}

void report_bad_indicator(Context *context, const Word *word)
{
    const char *text = word->text;
    gboolean one_digit = text[0] >= '1' && text[0] <= '9' && !text[1];

    report(context, MESSAGE_BAD_INDICATOR, word->span,
           "%s is not an indicator: write two digits, %s", text,
           one_digit ? phrase(context, "as in 0%s", text) : "01 to 99");
}

/* The fewest insertions, deletions, changes and swaps of neighbours that turn `a` into `b`. */
static guint edit_distance(const char *a, guint a_length, const char *b, guint b_length)
{
    guint8 cost[LONGEST_NEAR_WORD + 1][LONGEST_NEAR_WORD + 1] = {0};

    for (guint i = 0; i <= a_length; i++) {
        for (guint j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            int best = MIN(cost[i - 1][j], cost[i][j - 1]) + 1;
            best = MIN(best, cost[i - 1][j - 1] + (a[i - 1] != b[j - 1]));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                best = MIN(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = best;
        }
    }
    return cost[a_length][b_length];
}

void nearest_offer(Nearest *nearest, const char *candidate)
{
    guint wanted_length = strlen(nearest->wanted), length = strlen(candidate);
    guint longer = MAX(wanted_length, length);
    guint allowed = longer < 2 ? 0 : longer < 6 ? 1 : 2;

    if (longer > LONGEST_NEAR_WORD || longer - MIN(wanted_length, length) > allowed)
        return;
    guint distance = edit_distance(nearest->wanted, wanted_length, candidate, length);
    if (distance <= allowed && (!nearest->best || distance < nearest->distance)) {
        nearest->best = candidate;
        nearest->distance = distance;
    }
}

const char *nearest_hint(Context *context, const Nearest *nearest, const char *otherwise)
{
    return nearest->best ? phrase(context, "; did you mean %s?", nearest->best) : otherwise;
}
