#include "ui/panes/content-pane.h"

G_DEFINE_ABSTRACT_TYPE(DerpgContentPane, derpg_content_pane, ADW_TYPE_BIN)

enum {
    PROP_CONTENT = 1,
    PROP_EMPTY_TEXT,
};

static GtkStack *stack_of(gpointer self)
{
    return GTK_STACK(adw_bin_get_child(self));
}

void derpg_content_pane_set_empty(DerpgContentPane *self, gboolean is_empty)
{
    gtk_stack_set_visible_child_name(stack_of(self), is_empty ? "note" : "content");
}

static void set_property(GObject *object, guint id, const GValue *value,
                         GParamSpec *spec G_GNUC_UNUSED)
{
    if (id == PROP_CONTENT)
        gtk_stack_add_named(stack_of(object), g_value_get_object(value), "content");
    else
        gtk_label_set_text(GTK_LABEL(gtk_stack_get_child_by_name(stack_of(object), "note")),
                           g_value_get_string(value));
}

static void derpg_content_pane_class_init(DerpgContentPaneClass *class)
{
    GObjectClass *object_class = G_OBJECT_CLASS(class);
    object_class->set_property = set_property;
    g_object_class_install_property(
        object_class, PROP_CONTENT,
        g_param_spec_object("content", NULL, NULL, GTK_TYPE_WIDGET, G_PARAM_WRITABLE));
    g_object_class_install_property(
        object_class, PROP_EMPTY_TEXT,
        g_param_spec_string("empty-text", NULL, NULL, "", G_PARAM_WRITABLE));
}

static void derpg_content_pane_init(DerpgContentPane *self)
{
    GtkWidget *note =
        g_object_new(GTK_TYPE_LABEL, "wrap", TRUE, "justify", GTK_JUSTIFY_CENTER, NULL);
    gtk_widget_add_css_class(note, "empty-note");
    adw_bin_set_child(ADW_BIN(self), gtk_stack_new());
    gtk_stack_add_named(stack_of(self), note, "note");
}
