/* It keeps its subject by name, since each compile makes all the references anew. */
#include "ui/editor/uses-panel.h"

#include "ui/common/rows.h"
#include "ui/editor/uses.h"

struct _DerpgUsesPanel {
    AdwBin parent_instance;
    GtkLabel *title;
    GtkListView *list;
    DerpgView *view;
    GtkStringList *rows;
    GArray *spans; /* SourceSpan, one for each row */
    char *subject;
};

G_DEFINE_FINAL_TYPE(DerpgUsesPanel, derpg_uses_panel, ADW_TYPE_BIN)

/* The line's entries with single blanks between them. */
static char *describe(const Lines *lines, const Reference *reference)
{
    guint line = reference->span.line;
    g_autofree char *entries = lines_slice(lines, line, COMMENT_COLUMN, G_MAXUINT);
    GString *row = g_string_new(NULL);
    g_string_printf(row, "%4u  %-8s ", line, reference_role(reference));
    for (const char *at = entries; *at != '\0'; at++)
        if (*at != ' ' || row->str[row->len - 1] != ' ')
            g_string_append_c(row, *at);
    return g_string_free(row, FALSE);
}

static void refresh(DerpgUsesPanel *self)
{
    if (!gtk_widget_get_visible(GTK_WIDGET(self)))
        return;
    DerpgBuffer *buffer = derpg_view_get_buffer(self->view);
    const Compilation *compilation = derpg_buffer_get_compilation(buffer);
    g_autoptr(GPtrArray) rows = g_ptr_array_new_with_free_func(g_free);
    const Reference *found = NULL;
    g_array_set_size(self->spans, 0);
    for (guint i = 0; compilation != NULL && i < compilation->program->references->len; i++) {
        const Reference *reference = &g_array_index(compilation->program->references, Reference, i);
        g_autofree char *name = found == NULL ? subject_name(reference) : NULL;
        if (found == NULL ? !g_str_equal(name, self->subject) : !same_subject(found, reference))
            continue;
        found = reference;
        g_ptr_array_add(rows, describe(derpg_buffer_get_lines(buffer), reference));
        g_array_append_val(self->spans, reference->span);
    }
    rows_update(self->rows, rows);
    g_autofree char *title = g_strdup_printf("Uses of %s (%u)", self->subject, self->spans->len);
    gtk_label_set_text(self->title, title);
}

void derpg_uses_panel_open(DerpgUsesPanel *self, const Reference *reference)
{
    g_free(self->subject);
    self->subject = subject_name(reference);
    gtk_widget_set_visible(GTK_WIDGET(self), TRUE);
    refresh(self);
    gtk_widget_child_focus(GTK_WIDGET(self->list), GTK_DIR_TAB_FORWARD);
}

static void on_row_activated(DerpgUsesPanel *self, guint position)
{
    derpg_buffer_select_span(derpg_view_get_buffer(self->view),
                             g_array_index(self->spans, SourceSpan, position));
    derpg_view_reveal_caret(self->view, TRUE);
    gtk_widget_grab_focus(GTK_WIDGET(self->view));
}

static void close_panel(GtkWidget *widget, const char *action G_GNUC_UNUSED,
                        GVariant *parameter G_GNUC_UNUSED)
{
    gtk_widget_grab_focus(GTK_WIDGET(DERPG_USES_PANEL(widget)->view));
    gtk_widget_set_visible(widget, FALSE);
}

static void derpg_uses_panel_dispose(GObject *object)
{
    DerpgUsesPanel *self = DERPG_USES_PANEL(object);
    g_clear_object(&self->view);
    g_clear_pointer(&self->spans, g_array_unref);
    g_clear_pointer(&self->subject, g_free);
    G_OBJECT_CLASS(derpg_uses_panel_parent_class)->dispose(object);
}

static void derpg_uses_panel_class_init(DerpgUsesPanelClass *class)
{
    G_OBJECT_CLASS(class)->dispose = derpg_uses_panel_dispose;
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    gtk_widget_class_set_css_name(widget_class, "uses");
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/org/derpg/Workbench/editor/uses-panel.ui");
    gtk_widget_class_bind_template_child(widget_class, DerpgUsesPanel, title);
    gtk_widget_class_bind_template_child(widget_class, DerpgUsesPanel, list);
    gtk_widget_class_bind_template_callback(widget_class, on_row_activated);
    gtk_widget_class_install_action(widget_class, "uses.close", NULL, close_panel);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "uses.close", NULL);
}

static void derpg_uses_panel_init(DerpgUsesPanel *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->spans = g_array_new(FALSE, FALSE, sizeof(SourceSpan));
    self->rows = gtk_string_list_new(NULL);
    g_autoptr(GtkSingleSelection) selection = gtk_single_selection_new(G_LIST_MODEL(self->rows));
    gtk_list_view_set_model(self->list, GTK_SELECTION_MODEL(selection));
}

GtkWidget *derpg_uses_panel_new(DerpgView *view)
{
    DerpgUsesPanel *self = g_object_new(DERPG_TYPE_USES_PANEL, NULL);
    self->view = g_object_ref(view);
    g_signal_connect_object(derpg_view_get_buffer(view), "compiled", G_CALLBACK(refresh), self,
                            G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}
