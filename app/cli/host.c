/* derpg host: runs a transaction host, with standard input as its master terminal. */
#include "app/cli/cli.h"
#include "app/cli/signals.h"
#include "app/host_file.h"

#include <errno.h>
#include <glib-unix.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define LONGEST_COMMAND 1024

typedef struct {
    Host *host;
    GString *keyed;
    guint input;
} Console;

static void print_lines(const char *text)
{
    puts(text);
    fflush(stdout);
}

/* A log that nobody reads must not stall the stations, so its lines are then only counted. */
static void log_line(const char *text, gpointer data)
{
    guint *missed = data;
    GPollFD output = {.fd = STDOUT_FILENO, .events = G_IO_OUT};
    if (g_poll(&output, 1, 0) <= 0) {
        ++*missed;
        return;
    }
    if (*missed > 0)
        printf("%u lines of the log were not taken\n", *missed);
    *missed = 0;
    print_lines(text);
}

static void execute_keyed(Console *console)
{
    g_autofree char *command = g_utf8_make_valid(console->keyed->str, (gssize)console->keyed->len);
    g_autofree char *answer = *g_strstrip(command) ? host_command(console->host, command) : NULL;
    if (answer)
        print_lines(answer);
    g_string_truncate(console->keyed, 0);
}

/* The host goes on without a console once its input has ended. */
static gboolean on_input(int stream, G_GNUC_UNUSED GIOCondition condition, gpointer data)
{
    Console *console = data;
    char bytes[LONGEST_COMMAND];
    gssize length = read(stream, bytes, sizeof bytes);
    for (gssize i = 0; i < length; i++) {
        if (bytes[i] == '\n')
            execute_keyed(console);
        else if (console->keyed->len < LONGEST_COMMAND)
            g_string_append_c(console->keyed, bytes[i]);
    }
    if (length > 0 || (length < 0 && (errno == EINTR || errno == EAGAIN)))
        return G_SOURCE_CONTINUE;
    execute_keyed(console);
    console->input = 0;
    return G_SOURCE_REMOVE;
}

static void announce_lines(const Host *host, const HostPlan *plan)
{
    for (guint i = 0; i < plan->lines->len; i++) {
        const LinePlan *line = &g_array_index(plan->lines, LinePlan, i);
        g_autofree char *address = g_inet_address_to_string(
            g_inet_socket_address_get_address(G_INET_SOCKET_ADDRESS(line->address)));
        printf(strchr(address, ':') ? "line %s listens on [%s]:%u\n" : "line %s listens on %s:%u\n",
               line->name, address, host_port(host, i));
    }
    print_lines("ready; /HELP lists the master commands");
}

static gboolean serve(Host *host, const HostPlan *plan, GError **error)
{
    g_autoptr(GString) keyed = g_string_new(NULL);
    Console console = {.host = host, .keyed = keyed};
    /* In the background, reading the terminal then fails instead of stopping the host. */
    signal(SIGTTIN, SIG_IGN);
    console.input = g_unix_fd_add(STDIN_FILENO, G_IO_IN | G_IO_HUP | G_IO_ERR, on_input, &console);
    Signals signals = {0};
    signals_watch(&signals);
    announce_lines(host, plan);
    while (signals.caught == 0 && !host_has_ended(host, error))
        g_main_context_iteration(NULL, TRUE);
    g_clear_handle_id(&console.input, g_source_remove);
    signals_release(&signals);
    return *error == NULL;
}

ExitStatus command_host(Invocation *invocation)
{
    gboolean cold = FALSE;
    const GOptionEntry entries[] = {
        {"cold", 0, 0, G_OPTION_ARG_NONE, &cold,
         "Start with empty queues (default: resume the journal, if there is one)", NULL},
        G_OPTION_ENTRY_NULL,
    };
    cli_add_options(invocation, entries);
    if (!cli_parse(invocation))
        return EXIT_UNUSABLE;
    g_autoptr(GError) error = NULL;
    HostPlan *plan = host_file_read(invocation->operands[0], invocation->codepage, &error);
    if (g_error_matches(error, PROJECT_ERROR, PROJECT_ERROR_SOURCE)) {
        cli_say("%s", error->message);
        return EXIT_FAILED;
    }
    if (!plan)
        return cli_fail(error);
    cold = cold || !g_file_test(plan->journal, G_FILE_TEST_EXISTS);
    guint missed = 0;
    g_autoptr(Host) host = host_new(plan, cold, log_line, &missed, &error);
    if (!host || !serve(host, plan, &error))
        return cli_fail(error);
    log_line("shut down", &missed);
    return EXIT_DONE;
}
