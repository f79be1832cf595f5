/* Rules that hold for any line and any keys, tried on the examples with seeded random edits. */
#include "tests/workbench/editor/desk.h"
#include "ui/editor/explain.h"
#include "ui/editor/proposals.h"
#include "ui/editor/typing.h"

#include <glob.h>

#define ROUNDS 1500

static GPtrArray *read_examples(void)
{
    GPtrArray *texts = g_ptr_array_new_with_free_func(g_free);
    glob_t found;
    assert_int_equal(glob(EXAMPLES "/*/*.derpg", 0, NULL, &found), 0);
    for (gsize i = 0; i < found.gl_pathc; i++) {
        char *text = NULL;
        assert_true(g_file_get_contents(found.gl_pathv[i], &text, NULL, NULL));
        g_ptr_array_add(texts, text);
    }
    globfree(&found);
    g_ptr_array_add(texts, g_strdup(sample_program));
    return texts;
}

static char *typed_out(const char *wanted, gboolean in_data)
{
    char *line = g_strdup("");
    Caret caret = {.column = 1};
    for (const char *at = wanted; *at != '\0' && line != NULL; at = g_utf8_next_char(at)) {
        g_autofree char *before = line;
        line = line_type(before, in_data, &caret, g_utf8_get_char(at), NULL);
    }
    return line;
}

static void a_line_typed_straight_through_comes_out_as_typed(void **state G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) texts = read_examples();
    for (guint i = 0; i < texts->len; i++) {
        g_autoptr(Lines) lines = lines_new();
        lines_splice(lines, 1, 1, g_ptr_array_index(texts, i));
        for (guint line = 1; line <= lines_count(lines); line++) {
            g_autofree char *typed = typed_out(lines_text(lines, line), lines_in_data(lines, line));
            assert_non_null(typed);
            assert_string_equal(typed, lines_text(lines, line));
        }
    }
}

static guint count_changed_entries(LineKind kind, const char *before, const char *after)
{
    guint changed = 0;
    for (const FormEntry *entry = NULL; (entry = form_next_entry(kind, entry)) != NULL;) {
        g_autofree char *old = line_entry_text(before, entry);
        g_autofree char *new = line_entry_text(after, entry);
        changed += !g_str_equal(old, new);
    }
    return changed;
}

static void one_key_changes_at_most_one_entry(void **state G_GNUC_UNUSED)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(5280);
    g_autoptr(Lines) lines = lines_new();
    lines_splice(lines, 1, 1, sample_program);
    for (guint round = 0; round < ROUNDS * 10; round++) {
        guint line = g_rand_int_range(random, 1, (int)lines_count(lines));
        Caret caret = {.column = g_rand_int_range(random, 1, SOURCE_COLUMNS)};
        const char *before = lines_text(lines, line);
        g_autofree char *after =
            g_rand_boolean(random)
                ? line_type(before, FALSE, &caret, "Q7 '"[g_rand_int_range(random, 0, 4)], NULL)
                : line_erase(before, FALSE, caret.column, caret.column + 1, &caret);
        if (after != NULL && count_changed_entries(lines_kind(lines, line), before, after) > 1)
            fail_msg("one key made\n%s\nof\n%s", after, before);
    }
}

static void edit_at_random(DerpgBuffer *buffer, GRand *random)
{
    static const char *const texts[] = {"A", "C", "Z", "*", "1",  " ",  "'",    "(",      ")",
                                        "+", "-", "é", "⠥", "\n", "**", "PMT(", "A\nB\n", "\t"};
    const Lines *lines = derpg_buffer_get_lines(buffer);
    guint line = g_rand_int_range(random, 1, (int)lines_count(lines) + 1);
    guint column = g_rand_int_range(random, 1, g_rand_boolean(random) ? 9 : 90);
    GtkTextIter here = derpg_buffer_iter_at(buffer, line, column);
    GtkTextIter there = derpg_buffer_iter_at(buffer, line + g_rand_int_range(random, 0, 2),
                                             g_rand_int_range(random, 1, 90));
    int choice = g_rand_int_range(random, 0, 20);
    if (choice < 3)
        derpg_buffer_place_caret(buffer, line, (Caret){.column = column});
    else if (choice == 3)
        gtk_text_buffer_delete_interactive(GTK_TEXT_BUFFER(buffer), &here, &there, TRUE);
    else if (choice == 4)
        typing_backspace(buffer);
    else if (choice == 5)
        typing_delete_forward(buffer);
    else if (choice == 6)
        typing_tab(buffer, g_rand_boolean(random));
    else if (choice == 7)
        typing_toggle_comment(buffer);
    else if (choice == 8)
        (g_rand_boolean(random) ? typing_duplicate_lines : typing_delete_lines)(buffer);
    else
        gtk_text_buffer_insert_interactive_at_cursor(
            GTK_TEXT_BUFFER(buffer), texts[g_rand_int_range(random, 0, G_N_ELEMENTS(texts))], -1,
            TRUE);
}

static void assert_help_is_sound(Desk *desk)
{
    const Lines *lines = derpg_buffer_get_lines(desk->buffer);
    guint line = derpg_buffer_get_cursor_line(desk->buffer);
    Caret caret = derpg_buffer_get_caret(desk->buffer);
    g_autofree char *help = explain_place(lines, line, caret.column);
    assert_true(help == NULL || pango_parse_markup(help, -1, 0, NULL, NULL, NULL, NULL));
    g_autoptr(Completions) completions =
        completions_at(lines, desk->compilation->program, line, caret);
    assert_true(completions == NULL || completions->word.column >= completions->entry->first);
}

/* The colours that edits have kept up to date are those that a fresh load gives. */
static void assert_colours_are_fresh(Desk *desk)
{
    g_autofree char *text = derpg_buffer_get_text(desk->buffer);
    g_autoptr(DerpgBuffer) fresh = derpg_buffer_new();
    derpg_buffer_load(fresh, text);
    const Lines *lines = derpg_buffer_get_lines(fresh);
    for (guint line = 1; line <= lines_count(lines); line++) {
        assert_line(desk, line, lines_text(lines, line));
        for (guint column = 1; column <= lines_length(lines, line); column++)
            assert_string_equal(desk_colour(desk, line, column),
                                desk_colour(&(Desk){.buffer = fresh}, line, column));
    }
}

static void any_edits_keep_colours_true_and_undo_whole(void **state)
{
    Desk *desk = *state;
    g_autoptr(GRand) random = g_rand_new_with_seed(1980);
    for (guint round = 1; round <= ROUNDS * 4; round++) {
        edit_at_random(desk->buffer, random);
        assert_help_is_sound(desk);
        if (round % 60 != 0)
            continue;
        assert_colours_are_fresh(desk);
        while (gtk_text_buffer_get_can_undo(GTK_TEXT_BUFFER(desk->buffer)))
            gtk_text_buffer_undo(GTK_TEXT_BUFFER(desk->buffer));
        assert_text(desk, sample_program);
    }
}

int main(void)
{
    harness_start();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_line_typed_straight_through_comes_out_as_typed),
        cmocka_unit_test(one_key_changes_at_most_one_entry),
        DESK_TEST(any_edits_keep_colours_true_and_undo_whole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
