/* What the debugging panes share: each follows a debuggee, but only while it is on show.
 *
 * Actions: "pane.edit" changes the value that is picked, and "pane.menu" offers what can be done
 * with it. */
#pragma once

#include "ui/debug/debuggee.h"

#include <adwaita.h>

#define DERPG_TYPE_PANE (derpg_pane_get_type())
G_DECLARE_DERIVABLE_TYPE(DerpgPane, derpg_pane, DERPG, PANE, GtkWidget)

/* Each is optional. The pane is drawn again after the first two. */
struct _DerpgPaneClass {
    GtkWidgetClass parent_class;

    void (*refresh)(DerpgPane *self);     /* the job has changed */
    void (*follow_pick)(DerpgPane *self); /* something has been picked */

    /* Where what is picked stands, for a popover to point at. */
    graphene_rect_t (*get_pick_bounds)(DerpgPane *self);

    /* For a pane that draws what it shows: the first button, or the one for the menu, which then
     * comes as one click. FALSE if nothing is there. */
    gboolean (*click)(DerpgPane *self, int presses, graphene_point_t point);
    gboolean (*press)(DerpgPane *self, guint key);
    char *(*explain)(DerpgPane *self, graphene_point_t point); /* new text for a tooltip */
};

/* `label` is its accessible name. */
gpointer derpg_pane_new(GType type, DerpgDebuggee *debuggee, const char *label);
DerpgDebuggee *derpg_pane_get_debuggee(gpointer self);

/* Tells a screen reader what the pane's cursor is on. */
void derpg_pane_announce(gpointer self, const char *text);

/* How far an arrow key moves in a grid with that many columns; 0 for another key. */
int arrow_step(guint key, int columns);
