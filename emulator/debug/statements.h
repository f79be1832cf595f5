/* A module's statements, and what kind each is. */
#pragma once

#include "emulator/machine/probe.h"

/* What %CONTROLn and %TRACE can select. */
typedef enum {
    CRITERION_STMT = 1 << 0,
    CRITERION_CALL = 1 << 1,
    CRITERION_COND = 1 << 2,
    CRITERION_GOTO = 1 << 3,
    CRITERION_PROC = 1 << 4,
    CRITERION_IO = 1 << 5,
    CRITERION_INSTR = 1 << 6,
} Criterion;

#define CRITERION_COUNT 7

/* "%STMT" and so on, by bit number. */
const char *criterion_name(guint bit);

typedef struct {
    guint address, line;
    guint criteria;
} Statement;

typedef struct {
    GArray *all;                       /* Statement, in address order */
    GHashTable *by_line;               /* the first Statement of each line */
    guint16 index[INSTRUCTION_PLACES]; /* by place: from 1 in `all`, or 0 */
} Statements;

Statements *statements_new(const Module *module);
void statements_free(Statements *statements);

/* Each gives NULL if none starts there. */
const Statement *statement_at(const Statements *statements, guint address);
const Statement *statement_of_line(const Statements *statements, guint line);

/* The address that stands for a line, or 0: where its statement starts. BEGSR and TAG stand for the
 * next statement, and a line of keywords for its field. */
guint module_line_address(const Module *module, guint line);

/* The subroutine or tag that is defined on a line, or NULL. */
const ModuleSymbol *module_label_on(const Module *module, guint line);

/* A line of the source, without its line end or outer blanks, as new text. */
char *module_source_line(const Module *module, guint line);
