/* A sketch that can be handled with the mouse and the arrow keys. Its child, a DerpgCrt or a
 * DerpgPaper, draws the sketch; the surface outlines what is selected, dragged or at fault.
 *
 * Signals:
 *   "picked" (const SketchItem *item)
 *   "moved" (const SketchItem *item, guint row, guint column)
 *   "removed" (const SketchItem *item)
 *   "blank-picked" (guint row, guint column, guint width): empty cells were clicked or swept */
#pragma once

#include "ui/designer/sketch.h"

#include <adwaita.h>

#define DERPG_TYPE_SURFACE (derpg_surface_get_type())
G_DECLARE_FINAL_TYPE(DerpgSurface, derpg_surface, DERPG, SURFACE, AdwBin)

/* Both are borrowed until the next call, and either may be NULL. */
void derpg_surface_show(DerpgSurface *self, const Sketch *sketch, const SketchItem *selected);

/* In the surface's coordinates. */
graphene_rect_t derpg_surface_get_cell_bounds(DerpgSurface *self, guint row, guint column);
