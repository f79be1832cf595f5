/* What a debugger attaches to a machine, to stop it and to see what it touches. */
#pragma once

#include "emulator/arch/instruction.h"
#include "emulator/arch/layout.h"
#include "emulator/machine/machine.h"

#define INSTRUCTION_PLACES (PARTITION_LIMIT / INSTRUCTION_SIZE)
#define TRAIL_LENGTH 256

typedef enum {
    PROBE_NONE,
    PROBE_INSTRUCTION,    /* the next instruction is one of `stops` */
    PROBE_STORE,          /* the last instruction stored into a watched byte */
    PROBE_OPERATOR_ERROR, /* the last instruction locked the keyboard */
} ProbeHit;

typedef enum {
    TOUCH_READ = 1 << 0, /* as an operand */
    TOUCH_WRITTEN = 1 << 1,
} Touch;

/* It is the debugger's, and no part of a snapshot. Start from all zeros. */
typedef struct {
    guint8 stops[INSTRUCTION_PLACES]; /* by address / INSTRUCTION_SIZE: stop before it */
    guint8 watched[PARTITION_LIMIT];  /* stop after any store into it, even of the same value */
    gboolean watching;                /* whether `watched` is in use, which slows the machine */
    gboolean stops_on_error;
    guint press_limit; /* if not 0, the machine waits for a key once it has taken this many */

    /* Set by the machine. machine_run() returns MACHINE_RUNNING early at a hit. It does not stop
     * before the first instruction of a call if `resuming`, which it then clears. */
    ProbeHit hit;
    gboolean resuming;
    guint64 counts[INSTRUCTION_PLACES]; /* how often each instruction has run */
    guint8 touches[PARTITION_LIMIT];    /* Touch, added to while `tracing`, which is slow too */
    gboolean tracing;
} Probe;

/* NULL detaches it. */
void machine_attach(Machine *machine, Probe *probe);

/* The instruction that runs next. */
guint machine_instruction_address(const Machine *machine);

guint machine_call_depth(const Machine *machine);

/* Where the innermost call returns to. There must be one. */
guint machine_return_address(const Machine *machine);

/* The addresses of the calls in progress, the innermost first. Gives their number. */
guint machine_calls(const Machine *machine, guint addresses[STACK_ENTRIES]);

/* The addresses of the instructions last run, the latest first. Gives their number. */
guint machine_trail(const Machine *machine, guint addresses[TRAIL_LENGTH]);

/* Changes the partition. FALSE if the bytes are not all within it. */
gboolean machine_patch(Machine *machine, guint address, const guint8 *bytes, guint length);

/* The data set that is open on an IOB, or NULL. */
DataSet *machine_data_set(const Machine *machine, guint iob_number);

/* Drops the key presses that have not been taken, to go on differently from the past. */
void machine_forget_presses(Machine *machine);

/* The bytes that a snapshot takes. */
gsize snapshot_size(const Snapshot *snapshot);
