/* The panes and dialogs around the editor. */
#include "tests/workbench/window/fixture.h"

#include "app/workbench/listing-page.h"
#include "app/workbench/starters.h"
#include "ui/panes/help-window.h"
#include "ui/panes/text-pane.h"

static DerpgSettings *settings(void)
{
    return derpg_application_get_settings(application);
}

static GtkWindow *wait_for_window(GType type)
{
    WAIT_UNTIL(harness_find(NULL, type));
    GtkWindow *found = harness_find(NULL, type);
    harness_present(found);
    return found;
}

static void escape_from(GType type)
{
    harness_keys("Escape");
    WAIT_UNTIL(!harness_find(NULL, type));
    harness_present(GTK_WINDOW(window));
}

static void problems_follow_the_typing(void **state G_GNUC_UNUSED)
{
    open_program("parts.derpg", parts_program);
    assert_non_null(harness_find_text(window, "No problems"));
    derpg_editor_go_to(derpg_window_get_editor(window), (SourceSpan){8, 45, 0});
    harness_keys("X ctrl+Home");
    WAIT_UNTIL(harness_find_text(window, "1 error") && cursor_line() == 1);
    harness_click_text("· Ln 8, Col 45");
    WAIT_UNTIL(cursor_line() == 8);
    harness_keys("ctrl+z");
    WAIT_UNTIL(!harness_find_text(window, "1 error"));
}

static void the_outline_leads_to_lines(void **state G_GNUC_UNUSED)
{
    g_autofree char *source =
        g_strconcat(parts_program, "     A                                      SETON(42)\n", NULL);
    open_program("parts.derpg", source);
    assert_null(harness_find_text(window, "Formats"));
    harness_keys("F9");
    harness_click_text("SCREEN");
    WAIT_UNTIL(cursor_line() == 4);
    harness_click_text("1 use");
    harness_click_text("line 10");
    WAIT_UNTIL(cursor_line() == 10);
    harness_keys("F9");
    WAIT_UNTIL(!harness_find_text(window, "Formats"));
}

static void the_listing_is_the_compilers(void **state G_GNUC_UNUSED)
{
    open_program("parts.derpg", parts_program);
    harness_keys("ctrl+shift+l");
    WAIT_UNTIL(harness_find(window, DERPG_TYPE_LISTING_PAGE));
    DerpgTextPane *pane =
        harness_find(harness_find(window, DERPG_TYPE_LISTING_PAGE), DERPG_TYPE_TEXT_PANE);
    g_autofree char *listing = compilation_listing(derpg_buffer_get_compilation(buffer()));
    assert_string_equal(derpg_text_pane_get_text(pane), listing);
    derpg_buffer_insert_line(buffer(), 1, "     Z* A LATE NOTE");
    WAIT_UNTIL(strstr(derpg_text_pane_get_text(pane), "A LATE NOTE"));
}

static void f1_explains_the_keyword_or_the_line(void **state G_GNUC_UNUSED)
{
    open_program("parts.derpg", parts_program);
    derpg_editor_go_to(derpg_window_get_editor(window), (SourceSpan){8, 46, 0});
    harness_keys("F1");
    GtkWindow *help = wait_for_window(DERPG_TYPE_HELP_WINDOW);
    assert_non_null(harness_find_text(help, "PMT(text)"));
    harness_type("chain");
    WAIT_UNTIL(harness_find_text(help, "Factor 2"));
    escape_from(DERPG_TYPE_HELP_WINDOW);

    derpg_editor_go_to(derpg_window_get_editor(window), (SourceSpan){5, 20, 0});
    harness_keys("F1");
    WAIT_UNTIL(harness_find_text(help, "A record line has A in column 6"));
}

static void every_template_compiles(void **state G_GNUC_UNUSED)
{
    g_autoptr(GArray) templates = starters_list(STARTER_TEMPLATE);
    assert_true(templates->len >= 3);
    for (guint i = 0; i < templates->len; i++) {
        const char *name = g_array_index(templates, Starter, i).name;
        g_autofree char *job = g_strdup_printf("job%u", i);
        g_autofree char *path = starters_create(name, folder, job, NULL);
        derpg_window_open(window, path);
        assert_int_equal(derpg_buffer_get_compilation(buffer())->diagnostics->len, 0);
        assert_null(starters_create(name, folder, job, NULL));
    }
}

