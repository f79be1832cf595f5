/* The commands, one to a row, and the rules on where each may stand. */
#include "emulator/debug/state.h"

#include <string.h>

#define CRITERIA "%STMT %CALL %COND %GOTO %PROC %IO %INSTR IN"
#define EVENTS "%ABNORM %ARTHCHK %INSTCHK %TERM %ERRFLG %WRITE"

static const DebugCommand commands[] = {
    {"%DISPLAY", "%D", aid_display, 0, OUTPUT_DISPLAY, "value, … [medium, …]", "Show values",
     "%HLLOC %LOC %SCREEN %PRINTER %PC %NL %NP"},
    {"%SDUMP", "%SD", aid_sdump, 0, OUTPUT_SDUMP, "[%NEST | value, …] [medium, …]",
     "Show every field and table, or the calls in progress", "%NEST"},
    {"%DISASSEMBLE", "%DA", aid_disassemble, 0, OUTPUT_DISASSEMBLE, "[n] [FROM point]",
     "Show instructions among their source lines", "FROM"},
    {"%FIND", "%F", aid_find, 0, OUTPUT_NONE, "[[ALL] literal [IN reference] [ALIGN=n]]",
     "Search storage; a % in the literal matches anything", "ALL IN ALIGN="},
    {"%HELP", "%H", aid_help, ALONE, OUTPUT_HELP, "[command | REFERENCES | code] [medium, …]",
     "Explain the commands, or an error's code", "REFERENCES"},
    {"%SET", "%S", aid_set, NEEDS_JOB, OUTPUT_NONE, "value INTO reference [REP]",
     "Change a value, converting it", "INTO REP ON OFF"},
    {"%MOVE", "%M", aid_move, NEEDS_JOB, OUTPUT_NONE, "value INTO reference [REP[=YES|NO]]",
     "Copy bytes as they are; REP records the patch in F6", "INTO REP"},
    {"%KEYS", NULL, aid_keys, NEEDS_JOB | TYPED, OUTPUT_NONE, "'key script'",
     "Press keys, which the job takes when it goes on", ""},
    {"%AID", NULL, aid_settings, ALONE, OUTPUT_NONE,
     "CHECK=ALL|NO, REP=YES|NO, LOW=ON|OFF, DELIM='x'", "Change a setting",
     "CHECK= REP= LOW= DELIM="},
    {"%INSERT", "%IN", aid_insert, NEEDS_JOB | DECLARES, OUTPUT_NONE,
     "point [<subcommand>] [ONLY n K|S|C]", "Stop before a line, or run a subcommand there",
     "ONLY"},
    {"%CONTROL", "%C", aid_control, NEEDS_JOB | DECLARES, OUTPUT_NONE,
     "[criterion, …] [IN (S'n':S'm')] <subcommand>",
     "As %CONTROL1 to %CONTROL7: run a subcommand before statements of some kinds", CRITERIA},
    {"%ON", NULL, aid_on, NEEDS_JOB | DECLARES, OUTPUT_NONE, "event [<subcommand>] [ONLY n K|S|C]",
     "Stop at an error, an end or a change of value", EVENTS},
    {"%REMOVE", "%REM", aid_remove, NEEDS_JOB, OUTPUT_NONE,
     "point | event | %.name | %INSERT | %ON | %CONTROL[n]", "Remove stops",
     "%INSERT %ON %CONTROL " EVENTS},
    {"%SHOW", "%SH", aid_show, NEEDS_JOB, OUTPUT_NONE, "", "List the stops and their counters", ""},
    {"%RESUME", "%R", aid_resume, NEEDS_JOB | GOES, OUTPUT_NONE, "", "Go on, and end any trace",
     ""},
    {"%CONTINUE", "%CONT", aid_continue, NEEDS_JOB | GOES, OUTPUT_NONE, "",
     "Go on, with a trace or step that was interrupted", ""},
    {"%STOP", NULL, aid_stop, 0, OUTPUT_NONE, "", "Stop the job, or say where it stands", ""},
    {"%TRACE", "%T", aid_trace, NEEDS_JOB | GOES, OUTPUT_TRACE,
     "[n] [criterion, …] [IN (S'n':S'm')]", "List the next n statements, and stop before the last",
     CRITERIA},
    {"%STEP", NULL, aid_step, NEEDS_JOB | GOES, OUTPUT_NONE, "[n] [OVER | OUT | %INSTR]",
     "Go on by statements or instructions, or out of this subroutine", "OVER OUT %INSTR"},
    {"%BACK", NULL, aid_back, NEEDS_JOB | TYPED, OUTPUT_NONE, "[n]", "Go back by statements", ""},
    {"%REVERSE", "%REV", aid_reverse, NEEDS_JOB | TYPED, OUTPUT_NONE, "",
     "Go back to the stop before, or to the start", ""},
    {"%WHO", NULL, aid_who, NEEDS_JOB, OUTPUT_NONE, "reference",
     "Find the line that last changed it", ""},
    {"%DUMPFILE", "%DF", aid_dumpfile, ALONE, OUTPUT_NONE, "[Dn[=file]]",
     "Open a dump as D0 to D7, or close dumps", ""},
    {"%BASE", NULL, aid_base, ALONE, OUTPUT_NONE, "[E=VM | E=Dn]",
     "Choose whether references are to the job or to a dump", "E=VM"},
    {"%QUALIFY", "%Q", aid_qualify, ALONE, OUTPUT_NONE, "[E=VM | E=Dn][.PROG=job]",
     "Choose what a leading period stands for", "E=VM PROG="},
    {"%SYMLIB", NULL, aid_symlib, 0, OUTPUT_NONE, "[[E=Dn.]module, …]",
     "Give names and lines to a printed dump", ""},
    {"%OUT", NULL, aid_out, ALONE, OUTPUT_NONE, "[command [medium, …]]",
     "Choose where a command's output goes: T, P or Fn, each =MAX or =MIN",
     "%DISPLAY %DISASSEMBLE %HELP %SDUMP %TRACE"},
    {"%OUTFILE", NULL, aid_outfile, 0, OUTPUT_NONE, "[Fn[=file]]",
     "Open a file to add output to as F0 to F7, or close files", ""},
    {"%TITLE", NULL, aid_title, 0, OUTPUT_NONE, "['text']",
     "Start a new page of output under a title", ""},
    {0},
};

