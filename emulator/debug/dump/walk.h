/* The walk from the fixed addresses and the registers to every area that a pointer locates. */
#pragma once

#include "emulator/debug/dump/map.h"

/* With a module the map already holds its areas, and the walk only says how each is found. */
void walk_pointers(DumpMap *map);

DumpArea *map_add(DumpMap *map, AreaKind kind, guint address, guint length);

/* Whether the area is a list of two-byte addresses. */
gboolean area_is_address_table(AreaKind kind);
