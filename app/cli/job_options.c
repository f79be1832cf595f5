/* From the command line's words to the machine's options. */
#include "app/cli/job_options.h"

void job_options_add(JobOptions *options, Invocation *invocation)
{
    const GOptionEntry entries[] = {
        {"mode", 0, 0, G_OPTION_ARG_FILENAME, &options->mode,
         "enter (default), replace, update, verify, rerun or ask", "MODE"},
        {"date", 0, 0, G_OPTION_ARG_FILENAME, &options->date, "The job's date (default: today)",
         "YYYY-MM-DD"},
        {"limit", 0, 0, G_OPTION_ARG_FILENAME, &options->limit,
         "End abnormally after so many instructions (default: no limit)", "INSTRUCTIONS"},
        {"auto-mark", 0, 0, G_OPTION_ARG_NONE, &options->auto_mark, "Start with Auto Mark on",
         NULL},
        G_OPTION_ENTRY_NULL,
    };
    cli_add_options(invocation, entries);
    cli_add_mount_option(invocation);
}

void job_options_clear(JobOptions *options)
{
    g_free(options->mode);
    g_free(options->date);
    g_free(options->limit);
}

static gboolean read_limit(MachineOptions *machine, const char *text, GError **error)
{
    if (g_ascii_string_to_unsigned(text, 10, 0, G_MAXINT64, &machine->instruction_limit, NULL))
        return TRUE;
    g_set_error(error, G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE,
                "--limit takes a count of instructions, not \"%s\"", text);
    return FALSE;
}

gboolean job_options_read(const JobOptions *options, MachineOptions *machine, GError **error)
{
    g_autoptr(GDateTime) today = g_date_time_new_now_local();
    *machine = (MachineOptions){.mode = MODE_ENTER,
                                .year = g_date_time_get_year(today),
                                .month = g_date_time_get_month(today),
                                .day = g_date_time_get_day_of_month(today),
                                .auto_mark = options->auto_mark};
    return (options->mode == NULL || options_set_mode(machine, options->mode, error)) &&
           (options->date == NULL || options_set_date(machine, options->date, error)) &&
           (options->limit == NULL || read_limit(machine, options->limit, error));
}
