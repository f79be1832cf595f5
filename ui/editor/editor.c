/* Puts the editor's parts together, and says what is at the caret and under the mouse. */
#include "ui/editor/editor-private.h"

#include "ui/common/widgets.h"
#include "ui/editor/explain.h"
#include "ui/editor/findings.h"
#include "ui/editor/ruler.h"
#include "ui/editor/uses.h"

#define STYLE_RESOURCE "/org/derpg/Workbench/editor/editor.css"
#define HOVER_REACH 10 /* pixels */

G_DEFINE_FINAL_TYPE(DerpgEditor, derpg_editor, GTK_TYPE_WIDGET)

enum {
    PROP_BUFFER = 1,
    PROP_ZOOM,
    PROP_SHOW_GUIDES,
    PROP_POSITION,
    PROP_COUNT,
};
static GParamSpec *properties[PROP_COUNT];
static guint message_signal, gutter_clicked_signal, query_value_signal;

void editor_tell(DerpgEditor *self, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_signal_emit(self, message_signal, 0, text);
}

/* Typing on into a full entry is refused at every key, but told only once. */
static void on_refused(DerpgEditor *self, const char *reason)
{
    gtk_widget_error_bell(GTK_WIDGET(self));
    if (!self->refusal_told)
        editor_tell(self, "%s", reason);
    self->refusal_told = TRUE;
}

static void on_first_shown(DerpgEditor *self)
{
    g_signal_handlers_disconnect_by_func(self, on_first_shown, NULL);
    if (derpg_buffer_has_tabs(self->buffer))
        editor_tell(self,
                    "Tabs are shown as blanks, and are kept in the lines that you do not edit");
}

/* At the caret */

static char *describe_position(const Lines *lines, guint line, Caret caret)
{
    const FormEntry *entry = caret_entry(lines_kind(lines, line), caret);
    g_autofree char *title = entry != NULL ? entry_title(entry) : NULL;
    const char *name = title;
    if (entry == NULL && caret.column == FORM_TYPE_COLUMN && line < lines->data_line)
        name = "Form type (6)";
    return g_strdup_printf("Ln %u, Col %u%s%s", line, caret.column, name != NULL ? " · " : "",
                           name != NULL ? name : "");
}

static void show_problem(DerpgEditor *self, guint line, guint column)
{
    const Compilation *compilation = derpg_buffer_get_compilation(self->buffer);
    const Diagnostic *diagnostic = diagnostic_at(compilation, line, column);
    if (diagnostic == NULL)
        diagnostic = worst_diagnostic(compilation, line);
    g_autofree char *markup = diagnostic != NULL ? explain_diagnostic(diagnostic) : g_strdup("");
    gboolean warning = diagnostic != NULL && diagnostic->severity == SEVERITY_WARNING;
    gtk_label_set_markup(self->problem, markup);
    gtk_widget_set_css_classes(GTK_WIDGET(self->problem),
                               (const char *[]){"hint", warning ? "warning" : "error", NULL});
}

static void show_caret(DerpgEditor *self)
{
    const Lines *lines = derpg_buffer_get_lines(self->buffer);
    guint line = derpg_buffer_get_cursor_line(self->buffer);
    Caret caret = derpg_buffer_get_caret(self->buffer);
    g_autofree char *hint = explain_caret(lines, line, caret);
    gtk_label_set_markup(self->hint, hint);
    show_problem(self, line, caret.column);
    g_autofree char *position = describe_position(lines, line, caret);
    if (g_strcmp0(position, self->position) == 0)
        return;
    g_free(self->position);
    self->position = g_steal_pointer(&position);
    self->refusal_told = FALSE;
    g_object_notify_by_pspec(G_OBJECT(self), properties[PROP_POSITION]);
}

/* Under the mouse */

static void add_paragraph(GString *markup, char *paragraph)
{
    if (paragraph != NULL)
        g_string_append_printf(markup, "%s%s", markup->len > 0 ? "\n\n" : "", paragraph);
    g_free(paragraph);
}

