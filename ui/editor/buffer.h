/* A program's source. What the user types, deletes and pastes keeps the other entries in their
 * columns; the functions here that take whole lines or texts store them as they are.
 *
 * Signals:
 *   "edited" (): once after each whole change, undo or redo. Its owner compiles then, and calls
 *                derpg_buffer_set_compilation() before it returns
 *   "compiled" (): after derpg_buffer_set_compilation()
 *
 * It follows libadwaita's light or dark style. Lines and columns count from 1. */
#pragma once

#include "compiler/compiler.h"

#include <gtksourceview/gtksource.h>

#define DERPG_TYPE_BUFFER (derpg_buffer_get_type())
G_DECLARE_FINAL_TYPE(DerpgBuffer, derpg_buffer, DERPG, BUFFER, GtkSourceBuffer)

DerpgBuffer *derpg_buffer_new(void);

/* Takes a file's text: nothing is left to undo, the buffer is unmodified, and the cursor keeps its
 * line and column. */
void derpg_buffer_load(DerpgBuffer *self, const char *text);

/* The whole text, new. Unedited, it is exactly what was loaded. */
char *derpg_buffer_get_text(DerpgBuffer *self);

/* One line as new text, without its end; empty if there is no such line. */
char *derpg_buffer_get_line(DerpgBuffer *self, guint line);

/* Each of these is one undo step, and touches only what differs. Put several between
 * gtk_text_buffer_begin_user_action() and its end to make them one. */
void derpg_buffer_replace_text(DerpgBuffer *self, const char *text);
void derpg_buffer_replace_line(DerpgBuffer *self, guint line, const char *text);

/* The new line gets this number; past the end, it is added last. */
void derpg_buffer_insert_line(DerpgBuffer *self, guint line, const char *text);

void derpg_buffer_get_cursor(DerpgBuffer *self, guint *line, guint *column);

/* The compilation is borrowed until the next call. Pass NULL before freeing the last one. */
void derpg_buffer_set_compilation(DerpgBuffer *self, const Compilation *compilation);

/* Or NULL. */
const Compilation *derpg_buffer_get_compilation(DerpgBuffer *self);

/* Lights up these spans, in place of the ones before: what was picked in another pane. */
void derpg_buffer_set_highlights(DerpgBuffer *self, const SourceSpan *spans, guint count);
