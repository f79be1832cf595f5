/* A pane that shows a note in place of its content while that is empty, as it is at first.
 *
 * Properties, to be set only: "content" (GtkWidget, once) and "empty-text" (string). */
#pragma once

#include <adwaita.h>

#define DERPG_TYPE_CONTENT_PANE (derpg_content_pane_get_type())
G_DECLARE_DERIVABLE_TYPE(DerpgContentPane, derpg_content_pane, DERPG, CONTENT_PANE, AdwBin)

struct _DerpgContentPaneClass {
    AdwBinClass parent_class;
};

void derpg_content_pane_set_empty(DerpgContentPane *self, gboolean is_empty);