static char *explain_value(DerpgEditor *self, const Reference *reference)
{
    g_autofree char *name = reference->symbol != NULL
                                ? g_strdup(reference->symbol->name)
                                : g_strdup_printf("%02u", reference->indicator);
    g_autofree char *value = NULL;
    g_signal_emit(self, query_value_signal, 0, name, &value);
    return value != NULL ? g_markup_printf_escaped("<tt>%s</tt>", value) : NULL;
}

/* Column 0 is the gutter, where all the line's problems are told. */
static char *explain_hover(DerpgEditor *self, guint line, guint column)
{
    const Compilation *compilation = derpg_buffer_get_compilation(self->buffer);
    GString *markup = g_string_new(NULL);
    guint count = 0;
    const Diagnostic *diagnostics = diagnostics_in_lines(compilation, line, line, &count);
    for (guint i = 0; i < count; i++)
        if (column == 0 || span_covers(diagnostics[i].span, column))
            add_paragraph(markup, explain_diagnostic(&diagnostics[i]));
    const Reference *reference =
        compilation != NULL ? program_reference_at(compilation->program, line, column) : NULL;
    if (reference != NULL) {
        add_paragraph(markup, explain_value(self, reference));
        add_paragraph(markup, explain_reference(compilation->program, reference));
    } else {
        add_paragraph(markup, explain_place(derpg_buffer_get_lines(self->buffer), line, column));
    }
    return g_string_free(markup, FALSE);
}

char *derpg_editor_explain_point(DerpgEditor *self, double x, double y)
{
    guint line = 0;
    guint column = 0;
    return derpg_view_get_place(self->view, x, y, &line, &column)
               ? explain_hover(self, line, column)
               : g_strdup("");
}

static gboolean on_query_tooltip(DerpgEditor *self, int x, int y, gboolean by_keyboard,
                                 GtkTooltip *tooltip)
{
    gboolean in_menu = gtk_widget_get_focus_child(GTK_WIDGET(self->view)) != NULL;
    if (by_keyboard || in_menu || gtk_widget_get_visible(GTK_WIDGET(self->completion)))
        return FALSE;
    g_autofree char *markup = derpg_editor_explain_point(self, x, y);
    gtk_tooltip_set_markup(tooltip, markup);
    /* Without an area of its own, the tooltip would stay where it first came up. */
    gtk_tooltip_set_tip_area(tooltip, &(GdkRectangle){x - HOVER_REACH, y - HOVER_REACH,
                                                      2 * HOVER_REACH, 2 * HOVER_REACH});
    return *markup != '\0';
}

/* The parts */

static void on_gutter_clicked(DerpgEditor *self, guint line)
{
    g_signal_emit(self, gutter_clicked_signal, 0, line);
}

static gpointer add_part(DerpgEditor *self, GtkWidget *part)
{
    gtk_widget_set_parent(part, GTK_WIDGET(self));
    return part;
}

/* A hint that is cut short is told in full. */
static gboolean on_hint_tooltip(GtkLabel *label, int x G_GNUC_UNUSED, int y G_GNUC_UNUSED,
                                gboolean by_keyboard G_GNUC_UNUSED, GtkTooltip *tooltip)
{
    gtk_tooltip_set_markup(tooltip, gtk_label_get_label(label));
    return pango_layout_is_ellipsized(gtk_label_get_layout(label));
}

static GtkLabel *add_hint(GtkWidget *strip)
{
    GtkLabel *label =
        g_object_new(GTK_TYPE_LABEL, "xalign", 0.0F, "ellipsize", PANGO_ELLIPSIZE_END,
                     "single-line-mode", TRUE, "max-width-chars", 1, "has-tooltip", TRUE, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(label), "hint");
    g_signal_connect(label, "query-tooltip", G_CALLBACK(on_hint_tooltip), NULL);
    gtk_box_append(GTK_BOX(strip), GTK_WIDGET(label));
    return label;
}

