#include "emulator/link/jobs/route.h"

#include "emulator/link/jobs/device.h"

#include <string.h>

#define LONGEST_COMPLAINT 400

static gboolean fail_command(const char *command, GSubprocess *process, GBytes *complaint,
                             GError **error)
{
    gsize length = complaint != NULL ? MIN(g_bytes_get_size(complaint), LONGEST_COMPLAINT) : 0;
    g_autofree char *said =
        g_utf8_make_valid(length > 0 ? g_bytes_get_data(complaint, NULL) : "", length);
    g_strstrip(said);
    if (!g_subprocess_get_if_exited(process))
        return job_fail(error, "the print command \"%s\" was ended by signal %d", command,
                        g_subprocess_get_term_sig(process));
    if (g_subprocess_get_successful(process))
        return job_fail(error, "the print command \"%s\" did not read all the output", command);
    return job_fail(error, "the print command \"%s\" failed with status %d%s%s", command,
                    g_subprocess_get_exit_status(process), *said != '\0' ? ": " : "", said);
}

gboolean route_to_command(const char *command, const char *text, GCancellable *cancellable,
                          GError **error)
{
    g_auto(GStrv) words = NULL;
    g_autoptr(GSubprocess) process = NULL;
    if (g_shell_parse_argv(command, NULL, &words, error))
        process = g_subprocess_newv((const char *const *)words,
                                    G_SUBPROCESS_FLAGS_STDIN_PIPE | G_SUBPROCESS_FLAGS_STDERR_PIPE,
                                    error);
    if (process == NULL) {
        g_prefix_error(error, "the print command \"%s\" cannot be run: ", command);
        return FALSE;
    }
    g_autoptr(GBytes) input = g_bytes_new_static(text, strlen(text));
    g_autoptr(GBytes) complaint = NULL;
    gboolean is_read =
        g_subprocess_communicate(process, input, cancellable, NULL, &complaint, NULL);
    if (!g_subprocess_wait(process, cancellable, error)) {
        g_subprocess_force_exit(process);
        return FALSE;
    }
    return (is_read && g_subprocess_get_successful(process)) ||
           fail_command(command, process, complaint, error);
}
