/* The lives of tabs: what is closed goes away, and what is moved or renamed goes on working. */
#include "app/workbench/data-page.h"
#include "app/workbench/dump-page.h"
#include "app/workbench/jobs-page.h"
#include "app/workbench/listing-page.h"
#include "app/workbench/new-dialog.h"
#include "tests/workbench/window/debugging.h"
#include "ui/debug/memory-map.h"
#include "ui/editor/prompter.h"

#include <glib/gstdio.h>

static AdwTabView *tabs(void)
{
    return harness_find(window, ADW_TYPE_TAB_VIEW);
}

static gpointer open_page(const char *keys, GType type)
{
    harness_keys(keys);
    WAIT_UNTIL(harness_find(window, type));
    harness_settle(harness_find(window, type));
    return harness_find(window, type);
}

static void closed_tabs_are_freed(void **state G_GNUC_UNUSED)
{
    const struct {
        const char *keys;
        GType type;
    } kinds[] = {
        {"ctrl+shift+l", DERPG_TYPE_LISTING_PAGE}, {"ctrl+r", DERPG_TYPE_DATA_PAGE},
        {"ctrl+shift+p", DERPG_TYPE_DUMP_PAGE},    {"ctrl+shift+t", DERPG_TYPE_DUMP_PAGE},
        {"ctrl+shift+r", DERPG_TYPE_JOBS_PAGE},
    };
    static gpointer closed;
    write_file("PARTS.txt", "OLD07\n");
    run_parts();
    for (gsize i = 0; i < G_N_ELEMENTS(kinds); i++) {
        g_set_weak_pointer(&closed, open_page(kinds[i].keys, kinds[i].type));
        harness_keys("ctrl+w");
        WAIT_UNTIL(!closed);
    }

    put_cursor(7, 19);
    harness_keys("shift+F12 ctrl+f ctrl+l");
    WAIT_UNTIL(harness_find_text(window, "Go to line"));
    put_cursor(7, 19);
    open_page("F4", DERPG_TYPE_PROMPTER);
    g_set_weak_pointer(&closed, (gpointer)buffer());
    harness_keys("ctrl+w");
    WAIT_UNTIL(!closed);
    harness_click(harness_find(window, DERPG_TYPE_CRT));
    harness_type("NEW42\n");
    harness_keys("F3");
    WAIT_UNTIL(g_str_equal(read_file("PARTS.txt"), "OLD07\nNEW42\n"));
}

static void a_job_is_freed_by_the_next_and_by_its_window(void **state G_GNUC_UNUSED)
{
    static DerpgSession *ended;
    run_sums_to(LINE_ADD);
    open_pane("Map", DERPG_TYPE_MEMORY_MAP);
    g_set_weak_pointer(&ended, session());
    harness_keys("ctrl+shift+F5");
    WAIT_UNTIL(!ended && paused_line() == LINE_ADD);
    g_set_weak_pointer(&ended, session());
    harness_keys("F1");
    WAIT_UNTIL(harness_find_text(NULL, "Operations"));
    derpg_window_abandon(window);
    WAIT_UNTIL(!window && !ended);
}

static void note(gboolean *has_happened)
{
    *has_happened = TRUE;
}

/* The tab bar takes a tab out of the view for as long as it is dragged outside. */
static void drag_out(const char *title)
{
    static gboolean is_back;
    is_back = FALSE;
    g_signal_connect_swapped(tabs(), "page-attached", G_CALLBACK(note), &is_back);
    harness_drag_through(harness_find_text(harness_find(window, ADW_TYPE_TAB_BAR), title),
                         (graphene_point_t[]){{5, 5}, {25, 8}, {45, 200}, {45, 260}}, 4);
    WAIT_UNTIL(is_back);
}

static void a_source_that_is_dragged_out_comes_back_working(void **state G_GNUC_UNUSED)
{
    open_program("parts.derpg", parts_program);
    open_program("sums.derpg", sums_program);
    drag_out("sums.derpg");
    assert_string_equal(derpg_document_get_name(derpg_window_get_document(window)), "sums.derpg");
    g_signal_emit_by_name(derpg_window_get_editor(window), "gutter-clicked", LINE_ADD);
    assert_int_equal(marked_line(GUTTER_BREAKPOINT), LINE_ADD);
}

static void the_jobs_that_are_dragged_out_come_back_working(void **state G_GNUC_UNUSED)
{
    open_program("parts.derpg", parts_program);
    open_page("ctrl+shift+r", DERPG_TYPE_JOBS_PAGE);
    drag_out("Jobs");
    assert_int_equal(g_mkdir(path_of("spool"), 0700), 0);
    write_file("spool/spool.json", "{");
    WAIT_UNTIL(harness_find_text(window, "spool.json"));
}

static void what_shows_a_document_follows_it_to_a_new_name(void **state G_GNUC_UNUSED)
{
    assert_int_equal(g_mkdir(path_of("elsewhere"), 0700), 0);
    write_file("elsewhere/STOCK.txt", "NUT12\n");
    open_program("parts.derpg", parts_program);
    open_page("ctrl+shift+l", DERPG_TYPE_LISTING_PAGE);
    harness_keys("ctrl+shift+v ctrl+shift+s");
    choose("elsewhere/bolts.derpg");
    WAIT_UNTIL(harness_find_text(window, "Listing of bolts.derpg"));
    WAIT_UNTIL(harness_find_text(window, "STOCK"));
}

static void an_ended_job_is_not_debugged_from_the_welcome_page(void **state G_GNUC_UNUSED)
{
    open_program("sums.derpg", sums_program);
    harness_keys("F5");
    WAIT_UNTIL(harness_find_text(window, "SUMS ended"));
    harness_keys("ctrl+w");
    WAIT_UNTIL(harness_find_text(window, "Examples"));
    harness_keys("ctrl+shift+j F7 ctrl+n");
    WAIT_UNTIL(harness_find(NULL, DERPG_TYPE_NEW_DIALOG));
    assert_true(derpg_session_has_ended(session()));
}

static void a_folder_whose_name_is_not_utf8_is_named_in_errors(void **state G_GNUC_UNUSED)
{
    assert_int_equal(g_mkdir(path_of("caf\xE9"), 0700), 0);
    write_file("caf\xE9/PARTS.txt", "MUCH TOO LONG\n");
    open_program("caf\xE9/parts.derpg", parts_program);
    harness_keys("ctrl+r");
    WAIT_UNTIL(harness_find_text(window, "caf\uFFFD/PARTS.txt"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        WINDOW_TEST(closed_tabs_are_freed),
        WINDOW_TEST(a_job_is_freed_by_the_next_and_by_its_window),
        WINDOW_TEST(a_source_that_is_dragged_out_comes_back_working),
        WINDOW_TEST(the_jobs_that_are_dragged_out_come_back_working),
        WINDOW_TEST(what_shows_a_document_follows_it_to_a_new_name),
        WINDOW_TEST(an_ended_job_is_not_debugged_from_the_welcome_page),
        WINDOW_TEST(a_folder_whose_name_is_not_utf8_is_named_in_errors),
    };
    fixture_start();
    return cmocka_run_group_tests(tests, NULL, NULL);
}
