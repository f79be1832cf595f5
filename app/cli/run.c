/* derpg run: plays a key script on a job, and passes on what happens as it happens. */
#include "app/cli/job_options.h"
#include "app/cli/key_source.h"
#include "app/cli/report.h"
#include "app/recording.h"

#include <glib-unix.h>
#include <stdio.h>
#include <string.h>

#define HELP_WIDTH 80

typedef struct {
    JobOptions job;
    char *keys, *printer, *report, *record;
} Request;

static void request_clear(Request *request)
{
    job_options_clear(&request->job);
    g_free(request->keys);
    g_free(request->printer);
    g_free(request->report);
    g_free(request->record);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Request, request_clear)

/* A run under way, and how much of it the user has been shown. */
typedef struct {
    const Request *request;
    const char *program;
    KeySource *keys;
    Playback *playback;
    FILE *printer;
    gsize printed;
    guint screens, errors;
    int signal;
} Console;

/* Passing things on */

static void show_printed(Console *console)
{
    const GString *paper = machine_printed(run_machine(console->playback->run));
    if (paper->len <= console->printed)
        return;
    fputs(paper->str + console->printed, console->printer);
    fflush(console->printer);
    console->printed = paper->len;
}

static void show_error(const Console *console, guint index)
{
    OperatorError error = run_error(console->playback->run, index);
    guint line = g_array_index(console->playback->error_lines, guint, index);
    if (line == 0)
        cli_say("operator error %04u: %s", error.code, error.text);
    else
        fprintf(stderr, "%s:%u: operator error %04u: %s\n", key_script_name(console->keys->script),
                line, error.code, error.text);
}

static void show_screen(const Screen *screen)
{
    for (guint row = 1; row <= screen->rows; row++) {
        g_autofree char *text = screen_row_text(screen, row);
        puts(text);
    }
    fflush(stdout);
}

static void show_news(Console *console)
{
    const Playback *playback = console->playback;
    cli_print_notices(run_drives(playback->run));
    show_printed(console);
    while (console->errors < playback->error_lines->len)
        show_error(console, console->errors++);
    while (console->screens < playback->screens->len)
        show_screen(&g_array_index(playback->screens, Screen, console->screens++));
}

/* Playing */

static gboolean on_interrupt(gpointer console)
{
    ((Console *)console)->signal = SIGINT;
    return G_SOURCE_CONTINUE;
}

static gboolean on_terminate(gpointer console)
{
    ((Console *)console)->signal = SIGTERM;
    return G_SOURCE_CONTINUE;
}

/* Once the job has ended, a pipe gets one more look and is not waited for: its writer may be
 * waiting for us. */
static gboolean feed(Console *console, GError **error)
{
    gboolean running = console->playback->outcome == OUTCOME_UNDECIDED;
    if (!key_source_read(console->keys, running, error))
        return FALSE;
    if (!running)
        key_script_close(console->keys->script);
    return TRUE;
}

static gboolean play(Console *console, GError **error)
{
    guint interrupt = g_unix_signal_add(SIGINT, on_interrupt, console);
    guint terminate = g_unix_signal_add(SIGTERM, on_terminate, console);
    gboolean fed = TRUE;
    for (PlaybackStatus status = PLAYBACK_BUSY;
         status != PLAYBACK_DONE && fed && console->signal == 0;) {
        if (status == PLAYBACK_HUNGRY)
            fed = feed(console, error);
        status = playback_step(console->playback);
        show_news(console);
        g_main_context_iteration(NULL, FALSE);
    }
    playback_stop(console->playback);
    show_news(console);
    g_source_remove(interrupt);
    g_source_remove(terminate);
    return fed;
}

/* Ending */

static ExitStatus tell_abnormal_end(const Console *console)
{
    const Run *run = console->playback->run;
    const Ending *ending = machine_ending(run_machine(run));
    gboolean is_source = run_job_count(run) == 1 && !program_is_module(console->program);
    fputs(is_source ? console->program : machine_module(run_machine(run))->source_name, stderr);
    if (ending->line != 0)
        fprintf(stderr, ":%u", ending->line);
    fprintf(stderr, ": abnormal end %04u: %s\n", ending->code, ending->message);
    return ending->file_unusable ? EXIT_UNUSABLE : EXIT_ABNORMAL;
}

static ExitStatus tell_ending(const Console *console)
{
    const Playback *playback = console->playback;
    if (playback->outcome == OUTCOME_ABNORMAL)
        return tell_abnormal_end(console);
    if (playback->failure != NULL) {
        cli_say("%s", playback->failure->message);
        gboolean in_source =
            g_error_matches(playback->failure, PROJECT_ERROR, PROJECT_ERROR_SOURCE);
        return in_source ? EXIT_FAILED : EXIT_UNUSABLE;
    }
    if (playback->outcome == OUTCOME_JOB_ENDED) {
        if (playback->unused_line != 0)
            fprintf(stderr, "%s:%u: the job ended before this key\n",
                    key_script_name(playback->script), playback->unused_line);
        return EXIT_DONE;
    }
    if (console->signal != 0) {
        cli_say("the job was stopped; the finished records are kept");
        return EXIT_SIGNAL + console->signal;
    }
    cli_say(console->request->keys == NULL
                ? "the job wants keys; give it a key script with --keys"
                : "the keys ran out before the job ended; the finished records are kept");
    return EXIT_KEYS_RAN_OUT;
}

