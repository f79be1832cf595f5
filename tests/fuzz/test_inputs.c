/* Replays inputs/TARGET/: the seeds that are kept, and whatever once made a target fail. */
#include "tests/arch/unit.h"
#include "tests/fuzz/targets.h"

static guint replay(const char *folder, FuzzTarget *target)
{
    g_autoptr(GDir) inputs = g_dir_open(folder, 0, NULL);
    guint count = 0;
    for (const char *name = g_dir_read_name(inputs); name;
         name = g_dir_read_name(inputs), count++) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        g_autofree char *bytes = NULL;
        gsize length = 0;
        assert_true(g_file_get_contents(path, &bytes, &length, NULL));
        print_message("%s\n", path);
        fuzz_run(target, (const guint8 *)bytes, length);
    }
    return count;
}

static void test_no_kept_input_does_harm(void **state G_GNUC_UNUSED)
{
    const char *root = PROJECT_ROOT "/tests/fuzz/inputs";
    g_autoptr(GDir) targets = g_dir_open(root, 0, NULL);
    assert_non_null(targets);
    for (const char *name = g_dir_read_name(targets); name; name = g_dir_read_name(targets)) {
        g_autofree char *folder = g_build_filename(root, name, NULL);
        assert_non_null(fuzz_target(name));
        assert_true(replay(folder, fuzz_target(name)) > 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_no_kept_input_does_harm)};
    fuzz_start();
    return cmocka_run_group_tests(tests, NULL, NULL);
}
