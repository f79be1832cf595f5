/* The designer's changes to the source. Each is one undo step, and moves no other item: one that
 * only followed the item before it is given its place in so many words. */
#pragma once

#include "ui/designer/sketch.h"
#include "ui/editor/buffer.h"

/* A field or literal to add. */
typedef struct {
    guint row, column;
    const char *text; /* of a literal; NULL for a field */
    const char *name;
    guint length; /* 0 for a field that is defined elsewhere */
    int decimals; /* or NOT_NUMERIC */
    char usage;   /* I, O or B; blank on the printer */
} NewItem;

/* The item whose statement holds the source line, or NULL. */
const SketchItem *rewrite_item_on_line(DerpgBuffer *buffer, const Sketch *sketch, guint line);

void rewrite_move(DerpgBuffer *buffer, const Sketch *sketch, const SketchItem *item, guint row,
                  guint column);
void rewrite_remove(DerpgBuffer *buffer, const Sketch *sketch, const SketchItem *item);

/* Fields are keyed in source order, so the new one goes where reading order puts it. Returns its
 * line. */
guint rewrite_add(DerpgBuffer *buffer, const Sketch *sketch, const NewItem *item);
