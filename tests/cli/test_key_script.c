/* Key scripts: reading them in pieces of any size, and writing them back. */
#include "emulator/machine/key_script.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

static void describe(GString *steps, const ScriptStep *step)
{
    g_string_append_printf(steps, "%u:", step->line);
    if (step->kind == STEP_SCREEN)
        g_string_append(steps, "Screen");
    else if (step->press.key == KEY_DATA)
        g_string_append_unichar(steps, step->press.character);
    else if (step->press.key == KEY_STRIPE)
        g_string_append_printf(steps, "[%s]", step->press.stripe);
    else
        g_string_append(steps, key_info(step->press.key)->name);
    g_string_append_c(steps, ' ');
}

/* The steps of a text that is fed `piece` bytes at a time, and then its error, if it has one. */
static char *read_in_pieces(const char *text, gsize piece)
{
    g_autoptr(KeyScript) script = key_script_new("keys");
    g_autoptr(GError) error = NULL;
    GString *steps = g_string_new(NULL);
    for (ScriptStep step; key_script_next(script, &step, &error) && step.kind != STEP_END;) {
        if (step.kind != STEP_HUNGRY) {
            describe(steps, &step);
        } else if (*text == '\0') {
            key_script_close(script);
        } else {
            gsize length = MIN(piece, strlen(text));
            key_script_feed(script, text, length);
            text += length;
        }
    }
    return g_string_free(g_string_append(steps, error != NULL ? error->message : ""), FALSE);
}

static void assert_reads_as(const char *text, const char *start)
{
    for (gsize piece = 1; piece <= strlen(text); piece++) {
        g_autofree char *steps = read_in_pieces(text, piece);
        g_autofree char *cut = g_strndup(steps, strstr(start, "keys:") ? strlen(start) : 1000);
        assert_string_equal(cut, start);
    }
}

static void test_keys_and_characters(G_GNUC_UNUSED void **state)
{
    assert_reads_as("aÄ€<<><fieldEXIT><Cmd24>", "1:a 1:Ä 1:€ 1:< 1:> 1:FieldExit 1:Cmd24 ");
    assert_reads_as("<screen><Stripe 12 =3><U+0023>", "1:Screen 1:[12 =3] 1:# ");
}

static void test_line_ends_and_comments(G_GNUC_UNUSED void **state)
{
    assert_reads_as("\uFEFF# <no\r\nA#\r\r#x\n\n #\x1A", "2:A 2:# 6:  6:# ");
}

static void test_mistakes_have_their_place(G_GNUC_UNUSED void **state)
{
    assert_reads_as("\nÄ<Entre>", "2:Ä keys:2:2: there is no key <Entre>");
    assert_reads_as("<Enter\n>", "keys:1:1: this < has no >");
    assert_reads_as("A<", "1:A keys:1:2: this < has no >");
    assert_reads_as("<Stripe>", "keys:1:1: <Stripe> needs");
    assert_reads_as("<U+D800>", "keys:1:1: there is no key");
    assert_reads_as("A\xC4Z", "1:A keys:1:2: this is not UTF-8");
    assert_reads_as("A\xC4", "1:A keys:1:2: this is not UTF-8");
}

static void test_a_log_is_read_back_the_same(G_GNUC_UNUSED void **state)
{
    const KeyPress log[] = {
        {KEY_DATA, .character = '#'},
        {KEY_DATA, .character = '<'},
        {.key = KEY_ENTER},
        {KEY_DATA, .character = '#'},
        {KEY_DATA, .character = '\n'},
        {KEY_STRIPE, .stripe = "<U+0041>>"},
        {.key = KEY_CMD1 + 11},
    };
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < G_N_ELEMENTS(log); i++)
        key_script_append(text, &log[i]);
    assert_reads_as(text->str, "1:# 1:< 1:Enter 2:# 2:\n 2:[<U+0041>>] 2:Cmd12 ");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_keys_and_characters),
        cmocka_unit_test(test_line_ends_and_comments),
        cmocka_unit_test(test_mistakes_have_their_place),
        cmocka_unit_test(test_a_log_is_read_back_the_same),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
