/* Finding a place in a dump. */
#pragma once

#include "emulator/debug/dump/map.h"

/* The address of "032E", "X'032E'", "BR47", "I20", "R22", a symbol, "TAB(3)" or the start of an
 * area's name, in any letter case. A symbol wins over hex digits. */
gboolean dump_map_resolve(const DumpMap *map, const char *text, guint *address);

/* The next place from `from` on, going round, that holds the characters, in any letter case, or
 * the bytes of X'C1C2'. */
gboolean dump_search(const Dump *dump, const char *text, guint from, guint *address, guint *length);
