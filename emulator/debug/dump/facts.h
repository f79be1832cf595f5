/* What the parts of an explanation share. */
#pragma once

#include "emulator/debug/dump/explain.h"

Fact *fact_add(Explanation *explanation, Topic topic, const char *name, guint address, guint line);

/* Gives programs a value as dump_value() words it, without the bars around characters. */
void fact_set_value(Fact *fact, const char *value);

/* Adds a fact that is only a value. */
Fact *fact_add_value(Explanation *explanation, Topic topic, const char *name, guint address,
                     const char *value);

/* The same for a field, or any bytes that have decimals or are NOT_NUMERIC. */
Fact *fact_add_field(Explanation *explanation, Topic topic, const char *name, guint address,
                     guint length, int decimals);

/* The operands, the call chain and the last statements. */
void explain_execution(Explanation *explanation);

/* The indicators, files, tables, fields and the job's own state. */
void explain_data(Explanation *explanation);
