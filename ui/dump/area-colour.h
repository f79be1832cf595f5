/* The colours of a partition's areas. Areas that do the same kind of job share one. */
#pragma once

#include "emulator/debug/dump/map.h"

#include <gtk/gtk.h>

/* Opaque, and fit to be thinned over a light or a dark ground. */
GdkRGBA area_colour(AreaKind kind);
