/* The operations of the C-specification: what each takes in its columns, and its help. */
#pragma once

#include "compiler/program.h"

/* What may stand in factor 1, factor 2 or the result field. */
typedef enum {
    TAKES_NOTHING,
    TAKES_NUMBER,        /* a numeric field, entry or literal */
    TAKES_VALUE,         /* any field, entry or literal */
    TAKES_NUMBER_TARGET, /* a numeric field, entry or whole table, which is changed */
    TAKES_TARGET,        /* any field, entry or whole table, which is changed */
    TAKES_AREA,          /* a value or a whole table */
    TAKES_TABLE,         /* TAB or TAB,I */
    TAKES_BITS,          /* bit numbers in quotes, or a one-byte field */
    TAKES_BYTE,          /* a one-byte character field or entry */
    TAKES_NEW_TAG,
    TAKES_NEW_SUBROUTINE,
    TAKES_TAG,
    TAKES_SUBROUTINE,
    TAKES_RECORD,
    TAKES_FILE,
    TAKES_RECORD_OR_FILE,
} Takes;

typedef struct {
    Takes takes;
    gboolean optional;
} OperandRule;

typedef struct {
    const char *name;
    Operation operation;
    Condition test; /* of a CAB */
    OperandRule factor1, factor2, result;
    enum {
        OPERATION_ROUNDS = 1 << 0,          /* it takes H */
        OPERATION_NEEDS_INDICATOR = 1 << 1, /* at least one in columns 54-59 */
        OPERATION_UNCONDITIONAL = 1 << 2,   /* it takes none in columns 9-17 */
    } traits;
    guint devices; /* for I/O, 1 << Device for each device that can do it */
    /* What the indicators in columns 54-55, 56-57 and 58-59 mean; NULL where none may stand. */
    const char *indicators[3];
    const char *help;
} OperationInfo;

/* Every operation, ended by a NULL name. */
const OperationInfo *operation_table(void);

/* The operation of this name, in any letter case; or NULL. */
const OperationInfo *operation_find(const char *name);

/* As in a sentence: "a numeric field or literal". */
const char *takes_description(Takes takes);
