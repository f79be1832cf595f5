#include "app/cli/verbs.h"

#include <string.h>

const Verb *verb_find(const Verb *verbs, const Invocation *invocation)
{
    for (char **word = invocation->arguments + 1; *word != NULL; word++) {
        for (const Verb *verb = verbs; verb->name != NULL; verb++) {
            if (strcmp(*word, verb->name) == 0)
                return verb;
        }
    }
    return NULL;
}

void verb_describe(Invocation *invocation, const Verb *verbs, const Verb *chosen,
                   const GOptionEntry *options, gsize option_count)
{
    g_autoptr(GString) text = g_string_new("Actions:");
    for (const Verb *verb = verbs; verb->name != NULL; verb++) {
        if (chosen == NULL || verb == chosen)
            g_string_append_printf(text, "\n  %-6s %-18s %s", verb->name, verb->operands,
                                   verb->summary);
    }
    g_option_context_set_summary(invocation->context, text->str);
    for (gsize i = 0; i < option_count; i++) {
        g_autofree char *word = g_strdup_printf(" %s ", options[i].long_name);
        if (chosen == NULL || strstr(chosen->options, word) != NULL)
            cli_add_options(invocation, (GOptionEntry[]){options[i], G_OPTION_ENTRY_NULL});
    }
}

static char *find_mistake(const Invocation *invocation, const Verb *verbs, const Verb *chosen)
{
    if (chosen == NULL || strcmp(invocation->operands[0], chosen->name) != 0) {
        GString *text = g_string_new("the action is ");
        for (const Verb *verb = verbs; verb->name != NULL; verb++)
            g_string_append_printf(text, "%s%s",
                                   verb == verbs  ? ""
                                   : verb[1].name ? ", "
                                                  : " or ",
                                   verb->name);
        return g_string_free(text, FALSE);
    }
    guint count = g_strv_length(invocation->operands + 1);
    if (count >= chosen->least_operands && count <= chosen->most_operands)
        return NULL;
    return g_strdup_printf("%s takes %s", chosen->name,
                           *chosen->operands ? chosen->operands : "only options");
}

gboolean verb_parse(Invocation *invocation, const Verb *verbs, const Verb *chosen)
{
    if (!cli_parse(invocation))
        return FALSE;
    g_autofree char *mistake = find_mistake(invocation, verbs, chosen);
    if (mistake != NULL)
        cli_misused(invocation, mistake);
    return mistake == NULL;
}