static void an_example_is_the_users_own_copy(void **state G_GNUC_UNUSED)
{
    g_autofree char *copy = starters_copy_example("report", NULL);
    g_autofree char *path = g_build_filename(copy, "report.derpg", NULL);
    assert_true(g_file_set_contents(path, "     Z* MINE\n", -1, NULL));
    harness_click_text("Sales Report");
    WAIT_UNTIL(derpg_window_get_document(window));
    assert_string_equal(source_line(1), "     Z* MINE");
}

static void project_settings_are_written_and_used(void **state G_GNUC_UNUSED)
{
    open_program("parts.derpg", parts_program);
    harness_keys("ctrl+period");
    GtkWindow *dialog = wait_for_window(ADW_TYPE_PREFERENCES_WINDOW);
    adw_combo_row_set_selected(harness_find(dialog, ADW_TYPE_COMBO_ROW), 1);
    assert_non_null(strstr(read_file("derpg.json"), "273"));
    assert_int_equal(derpg_buffer_get_compilation(buffer())->module->codepage.number, 273);
}

static void preferences_take_effect(void **state G_GNUC_UNUSED)
{
    gboolean shown = FALSE;
    open_program("parts.derpg", parts_program);
    harness_keys("ctrl+comma");
    GtkWindow *dialog = wait_for_window(ADW_TYPE_PREFERENCES_WINDOW);
    adw_combo_row_set_selected(harness_find(dialog, ADW_TYPE_COMBO_ROW), 2);
    assert_true(adw_style_manager_get_dark(adw_style_manager_get_default()));
    harness_click_text("Column Guides");
    WAIT_UNTIL(
        (g_object_get(derpg_window_get_editor(window), "show-guides", &shown, NULL), !shown));
    escape_from(ADW_TYPE_PREFERENCES_WINDOW);

    /* A running job's keys come before the window's. */
    derpg_keymap_bind(derpg_settings_get_keymap(settings()), KEY_END_OF_JOB,
                      (Binding){GDK_KEY_r, GDK_CONTROL_MASK});
    harness_keys("F5 ctrl+r");
    WAIT_UNTIL(harness_find_text(window, "KEYPARTS ended"));
    assert_non_null(harness_find(window, DERPG_TYPE_EDITOR));
    derpg_keymap_reset_all(derpg_settings_get_keymap(settings()));
}

static void the_shortcuts_window_lists_the_editors_keys_too(void **state G_GNUC_UNUSED)
{
    harness_keys("ctrl+question");
    GtkWindow *shortcuts = wait_for_window(GTK_TYPE_SHORTCUTS_WINDOW);
    harness_type("continue");
    WAIT_UNTIL(harness_find_text(shortcuts, "Run, Continue or Restart"));
    harness_keys("ctrl+a");
    harness_type("prompt");
    WAIT_UNTIL(harness_find_text(shortcuts, "Prompt Line"));
}

static void open_menu(GtkWidget *button, const char *item)
{
    assert_null(harness_find_text(window, item));
    harness_settle(button);
    harness_click(button);
    WAIT_UNTIL(harness_find_text(window, item));
    gtk_menu_button_popdown(GTK_MENU_BUTTON(button));
    WAIT_UNTIL(!harness_find_text(window, item));
}

static GtkWidget *menu_button_beside(const char *label)
{
    GtkWidget *widget = harness_find_text(harness_find(window, ADW_TYPE_HEADER_BAR), label);
    while (!harness_find(widget, GTK_TYPE_MENU_BUTTON))
        widget = gtk_widget_get_parent(widget);
    return harness_find(widget, GTK_TYPE_MENU_BUTTON);
}

static void the_header_bars_menus_open_again_and_again(void **state G_GNUC_UNUSED)
{
    open_program("parts.derpg", parts_program);
    GtkWidget *data = menu_button_beside("Data");
    for (int round = 0; round < 2; round++) {
        open_menu(menu_button_beside("Open"), "Clear Recent Files");
        open_menu(menu_button_beside("Run"), "Ask on the CRT");
        open_menu(data, "Project Settings");
        open_menu(gtk_widget_get_next_sibling(gtk_widget_get_parent(data)), "Keyboard Shortcuts");
    }
}

