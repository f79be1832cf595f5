/* Going back in time in the window, and recording a run. */
#include "app/recorded.h"
#include "tests/workbench/window/debugging.h"
#include "ui/debug/timeline.h"
#include "ui/panes/text-pane.h"

static guint64 first_write(void)
{
    const GArray *marks = debugger_marks(debugger());
    for (guint i = 0; i < marks->len; i++)
        if (g_array_index(marks, Mark, i).kind == MARK_WRITE)
            return g_array_index(marks, Mark, i).moment;
    return 0;
}

static void key_two_records(void)
{
    run_parts();
    harness_type("ABC12\nDEF34\n");
    harness_keys("F3");
    WAIT_UNTIL(derpg_session_has_ended(session()));
}

static void click_first_write(void)
{
    GtkWidget *timeline = harness_find(window, DERPG_TYPE_TIMELINE);
    harness_settle(timeline);
    harness_click_at(timeline, derpg_timeline_get_x(DERPG_TIMELINE(timeline), first_write()), 10);
    WAIT_UNTIL(debugger_now(debugger()) == first_write());
}

static void the_past_is_shown_and_no_file_changes(void **state G_GNUC_UNUSED)
{
    key_two_records();
    harness_keys("ctrl+r");
    WAIT_UNTIL(shows_cell("DEF"));
    click_first_write();
    WAIT_UNTIL(harness_find_text(window, ", as it was then") && shows_cell("ABC") &&
               !shows_cell("DEF"));
    harness_keys("Home Right Right");
    WAIT_UNTIL(g_str_equal(screen_row(3), " CODE    AB") && !shows_cell("ABC"));
    assert_string_equal(read_file("PARTS.txt"), "ABC12\nDEF34\n");
    harness_keys("shift+F8");
    WAIT_UNTIL(shows_cell("DEF") && derpg_session_has_ended(session()));
}

static void records_from_before_the_job_are_there_at_its_start(void **state G_GNUC_UNUSED)
{
    write_file("PARTS.txt", "OLD01\n");
    key_two_records();
    harness_keys("shift+F7 ctrl+r");
    WAIT_UNTIL(harness_find_text(window, ", as it was then") && shows_cell("OLD"));
    assert_int_equal(debugger_now(debugger()), 0);
    assert_false(shows_cell("ABC"));
}

static void going_on_differently_asks_first(void **state G_GNUC_UNUSED)
{
    key_two_records();
    click_first_write();
    harness_keys("F6");
    harness_type("X");
    WAIT_UNTIL(harness_find_text(NULL, "Take Back 1 Written Record?"));
    answer("Keep the Records");
    WAIT_UNTIL(derpg_session_is_paused(session()));
    assert_string_equal(read_file("PARTS.txt"), "ABC12\nDEF34\n");

    harness_type("X");
    WAIT_UNTIL(harness_find(NULL, ADW_TYPE_MESSAGE_DIALOG));
    answer("Go On Differently");
    harness_type("YZ56\n");
    harness_keys("F3");
    WAIT_UNTIL(derpg_session_has_ended(session()));
    assert_string_equal(read_file("PARTS.txt"), "ABC12\nXYZ56\n");
}

static void quitting_in_the_past_keeps_every_record(void **state G_GNUC_UNUSED)
{
    run_parts();
    harness_type("ABC12\nDEF34\nGH");
    WAIT_UNTIL(g_str_equal(screen_row(3), " CODE    GH"));
    harness_keys("shift+F7");
    WAIT_UNTIL(debugger_now(debugger()) == 0);
    harness_keys("ctrl+q");
    answer("Stop");
    WAIT_UNTIL(!window || !gtk_widget_get_visible(GTK_WIDGET(window)));
    assert_string_equal(read_file("PARTS.txt"), "ABC12\nDEF34\n");
}

static void an_ended_job_runs_back_with_its_paper(void **state G_GNUC_UNUSED)
{
    open_program("sums.derpg", sums_program);
    harness_keys("F5");
    WAIT_UNTIL(harness_find_text(window, "SUMS ended"));
    DerpgTextPane *paper = open_pane("Printer", DERPG_TYPE_TEXT_PANE);
    assert_string_equal(derpg_text_pane_get_text(paper), "001\n003\n006\n");
    put_cursor(LINE_WRITE, 6);
    harness_keys("ctrl+b shift+F7");
    WAIT_UNTIL(paused_line() == LINE_WRITE);
    WAIT_UNTIL(g_str_equal(derpg_text_pane_get_text(paper), "001\n003\n"));
    WAIT_UNTIL(harness_find(window, DERPG_TYPE_TIMELINE));
}

static void a_run_is_recorded_as_a_test(void **state G_GNUC_UNUSED)
{
    key_two_records();
    derpg_window_record_test(window, path_of("test"));
    WAIT_UNTIL(harness_find_text(window, "The run is recorded"));
    g_autofree char *transcript = recorded_replay(path_of("test"), 0, NULL);
    g_autofree char *differences = recorded_compare(path_of("test"), transcript, NULL);
    assert_non_null(strstr(transcript, "DEF34"));
    assert_string_equal(differences, "");
    derpg_window_record_test(window, path_of("test"));
    WAIT_UNTIL(harness_find_text(NULL, "is not empty"));
    answer("Close");
}

static void another_folders_records_have_no_part_in_the_past(void **state G_GNUC_UNUSED)
{
    key_two_records();
    click_first_write();
    assert_int_equal(g_mkdir_with_parents(path_of("other"), 0700), 0);
    write_file("other/PARTS.txt", "OWN56\n");
    open_program("other/parts.derpg", parts_program);
    harness_keys("ctrl+r");
    WAIT_UNTIL(harness_find_text(window, "PARTS on D1 (other)"));
    assert_null(harness_find_text(window, ", as it was then"));
    WAIT_UNTIL(shows_cell("OWN"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        WINDOW_TEST(the_past_is_shown_and_no_file_changes),
        WINDOW_TEST(records_from_before_the_job_are_there_at_its_start),
        WINDOW_TEST(going_on_differently_asks_first),
        WINDOW_TEST(quitting_in_the_past_keeps_every_record),
        WINDOW_TEST(an_ended_job_runs_back_with_its_paper),
        WINDOW_TEST(a_run_is_recorded_as_a_test),
        WINDOW_TEST(another_folders_records_have_no_part_in_the_past),
    };
    fixture_start();
    return cmocka_run_group_tests(tests, NULL, NULL);
}
