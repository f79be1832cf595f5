/* The partition as one picture: a square for each byte, coloured by area, which glows when it is
 * read, written or run. The debugger's probe traces only while the map is on show. A click picks a
 * byte, and a double click shows its whole area's bytes. */
#pragma once

#include "ui/debug/glow.h"
#include "ui/debug/pane.h"

#define DERPG_TYPE_MEMORY_MAP (derpg_memory_map_get_type())
G_DECLARE_FINAL_TYPE(DerpgMemoryMap, derpg_memory_map, DERPG, MEMORY_MAP, DerpgPane)

GtkWidget *derpg_memory_map_new(DerpgDebuggee *debuggee);

/* In the widget's coordinates. */
graphene_rect_t derpg_memory_map_get_bounds(DerpgMemoryMap *self, guint address);

const Glow *derpg_memory_map_get_glow(DerpgMemoryMap *self);
gboolean derpg_memory_map_is_fading(DerpgMemoryMap *self);
