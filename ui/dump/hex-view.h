/* A partition in hex and characters, coloured by area, with a name for every byte on hover. It
 * draws only the visible rows; put it in a GtkScrolledWindow. Its rows hold 8, 16 or 32 bytes, as
 * its width allows.
 *
 * Signals, both from the user only:
 *   "picked" (guint address): the cursor was moved there
 *   "activated" (guint address): by Enter or a double click
 * Action: "clipboard.copy" copies the selection as hex. */
#pragma once

#include "emulator/debug/dump/map.h"

#include <gtk/gtk.h>

#define DERPG_TYPE_HEX_VIEW (derpg_hex_view_get_type())
G_DECLARE_FINAL_TYPE(DerpgHexView, derpg_hex_view, DERPG, HEX_VIEW, GtkWidget)

GtkWidget *derpg_hex_view_new(void);

/* Shows a copy of a live partition, and marks the bytes that changed when it last did. It is cheap
 * if none has. A NULL module empties the view. */
void derpg_hex_view_set_bytes(DerpgHexView *self, Module *module, const guint8 *bytes);

/* Shows a dump. */
void derpg_hex_view_set_map(DerpgHexView *self, DumpMap *map);

/* Marks the bytes that differ in another dump; none if it is NULL. */
void derpg_hex_view_compare(DerpgHexView *self, Dump *other);

/* Selects the bytes, with the cursor at the first, and scrolls to them. */
void derpg_hex_view_select(DerpgHexView *self, guint address, guint length);

/* Gives the address of the selection. `length` may be NULL. */
guint derpg_hex_view_get_selection(DerpgHexView *self, guint *length);

/* The width that it needs for rows of that many bytes. */
int derpg_hex_view_get_width_for(DerpgHexView *self, guint columns);

/* Where a byte's hex digits are, in the widget's coordinates. */
graphene_rect_t derpg_hex_view_get_byte_bounds(DerpgHexView *self, guint address);

/* What hovering over a byte tells, as new text. */
char *derpg_hex_view_describe(DerpgHexView *self, guint address);
