/* The reference's examples are whole programs, so they also serve as the sound source that is
 * damaged here to see how the compiler bears it. */
#include "tests/compiler/compiling.h"

#include "compiler/forms/keywords.h"
#include "compiler/forms/operations.h"
#include "compiler/messages.h"

#include <string.h>

static void every_example_compiles_with_no_message(G_GNUC_UNUSED void **state)
{
    g_auto(GStrv) examples = language_examples();

    assert_non_null(examples[0]);
    for (char **example = examples; *example; example++) {
        g_autoptr(Compilation) compilation = compile_cleanly(*example);
        assert_non_null(compilation->module);
    }
}

static void assert_example(const char *examples, const char *pattern)
{
    if (!g_regex_match_simple(pattern, examples, G_REGEX_MULTILINE, 0))
        fail_msg("no example matches %s", pattern);
}

static void every_keyword_and_operation_has_an_example(G_GNUC_UNUSED void **state)
{
    g_auto(GStrv) examples = language_examples();
    g_autofree char *all = g_strjoinv("", examples);

    for (KeywordId id = 0; id < KEYWORD_COUNT; id++) {
        g_autofree char *pattern =
            g_strdup_printf("^.{5}[ZA].{38,}(?<![A-Z])%s(\\(| |$)", keyword_info(id)->name);
        assert_example(all, pattern);
    }
    for (const OperationInfo *info = operation_table(); info->name; info++) {
        g_autofree char *pattern = g_strdup_printf("^.{5}C.{21}(%-5s|%s$)", info->name, info->name);
        assert_example(all, pattern);
    }
}

static void a_lower_case_example_is_the_same_program(G_GNUC_UNUSED void **state)
{
    g_auto(GStrv) examples = language_examples();

    for (char **example = examples; *example; example++) {
        g_autofree char *lower = g_ascii_strdown(*example, -1);
        g_autoptr(Compilation) expected = compile_cleanly(*example), found = compile_cleanly(lower);
        assert_int_equal(found->program->symbols->len, expected->program->symbols->len);
        assert_int_equal(found->program->references->len, expected->program->references->len);
    }
}

static guint line_of(const char *text, gsize offset)
{
    guint line = 1;

    for (gsize i = 0; i < offset; i++)
        line += text[i] == '\n';
    return line;
}

/* A blank too many or too few before a word shifts the rest of its line. That may be harmless, but
 * must never draw more than one error, nor one on another line. */
static void a_slipped_line_draws_at_most_one_error(G_GNUC_UNUSED void **state)
{
    g_auto(GStrv) examples = language_examples();
    guint cascades = 0, recognised = 0;

    for (char **example = examples; *example; example++) {
        const char *text = *example, *data = strstr(text, "\n**");
        gsize end = data ? (gsize)(data - text) : strlen(text);
        for (gsize at = 2; at < end; at++) {
            for (int lose = 0;
                 lose < 2 && text[at - 2] == ' ' && text[at - 1] == ' ' && text[at] != ' ';
                 lose++) {
                g_autoptr(GString) source = g_string_new(text);
                lose ? g_string_erase(source, (gssize)at - 1, 1)
                     : g_string_insert_c(source, (gssize)at, ' ');
                g_autoptr(Compilation) compilation = compile_text(source->str);
                if (compilation->error_count == 0)
                    continue;
                const Diagnostic *first = diagnostic_at(compilation, 0);
                recognised += first->code == MESSAGE_MISPLACED;
                if (compilation->error_count > 1 || first->span.line != line_of(text, at)) {
                    print_error("%.20s, line %u, %s a blank before %.8s: %u errors, the first on "
                                "line %u: %s\n",
                                text, line_of(text, at), lose ? "losing" : "gaining", text + at,
                                compilation->error_count, first->span.line, first->message);
                    cascades++;
                }
            }
        }
    }
    assert_int_equal(cascades, 0);
    assert_true(recognised > 1000);
}

static void damage(GString *source, GRand *random)
{
    static const char characters[] = "      \n\t'(),+-*/.0123456789ACDEFHIJKNOPRSTWXZ";
    gssize at = g_rand_int_range(random, 0, (gint32)source->len);
    gssize wanted = g_rand_int_range(random, 1, 90);
    gssize count = MIN(wanted, (gssize)source->len - at - 1);
    g_autofree char *piece = g_strndup(source->str + at, count);
    char character = characters[g_rand_int_range(random, 0, sizeof characters - 1)];

    switch (g_rand_int_range(random, 0, 8)) {
    case 0:
        g_string_erase(source, at, count);
        break;
    case 1:
        g_string_insert(source, g_rand_int_range(random, 0, (gint32)source->len), piece);
        break;
    case 2:
        g_string_insert_c(source, at, character);
        break;
    default:
        source->str[at] = character;
    }
}

static void any_damage_leaves_a_program_to_browse(G_GNUC_UNUSED void **state)
{
    g_auto(GStrv) examples = language_examples();
    g_autoptr(GRand) random = g_rand_new_with_seed(5280);
    const char *rounds = g_getenv("DERPG_DAMAGE_ROUNDS");

    for (guint64 round = rounds ? g_ascii_strtoull(rounds, NULL, 10) : 3000; round > 0; round--) {
        g_autoptr(GString) source = g_string_new(examples[round % g_strv_length(examples)]);
        for (int i = g_rand_int_range(random, 1, 5); i > 0; i--)
            damage(source, random);
        g_autoptr(Compilation) compilation = compile_text(source->str);
        g_autofree char *listing = compilation_listing(compilation);
        assert_true(g_utf8_validate(listing, -1, NULL));
        assert_true((compilation->module == NULL) == (compilation->error_count > 0));
        for (guint i = 0; i < compilation->diagnostics->len; i++) {
            SourceSpan span = diagnostic_at(compilation, i)->span;
            assert_in_range(span.line, 1, line_of(source->str, source->len));
            assert_in_range(span.column, 1, 400);
            assert_in_range(span.width, 1, 400);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_example_compiles_with_no_message),
        cmocka_unit_test(every_keyword_and_operation_has_an_example),
        cmocka_unit_test(a_lower_case_example_is_the_same_program),
        cmocka_unit_test(a_slipped_line_draws_at_most_one_error),
        cmocka_unit_test(any_damage_leaves_a_program_to_browse),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
