/* The field keywords that become exit code. */
#pragma once

#include "compiler/diagnostic/operands.h"

/* Adds an action after those that run before it or with it. The field takes its expression over. */
void field_add_action(Field *field, const Action *action);

/* Adds the keyword's action to the statement's field. */
void read_action(Context *context, const Statement *statement, const Keyword *keyword);
