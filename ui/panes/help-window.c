#include "ui/panes/help-window.h"

#include "ui/panes/help-topics.h"

struct _DerpgHelpWindow {
    AdwWindow parent_instance;
    GtkEditable *search;
    GtkListBox *list;
    GtkLabel *name, *syntax, *summary;
    AdwBin *details;
    GArray *topics;
};

G_DEFINE_FINAL_TYPE(DerpgHelpWindow, derpg_help_window, ADW_TYPE_WINDOW)

static const HelpTopic *topic_of(DerpgHelpWindow *self, GtkListBoxRow *row)
{
    return &g_array_index(self->topics, HelpTopic, gtk_list_box_row_get_index(row));
}

static GtkWidget *label_new(const char *text, const char *style)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0F, NULL);
    if (style)
        gtk_widget_add_css_class(label, style);
    return label;
}

static GtkWidget *details_new(const HelpTopic *topic)
{
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "row-spacing", 10, "column-spacing", 18, NULL);
    for (guint i = 0; i < topic->rows->len; i++) {
        const HelpRow *row = &g_array_index(topic->rows, HelpRow, i);
        GtkWidget *term = label_new(row->term, "heading");
        GtkWidget *text = label_new(row->text, NULL);
        g_object_set(text, "wrap", TRUE, "hexpand", TRUE, NULL);
        gtk_widget_set_valign(term, GTK_ALIGN_START);
        gtk_grid_attach(grid, term, 0, i, 1, 1);
        gtk_grid_attach(grid, text, 1, i, 1, 1);
    }
    return GTK_WIDGET(grid);
}

static void row_selected(DerpgHelpWindow *self, GtkListBoxRow *row)
{
    if (!row)
        return;
    const HelpTopic *topic = topic_of(self, row);
    gtk_label_set_text(self->name, topic->name);
    gtk_label_set_text(self->syntax, topic->syntax ? topic->syntax : "");
    gtk_widget_set_visible(GTK_WIDGET(self->syntax), topic->syntax != NULL);
    gtk_label_set_text(self->summary, topic->summary);
    adw_bin_set_child(self->details, details_new(topic));
}

static gboolean is_found(GtkListBoxRow *row, gpointer window)
{
    DerpgHelpWindow *self = window;
    return help_topic_mentions(topic_of(self, row), gtk_editable_get_text(self->search));
}

static void add_heading(GtkListBoxRow *row, GtkListBoxRow *before, gpointer self)
{
    const char *section = topic_of(self, row)->section;
    gboolean starts = !before || !g_str_equal(topic_of(self, before)->section, section);
    gtk_list_box_row_set_header(row, starts ? label_new(section, "list-heading") : NULL);
}

/* A topic of that very name comes before those that only mention it. */
static void search_changed(DerpgHelpWindow *self)
{
    const char *text = gtk_editable_get_text(self->search);
    GtkListBoxRow *best = NULL;
    gtk_list_box_invalidate_filter(self->list);
    for (guint i = 0; *text && i < self->topics->len; i++) {
        GtkListBoxRow *row = gtk_list_box_get_row_at_index(self->list, i);
        if (best ? g_ascii_strcasecmp(topic_of(self, row)->name, text) == 0 : is_found(row, self))
            best = row;
    }
    if (best)
        gtk_list_box_select_row(self->list, best);
}

static gboolean reveal_selection(GtkWidget *list, GdkFrameClock *clock G_GNUC_UNUSED,
                                 gpointer data G_GNUC_UNUSED)
{
    GtkWidget *row = GTK_WIDGET(gtk_list_box_get_selected_row(GTK_LIST_BOX(list)));
    GtkAdjustment *scroll = gtk_list_box_get_adjustment(GTK_LIST_BOX(list));
    graphene_rect_t bounds;
    if (gtk_widget_get_height(list) == 0)
        return G_SOURCE_CONTINUE;
    if (row && gtk_widget_compute_bounds(row, list, &bounds))
        gtk_adjustment_set_value(scroll,
                                 bounds.origin.y - gtk_adjustment_get_page_size(scroll) / 3);
    return G_SOURCE_REMOVE;
}

void derpg_help_window_show_topic(DerpgHelpWindow *self, const char *word, LineKind kind)
{
    gtk_editable_set_text(self->search, "");
    gtk_list_box_invalidate_filter(self->list);
    gtk_list_box_select_row(
        self->list,
        gtk_list_box_get_row_at_index(self->list, help_topics_find(self->topics, word, kind)));
    gtk_widget_add_tick_callback(GTK_WIDGET(self->list), reveal_selection, NULL, NULL);
    gtk_widget_grab_focus(GTK_WIDGET(self->search));
}

static void finalize(GObject *object)
{
    g_array_unref(DERPG_HELP_WINDOW(object)->topics);
    G_OBJECT_CLASS(derpg_help_window_parent_class)->finalize(object);
}

static void derpg_help_window_class_init(DerpgHelpWindowClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = finalize;
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/org/derpg/Workbench/help-window.ui");
    gtk_widget_class_bind_template_child(widget_class, DerpgHelpWindow, search);
    gtk_widget_class_bind_template_child(widget_class, DerpgHelpWindow, list);
    gtk_widget_class_bind_template_child(widget_class, DerpgHelpWindow, name);
    gtk_widget_class_bind_template_child(widget_class, DerpgHelpWindow, syntax);
    gtk_widget_class_bind_template_child(widget_class, DerpgHelpWindow, summary);
    gtk_widget_class_bind_template_child(widget_class, DerpgHelpWindow, details);
    gtk_widget_class_bind_template_callback(widget_class, row_selected);
    gtk_widget_class_bind_template_callback(widget_class, search_changed);
    gtk_widget_class_bind_template_callback(widget_class, gtk_window_close);
}

static void derpg_help_window_init(DerpgHelpWindow *self)
{
    self->topics = help_topics_new();
    gtk_widget_init_template(GTK_WIDGET(self));
    for (guint i = 0; i < self->topics->len; i++)
        gtk_list_box_append(self->list,
                            label_new(g_array_index(self->topics, HelpTopic, i).name, NULL));
    gtk_list_box_set_filter_func(self->list, is_found, self, NULL);
    gtk_list_box_set_header_func(self->list, add_heading, self, NULL);
}
