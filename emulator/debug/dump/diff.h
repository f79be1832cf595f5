/* Two dumps compared by area and field. */
#pragma once

#include "emulator/debug/dump/cell.h"

typedef struct {
    char *area, *name;
    guint address;        /* in the second dump, unless only the first has it */
    char *before, *after; /* NULL where that dump has no such area or field */
} DumpChange;

/* Each DumpChange, in the order of the second dump. Areas are paired by name and fields by theirs,
 * so the dumps may be of different versions of a program. Unknown bytes are not compared. */
GPtrArray *dump_diff(DumpMap *first, DumpMap *second);
