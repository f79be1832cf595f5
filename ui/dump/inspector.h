/* Some bytes of a partition, named, and read in every way that the machine could read them.
 *
 * Signal: "followed" (guint address), when they are clicked as an address. */
#pragma once

#include "emulator/debug/dump/cell.h"

#include <adwaita.h>

#define DERPG_TYPE_INSPECTOR (derpg_inspector_get_type())
G_DECLARE_FINAL_TYPE(DerpgInspector, derpg_inspector, DERPG, INSPECTOR, AdwBin)

void derpg_inspector_show(DerpgInspector *self, const DumpMap *map, guint address, guint length);
