#include "app/workbench/welcome.h"

#include "app/workbench/chooser.h"
#include "app/workbench/starters.h"
#include "ui/common/widgets.h"

#define RECENT_SHOWN 4

struct _DerpgWelcome {
    AdwBin parent_instance;
    GtkListBox *examples, *recent;
    GtkWidget *recent_group;
};

G_DEFINE_FINAL_TYPE(DerpgWelcome, derpg_welcome, ADW_TYPE_BIN)

static GtkWidget *new_line(const char *text, const char *style)
{
    return g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0F, "ellipsize",
                        PANGO_ELLIPSIZE_MIDDLE, "max-width-chars", 60, "css-classes",
                        (const char *[]){style, NULL}, NULL);
}

/* Not an AdwActionRow, whose wrapping labels are measured letter by letter, which is slow. */
static void add_link(GtkListBox *list, const char *title, const char *subtitle, const char *action,
                     GVariant *target)
{
    GtkBox *lines = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing",
                                 3, "hexpand", TRUE, NULL);
    GtkBox *link = g_object_new(GTK_TYPE_BOX, "spacing", 12, NULL);
    gtk_box_append(lines, new_line(title, "title"));
    gtk_box_append(lines, new_line(subtitle, "subtitle"));
    gtk_box_append(link, GTK_WIDGET(lines));
    gtk_box_append(link, gtk_image_new_from_icon_name("go-next-symbolic"));
    GtkWidget *row = g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", link, "action-target", target,
                                  "action-name", action, NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(row), GTK_ACCESSIBLE_PROPERTY_LABEL, title,
                                   GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, subtitle, -1);
    gtk_list_box_append(list, row);
}

static void list_recent(DerpgWelcome *self, DerpgSettings *settings)
{
    g_auto(GStrv) paths = derpg_settings_get_recent(settings);
    list_box_remove_all(self->recent);
    for (guint i = 0; paths[i] && i < RECENT_SHOWN; i++) {
        g_autofree char *name = g_filename_display_basename(paths[i]);
        g_autofree char *folder = g_path_get_dirname(paths[i]);
        g_autofree char *place = path_for_display(folder);
        add_link(self->recent, name, place, "win.open-path", g_variant_new_bytestring(paths[i]));
    }
    gtk_widget_set_visible(self->recent_group, paths[0] != NULL);
}

GtkWidget *derpg_welcome_new(DerpgSettings *settings)
{
    DerpgWelcome *self = g_object_new(DERPG_TYPE_WELCOME, NULL);
    g_autoptr(GArray) examples = starters_list(STARTER_EXAMPLE);
    for (guint i = 0; i < examples->len; i++) {
        const Starter *example = &g_array_index(examples, Starter, i);
        add_link(self->examples, example->title, example->description, "win.open-example",
                 g_variant_new_string(example->name));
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
