/* The panes' popovers. Each points at some bounds in a widget that is inside an AdwBin, and goes
 * away when it is closed. */
#pragma once

#include "ui/debug/debuggee.h"

#include <adwaita.h>

typedef struct {
    const char *title, *text, *hint;

    /* If it fails, the error is shown and the popover stays. */
    gboolean (*take)(GObject *owner, const char *typed, GError **error);
    gpointer owner; /* a GObject, which is kept alive */
} Question;

void ask_in_popover(const Question *question, GtkWidget *widget, graphene_rect_t bounds);

/* Asks for a new value; an indicator is just turned over. */
void edit_picked_value(DerpgDebuggee *debuggee, GtkWidget *widget, graphene_rect_t bounds);

/* The widget is a pane. */
void show_pick_menu(GtkWidget *pane, graphene_rect_t bounds);
