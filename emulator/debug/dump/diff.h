/* Two dumps compared by area and field. */
#pragma once

#include "emulator/debug/dump/cell.h"

typedef struct {
    char *area, *name;
    guint address, length; /* in the second dump, unless only the first has it */
    char *before, *after;  /* NULL where that dump has no such area or field */
} DumpChange;

/* "14.40 => 206.55", as new text. */
char *dump_change_text(const DumpChange *change);

/* Each DumpChange, in the order of the second dump. Areas are paired by name and fields by theirs,
 * so the dumps may be of different versions of a program. Unknown bytes are not compared. */
GPtrArray *dump_diff(DumpMap *first, DumpMap *second);
