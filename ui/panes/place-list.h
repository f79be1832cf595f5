/* A list of places in the source, whose branches fold.
 *
 * Property: "wrap" (boolean), for long titles.
 * Signal: "picked" (const Place *place), for a row that has a span. */
#pragma once

#include "ui/panes/content-pane.h"
#include "ui/panes/places.h"

#define DERPG_TYPE_PLACE_LIST (derpg_place_list_get_type())
G_DECLARE_FINAL_TYPE(DerpgPlaceList, derpg_place_list, DERPG, PLACE_LIST, DerpgContentPane)

/* Takes over an array from places_new(). What the user folded stays folded. */
void derpg_place_list_take(DerpgPlaceList *self, GArray *places);
