/* Draws a Screen's cells at one size and in one phosphor. */
#pragma once

#include "emulator/machine/screen.h"
#include "ui/crt/phosphor.h"

typedef struct Raster Raster;

typedef enum {
    CURSOR_BLOCK,
    CURSOR_INSERT, /* the lower part of the cell */
    CURSOR_HOLLOW, /* keys would not be taken */
} CursorShape;

/* The height at which `rows` rows look best across `width`, and the least that they need. */
int raster_natural_height(guint rows, int width);
int raster_minimum_height(guint rows);

/* Fits the rows into an area of that size. */
Raster *raster_new(PangoContext *context, const PhosphorPalette *palette, guint rows, int width,
                   int height);
void raster_free(Raster *raster);

/* Rows and columns count from 1. Neighbouring cells meet on whole pixels. */
graphene_rect_t raster_cell_bounds(const Raster *raster, guint row, guint column);
gboolean raster_cell_at_point(const Raster *raster, double x, double y, guint *row, guint *column);

/* The unlit tube, and the rule under the status line if `ruled`. */
void raster_draw_glass(const Raster *raster, GtkSnapshot *snapshot, gboolean ruled);

/* `dimmed` is the phase in which blinking cells are faint. */
void raster_draw_row(Raster *raster, GtkSnapshot *snapshot, const Screen *screen, guint row,
                     gboolean dimmed);

void raster_draw_cursor(Raster *raster, GtkSnapshot *snapshot, const Screen *screen,
                        CursorShape shape);

/* Outlines columns `first` to `last` of a row in the palette's highlight. */
void raster_draw_highlight(const Raster *raster, GtkSnapshot *snapshot, guint row, guint first,
                           guint last);

/* Centred lines of plain text. */
void raster_draw_notice(const Raster *raster, GtkSnapshot *snapshot, const char *text);
