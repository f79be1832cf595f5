/* Opening, saving and closing: nothing that was typed is lost. */
#include "tests/workbench/window/fixture.h"

#include "emulator/media/diskette.h"
#include "emulator/media/text.h"

#include <glib/gstdio.h>

#define NOTE "     Z* NOTE\n"

static DerpgDocument *document(void)
{
    return derpg_window_get_document(window);
}

static const char *document_name(void)
{
    return document() ? derpg_document_get_name(document()) : "";
}

/* Adds to the end of the first line. */
static void type_more(const char *text)
{
    harness_keys("ctrl+Home End");
    harness_type(text);
    WAIT_UNTIL(g_str_has_suffix(source_line(1), text));
}

static void save(void)
{
    harness_keys("ctrl+s");
    WAIT_UNTIL(!derpg_document_is_unsaved(document()));
}

static void a_folder_opens_its_programs_in_tabs(void **state G_GNUC_UNUSED)
{
    write_file("a.derpg", NOTE);
    write_file("b.derpg", NOTE);
    derpg_window_open(window, folder);
    assert_string_equal(document_name(), "a.derpg");
    assert_true(focus_is_in(DERPG_TYPE_EDITOR));
    harness_keys("ctrl+Next");
    WAIT_UNTIL(g_str_equal(document_name(), "b.derpg"));
    type_more("S");

    assert_int_equal(symlink("a.derpg", path_of("link")), 0);
    derpg_window_open(window, path_of("link"));
    assert_string_equal(document_name(), "a.derpg");
    harness_keys("ctrl+w");
    WAIT_UNTIL(g_str_equal(document_name(), "b.derpg"));
    type_more("T");
    assert_string_equal(source_line(1), "     Z* NOTEST");
}

static void what_cannot_be_opened_is_named(void **state G_GNUC_UNUSED)
{
    derpg_window_open(window, path_of("<missing> & gone.derpg"));
    WAIT_UNTIL(harness_find_text(NULL, "<missing> & gone.derpg"));
    answer("Close");
    derpg_window_open(window, folder);
    WAIT_UNTIL(harness_find_text(NULL, "holds no program"));
    answer("Close");
    assert_null(document());
}

static void a_file_is_saved_in_its_own_form(void **state G_GNUC_UNUSED)
{
    GStatBuf status;
    write_file("real.derpg", "     Z* CAF\xC9\r\n     Z* MORE");
    assert_int_equal(g_chmod(path_of("real.derpg"), 0640), 0);
    assert_int_equal(symlink("real.derpg", path_of("link.derpg")), 0);
    derpg_window_open(window, path_of("link.derpg"));
    type_more("S");
    save();
    assert_string_equal(read_file("real.derpg"), "     Z* CAF\xC9S\r\n     Z* MORE");
    assert_true(g_file_test(path_of("link.derpg"), G_FILE_TEST_IS_SYMLINK));
    assert_int_equal(g_stat(path_of("real.derpg"), &status), 0);
    assert_int_equal(status.st_mode & 0777, 0640);
}

static void source_on_a_diskette_is_saved_there(void **state G_GNUC_UNUSED)
{
    CodePage codepage;
    codepage_init(&codepage, CODEPAGE_DEFAULT, NULL);
    write_file("in", NOTE);
    assert_true(diskette_create(path_of("t.imd"), "1", 0, "TEST", NULL));
    g_autoptr(Diskette) diskette = diskette_open(path_of("t.imd"), &codepage, NULL);
    DiskettePut put = {.name = "PROG", .file = path_of("in"), .record_length = 80};
    assert_true(diskette_put(diskette, &put, NULL));

    derpg_window_open(window, path_of("t.imd:PROG"));
    type_more("S");
    save();
    g_autoptr(TextFile) stored = text_file_read(path_of("t.imd:PROG"), &codepage, NULL);
    assert_string_equal(text_file_text(stored), "     Z* NOTES\n");
    assert_false(g_file_test(path_of("t.imd:PROG"), G_FILE_TEST_EXISTS));
    assert_int_equal(derpg_document_check_disk(document()), DISK_SAME);
}

