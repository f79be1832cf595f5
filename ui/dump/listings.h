/* The rows of the dump browser's lists. Each is a new store of DerpgDumpRow. */
#pragma once

#include "emulator/debug/dump/diff.h"
#include "ui/dump/row-list.h"

/* Each area stands under the one whose pointer locates it. */
GListStore *rows_of_areas(const DumpMap *map);

/* A flag byte has its bits under it. With no area there are no rows. */
GListStore *rows_of_cells(const DumpMap *map, const DumpArea *area);

GListStore *rows_of_changes(const GPtrArray *changes);

/* One for each line, which leads to the first bytes that were made from it. */
GListStore *rows_of_source(const Dump *dump);

/* The pointers that lead to an area, in order, as new markup. A link's target is hex digits. */
char *markup_of_chain(const DumpMap *map, const DumpArea *area);
