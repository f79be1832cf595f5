/* The manual's compiler debug functions. Each is written
 *
 *     FUNCTION:PHASE[-PHASE][:LOWER-UPPER][:TYPE]
 *
 * and acts before each phase from the first to the second; `end` stands for after the last. */
#pragma once

#include "compiler/context.h"

typedef enum {
    PHASE_ENTER,
    PHASE_DIAGNOSTIC,
    PHASE_ASSIGN,
    PHASE_PREASSEMBLE,
    PHASE_ASSEMBLE,
    PHASE_OBJECT,
    PHASE_END,
} Phase;

/* What there is to dump before a phase. */
typedef struct {
    Phase phase;
    const char *const *functions;
    const Context *context;
    const GByteArray *text; /* the partition so far; NULL before the assign phase */
} DebugPoint;

/* Runs the functions that are due. Returns FALSE if one halts the compiler. */
gboolean debug_functions_run(const DebugPoint *point, GString *output);
