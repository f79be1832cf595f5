/* Lists every place that defines, changes or uses one name or indicator, and keeps the list up to
 * date as the source changes. Choosing a row selects its place. */
#pragma once

#include "ui/editor/view.h"

#include <adwaita.h>

#define DERPG_TYPE_USES_PANEL (derpg_uses_panel_get_type())
G_DECLARE_FINAL_TYPE(DerpgUsesPanel, derpg_uses_panel, DERPG, USES_PANEL, AdwBin)

GtkWidget *derpg_uses_panel_new(DerpgView *view);

/* The reference is one of the buffer's compilation. */
void derpg_uses_panel_open(DerpgUsesPanel *self, const Reference *reference);
