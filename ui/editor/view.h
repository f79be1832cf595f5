/* The text of a DerpgBuffer with its guides, and the keys and clicks that know about columns.
 *
 * Signals:
 *   "columns-moved" (): they have scrolled, or changed their width or the gutter's
 *   "follow" (): a place was clicked with Ctrl, and the caret is now there */
#pragma once

#include "ui/editor/buffer.h"

#define DERPG_TYPE_VIEW (derpg_view_get_type())
G_DECLARE_FINAL_TYPE(DerpgView, derpg_view, DERPG, VIEW, GtkSourceView)

GtkWidget *derpg_view_new(DerpgBuffer *buffer);

/* For a view that has left its window for good. In GtkSourceView 5.6 the gutter and each of its
 * columns hold the view, so without this neither it nor its buffer would ever be freed. */
void derpg_view_close(DerpgView *self);

DerpgBuffer *derpg_view_get_buffer(DerpgView *self);

void derpg_view_set_zoom(DerpgView *self, double zoom);
void derpg_view_set_guides(DerpgView *self, gboolean guides);

/* Scrolls as little as will show the caret, or for a `jump` with some lines around it. */
void derpg_view_reveal_caret(DerpgView *self, gboolean jump);

/* Both are in the widget's coordinates. The gutter is column 0; below the last line is no place. */
graphene_rect_t derpg_view_get_span_bounds(DerpgView *self, SourceSpan span);
gboolean derpg_view_get_place(DerpgView *self, double x, double y, guint *line, guint *column);
