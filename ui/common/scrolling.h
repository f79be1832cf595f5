/* GtkScrollable, for a widget that draws rows and scrolls only up and down. */
#pragma once

#include <gtk/gtk.h>

/* Either may be NULL. */
typedef struct {
    GtkAdjustment *horizontal, *vertical;
} Scrolling;

/* The interface's properties, as the class's only ones. Its methods pass them on to these. */
void scrolling_install(GObjectClass *class);
void scrolling_get_property(const Scrolling *scrolling, guint id, GValue *value);
void scrolling_set_property(Scrolling *scrolling, GObject *widget, guint id, const GValue *value);

void scrolling_clear(Scrolling *scrolling);

/* How far down it is scrolled, in whole pixels. */
int scrolling_offset(const Scrolling *scrolling);

/* Brings the stretch from `top` to `bottom` into sight. With `jump`, one that is wholly or partly
 * out of sight comes a third of the way down, among its neighbours; else it goes no further than
 * it must. */
void scrolling_reveal(const Scrolling *scrolling, double top, double bottom, gboolean jump);
