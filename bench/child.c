#include "bench/child.h"

#include "bench/figures.h"

#include <glib/gstdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>

static char *folder;

static void remove_folder(void)
{
    g_autoptr(GDir) entries = g_dir_open(".", 0, NULL);
    for (const char *name = g_dir_read_name(entries); name; name = g_dir_read_name(entries))
        g_remove(name);
    g_rmdir(folder);
}

void child_enter_folder(void)
{
    folder = g_dir_make_tmp("derpg-bench-XXXXXX", NULL);
    if (!folder || g_chdir(folder) != 0)
        g_error("there is no temporary folder to work in");
    atexit(remove_folder);
}

void child_write(const char *name, const char *text)
{
    g_autoptr(GError) error = NULL;
    if (!g_file_set_contents(name, text, -1, &error))
        g_error("%s", error->message);
}

static double milliseconds_of(struct timeval time)
{
    return (double)time.tv_sec * 1e3 + (double)time.tv_usec / 1e3;
}

static Cost run(const char *const *argv, gboolean complains, const char *expected, char **output)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *printed = NULL;
    GPid child = 0;
    int pipe = -1;
    int status = 0;
    struct rusage usage;
    GSpawnFlags flags = G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD |
                        (complains ? G_SPAWN_STDOUT_TO_DEV_NULL : 0);
    if (!g_spawn_async_with_pipes(NULL, (char **)argv, NULL, flags, NULL, NULL, &child, NULL,
                                  complains ? NULL : &pipe, complains ? &pipe : NULL, &error))
        g_error("%s", error->message);
    g_autoptr(GIOChannel) channel = g_io_channel_unix_new(pipe);
    g_io_channel_set_close_on_unref(channel, TRUE);
    g_io_channel_read_to_end(channel, &printed, NULL, NULL);
    if (wait4(child, &status, 0, &usage) < 0 || (complains ? !WIFEXITED(status) : status != 0) ||
        !strstr(printed, expected))
        g_error("%s ended with status %d, and printed: %s", argv[0], status, printed);
    if (output)
        *output = g_steal_pointer(&printed);
    return (Cost){milliseconds_of(usage.ru_utime) + milliseconds_of(usage.ru_stime),
                  (double)usage.ru_maxrss / 1024};
}

Cost child_run(const char *const *argv, const char *expected, char **output)
{
    return run(argv, FALSE, expected, output);
}

Cost child_complain(const char *const *argv, const char *expected)
{
    return run(argv, TRUE, expected, NULL);
}

Cost child_median(const char *const *argv, const char *expected, guint runs, void (*prepare)(void))
{
    g_autoptr(GArray) times = g_array_new(FALSE, FALSE, sizeof(double));
    g_autoptr(GArray) sizes = g_array_new(FALSE, FALSE, sizeof(double));
    for (guint i = 0; i < runs; i++) {
        if (prepare)
            prepare();
        Cost cost = child_run(argv, expected, NULL);
        g_array_append_val(times, cost.milliseconds);
        g_array_append_val(sizes, cost.megabytes);
    }
    return (Cost){bench_quantile(times, 0.5), bench_quantile(sizes, 0.5)};
}
