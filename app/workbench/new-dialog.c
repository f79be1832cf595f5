#include "app/workbench/new-dialog.h"

#include "app/workbench/chooser.h"
#include "app/workbench/plain-row.h"
#include "app/workbench/starters.h"
#include "ui/common/widgets.h"

struct _DerpgNewDialog {
    AdwWindow parent_instance;
    GtkEditable *name;
    AdwActionRow *place;
    AdwPreferencesGroup *template_group;
    GtkLabel *note;
    GtkWidget *create;
    GArray *templates;
    GPtrArray *choices; /* the check button of each template */
    char *parent;
};

G_DEFINE_FINAL_TYPE(DerpgNewDialog, derpg_new_dialog, ADW_TYPE_WINDOW)

static guint created_signal;

static void set_note(DerpgNewDialog *self, const char *text, gboolean is_fault)
{
    label_set_any_text(self->note, text);
    gtk_widget_set_css_classes(GTK_WIDGET(self->note),
                               (const char *[]){"hint", is_fault ? "error" : "dim-label", NULL});
}

static void check(DerpgNewDialog *self)
{
    const char *name = gtk_editable_get_text(self->name);
    const char *fault = starters_name_fault(name);
    g_autofree char *parent = path_for_display(self->parent);
    g_autofree char *path = starters_program_path(self->parent, name);
    g_autofree char *shown = path_for_display(path);
    gboolean taken = !fault && g_file_test(path, G_FILE_TEST_EXISTS);
    g_autofree char *note = g_strdup_printf(taken ? "%s already exists." : "It will be %s", shown);
    adw_action_row_set_subtitle(self->place, parent);
    set_note(self, fault ? fault : note, taken || (fault && *name));
    gtk_widget_set_sensitive(self->create, !fault && !taken);
}

static void parent_chosen(gpointer dialog, const char *path)
{
    DerpgNewDialog *self = dialog;
    g_free(self->parent);
    self->parent = g_strdup(path);
    check(self);
}

static void place_activated(DerpgNewDialog *self)
{
    chooser_show(GTK_WINDOW(self), "Choose a Folder", GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER,
                 self->parent, parent_chosen, self);
}

static void create_clicked(DerpgNewDialog *self)
{
    if (!gtk_widget_get_sensitive(self->create))
        return;
    guint chosen = 0;
    while (!gtk_check_button_get_active(self->choices->pdata[chosen]))
        chosen++;
    g_autoptr(GError) error = NULL;
    g_autofree char *path =
        starters_create(g_array_index(self->templates, Starter, chosen).name, self->parent,
                        gtk_editable_get_text(self->name), &error);
    if (!path) {
        set_note(self, error->message, TRUE);
        return;
    }
    g_signal_emit(self, created_signal, 0, path);
    gtk_window_close(GTK_WINDOW(self));
}

static void list_templates(DerpgNewDialog *self)
{
    for (guint i = 0; i < self->templates->len; i++) {
        const Starter *template = &g_array_index(self->templates, Starter, i);
        AdwActionRow *row = plain_row_new(template->title, template->description);
        GtkWidget *choice =
            g_object_new(GTK_TYPE_CHECK_BUTTON, "group", i ? self->choices->pdata[0] : NULL,
                         "active", i == 0, "valign", GTK_ALIGN_CENTER, NULL);
        g_ptr_array_add(self->choices, choice);
        adw_action_row_add_prefix(row, choice);
        adw_action_row_set_activatable_widget(row, choice);
        adw_preferences_group_add(self->template_group, GTK_WIDGET(row));
    }
}

static void finalize(GObject *object)
{
    DerpgNewDialog *self = DERPG_NEW_DIALOG(object);
    g_array_unref(self->templates);
    g_ptr_array_unref(self->choices);
    g_free(self->parent);
    G_OBJECT_CLASS(derpg_new_dialog_parent_class)->finalize(object);
}

static void derpg_new_dialog_class_init(DerpgNewDialogClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = finalize;
    created_signal = signal_add(class, "created", G_TYPE_STRING);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
    gtk_widget_class_set_template_from_resource(widget_class, "/org/derpg/Workbench/new-dialog.ui");
    gtk_widget_class_bind_template_child(widget_class, DerpgNewDialog, name);
    gtk_widget_class_bind_template_child(widget_class, DerpgNewDialog, place);
    gtk_widget_class_bind_template_child(widget_class, DerpgNewDialog, template_group);
    gtk_widget_class_bind_template_child(widget_class, DerpgNewDialog, note);
    gtk_widget_class_bind_template_child(widget_class, DerpgNewDialog, create);
    gtk_widget_class_bind_template_callback(widget_class, check);
    gtk_widget_class_bind_template_callback(widget_class, place_activated);
    gtk_widget_class_bind_template_callback(widget_class, create_clicked);
}

static void derpg_new_dialog_init(DerpgNewDialog *self)
{
    const char *documents = g_get_user_special_dir(G_USER_DIRECTORY_DOCUMENTS);
    self->parent = g_build_filename(documents ? documents : g_get_home_dir(), "DE-RPG", NULL);
    self->templates = starters_list(STARTER_TEMPLATE);
    self->choices = g_ptr_array_new();
    gtk_widget_init_template(GTK_WIDGET(self));
    list_templates(self);
    check(self);
    gtk_widget_grab_focus(GTK_WIDGET(self->name));
}
