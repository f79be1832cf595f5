/* Keeps a buffer's text tags in step with its pieces. */
#pragma once

#include "ui/editor/fitting.h"
#include "ui/editor/pieces.h"

#include <gtksourceview/gtksource.h>

typedef struct {
    GtkTextBuffer *buffer;
    Fitting *fitting;
    GtkTextTag *tags[PIECE_ROLE_COUNT]; /* the buffer's */
    guint first, last;                  /* the lines that have changed; none if `first` is 0 */
    guint data_line;                    /* as it was when last coloured */
} Colouring;

void colouring_init(Colouring *colouring, GtkTextBuffer *buffer);
void colouring_clear(Colouring *colouring);

/* Takes up the current theme. */
void colouring_restyle(Colouring *colouring);

/* Notes that `removed` lines from `first` on gave way to `added` others. */
void colouring_note_change(Colouring *colouring, guint first, guint removed, guint added);

/* Colours the changed lines, and those whose meaning hangs on them. */
void colouring_update(Colouring *colouring, const Lines *lines);