const DebugCommand *debug_commands(void)
{
    return commands;
}

static gboolean is_named(const char *keyword, const char *name, gboolean takes_digit)
{
    if (!name || !g_str_has_prefix(keyword, name))
        return FALSE;
    const char *rest = keyword + strlen(name);
    return !rest[0] ||
           (takes_digit && rest[0] >= '1' && rest[0] <= '0' + CONTROL_COUNT && !rest[1]);
}

const DebugCommand *debug_command_named(const char *keyword)
{
    for (const DebugCommand *command = commands; command->name; command++) {
        gboolean takes_digit = command->handler == aid_control;
        if (is_named(keyword, command->name, takes_digit) ||
            is_named(keyword, command->abbreviation, takes_digit))
            return command;
    }
    return NULL;
}

/* The command that shares the longest start with a word, if that is long enough to mean much. */
static const DebugCommand *nearest_command(const char *keyword)
{
    const DebugCommand *nearest = NULL;
    gsize longest = strlen("%X");
    for (const DebugCommand *command = commands; command->name; command++) {
        gsize shared = 0;
        while (keyword[shared] && keyword[shared] == command->name[shared])
            shared++;
        nearest = shared > longest ? command : nearest;
        longest = MAX(longest, shared);
    }
    return nearest;
}

const DebugCommand *expect_command(Reader *r)
{
    char keyword[LONGEST_NAME];
    gsize from = reader_skip(r);
    if (read_mark(r, "%?") || read_mark(r, "%H?"))
        return debug_command_named("%HELP");
    if (!read_keyword(r, keyword)) {
        reader_expected(r, "a command, which starts with %; %HELP lists them");
        return NULL;
    }
    const DebugCommand *command = debug_command_named(keyword);
    const DebugCommand *nearest = command ? NULL : nearest_command(keyword);
    if (!command && g_regex_match_simple("^%C(ONTROL)?[0-9]+$", keyword, G_REGEX_RAW, 0))
        reader_fail(r, from, "the controls are %%CONTROL1 to %%CONTROL%d", CONTROL_COUNT);
    else if (nearest)
        reader_fail(r, from, "there is no command %s; did you mean %s?", keyword, nearest->name);
    else if (!command)
        reader_fail(r, from, "there is no command %s; %%HELP lists them", keyword);
    return command;
}

/* Semicolons in literals and comments aside. */
static gboolean is_in_sequence(const Reader *r)
{
    char quote = 0;
    for (gsize at = 0; at < r->end; at++) {
        char c = r->text[at];
        if (c == ';' && !quote && r->text[at + 1 + strspn(r->text + at + 1, " \t")])
            return TRUE;
        if (quote ? c == quote : c == '\'' || c == '"')
            quote = quote ? 0 : c;
    }
    return FALSE;
}

static gboolean check_place(Reader *r, const DebugCommand *command)
{
    const char *problem = NULL;
    if (command->flags & (ALONE | TYPED) && r->in_subcommand)
        problem = "cannot be part of a subcommand";
    else if (command->flags & ALONE && is_in_sequence(r))
        problem = "must stand on a line of its own";
    else if (command->flags & DECLARES && r->in_control)
        problem = "cannot be part of the subcommand of a %CONTROLn";
    else if (command->flags & NEEDS_JOB && !r->debugger->machine)
        problem = "needs a job; a dump can only be looked at";
    return !problem || reader_fail(r, r->command_start, "%s %s", command->name, problem);
}

gboolean do_command(Reader *r, const DebugCommand **command)
{
    r->command_start = reader_skip(r);
    if (!reader_at_command_end(r)) {
        const DebugCommand *found = expect_command(r);
        if (!found || !check_place(r, found) || !found->handler(r))
            return FALSE;
        if (command)
            *command = found;
    }
    read_mark(r, ";");
    return TRUE;
}