static void build_parts(DerpgEditor *self)
{
    self->view = DERPG_VIEW(derpg_view_new(self->buffer));
    GtkWidget *scroller = g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", self->view, "vexpand",
                                       TRUE, "min-content-height", 60, NULL);
    GtkOverlay *overlay = g_object_new(GTK_TYPE_OVERLAY, "child", scroller, NULL);
    self->gutter = derpg_gutter_attach(GTK_SOURCE_VIEW(self->view));
    self->completion = derpg_completion_attach(overlay, self->view);

    self->ruler = add_part(self, derpg_ruler_new(self->view));
    self->source = add_part(self, GTK_WIDGET(overlay));
    GtkWidget *strip = add_part(self, gtk_box_new(GTK_ORIENTATION_VERTICAL, 0));
    gtk_widget_add_css_class(strip, "hints");
    self->hint = add_hint(strip);
    self->problem = add_hint(strip);
}

static void derpg_editor_constructed(GObject *object)
{
    DerpgEditor *self = DERPG_EDITOR(object);
    G_OBJECT_CLASS(derpg_editor_parent_class)->constructed(object);
    if (self->buffer == NULL)
        self->buffer = derpg_buffer_new();
    build_parts(self);
    editor_install_commands(self);

    gtk_widget_set_has_tooltip(GTK_WIDGET(self->view), TRUE);
    g_signal_connect_swapped(self->view, "query-tooltip", G_CALLBACK(on_query_tooltip), self);
    g_signal_connect(self, "map", G_CALLBACK(on_first_shown), NULL);
    g_signal_connect_swapped(self->gutter, "clicked", G_CALLBACK(on_gutter_clicked), self);
    g_signal_connect_swapped(self->buffer, "caret-moved", G_CALLBACK(show_caret), self);
    g_signal_connect_swapped(self->buffer, "compiled", G_CALLBACK(show_caret), self);
    g_signal_connect_swapped(self->buffer, "refused", G_CALLBACK(on_refused), self);
    show_caret(self);
}

/* The object */

static void derpg_editor_get_property(GObject *object, guint id, GValue *value,
                                      GParamSpec *spec G_GNUC_UNUSED)
{
    DerpgEditor *self = DERPG_EDITOR(object);
    if (id == PROP_BUFFER)
        g_value_set_object(value, self->buffer);
    else if (id == PROP_ZOOM)
        g_value_set_double(value, self->zoom);
    else if (id == PROP_SHOW_GUIDES)
        g_value_set_boolean(value, self->show_guides);
    else
        g_value_set_string(value, self->position);
}

static void derpg_editor_set_property(GObject *object, guint id, const GValue *value,
                                      GParamSpec *spec G_GNUC_UNUSED)
{
    DerpgEditor *self = DERPG_EDITOR(object);
    if (id == PROP_BUFFER) {
        self->buffer = g_value_dup_object(value);
    } else if (id == PROP_ZOOM) {
        self->zoom = g_value_get_double(value);
        derpg_view_set_zoom(self->view, self->zoom);
    } else {
        self->show_guides = g_value_get_boolean(value);
        derpg_view_set_guides(self->view, self->show_guides);
    }
}

static gboolean derpg_editor_grab_focus(GtkWidget *widget)
{
    return gtk_widget_grab_focus(GTK_WIDGET(DERPG_EDITOR(widget)->view));
}

static void derpg_editor_dispose(GObject *object)
{
    DerpgEditor *self = DERPG_EDITOR(object);
    if (self->buffer != NULL)
        g_signal_handlers_disconnect_by_data(self->buffer, self);
    if (self->view != NULL)
        g_object_ref(self->view); /* it is closed once it has left the window */
    for (GtkWidget *part; (part = gtk_widget_get_last_child(GTK_WIDGET(self))) != NULL;)
        gtk_widget_unparent(part);
    if (self->view != NULL)
        derpg_view_close(self->view);
    g_clear_object(&self->view);
    g_clear_object(&self->buffer);
    g_clear_object(&self->actions);
    g_clear_pointer(&self->trail, g_ptr_array_unref);
    g_clear_pointer(&self->position, g_free);
    g_clear_pointer(&self->renaming, g_free);
    G_OBJECT_CLASS(derpg_editor_parent_class)->dispose(object);
}

