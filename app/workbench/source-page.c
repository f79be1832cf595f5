#include "app/workbench/source-page.h"

#include "ui/common/widgets.h"

struct _DerpgSourcePage {
    DerpgPage parent_instance;
    GtkBox *box;
    GtkWidget *bar, *reload, *keep, *save;
    GtkLabel *message;
    DerpgEditor *editor;
};

G_DEFINE_FINAL_TYPE(DerpgSourcePage, derpg_source_page, DERPG_TYPE_PAGE)

static void show_disk_state(DerpgSourcePage *self)
{
    DiskState state = derpg_document_get_disk_state(derpg_page_get_document(DERPG_PAGE(self)));
    gtk_widget_set_visible(self->bar, state != DISK_SAME);
    gtk_widget_set_visible(self->reload, state == DISK_CHANGED);
    gtk_widget_set_visible(self->keep, state == DISK_CHANGED);
    gtk_widget_set_visible(self->save, state == DISK_MISSING);
    gtk_label_set_text(self->message, state == DISK_CHANGED
                                          ? "Another program has changed this file."
                                          : "This file is no longer on the disk.");
}

static void reload_clicked(DerpgSourcePage *self)
{
    g_autoptr(GError) error = NULL;
    if (!derpg_document_reload(derpg_page_get_document(DERPG_PAGE(self)), &error))
        label_set_any_text(self->message, error->message);
    gtk_widget_grab_focus(GTK_WIDGET(self));
}

static void keep_clicked(DerpgSourcePage *self)
{
    derpg_document_overrule_disk(derpg_page_get_document(DERPG_PAGE(self)));
    gtk_widget_grab_focus(GTK_WIDGET(self));
}

GtkWidget *derpg_source_page_new(DerpgDocument *document, DerpgSettings *settings)
{
    DerpgSourcePage *self = g_object_new(DERPG_TYPE_SOURCE_PAGE, NULL);
    derpg_page_set_document(DERPG_PAGE(self), document);
    self->editor = DERPG_EDITOR(derpg_editor_new(derpg_document_get_buffer(document)));
    gtk_widget_set_vexpand(GTK_WIDGET(self->editor), TRUE);
    gtk_box_append(self->box, GTK_WIDGET(self->editor));
    g_object_bind_property(settings, "zoom", self->editor, "zoom",
                           G_BINDING_SYNC_CREATE | G_BINDING_BIDIRECTIONAL);
    g_object_bind_property(settings, "show-guides", self->editor, "show-guides",
                           G_BINDING_SYNC_CREATE | G_BINDING_BIDIRECTIONAL);
    g_signal_connect_object(document, "state-changed", G_CALLBACK(show_disk_state), self,
                            G_CONNECT_SWAPPED);
    show_disk_state(self);
    return GTK_WIDGET(self);
}

DerpgEditor *derpg_source_page_get_editor(DerpgSourcePage *self)
{
    return self->editor;
}

static gboolean grab_focus(GtkWidget *widget)
{
    return gtk_widget_grab_focus(GTK_WIDGET(DERPG_SOURCE_PAGE(widget)->editor));
}

static void derpg_source_page_class_init(DerpgSourcePageClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    widget_class->grab_focus = grab_focus;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/org/derpg/Workbench/source-page.ui");
    gtk_widget_class_bind_template_child(widget_class, DerpgSourcePage, box);
    gtk_widget_class_bind_template_child(widget_class, DerpgSourcePage, bar);
    gtk_widget_class_bind_template_child(widget_class, DerpgSourcePage, message);
    gtk_widget_class_bind_template_child(widget_class, DerpgSourcePage, reload);
    gtk_widget_class_bind_template_child(widget_class, DerpgSourcePage, keep);
    gtk_widget_class_bind_template_child(widget_class, DerpgSourcePage, save);
    gtk_widget_class_bind_template_callback(widget_class, reload_clicked);
    gtk_widget_class_bind_template_callback(widget_class, keep_clicked);
}

static void derpg_source_page_init(DerpgSourcePage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
