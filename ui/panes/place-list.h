/* A list of places in the source, whose branches fold.
 *
 * Properties: "empty-text" (string), shown when there are none; "wrap" (boolean), for long titles.
 * Signal: "picked" (const Place *place), for a row that has a span. */
#pragma once

#include "ui/panes/places.h"

#include <adwaita.h>

#define DERPG_TYPE_PLACE_LIST (derpg_place_list_get_type())
G_DECLARE_FINAL_TYPE(DerpgPlaceList, derpg_place_list, DERPG, PLACE_LIST, AdwBin)

/* Takes over an array from places_new(). What the user folded stays folded. */
void derpg_place_list_take(DerpgPlaceList *self, GArray *places);
