/* The processor's fast path. The commonest statements are decoded once, each into one action that
 * is specialised to its operands' shapes, and their numbers are held in binary while actions run
 * one after another.
 *
 * It changes nothing that can be seen: whenever it returns, the partition holds just the bytes that
 * the same instructions would have left singly. Anything unusual, such as bad data, is left to
 * them.
 */
#pragma once

#include "emulator/machine/state.h"

typedef enum {
    CELL_EMPTY,
    CELL_LOADED,
    CELL_CHANGED,
} CellState;

/* A zoned number's stand-in. No two cells overlap, and none lies in code. */
typedef struct Cell {
    gint64 units;
    CellState state;
    guint address, digits;
    struct Cell *next_in_use;
} Cell;

typedef enum {
    ACT_UNDECODED,
    ACT_SLOWLY,
    ACT_ADD, /* these four are scaled so that 64 bits hold every step */
    ACT_MULTIPLY,
    ACT_DIVIDE,
    ACT_COMPARE,
    ACT_CONTROL, /* one instruction that touches no data */
} ActKind;

/* Brings an exact result to its field. */
typedef struct {
    Cell *cell;
    gint64 scale, half, divisor, limit;
} Target;

typedef struct {
    ActKind kind;
    guint address, instructions;
    Instruction first, second; /* those that describe A and B; or the only one */
    Cell *a, *b;
    gint64 a_scale, b_scale;
    Target result;
    Target remainder; /* with no cell if none is taken */
} Act;

struct Decoder {
    Act *acts; /* by address / INSTRUCTION_SIZE */
    GPtrArray *decoded, *cells;
    Cell **cell_of_byte;
    guint8 *is_decoded; /* by address / INSTRUCTION_SIZE: an act stands for the instruction */
    guint low, high;    /* the bounds of those */
    Cell zero;
};

Decoder *decoder_new(guint partition_size);
void decoder_free(Decoder *decoder);
void decoder_forget(Decoder *decoder);
void decode(Machine *m, guint address);

/* Runs for as long as it can without passing the time `until`, a stop, or a slow instruction. */
void run_fast(Machine *m, guint64 until);

static inline void decoder_note_store(Decoder *decoder, guint address, guint length)
{
    guint end = MIN(address + length, decoder->high);
    for (guint at = MAX(address, decoder->low); at < end; at++)
        if (decoder->is_decoded[at / INSTRUCTION_SIZE])
            decoder_forget(decoder);
}
