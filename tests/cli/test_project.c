/* What the workbench asks of a project: its programs, and saving its settings. */
#include "app/folder.h"
#include "app/project.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

static int make_folder(void **state)
{
    *state = g_dir_make_tmp("derpg-project-XXXXXX", NULL);
    return *state == NULL;
}

static int remove_folder(void **state)
{
    folder_remove(*state);
    g_free(*state);
    return 0;
}

static void assert_programs(const char *folder, const char *names)
{
    g_autoptr(Project) project = project_open(folder, NULL);
    g_auto(GStrv) programs = project_programs(project);
    g_autoptr(GString) found = g_string_new(NULL);
    for (char **path = programs; *path != NULL; path++)
        g_string_append(found, *path + strlen(folder));
    assert_string_equal(found->str, names);
}

static void test_programs_are_the_listed_ones_or_the_folders(void **state)
{
    const char *names[] = {"b.derpg", "b.module", "c.module", "A.DERPG", ".d.derpg", "E.txt"};
    for (guint i = 0; i < G_N_ELEMENTS(names); i++)
        assert_true(folder_write_text(*state, names[i], "", NULL));
    assert_programs(*state, "/A.DERPG/b.derpg/c.module");
    assert_true(folder_write_text(*state, "derpg.json", "{\"programs\": [\"b.derpg\"]}", NULL));
    assert_programs(*state, "/b.derpg");
}

static void test_saving_keeps_paths_relative(void **state)
{
    assert_true(folder_write_text(
        *state, "derpg.json",
        "{\"programs\": [\"b.derpg\"], \"mounts\": {\"D1\": \"../up\", \"D4\": \"gone\"}}", NULL));
    g_autoptr(Project) project = project_open(*state, NULL);
    g_autofree char *inside = path_within(*state, "data");
    project_mount(project, 2, inside);
    project_mount(project, 3, "/elsewhere");
    project_mount(project, 4, NULL);
    assert_true(project_set_codepage(project, 273, NULL));
    assert_true(project_save(project, NULL));

    g_autofree char *path = path_within(*state, "derpg.json");
    g_autoptr(JsonNode) saved = json_file_read(path, NULL);
    g_autofree char *text = json_to_string(saved, FALSE);
    assert_string_equal(text, "{\"version\":1,\"programs\":[\"b.derpg\"],\"mounts\":{\"D1\":"
                              "\"../up\",\"D2\":\"data\",\"D3\":\"/elsewhere\"},\"codepage\":273}");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(test_programs_are_the_listed_ones_or_the_folders,
                                        make_folder, remove_folder),
        cmocka_unit_test_setup_teardown(test_saving_keeps_paths_relative, make_folder,
                                        remove_folder),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
