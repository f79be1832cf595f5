/* Completes a word of a command, from the table of commands and the base's names. */
#include "emulator/debug/state.h"

#include <string.h>

static void offer(GPtrArray *offers, const char *word, const char *start)
{
    if (*word && g_ascii_strncasecmp(word, start, strlen(start)) == 0 &&
        !g_ptr_array_find_with_equal_func(offers, word, g_str_equal, NULL))
        g_ptr_array_add(offers, g_strdup(word));
}

/* The command that the end of the text is an operand of, or NULL where a command comes next. */
static const DebugCommand *command_at_end(Debugger *d, const char *text)
{
    char keyword[LONGEST_NAME];
    const char *start = text + strlen(text);
    while (start > text && !strchr(";<", start[-1]) && (start[-1] != ':' || start[0] == 'S'))
        start--;
    Reader r = reader_on(d, start);
    if (reader_peek(&r) == '(')
        return debug_command_named("%WHO");
    return read_keyword(&r, keyword) ? debug_command_named(keyword) : NULL;
}

char **debugger_complete(const Debugger *debugger, const char *line, gsize *start)
{
    gsize from = strlen(line);
    while (from > 0 && is_name_character(line[from - 1]))
        from--;
    *start = from - (from > 0 && strchr("%*", line[from - 1]));
    const char *word = line + *start;
    g_autofree char *before = g_strndup(line, *start);
    const DebugCommand *command = command_at_end((Debugger *)debugger, before);
    gboolean wants_command = !command || command->handler == aid_help;
    const Module *module = view_of_base(debugger, debugger->scope.base)->module;
    g_auto(GStrv) words = g_strsplit(command ? command->words : "", " ", -1);
    GPtrArray *offers = g_ptr_array_new();
    for (const DebugCommand *each = debug_commands(); wants_command && each->name; each++)
        offer(offers, each->name, word);
    for (guint i = 0; words[i]; i++)
        offer(offers, words[i], word);
    for (guint i = 0; !wants_command && module && i < module->symbols->len; i++)
        offer(offers, g_array_index(module->symbols, ModuleSymbol, i).name, word);
    g_ptr_array_sort(offers, compare_strings);
    g_ptr_array_add(offers, NULL);
    return (char **)g_ptr_array_free(offers, FALSE);
}
