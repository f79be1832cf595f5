/* The colours of the panes that draw themselves, from the style in force. */
#pragma once

#include "ui/common/drawing.h"

typedef struct {
    GdkRGBA ink, ground;
    GdkRGBA picked;  /* and links */
    GdkRGBA changed; /* since the stop before */
    GdkRGBA on;      /* an indicator, and the next instruction */
    GdkRGBA stop;    /* breakpoints, watches and errors */
} Palette;

Palette palette_of(gpointer widget);
