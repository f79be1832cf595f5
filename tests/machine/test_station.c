/* What a recorded test's transcript does not show: attributes, statistics and the host's files. */
#include "emulator/arch/codes.h"
#include "tests/machine/job.h"

#include <glib/gstdio.h>

#define LOOKS "tests/machine/programs/looks.derpg"

static void assert_cell(const TestJob *job, guint row, guint column, gunichar character,
                        guint attributes)
{
    Screen screen;
    machine_screen(job->machine, &screen);
    assert_int_equal(screen.cells[row - 1][column - 1].character, character);
    assert_int_equal(screen.cells[row - 1][column - 1].attributes & ~ATTRIBUTE_KEYED, attributes);
}

static void test_fields_take_their_own_and_the_records_attributes(void **state G_GNUC_UNUSED)
{
    g_autoptr(TestJob) job = job_from_file(LOOKS);
    job_start(job, MODE_ENTER);
    job_settle(job);
    assert_cell(job, 3, 2, ' ', ATTRIBUTE_UNDERLINE | ATTRIBUTE_BLINK);
    assert_cell(job, 3, 3, ' ', ATTRIBUTE_SEPARATORS);
    assert_cell(job, 24, 80, 'Z', ATTRIBUTE_BRIGHT | ATTRIBUTE_REVERSE);
    job_type(job, "ABCD");
    assert_cell(job, 3, 4, ' ', ATTRIBUTE_UNDERLINE | ATTRIBUTE_HIDDEN | ATTRIBUTE_BRIGHT);
}

static void test_entry_and_exit_attributes_follow_the_cursor(void **state G_GNUC_UNUSED)
{
    g_autoptr(TestJob) job = job_from_file(LOOKS);
    job_start(job, MODE_ENTER);
    job_type(job, "A");
    assert_cell(job, 3, 1, 'A', ATTRIBUTE_UNDERLINE | ATTRIBUTE_BRIGHT);
    assert_cell(job, 3, 2, ' ', ATTRIBUTE_UNDERLINE | ATTRIBUTE_BLINK | ATTRIBUTE_REVERSE);
    job_type(job, "<FieldBackspace>");
    assert_cell(job, 3, 1, 'A', ATTRIBUTE_UNDERLINE | ATTRIBUTE_REVERSE);
    assert_cell(job, 3, 2, ' ', ATTRIBUTE_UNDERLINE | ATTRIBUTE_BLINK);
}

static void assert_statistics(const TestJob *job, Statistics expected)
{
    Statistics counted = machine_statistics(job->machine);
    assert_memory_equal(&counted, &expected, sizeof expected);
}

static void test_statistics_count_the_operators_work(void **state G_GNUC_UNUSED)
{
    g_autoptr(TestJob) job = job_from_file(LOOKS);
    job_start(job, MODE_ENTER);
    job_type(job, "ABCD<Enter>ABCX<Mark><Enter><EndOfJob>");
    assert_statistics(job, (Statistics){.keystrokes = 12, .records = 2, .marked = 1, .errors = 1});
    job_start(job, MODE_VERIFY);
    job_type(job, "AQ<Reset>QCD<Enter><EndOfJob>");
    assert_statistics(job,
                      (Statistics){.keystrokes = 8, .records = 1, .corrections = 1, .errors = 1});
}

static guint keystrokes_after_chaining(const char *ending)
{
    g_autofree char *source = g_strconcat(
        "     ZJ  FIRST\n     Z 1 REC        E                                 ", ending,
        "\n     A          F SCREEN         2          DEVICE(CRT)\n     A          R REC\n"
        "     A            TEXT           2\n",
        NULL);
    g_autoptr(TestJob) first = job_from_text(source);
    g_autoptr(TestJob) second = job_from_file(LOOKS);
    job_start(first, MODE_ENTER);
    assert_int_equal(job_type(first, "AB<Enter>C"), MACHINE_ENDED);
    assert_string_equal(machine_ending(first->machine)->next_job, "LOOKS");
    job_start(second, MODE_ENTER);
    machine_follow(second->machine, first->machine);
    job_settle(second);
    return machine_statistics(second->machine).keystrokes;
}

static void test_pass_keeps_the_statistics_running(void **state G_GNUC_UNUSED)
{
    assert_int_equal(keystrokes_after_chaining("EOJ('LOOKS')"), 1);
    assert_int_equal(keystrokes_after_chaining("EOJ('LOOKS' *PASS)"), 4);
}

static void test_a_protected_data_set_ends_the_job_untouched(void **state G_GNUC_UNUSED)
{
    g_autoptr(TestJob) job = job_from_file(LOOKS);
    g_autofree char *path = g_build_filename(job->folder, "OUT.txt", NULL);
    job_give(job, "OUT", "ABCD\n");
    assert_int_equal(g_chmod(path, 0444), 0);
    job_start(job, MODE_REPLACE);
    assert_int_equal(job_settle(job), MACHINE_ENDED);
    assert_int_equal(machine_ending(job->machine)->code, CODE_PROTECTED);
    g_autofree char *text = job_data_set(job, "OUT");
    assert_string_equal(text, "ABCD\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_fields_take_their_own_and_the_records_attributes),
        cmocka_unit_test(test_entry_and_exit_attributes_follow_the_cursor),
        cmocka_unit_test(test_statistics_count_the_operators_work),
        cmocka_unit_test(test_pass_keeps_the_statistics_running),
        cmocka_unit_test(test_a_protected_data_set_ends_the_job_untouched),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