static gboolean write_report(const Console *console, GError **error)
{
    if (console->request->report == NULL)
        return TRUE;
    g_autofree char *text = report_text(console->playback);
    return cli_write(console->request->report, text, error);
}

static gboolean open_printer(Console *console, GError **error)
{
    const char *path = console->request->printer;
    console->printer = path == NULL || strcmp(path, "-") == 0 ? stdout : fopen(path, "w");
    return console->printer != NULL || cli_system_error(path, error);
}

static gboolean close_printer(Console *console, GError **error)
{
    if (console->printer == stdout)
        return TRUE;
    gboolean whole = !ferror(console->printer);
    if (fclose(console->printer) == 0 && whole)
        return TRUE;
    g_set_error(error, G_IO_ERROR, G_IO_ERROR_FAILED, "%s: the printed lines could not be written",
                console->request->printer);
    return FALSE;
}

static ExitStatus run_job(Console *console, Run *run, Recording *recording)
{
    g_autoptr(GError) error = NULL;
    if (!open_printer(console, &error))
        return cli_fail(error);
    g_autoptr(Playback) playback = playback_new(run, console->keys->script);
    console->playback = playback;
    gboolean played = play(console, &error);
    ExitStatus status = tell_ending(console);
    if (!close_printer(console, played ? &error : NULL) || !played ||
        !write_report(console, &error) ||
        (recording != NULL && !recording_save(recording, run, console->request->record, &error)))
        return cli_fail(error);
    return status;
}

/* Starting */

static gboolean check_output(const char *output, const Request *request, const Project *project,
                             const char *program, GError **error)
{
    for (guint drive = 1; drive <= DRIVE_COUNT; drive++) {
        if (!cli_check_output(output, project_mounted(project, drive), error))
            return FALSE;
    }
    return cli_check_output(output, program, error) &&
           cli_check_output(output, request->keys, error);
}

static gboolean check_outputs(const Request *request, const Project *project, const char *program,
                              GError **error)
{
    return check_output(request->printer, request, project, program, error) &&
           check_output(request->report, request, project, program, error) &&
           (request->record == NULL || recording_check_folder(request->record, error));
}

static ExitStatus run_program(const Invocation *invocation, const Request *request,
                              const MachineOptions *options)
{
    const char *program = invocation->operands[0];
    g_autoptr(GError) error = NULL;
    g_autoptr(Project) project = cli_open_project(invocation, program, &error);
    if (project == NULL || !check_outputs(request, project, program, &error))
        return cli_fail(error);
    g_autoptr(Module) module = cli_load(project, program, &error);
    if (module == NULL)
        return cli_fail(error);
    g_autoptr(KeySource) keys = key_source_open(request->keys, &module->codepage, &error);
    if (keys == NULL)
        return cli_fail(error);
    g_autoptr(Run) run = run_new(project, module, options, &error);
    if (run == NULL)
        return cli_fail(error);
    g_autoptr(Recording) recording = NULL;
    if (request->record != NULL && (recording = recording_start(run, options, &error)) == NULL)
        return cli_fail(error);
    Console console = {.request = request, .program = program, .keys = keys};
    return run_job(&console, run, recording);
}

static char *key_script_help(void)
{
    GString *help = g_string_new(
        "In a key script, characters are keyed as they stand, << keys a <, and line ends and\n"
        "lines that start with # are ignored. <Screen> prints the display, <Stripe DATA> passes\n"
        "a card through the reader, and <Name> presses one of these keys:\n ");
    gsize line_start = help->len - 1;
    for (Key key = KEY_FIRST_FUNCTION; key <= KEY_CMD1; key++) {
        const char *name = key == KEY_CMD1 ? "Cmd1-Cmd24" : key_info(key)->name;
        if (help->len - line_start + strlen(name) >= HELP_WIDTH) {
            g_string_append(help, "\n ");
            line_start = help->len - 1;
        }
        g_string_append_printf(help, " %s", name);
    }
    return g_string_free(help, FALSE);
}

ExitStatus command_run(Invocation *invocation)
{
    g_auto(Request) request = {0};
    const GOptionEntry entries[] = {
        {"keys", 0, 0, G_OPTION_ARG_FILENAME, &request.keys, "The key script (default: no keys)",
         "FILE|-"},
        {"printer", 0, 0, G_OPTION_ARG_FILENAME, &request.printer,
         "Where printed lines go (default: standard output)", "FILE"},
        {"report", 0, 0, G_OPTION_ARG_FILENAME, &request.report,
         "Write the ending, errors, screens and fields as JSON", "FILE|-"},
        {"record", 0, 0, G_OPTION_ARG_FILENAME, &request.record,
         "Keep this run as a recorded test, in a new folder", "FOLDER"},
        G_OPTION_ENTRY_NULL,
    };
    cli_add_options(invocation, entries);
    job_options_add(&request.job, invocation);
    g_autofree char *help = key_script_help();
    g_option_context_set_description(invocation->context, help);
    if (!cli_parse(invocation))
        return EXIT_UNUSABLE;
    MachineOptions options;
    g_autoptr(GError) error = NULL;
    if (!job_options_read(&request.job, &options, &error))
        return cli_misused(invocation, error->message);
    return run_program(invocation, &request, &options);
}
