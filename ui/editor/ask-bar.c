/* A question in a bar rather than a dialog, so that the source stays in sight. */
#include "ui/editor/ask-bar.h"

#include "ui/common/widgets.h"

struct _DerpgAskBar {
    AdwBin parent_instance;
    GtkLabel *question, *refusal;
    GtkEditable *answer;
    GtkButton *button;
    AnswerHandler handler;
    gpointer data;
};

G_DEFINE_FINAL_TYPE(DerpgAskBar, derpg_ask_bar, ADW_TYPE_BIN)

static guint closed_signal;

static void close_bar(GtkWidget *widget, const char *action G_GNUC_UNUSED,
                      GVariant *parameter G_GNUC_UNUSED)
{
    g_signal_emit(widget, closed_signal, 0);
    gtk_widget_set_visible(widget, FALSE);
}

static void on_answered(DerpgAskBar *self)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *answer = g_strstrip(g_strdup(gtk_editable_get_text(self->answer)));
    if (self->handler(self->data, answer, &error)) {
        close_bar(GTK_WIDGET(self), NULL, NULL);
        return;
    }
    gtk_label_set_text(self->refusal, error->message);
    gtk_widget_set_visible(GTK_WIDGET(self->refusal), TRUE);
    gtk_widget_grab_focus(GTK_WIDGET(self->answer));
    gtk_editable_select_region(self->answer, 0, -1);
}

static void derpg_ask_bar_class_init(DerpgAskBarClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/org/derpg/Workbench/editor/ask-bar.ui");
    gtk_widget_class_bind_template_child(widget_class, DerpgAskBar, question);
    gtk_widget_class_bind_template_child(widget_class, DerpgAskBar, refusal);
    gtk_widget_class_bind_template_child(widget_class, DerpgAskBar, answer);
    gtk_widget_class_bind_template_child(widget_class, DerpgAskBar, button);
    gtk_widget_class_bind_template_callback(widget_class, on_answered);
    gtk_widget_class_install_action(widget_class, "ask.close", NULL, close_bar);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "ask.close", NULL);
    closed_signal = signal_add(class, "closed", G_TYPE_NONE);
}

static void derpg_ask_bar_init(DerpgAskBar *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

GtkWidget *derpg_ask_bar_new(void)
{
    return g_object_new(DERPG_TYPE_ASK_BAR, NULL);
}

void derpg_ask_bar_ask(DerpgAskBar *self, const char *question, const char *answer,
                       const char *button, AnswerHandler handler, gpointer data)
{
    self->handler = handler;
    self->data = data;
    gtk_label_set_text(self->question, question);
    gtk_editable_set_text(self->answer, answer);
    gtk_button_set_label(self->button, button);
    gtk_widget_set_visible(GTK_WIDGET(self->refusal), FALSE);
    gtk_widget_set_visible(GTK_WIDGET(self), TRUE);
    gtk_widget_grab_focus(GTK_WIDGET(self->answer));
    gtk_editable_select_region(self->answer, 0, -1);
}
