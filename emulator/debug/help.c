/* %HELP, from the table of commands. */
#include "emulator/debug/state.h"

#include "emulator/arch/codes.h"

static const char references[] =
    "NAME  TAB(3)  TAB(I)    A field, a table or an entry\n"
    "I20  BR47  R15          An indicator or register; %I20 if a field has that name\n"
    "S'30'  L'GOGET'         The address of a line, a subroutine or a tag\n"
    "V'032E'  BR47->         The bytes at an address\n"
    "BR47->.10%CL8           An offset, a type (%X %C %P %F %Z) and a length\n"
    "%@(NAME)  %L(NAME)      An address and a length; %L=(N + 1) is a sum\n"
    "%.  %.NAME  %PC  %0G    A subcommand's counter; the next instruction; a spare number\n"
    "E=D1.NAME  .NAME        In a dump; after what %QUALIFY gave\n"
    "'TEXT'  X'F1F2'  -1.50  Literals, and also ON, OFF, B'01' and #'4B'\n"
    "<NAME: (N EQ 5 AND I20 EQ ON): %D N; %STOP>  A subcommand; each part is optional\n";

static void append_overview(GString *text)
{
    for (const DebugCommand *command = debug_commands(); command->name; command++)
        g_string_append_printf(text, "%-13s%-6s%s\n", command->name,
                               command->abbreviation ? command->abbreviation : "",
                               command->summary);
    g_string_append(text, "%HELP with a command's name gives its operands, and %HELP REFERENCES "
                          "the ways to name a value.\n");
}

static void append_command(GString *text, const DebugCommand *command)
{
    g_string_append_printf(text, "%s%s%s\n  %s.\n", command->name, *command->operands ? " " : "",
                           command->operands, command->summary);
    if (command->abbreviation)
        g_string_append_printf(text, "  Short form: %s\n", command->abbreviation);
    if (*command->words)
        g_string_append_printf(text, "  Words: %s\n", command->words);
}

static gboolean expect_code(Reader *r, GString *text)
{
    gsize from = reader_skip(r);
    guint code = 0;
    if (!expect_number(r, "an error's code", 1, 9999, &code))
        return FALSE;
    const CodeInfo *info = code_info(code);
    if (info->code != code && !(info->code == CODE_PROGRAM && code / 100 == CODE_PROGRAM / 100))
        return reader_fail(r, from, "there is no error %04u", code);
    g_string_append_printf(text, "%04u %s\n  %s\n", code, info->text, info->help);
    return TRUE;
}

static gboolean expect_topic(Reader *r, GString *text)
{
    char word[LONGEST_NAME];
    gsize from = reader_skip(r);
    if (reader_at_command_end(r) || reader_at_media(r) || read_mark(r, "%?")) {
        append_overview(text);
    } else if (read_token(r, "REFERENCES")) {
        g_string_append(text, references);
    } else if (g_ascii_isdigit(reader_peek(r))) {
        return expect_code(r, text);
    } else if (read_identifier(r, word)) {
        g_autofree char *keyword = g_strconcat("%", word, NULL);
        if (!debug_command_named(keyword))
            return reader_fail(r, from, "expected a command, REFERENCES or an error's code");
        append_command(text, debug_command_named(keyword));
    } else {
        const DebugCommand *command = expect_command(r);
        if (!command)
            return FALSE;
        append_command(text, command);
    }
    return TRUE;
}

gboolean aid_help(Reader *r)
{
    g_autoptr(GString) text = g_string_new(NULL);
    Media media;
    if (!expect_topic(r, text) || !expect_media(r, OUTPUT_HELP, &media))
        return FALSE;
    put_lines(r->debugger, &media, SAID_RESULT, text->str, NULL);
    return TRUE;
}
