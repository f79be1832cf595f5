/* The job's whole past as a line, with its keys, written records, errors and patches. A click or a
 * drag goes to a moment. Left and Right go from mark to mark; Home and End to the two ends. */
#pragma once

#include "ui/debug/pane.h"

#define DERPG_TYPE_TIMELINE (derpg_timeline_get_type())
G_DECLARE_FINAL_TYPE(DerpgTimeline, derpg_timeline, DERPG, TIMELINE, DerpgPane)

GtkWidget *derpg_timeline_new(DerpgDebuggee *debuggee);

/* Where a moment is, in the widget's coordinates. */
float derpg_timeline_get_x(DerpgTimeline *self, guint64 moment);