static void text_that_the_form_cannot_hold_is_asked_about(void **state G_GNUC_UNUSED)
{
    open_program("a.derpg", "     Z* CAF\xC9\n");
    derpg_buffer_replace_line(buffer(), 1, "     Z* ŁÓDŹ");
    harness_keys("ctrl+s");
    answer("Cancel");
    assert_string_equal(read_file("a.derpg"), "     Z* CAF\xC9\n");
    harness_keys("ctrl+s");
    answer("Save as UTF-8");
    assert_string_equal(read_file("a.derpg"), "     Z* ŁÓDŹ\n");
}

static void closing_a_tab_asks_first(void **state G_GNUC_UNUSED)
{
    open_program("a.derpg", NOTE);
    type_more("S");
    harness_keys("ctrl+w");
    answer("Cancel");
    assert_string_equal(source_line(1), "     Z* NOTES");
    harness_keys("ctrl+shift+l ctrl+Prior ctrl+w");
    answer("Save");
    WAIT_UNTIL(harness_find_text(window, "Examples"));
    assert_string_equal(read_file("a.derpg"), "     Z* NOTES\n");

    harness_click_text("a.derpg");
    WAIT_UNTIL(focus_is_in(DERPG_TYPE_EDITOR));
    type_more("X");
    harness_keys("ctrl+w");
    answer("Discard");
    assert_null(document());
    assert_string_equal(read_file("a.derpg"), "     Z* NOTES\n");
}

static void a_save_that_fails_keeps_the_window_open(void **state G_GNUC_UNUSED)
{
    open_program("a.derpg", NOTE);
    assert_int_equal(g_chmod(path_of("a.derpg"), 0444), 0);
    type_more("S");
    harness_keys("ctrl+q");
    answer("Save");
    WAIT_UNTIL(harness_find_text(NULL, "write protected"));
    answer("Close");
    assert_string_equal(read_file("a.derpg"), NOTE);

    assert_int_equal(g_chmod(path_of("a.derpg"), 0644), 0);
    harness_keys("ctrl+q");
    answer("Save");
    WAIT_UNTIL(!window || !gtk_widget_get_visible(GTK_WIDGET(window)));
    assert_string_equal(read_file("a.derpg"), "     Z* NOTES\n");
}

static void an_unedited_file_follows_the_disk(void **state G_GNUC_UNUSED)
{
    open_program("a.derpg", NOTE);
    write_file("a.derpg", "     Z* THEIRS\n");
    WAIT_UNTIL(harness_find_text(window, "changed on disk"));
    assert_string_equal(source_line(1), "     Z* THEIRS");
    assert_false(derpg_document_is_unsaved(document()));
}

static void an_edited_file_is_never_overwritten_unasked(void **state G_GNUC_UNUSED)
{
    open_program("a.derpg", NOTE);
    type_more("S");
    write_file("a.derpg", "     Z* THEIRS\n");
    WAIT_UNTIL(harness_find_text(window, "Another program has changed"));
    harness_keys("ctrl+s");
    answer("Cancel");
    assert_string_equal(read_file("a.derpg"), "     Z* THEIRS\n");

    harness_click_text("Reload");
    WAIT_UNTIL(g_str_equal(source_line(1), "     Z* THEIRS"));
    harness_keys("ctrl+z");
    WAIT_UNTIL(g_str_equal(source_line(1), "     Z* NOTES"));
    save();
    assert_string_equal(read_file("a.derpg"), "     Z* NOTES\n");
}

static void a_deleted_file_can_be_saved_again(void **state G_GNUC_UNUSED)
{
    open_program("a.derpg", NOTE);
    assert_int_equal(g_unlink(path_of("a.derpg")), 0);
    harness_click_text("Save It Again");
    WAIT_UNTIL(g_str_equal(read_file("a.derpg"), NOTE));
}

