/* Where a CRT record, or a printer file's records, put their fields and literals. It is drawn from
 * the compiler's program, even one with errors, and keeps no pointer into it. */
#pragma once

#include "compiler/program.h"
#include "emulator/machine/screen.h"

#define PAPER_COLUMNS 132

typedef struct {
    SourceSpan span;
    char *name;               /* the field's, or the literal's text */
    char *sample;             /* what stands for it: the literal, a number's picture, or the name */
    char *prompt;             /* or NULL */
    guint row, column, width; /* on the display or the paper, from 1 */
    Attribute attributes;
    gboolean is_literal, overlaps, overflows;
} SketchItem;

typedef struct {
    char *name;
    guint line;
} SketchRecord;

typedef struct {
    Device device;       /* DEVICE_CRT or DEVICE_PRINTER */
    guint rows, columns; /* what fits. The paper has a row for each record */
    guint first_row;     /* the row of the format's line 1 */
    GArray *records;     /* SketchRecord: the one on the CRT, or one for each row of the paper */
    guint current;       /* the index of the record that the line is in */
    GArray *items; /* SketchItem, in source order. Work fields take no place and are left out */
} Sketch;

/* The record that the source line is in or names; failing that, the nearest CRT or printer record.
 * NULL if the program has none. */
Sketch *sketch_new(const Program *program, const CodePage *codepage, guint line);
void sketch_free(Sketch *sketch);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Sketch, sketch_free)

const SketchRecord *sketch_record_at_row(const Sketch *sketch, guint row);

/* The topmost item on a cell, or NULL. */
const SketchItem *sketch_item_at(const Sketch *sketch, guint row, guint column);

/* Moves a place to the nearest one where an item of this width may stand. */
void sketch_clamp(const Sketch *sketch, guint width, int *row, int *column);

/* A place for a new item, after the current record's others. On the CRT it starts a row, unless it
 * is a field and the last row ends with a literal, which is then its caption. */
void sketch_next_place(const Sketch *sketch, gboolean for_field, guint *row, guint *column);

/* What is wrong with the layout, as new text; NULL if nothing is. */
char *sketch_complaint(const Sketch *sketch);

/* A CRT sketch as a screen, with the prompt of the item that is selected, if any. */
void sketch_screen(const Sketch *sketch, const SketchItem *selected, Screen *screen);
