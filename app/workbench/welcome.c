#include "app/workbench/welcome.h"

#include "app/workbench/chooser.h"
#include "app/workbench/plain-row.h"
#include "app/workbench/starters.h"

#define RECENT_SHOWN 4

struct _DerpgWelcome {
    AdwBin parent_instance;
    GtkListBox *examples, *recent;
    GtkWidget *recent_group;
};

G_DEFINE_FINAL_TYPE(DerpgWelcome, derpg_welcome, ADW_TYPE_BIN)

static void add_link(GtkListBox *list, AdwActionRow *row, const char *action, GVariant *target)
{
    gtk_list_box_row_set_activatable(GTK_LIST_BOX_ROW(row), TRUE);
    gtk_actionable_set_action_target_value(GTK_ACTIONABLE(row), target);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(row), action);
    adw_action_row_add_suffix(row, gtk_image_new_from_icon_name("go-next-symbolic"));
    gtk_list_box_append(list, GTK_WIDGET(row));
}

static void list_recent(DerpgWelcome *self, DerpgSettings *settings)
{
    g_auto(GStrv) paths = derpg_settings_get_recent(settings);
    for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index(self->recent, 0));)
        gtk_list_box_remove(self->recent, GTK_WIDGET(row));
    for (guint i = 0; paths[i] && i < RECENT_SHOWN; i++) {
        g_autofree char *name = g_filename_display_basename(paths[i]);
        g_autofree char *folder = g_path_get_dirname(paths[i]);
        g_autofree char *place = path_for_display(folder);
        add_link(self->recent, plain_row_new(name, place), "win.open-path",
                 g_variant_new_bytestring(paths[i]));
    }
    gtk_widget_set_visible(self->recent_group, paths[0] != NULL);
}

GtkWidget *derpg_welcome_new(DerpgSettings *settings)
{
    DerpgWelcome *self = g_object_new(DERPG_TYPE_WELCOME, NULL);
    g_autoptr(GArray) examples = starters_list(STARTER_EXAMPLE);
    for (guint i = 0; i < examples->len; i++) {
        const Starter *example = &g_array_index(examples, Starter, i);
        add_link(self->examples, plain_row_new(example->title, example->description),
                 "win.open-example", g_variant_new_string(example->name));
    }
    g_signal_connect_object(settings, "recent-changed", G_CALLBACK(list_recent), self,
                            G_CONNECT_SWAPPED);
    list_recent(self, settings);
    return GTK_WIDGET(self);
}

static void derpg_welcome_class_init(DerpgWelcomeClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    gtk_widget_class_set_template_from_resource(widget_class, "/org/derpg/Workbench/welcome.ui");
    gtk_widget_class_bind_template_child(widget_class, DerpgWelcome, examples);
    gtk_widget_class_bind_template_child(widget_class, DerpgWelcome, recent);
    gtk_widget_class_bind_template_child(widget_class, DerpgWelcome, recent_group);
}

static void derpg_welcome_init(DerpgWelcome *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
