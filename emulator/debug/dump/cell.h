/* A cell is the smallest run of bytes that has a name: a field, a table entry, a register, a row
 * of a control block, an instruction. An area's cells follow one another and cover it. */
#pragma once

#include "emulator/debug/dump/map.h"

typedef struct {
    guint address, length;
    char *name;
    char *value;          /* decoded; "unknown" if the dump lacks the bytes */
    PointerState pointer; /* if it is one, it leads to `target` */
    guint target;
    guint line;    /* of the source, or 0 */
    char *bits[8]; /* what each bit of a flag byte means, from the top; NULL where nothing */
} DumpCell;

/* The cell that holds a byte of the area. With no area, the byte alone. */
DumpCell *dump_cell_at(const DumpMap *map, const DumpArea *area, guint address);
void dump_cell_free(DumpCell *cell);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(DumpCell, dump_cell_free)

/* Bytes as new text: "12.50" or "|ALPHA   |" by their decimals, or "X'032E'"; or "unknown". */
char *dump_value(const Dump *dump, guint address, guint length, int decimals);
char *dump_hex(const Dump *dump, guint address, guint length);

/* What is at an address, as new text: "PRICE", "RATE(3)", "Format control table + 0A". */
char *dump_place(const DumpMap *map, guint address);
