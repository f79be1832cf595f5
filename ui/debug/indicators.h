/* The 256 indicators as lamps. A click picks one; a double click, Enter or Space turns it over. */
#pragma once

#include "ui/debug/pane.h"

#define DERPG_TYPE_INDICATORS (derpg_indicators_get_type())
G_DECLARE_FINAL_TYPE(DerpgIndicators, derpg_indicators, DERPG, INDICATORS, DerpgPane)

GtkWidget *derpg_indicators_new(DerpgDebuggee *debuggee);

/* In the widget's coordinates. */
graphene_rect_t derpg_indicators_get_bounds(DerpgIndicators *self, guint number);