static void install_properties(GObjectClass *class)
{
    const GParamFlags flags = G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS;
    properties[PROP_BUFFER] = g_param_spec_object("buffer", NULL, NULL, DERPG_TYPE_BUFFER,
                                                  flags | G_PARAM_CONSTRUCT_ONLY);
    properties[PROP_ZOOM] =
        g_param_spec_double("zoom", NULL, NULL, EDITOR_MIN_ZOOM, EDITOR_MAX_ZOOM, 1, flags);
    properties[PROP_SHOW_GUIDES] = g_param_spec_boolean("show-guides", NULL, NULL, TRUE, flags);
    properties[PROP_POSITION] = g_param_spec_string("position", NULL, NULL, NULL,
                                                    G_PARAM_READABLE | G_PARAM_STATIC_STRINGS);
    g_object_class_install_properties(class, PROP_COUNT, properties);
}

static void derpg_editor_class_init(DerpgEditorClass *class)
{
    GObjectClass *object_class = G_OBJECT_CLASS(class);
    object_class->get_property = derpg_editor_get_property;
    object_class->set_property = derpg_editor_set_property;
    object_class->constructed = derpg_editor_constructed;
    object_class->dispose = derpg_editor_dispose;
    install_properties(object_class);
    message_signal = signal_add(class, "message", G_TYPE_STRING);
    gutter_clicked_signal = signal_add(class, "gutter-clicked", G_TYPE_UINT);
    query_value_signal = g_signal_new("query-value", DERPG_TYPE_EDITOR, G_SIGNAL_RUN_LAST, 0, NULL,
                                      NULL, NULL, G_TYPE_STRING, 1, G_TYPE_STRING);

    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    widget_class->grab_focus = derpg_editor_grab_focus;
    gtk_widget_class_set_layout_manager_type(widget_class, GTK_TYPE_BOX_LAYOUT);
    gtk_widget_class_set_css_name(widget_class, "editor");
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_GROUP);

    style_sheet_add(STYLE_RESOURCE);
}

static void derpg_editor_init(DerpgEditor *self)
{
    self->zoom = 1;
    self->show_guides = TRUE;
    self->trail = g_ptr_array_new();
    g_object_set(self, "hexpand", TRUE, "vexpand", TRUE, NULL);
    gtk_orientable_set_orientation(GTK_ORIENTABLE(gtk_widget_get_layout_manager(GTK_WIDGET(self))),
                                   GTK_ORIENTATION_VERTICAL);
}

GtkWidget *derpg_editor_new(DerpgBuffer *buffer)
{
    return g_object_new(DERPG_TYPE_EDITOR, "buffer", buffer, NULL);
}

DerpgBuffer *derpg_editor_get_buffer(DerpgEditor *self)
{
    return self->buffer;
}

GtkSourceView *derpg_editor_get_view(DerpgEditor *self)
{
    return GTK_SOURCE_VIEW(self->view);
}

GActionGroup *derpg_editor_get_actions(DerpgEditor *self)
{
    return G_ACTION_GROUP(self->actions);
}

void derpg_editor_go_to(DerpgEditor *self, SourceSpan span)
{
    derpg_buffer_place_caret(self->buffer, span.line, (Caret){.column = span.column});
    derpg_view_reveal_caret(self->view, TRUE);
}

char *derpg_editor_get_help_topic(DerpgEditor *self)
{
    return help_topic_at(derpg_buffer_get_lines(self->buffer),
                         derpg_buffer_get_cursor_line(self->buffer),
                         derpg_buffer_get_caret(self->buffer).column);
}

void derpg_editor_set_marks(DerpgEditor *self, GutterMark kind, const guint *lines, guint count)
{
    derpg_gutter_set_marks(self->gutter, kind, lines, count);
}

GArray *derpg_editor_get_marks(DerpgEditor *self, GutterMark kind)
{
    return derpg_gutter_get_marks(self->gutter, kind);
}

void derpg_editor_set_run_counts(DerpgEditor *self, const guint64 *counts, guint count)
{
    derpg_gutter_set_run_counts(self->gutter, counts, count);
}
