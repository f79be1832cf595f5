/* What is picked in one pane, and so lit in all. Lines are those of the module's source. */
#pragma once

#include "compiler/program.h"
#include "emulator/arch/layout.h"
#include "emulator/machine/screen.h"

/* A plain value. All zeros is nothing. */
typedef struct {
    guint address, length; /* its own bytes */
    guint line;
    gboolean whole_line; /* all that the line was compiled to is lit too */
    gboolean is_indicator;
    guint indicator;
    char reference[40]; /* for the debugger's commands; empty if it has no value */
} Pick;

Pick pick_line(guint line);
Pick pick_indicator(guint number);
Pick pick_binary_register(guint number);
Pick pick_decimal_register(guint number);
Pick pick_bytes(const Module *module, guint address, guint length);

/* A field, a whole table, or with an `entry` from 1 that entry. */
Pick pick_symbol(const ModuleSymbol *symbol, guint entry);

/* A line, and the field or indicator that is written at that column, if any. */
Pick pick_source(const Module *module, const Program *program, guint line, guint column);

/* The field or literal that drew a cell of the CRT, by the cell's origin. */
Pick pick_screen_field(const Module *module, guint origin);

/* Sets each byte that it lights, and clears the others. */
void pick_light(const Pick *pick, const Module *module, guint8 lit[PARTITION_LIMIT]);

/* Whether it lights the cells of the CRT that have this origin. */
gboolean pick_lights_screen_field(const Pick *pick, const Module *module, guint origin);

/* The SourceSpans that it lights, as a new array. The first is the one to go to. */
GArray *pick_spans(const Pick *pick, const Module *module, const Program *program);

/* New markup: its meaning or place, and links "line:N" to the lines that change and use it. */
char *pick_explain(const Pick *pick, const Module *module, const Program *program);

/* As new text, what lies at an address: "NAME+2" or "Logical buffer current+16". */
char *address_title(const Module *module, guint address);