static void the_layout_is_remembered(void **state G_GNUC_UNUSED)
{
    open_program("parts.derpg", parts_program);
    GtkWidget *panel_split =
        gtk_widget_get_ancestor(GTK_WIDGET(derpg_window_get_editor(window)), GTK_TYPE_PANED);
    gtk_paned_set_position(GTK_PANED(panel_split), 300);
    harness_keys("shift+F9");
    WAIT_UNTIL(!harness_find_text(window, "Add Field"));
    derpg_window_abandon(window);

    g_set_weak_pointer(&window, derpg_window_new(application));
    harness_present(GTK_WINDOW(window));
    open_program("parts.derpg", parts_program);
    panel_split =
        gtk_widget_get_ancestor(GTK_WIDGET(derpg_window_get_editor(window)), GTK_TYPE_PANED);
    assert_int_equal(gtk_paned_get_position(GTK_PANED(panel_split)), 300);
    assert_null(harness_find_text(window, "Add Field"));
}

static void a_split_leaves_its_neighbours_their_clicks(void **state G_GNUC_UNUSED)
{
    open_program("a.derpg", parts_program);
    WAIT_UNTIL(harness_find_text(window, "Log"));
    harness_click_at(harness_find_text(window, "Log"), 10, 5);
    WAIT_UNTIL(harness_find_text(window, "Jobs and notices are logged here"));
}

static gboolean add_lines(GtkWidget *pane, GdkFrameClock *clock G_GNUC_UNUSED,
                          gpointer data G_GNUC_UNUSED)
{
    g_autofree char *lines = g_strnfill(50, '\n');
    derpg_text_pane_set_text(DERPG_TEXT_PANE(pane), lines);
    gtk_widget_queue_draw(harness_find(pane, GTK_TYPE_TEXT_VIEW));
    return G_SOURCE_REMOVE;
}

/* A warning from GTK fails it too. */
static void text_may_change_once_a_frame_has_begun(void **state G_GNUC_UNUSED)
{
    open_program("a.derpg", parts_program);
    gtk_widget_activate_action(GTK_WIDGET(window), "win.show-panel-page", "s", "log");
    WAIT_UNTIL(harness_find(window, DERPG_TYPE_TEXT_PANE));
    GtkWidget *pane = harness_find(window, DERPG_TYPE_TEXT_PANE);
    derpg_text_pane_set_text(DERPG_TEXT_PANE(pane), "\n");
    GtkScrolledWindow *scroller = harness_find(pane, GTK_TYPE_SCROLLED_WINDOW);
    g_object_set(scroller, "overlay-scrolling", FALSE, "vscrollbar-policy", GTK_POLICY_ALWAYS,
                 NULL);
    for (int i = 0; i < 5; i++) /* until no other layout is due */
        harness_settle(pane);
    gtk_widget_add_tick_callback(pane, add_lines, NULL, NULL);
    GtkAdjustment *scroll = gtk_scrolled_window_get_vadjustment(scroller);
    WAIT_UNTIL(gtk_adjustment_get_upper(scroll) > gtk_adjustment_get_page_size(scroll));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        WINDOW_TEST(problems_follow_the_typing),
        WINDOW_TEST(the_outline_leads_to_lines),
        WINDOW_TEST(the_listing_is_the_compilers),
        WINDOW_TEST(f1_explains_the_keyword_or_the_line),
        WINDOW_TEST(every_template_compiles),
        WINDOW_TEST(an_example_is_the_users_own_copy),
        WINDOW_TEST(project_settings_are_written_and_used),
        WINDOW_TEST(preferences_take_effect),
        WINDOW_TEST(the_shortcuts_window_lists_the_editors_keys_too),
        WINDOW_TEST(the_header_bars_menus_open_again_and_again),
        WINDOW_TEST(the_layout_is_remembered),
        WINDOW_TEST(a_split_leaves_its_neighbours_their_clicks),
        WINDOW_TEST(text_may_change_once_a_frame_has_begun),
    };
    fixture_start();
    return cmocka_run_group_tests(tests, NULL, NULL);
}
