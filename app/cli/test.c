/* derpg test: replays recorded tests, or with --accept records what they do now. */
#include "app/cli/cli.h"
#include "app/recorded.h"

#include <stdio.h>

static gboolean replay(const char *folder, guint codepage, gboolean accept)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *transcript = recorded_replay(folder, codepage, &error);
    g_autofree char *difference =
        transcript != NULL ? recorded_compare(folder, transcript, &error) : NULL;
    if (difference != NULL && difference[0] == '\0') {
        printf("ok       %s\n", folder);
        return TRUE;
    }
    if (accept && transcript != NULL) {
        g_clear_error(&error);
        if (recorded_accept(folder, transcript, &error)) {
            printf("accepted %s\n%s", folder, difference != NULL ? difference : "");
            return TRUE;
        }
    }
    printf("FAILED   %s\n", folder);
    if (error != NULL)
        printf("  %s\n", error->message);
    else
        fputs(difference, stdout);
    return FALSE;
}

static gboolean find_tests(const char *folder, GPtrArray *tests, GError **error)
{
    if (!g_file_test(folder, G_FILE_TEST_IS_DIR)) {
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_NOT_DIRECTORY,
                    "%s is not a folder; a recorded test is a folder with a " RECORDED_SETTINGS,
                    folder);
        return FALSE;
    }
    guint before = tests->len;
    if (!recorded_find(folder, tests, error))
        return FALSE;
    if (tests->len == before)
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND,
                    "there is no recorded test (a folder with a " RECORDED_SETTINGS
                    ") in or below %s",
                    folder);
    return tests->len > before;
}

ExitStatus command_test(Invocation *invocation)
{
    gboolean accept = FALSE;
    const GOptionEntry entries[] = {
        {"accept", 0, 0, G_OPTION_ARG_NONE, &accept,
         "Write each " RECORDED_TRANSCRIPT " from what the run does now", NULL},
        G_OPTION_ENTRY_NULL,
    };
    cli_add_options(invocation, entries);
    if (!cli_parse(invocation))
        return EXIT_UNUSABLE;

    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) tests = g_ptr_array_new_with_free_func(g_free);
    if (invocation->operands[0] == NULL && !find_tests(".", tests, &error))
        return cli_fail(error);
    for (char **folder = invocation->operands; *folder != NULL; folder++) {
        if (!find_tests(*folder, tests, &error))
            return cli_fail(error);
    }
    guint passed = 0;
    for (guint i = 0; i < tests->len; i++) {
        passed += replay(tests->pdata[i], invocation->codepage, accept);
        fflush(stdout);
    }
    printf("%u passed, %u failed\n", passed, tests->len - passed);
    return passed == tests->len ? EXIT_DONE : EXIT_FAILED;
}