static gboolean a_draft_holds(const char *root, const char *text)
{
    g_autoptr(GDir) entries = g_dir_open(root, 0, NULL);
    g_autofree char *contents = NULL;
    if (!entries)
        return g_str_has_suffix(root, ".draft") &&
               g_file_get_contents(root, &contents, NULL, NULL) && strstr(contents, text);
    for (const char *name; (name = g_dir_read_name(entries));) {
        g_autofree char *path = g_build_filename(root, name, NULL);
        if (a_draft_holds(path, text))
            return TRUE;
    }
    return FALSE;
}

static void typing_survives_a_kill(void **state G_GNUC_UNUSED)
{
    write_file("a.derpg", NOTE);
    g_autoptr(GSubprocess) other =
        g_subprocess_new(0, NULL, g_getenv("DERPG_WORKBENCH"), path_of("a.derpg"), NULL);
    harness_focus_process(other);
    harness_keys("End");
    harness_type("WORTHY");
    WAIT_UNTIL(a_draft_holds(g_get_user_state_dir(), "NOTEWORTHY"));
    derpg_window_restore_drafts(window);
    assert_null(document()); /* its owner is alive */

    g_subprocess_force_exit(other);
    assert_true(g_subprocess_wait(other, NULL, NULL));
    derpg_window_restore_drafts(window);
    assert_string_equal(source_line(1), "     Z* NOTEWORTHY");
    assert_string_equal(read_file("a.derpg"), NOTE);
    harness_present(GTK_WINDOW(window));
    save();
    assert_string_equal(read_file("a.derpg"), "     Z* NOTEWORTHY\n");
    assert_false(a_draft_holds(g_get_user_state_dir(), "NOTEWORTHY"));
}

static void a_draft_of_a_file_that_changed_says_so(void **state G_GNUC_UNUSED)
{
    g_autofree char *root = g_build_filename(g_get_user_state_dir(), "derpg", "drafts", NULL);
    Drafts *dead = drafts_new(root);
    write_file("a.derpg", NOTE);
    assert_true(
        drafts_keep(dead, &(Draft){(char *)path_of("a.derpg"), "0", "     Z* MINE\n"}, NULL));
    drafts_free(dead);
    derpg_window_restore_drafts(window);
    assert_string_equal(source_line(1), "     Z* MINE");
    WAIT_UNTIL(harness_find_text(window, "Another program has changed"));
}

static void undoing_after_another_programs_change_is_unsaved_work(void **state G_GNUC_UNUSED)
{
    open_program("a.derpg", NOTE);
    derpg_buffer_replace_line(buffer(), 1, "     Z* MINE");
    write_file("a.derpg", "     Z* THEIRS\n");
    harness_click_text("Keep");
    WAIT_UNTIL(derpg_document_get_disk_state(document()) == DISK_SAME);
    gtk_text_buffer_undo(GTK_TEXT_BUFFER(buffer()));
    assert_string_equal(source_line(1), "     Z* NOTE");
    assert_true(derpg_document_is_unsaved(document()));
    save();
    assert_string_equal(read_file("a.derpg"), NOTE);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        WINDOW_TEST(a_folder_opens_its_programs_in_tabs),
        WINDOW_TEST(what_cannot_be_opened_is_named),
        WINDOW_TEST(a_file_is_saved_in_its_own_form),
        WINDOW_TEST(source_on_a_diskette_is_saved_there),
        WINDOW_TEST(text_that_the_form_cannot_hold_is_asked_about),
        WINDOW_TEST(closing_a_tab_asks_first),
        WINDOW_TEST(a_save_that_fails_keeps_the_window_open),
        WINDOW_TEST(an_unedited_file_follows_the_disk),
        WINDOW_TEST(an_edited_file_is_never_overwritten_unasked),
        WINDOW_TEST(a_deleted_file_can_be_saved_again),
        WINDOW_TEST(typing_survives_a_kill),
        WINDOW_TEST(a_draft_of_a_file_that_changed_says_so),
        WINDOW_TEST(undoing_after_another_programs_change_is_unsaved_work),
    };
    fixture_start();
    return cmocka_run_group_tests(tests, NULL, NULL);
}
