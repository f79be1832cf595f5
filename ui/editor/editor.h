/* The specification editor: a ruler, the source, the prompter and the search bar.
 *
 * Properties:
 *   "buffer" (DerpgBuffer, at construction)
 *   "zoom" (double): 1 is the normal size. Bind it both ways to share it between editors
 *   "show-guides" (boolean): the column guides and shaded entries
 *   "position" (string, read only): such as "Ln 10, Col 34 · Length (30-34)"
 * Signals:
 *   "message" (const char *text): plain text for a toast, such as why a key did nothing
 *   "gutter-clicked" (guint line)
 *   "query-value" (const char *name) -> char *: new text to show on hovering a name, or NULL. An
 *                 indicator's name is its two digits
 *
 * Its commands are the actions "editor.NAME" of editor_commands(), and their keys work while the
 * focus is in it. gtk_widget_grab_focus() puts the focus in the source. */
#pragma once

#include "ui/editor/buffer.h"

#define EDITOR_MIN_ZOOM 0.5
#define EDITOR_MAX_ZOOM 3.0

typedef struct {
    const char *section; /* "Edit", "Search", "Go" or "View" */
    const char *action;  /* with its prefix, as "editor.prompt" */
    const char *label;
    const char *accelerator; /* as gtk_accelerator_parse() reads it */
} EditorCommand;

/* Grouped by section, for menus and the shortcuts window. */
const EditorCommand *editor_commands(guint *count);

/* The debugger's marks in the gutter. They move with their lines. */
typedef enum {
    GUTTER_BREAKPOINT,
    GUTTER_CONDITION, /* the line's breakpoint has one */
    GUTTER_CURRENT_LINE,
    GUTTER_MARK_COUNT,
} GutterMark;

#define DERPG_TYPE_EDITOR (derpg_editor_get_type())
G_DECLARE_FINAL_TYPE(DerpgEditor, derpg_editor, DERPG, EDITOR, GtkWidget)

GtkWidget *derpg_editor_new(DerpgBuffer *buffer);

DerpgBuffer *derpg_editor_get_buffer(DerpgEditor *self);
GtkSourceView *derpg_editor_get_view(DerpgEditor *self);

/* Insert the current editor's group into the window as "editor", so that its menus reach it. */
GActionGroup *derpg_editor_get_actions(DerpgEditor *self);

/* Puts the cursor at the span's start and scrolls to it. The focus stays where it is. */
void derpg_editor_go_to(DerpgEditor *self, SourceSpan span);

/* What the cursor is on, for F1: the name of an operation, keyword or CHECK code in capitals, as
 * new text; else NULL. */
char *derpg_editor_get_help_topic(DerpgEditor *self);

/* The hover help for a point of the view, as new markup; empty if there is none. */
char *derpg_editor_explain_point(DerpgEditor *self, double x, double y);

/* Replaces all the marks of that kind. */
void derpg_editor_set_marks(DerpgEditor *self, GutterMark kind, const guint *lines, guint count);

/* Where they are now, as a new array of guint. */
GArray *derpg_editor_get_marks(DerpgEditor *self, GutterMark kind);

/* counts[0] is how often line 1 has run. With no counts the column is hidden. */
void derpg_editor_set_run_counts(DerpgEditor *self, const guint64 *counts, guint count);
