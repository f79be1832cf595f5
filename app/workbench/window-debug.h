/* What the window's debugging files share. */
#pragma once

#include "app/workbench/breakpoints.h"
#include "app/workbench/window-private.h"
#include "ui/debug/debuggee.h"

struct Debugging {
    /* From the first run on */
    DerpgDebuggee *debuggee;
    GtkWidget *bar, *inspector;
    GtkStack *pages;
    GtkButton *pause_button;
    GtkLabel *moment_label;

    guint pending;
    gboolean is_in_use;   /* this job has been paused, or something in it picked */
    gboolean was_resting; /* at the last update, and then at this moment */
    guint64 moment;
    gboolean starts_paused;
    gboolean folded_keyboard;
    GtkWindow *question; /* weak */

    /* The job's source */
    DerpgSourcePage *page; /* weak */
    LineMap *lines;        /* made when it is needed */
    gboolean moves_caret, picks_from_caret;
};

/* window-debug.c: the actions that drive the job */

/* Whether the job, and not the designer, has the CRT's column. */
gboolean debug_is_on_show(DerpgWindow *self);

/* window-debug-panes.c: the bar and the panes */

void debug_panes_setup(DerpgWindow *self);
void debug_panes_build(DerpgWindow *self);
void debug_panes_update(DerpgWindow *self);

/* Brings the inspector into sight, with that page in front unless it is NULL. */
void debug_panes_reveal(DerpgWindow *self, const char *page);

/* window-debug-source.c: the editor's and the CRT's part */

void debug_source_begin_run(DerpgWindow *self);
void debug_source_begin_job(DerpgWindow *self);
void debug_source_update(DerpgWindow *self);
void debug_source_follow_pick(DerpgWindow *self);

/* Opens the job's source if need be, and scrolls to one of the job's lines. */
void debug_source_show_line(DerpgWindow *self, guint line);
void debug_source_show_stop(DerpgWindow *self);

gboolean debug_source_has_edits(DerpgWindow *self);

/* Its debugger is NULL unless the job runs from that editor's source. */
Target debug_source_target(DerpgWindow *self, DerpgEditor *editor);

/* window-breakpoints.c */

void debug_breakpoints_setup(DerpgWindow *self);
void debug_breakpoints_attach(DerpgEditor *editor);
