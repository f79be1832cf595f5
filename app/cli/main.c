/* derpg: finds the command and hands it the rest of the arguments. */
#include "app/cli/cli.h"

#include <locale.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

static const Command commands[] = {
    {"compile", "SOURCE", "Check a program, and write its module or listing", 1, 1,
     command_compile},
    {"run", "SOURCE|MODULE", "Run a job, with keys from a script", 1, 1, command_run},
    {"debug", "PROGRAM|DUMP",
     "Run a job forwards and backwards under commands, or look into a dump", 1, 1, command_debug},
    {"dump", "ACTION DUMP...", "Explain, map or print a dump, or compare two", 1, G_MAXUINT,
     command_dump},
    {"disk", "ACTION IMAGE...",
     "List, get, put or remove data sets on a diskette image, or make one", 1, G_MAXUINT,
     command_disk},
    {"export", "SOURCE FILE", "Write a data set as CSV or JSON, by the program's record layout", 2,
     2, command_export},
    {"import", "SOURCE FILE CSV", "Make a data set from CSV, by the program's record layout", 3, 3,
     command_import},
    {"job", "ACTION...", "Submit jobs to a host, and read what they print", 1, G_MAXUINT,
     command_job},
    {"host", "CONFIG.json", "Run a transaction host for programs with COMM files", 1, 1,
     command_host},
    {"test", "[FOLDER]...", "Replay recorded tests", 0, G_MAXUINT, command_test},
};

static void print_usage(FILE *stream)
{
    fputs("Usage: derpg COMMAND [OPTION]...\n\n"
          "Compiles DE/RPG programs, and runs them on an emulated IBM 5280 data entry station.\n\n",
          stream);
    for (guint i = 0; i < G_N_ELEMENTS(commands); i++)
        fprintf(stream, "  %-8s %-16s %s\n", commands[i].name, commands[i].operands,
                commands[i].summary);
    fputs("\n`derpg COMMAND --help` gives a command's options, and `derpg --version` the release.\n"
          "Exit status: 0 done; 1 errors in the source, or a test failed; 2 bad usage, or a file\n"
          "that cannot be used; 3 abnormal end; 4 the keys ran out before the job ended.\n",
          stream);
}

/* The command's place among the arguments: --codepage may stand before it. */
static int command_index(int argc, char **argv)
{
    if (argc > 3 && strcmp(argv[1], "--codepage") == 0)
        return 3;
    return argc > 2 && g_str_has_prefix(argv[1], "--codepage=") ? 2 : 1;
}

static ExitStatus invoke(const Command *command, char **argv, int index)
{
    g_autofree char *name = g_strconcat("derpg ", command->name, NULL);
    g_set_prgname(name);
    g_autoptr(GStrvBuilder) arguments = g_strv_builder_new();
    for (int i = 0; argv[i] != NULL; i++) {
        if (i != index)
            g_strv_builder_add(arguments, argv[i]);
    }
    g_autoptr(GOptionContext) context = g_option_context_new(command->operands);
    g_option_context_set_summary(context, command->summary);
    Invocation invocation = {command, context, .arguments = g_strv_builder_end(arguments)};
    ExitStatus status = command->execute(&invocation);
    g_strfreev(invocation.arguments);
    g_strfreev(invocation.operands);
    g_strfreev(invocation.mounts);
    return status;
}

static ExitStatus dispatch(int argc, char **argv)
{
    if (argc < 2) {
        print_usage(stderr);
        return EXIT_UNUSABLE;
    }
    int index = command_index(argc, argv);
    const char *name = argv[index];
    for (guint i = 0; i < G_N_ELEMENTS(commands); i++) {
        if (strcmp(name, commands[i].name) == 0)
            return invoke(&commands[i], argv, index);
    }
    if (strcmp(name, "--version") == 0) {
        puts("derpg " DERPG_VERSION);
        return EXIT_DONE;
    }
    if (strcmp(name, "--help") == 0 || strcmp(name, "-h") == 0) {
        print_usage(stdout);
        return EXIT_DONE;
    }
    cli_say("there is no command \"%s\"; `derpg --help` lists the commands", name);
    return EXIT_UNUSABLE;
}

int main(int argc, char **argv)
{
    setlocale(LC_CTYPE, "");
    /* Files are local, so GIO need not look for a session bus. */
    g_setenv("GIO_USE_VFS", "local", TRUE);
    /* A reader that goes away must not kill a job before it has closed its data sets. */
    signal(SIGPIPE, SIG_IGN);
    /* A limit on file size is a full disk, which has an error of its own. */
    signal(SIGXFSZ, SIG_IGN);

    ExitStatus status = dispatch(argc, argv);
    if ((fflush(stdout) != 0 || ferror(stdout)) && status != EXIT_UNUSABLE) {
        if (!cli_reader_has_gone())
            cli_say("standard output could not be written");
        return EXIT_UNUSABLE;
    }
    return status;
}
