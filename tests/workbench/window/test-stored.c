/* The settings and drafts of every release, and damaged ones. */
#include "app/workbench/drafts.h"
#include "app/workbench/settings.h"
#include "tests/workbench/harness.h"
#include "ui/crt/phosphor.h"

static char *contents_of(const char *path)
{
    char *text = NULL;
    assert_true(g_file_get_contents(path, &text, NULL, NULL));
    return text;
}

static char *sample(const char *name)
{
    g_autofree char *path = g_build_filename(g_getenv("DERPG_FORMATS"), name, NULL);
    return contents_of(path);
}

/* The path of a new file, in a new folder under `parent` or anywhere. */
static char *file_with(const char *parent, const char *name, const char *text)
{
    g_autofree char *folder =
        parent ? g_mkdtemp(g_build_filename(parent, "XXXXXX", NULL)) : harness_folder();
    char *path = g_build_filename(folder, name, NULL);
    assert_true(g_file_set_contents(path, text, -1, NULL));
    return path;
}

static void check_version_1(const char *path)
{
    g_autoptr(GError) problem = NULL;
    g_autoptr(DerpgSettings) settings = derpg_settings_new(path, &problem);
    g_auto(GStrv) recent = derpg_settings_get_recent(settings);
    g_autofree char *dup = derpg_keymap_describe(derpg_settings_get_keymap(settings), KEY_DUP);
    AdwColorScheme scheme = ADW_COLOR_SCHEME_DEFAULT;
    DerpgPhosphor phosphor = DERPG_PHOSPHOR_GREEN;
    gboolean guides = TRUE;
    double zoom = 0;
    int width = 0;
    g_object_get(settings, "color-scheme", &scheme, "phosphor", &phosphor, "show-guides", &guides,
                 "zoom", &zoom, "width", &width, NULL);
    assert_string_equal(problem ? problem->message : "", "");
    assert_int_equal(scheme, ADW_COLOR_SCHEME_FORCE_DARK);
    assert_int_equal(phosphor, DERPG_PHOSPHOR_AMBER);
    assert_false(guides);
    assert_true(zoom == 1.25);
    assert_int_equal(width, 1440);
    assert_string_equal(dup, "Alt+J");
    assert_int_equal(g_strv_length(recent), 1); /* the other does not exist */
}

static void settings_of_version_1_open(void **state G_GNUC_UNUSED)
{
    g_autofree char *text = sample("workbench-1.ini");
    g_autofree char *path = file_with(NULL, "workbench.ini", text);
    check_version_1(path);
}

static void settings_open_as_windows_editors_save_them(void **state G_GNUC_UNUSED)
{
    g_autofree char *text = sample("workbench-1.ini");
    g_autoptr(GString) marked = g_string_prepend(g_string_new(text), "\xEF\xBB\xBF");
    g_string_replace(marked, "false", "FALSE", 0);
    g_string_replace(marked, "amber", "Amber", 0);
    g_string_replace(marked, "\n", " \r\n", 0);
    g_autofree char *path = file_with(NULL, "workbench.ini", marked->str);
    check_version_1(path);
}

static void a_bad_value_is_named_and_the_rest_is_kept(void **state G_GNUC_UNUSED)
{
    g_autofree char *path =
        file_with(NULL, "workbench.ini", "[Workbench]\nversion=9\nzoom=40\nlater=yes\n");
    g_autoptr(GError) problem = NULL;
    g_autoptr(DerpgSettings) settings = derpg_settings_new(path, &problem);
    double zoom = 0;
    g_object_get(settings, "zoom", &zoom, NULL);
    assert_true(zoom == 1);
    assert_non_null(strstr(problem->message, "zoom cannot be “40”"));
    g_object_set(settings, "show-panel", FALSE, NULL);
    derpg_settings_flush(settings);
    g_autofree char *text = contents_of(path);
    assert_string_equal(text, "[Workbench]\nversion=9\nzoom=40\nlater=yes\nshow-panel=false\n");
}

static void unreadable_settings_are_set_aside(void **state G_GNUC_UNUSED)
{
    g_autofree char *path = file_with(NULL, "workbench.ini", "not a key file\n");
    g_autofree char *aside = g_strconcat(path, ".unreadable", NULL);
    g_autoptr(GError) problem = NULL;
    g_autoptr(DerpgSettings) settings = derpg_settings_new(path, &problem);
    assert_non_null(strstr(problem->message, path));
    g_object_set(settings, "zoom", 2.0, NULL);
    derpg_settings_flush(settings);
    g_autofree char *kept = contents_of(aside);
    assert_string_equal(kept, "not a key file\n");
}

static void a_draft_of_version_1_opens_beside_a_damaged_one(void **state G_GNUC_UNUSED)
{
    g_autofree char *root = harness_folder();
    g_autofree char *text = sample("workbench-1.draft");
    g_autofree char *good = file_with(root, "a.draft", text);
    g_autofree char *damaged = file_with(root, "b.draft", "[Draft]\n");
    g_autoptr(Drafts) drafts = drafts_new(root);
    g_autoptr(GError) problem = NULL;
    g_autoptr(GArray) found = drafts_adopt(drafts, &problem);
    assert_int_equal(found->len, 1);
    assert_string_equal(g_array_index(found, Draft, 0).path, "/srv/key entry/parts.derpg");
    assert_string_equal(g_array_index(found, Draft, 0).text,
                        "     Z* CAFÉ \\ BAR\n     ZJ  PARTS\n");
    assert_false(g_file_test(good, G_FILE_TEST_EXISTS));
    assert_non_null(strstr(problem->message, damaged));
    assert_true(g_file_test(damaged, G_FILE_TEST_EXISTS));
}

static void a_draft_keeps_every_blank(void **state G_GNUC_UNUSED)
{
    Draft draft = {"/srv/a.derpg", "", "\t \n  # [X] = \\n ;\r  \n\n   "};
    g_autofree char *root = harness_folder();
    Drafts *dead = drafts_new(root);
    assert_true(drafts_keep(dead, &draft, NULL));
    drafts_free(dead);
    g_autoptr(Drafts) drafts = drafts_new(root);
    g_autoptr(GArray) found = drafts_adopt(drafts, NULL);
    assert_string_equal(g_array_index(found, Draft, 0).text, draft.text);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(settings_of_version_1_open),
        cmocka_unit_test(settings_open_as_windows_editors_save_them),
        cmocka_unit_test(a_bad_value_is_named_and_the_rest_is_kept),
        cmocka_unit_test(unreadable_settings_are_set_aside),
        cmocka_unit_test(a_draft_of_version_1_opens_beside_a_damaged_one),
        cmocka_unit_test(a_draft_keeps_every_blank),
    };
    harness_start();
    return cmocka_run_group_tests(tests, NULL, NULL);
}
