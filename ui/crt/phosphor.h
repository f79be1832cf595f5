/* The colours that a CRT can glow in. */
#pragma once

#include <gtk/gtk.h>

typedef enum {
    DERPG_PHOSPHOR_GREEN,
    DERPG_PHOSPHOR_AMBER,
} DerpgPhosphor;

/* Its values' nicknames are "green" and "amber". */
#define DERPG_TYPE_PHOSPHOR (derpg_phosphor_get_type())
GType derpg_phosphor_get_type(void);

typedef struct {
    GdkRGBA glass; /* where nothing is lit */
    GdkRGBA faint; /* rules and the marks in empty keyed positions */
    GdkRGBA normal, bright;
    GdkRGBA highlight; /* the workbench's, not the station's, so it is no shade of the phosphor */
} PhosphorPalette;

const PhosphorPalette *phosphor_palette(DerpgPhosphor phosphor);
