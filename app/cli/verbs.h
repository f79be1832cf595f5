/* A command whose first operand is an action, each with its own operands and options. */
#pragma once

#include "app/cli/cli.h"

/* What the user asked for. Each such command defines its own. */
typedef struct Request Request;

/* A table of them ends with a NULL name. */
typedef struct {
    const char *name, *operands, *summary;
    guint least_operands, most_operands;
    const char *options; /* the long names of those that it takes, each between blanks */
    gboolean (*perform)(const Request *request, GError **error);
} Verb;

/* The action among the arguments, or NULL. It is needed before they are parsed. */
const Verb *verb_find(const Verb *verbs, const Invocation *invocation);

/* Adds the chosen action's help and options; with none, those of all. */
void verb_describe(Invocation *invocation, const Verb *verbs, const Verb *chosen,
                   const GOptionEntry *options, gsize option_count);

/* Parses the arguments, and checks them against the action. It tells the user of a mistake. */
gboolean verb_parse(Invocation *invocation, const Verb *verbs, const Verb *chosen);
