/* What opens around the source. From the top: the search bar, the ask bar, the ruler and the source
 * themselves, the uses panel, the prompter and the hints. */
#include "ui/editor/editor-private.h"

static gpointer add_after(DerpgEditor *self, GtkWidget *part, GtkWidget *above)
{
    gtk_widget_insert_after(part, GTK_WIDGET(self), above);
    return part;
}

static gpointer add_before(DerpgEditor *self, GtkWidget *part, GtkWidget *below)
{
    gtk_widget_insert_before(part, GTK_WIDGET(self), below);
    return part;
}

static void focus_source(DerpgEditor *self)
{
    gtk_widget_grab_focus(GTK_WIDGET(self->view));
    derpg_view_reveal_caret(self->view, FALSE);
}

DerpgSearchBar *editor_search_bar(DerpgEditor *self)
{
    if (self->search_bar == NULL)
        self->search_bar = add_after(self, derpg_search_bar_new(self->view), NULL);
    return self->search_bar;
}

DerpgAskBar *editor_ask_bar(DerpgEditor *self)
{
    if (self->ask_bar == NULL) {
        self->ask_bar = add_before(self, derpg_ask_bar_new(), self->ruler);
        g_signal_connect_swapped(self->ask_bar, "closed", G_CALLBACK(focus_source), self);
    }
    return self->ask_bar;
}

DerpgUsesPanel *editor_uses_panel(DerpgEditor *self)
{
    if (self->uses_panel == NULL)
        self->uses_panel = add_after(self, derpg_uses_panel_new(self->view), self->source);
    return self->uses_panel;
}

DerpgPrompter *editor_prompter(DerpgEditor *self)
{
    if (self->prompter == NULL) {
        GtkWidget *hints = gtk_widget_get_parent(GTK_WIDGET(self->hint));
        self->prompter = add_before(self, derpg_prompter_new(self->buffer), hints);
        g_signal_connect_swapped(self->prompter, "closed", G_CALLBACK(focus_source), self);
        g_object_bind_property(self->prompter, "visible", self->hint, "visible",
                               G_BINDING_INVERT_BOOLEAN);
    }
    return self->prompter;
}

void editor_close_bars(DerpgEditor *self)
{
    if (self->search_bar != NULL)
        derpg_search_bar_close(self->search_bar);
    if (self->ask_bar != NULL)
        gtk_widget_set_visible(GTK_WIDGET(self->ask_bar), FALSE);
    if (self->uses_panel != NULL)
        gtk_widget_set_visible(GTK_WIDGET(self->uses_panel), FALSE);
}
