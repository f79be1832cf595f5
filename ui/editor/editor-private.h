/* The editor's parts, shared by the widget and its commands. */
#pragma once

#include "ui/editor/ask-bar.h"
#include "ui/editor/completion.h"
#include "ui/editor/editor.h"
#include "ui/editor/gutter.h"
#include "ui/editor/prompter.h"
#include "ui/editor/search-bar.h"
#include "ui/editor/uses-panel.h"

struct _DerpgEditor {
    GtkWidget parent_instance;
    DerpgBuffer *buffer;
    DerpgView *view;
    DerpgGutter *gutter;
    DerpgCompletion *completion;
    GtkWidget *ruler, *source;
    DerpgPrompter *prompter; /* this and the next three are NULL until they are wanted */
    DerpgSearchBar *search_bar;
    DerpgAskBar *ask_bar;
    DerpgUsesPanel *uses_panel;
    GtkLabel *hint, *problem;
    GSimpleActionGroup *actions;

    double zoom;
    gboolean show_guides;
    char *position;
    gboolean refusal_told; /* since the caret last moved */
    GPtrArray *trail;      /* GtkTextMark: the places that jumps started from */
    char *renaming;        /* the name or indicator that the ask bar is about */
};

/* Emits "message". */
G_GNUC_PRINTF(2, 3) void editor_tell(DerpgEditor *self, const char *format, ...);

/* bars.c: each part is made, hidden, when it is first asked for. */
DerpgSearchBar *editor_search_bar(DerpgEditor *self);
DerpgAskBar *editor_ask_bar(DerpgEditor *self);
DerpgUsesPanel *editor_uses_panel(DerpgEditor *self);
DerpgPrompter *editor_prompter(DerpgEditor *self);

/* Closes all of them but the prompter. */
void editor_close_bars(DerpgEditor *self);

/* Makes the actions, their keys and the source's context menu. */
void editor_install_commands(DerpgEditor *self);
