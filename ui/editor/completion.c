/* GtkSourceView's own completion finds words by letters and digits, and so would run from one entry
 * into the next, as in CHAINLOOKSE. This one takes its words from the columns. */
#include "ui/editor/completion.h"

#include "ui/editor/proposals.h"
#include "ui/editor/typing.h"

#define VISIBLE_ROWS 8
#define LIST_WIDTH 440
#define TEXT_INSET 9 /* from the list's edge to its words */
#define NONE_CHOSEN (-1)

struct _DerpgCompletion {
    AdwBin parent_instance;
    DerpgView *view;
    Completions *completions; /* NULL while hidden */
    int chosen, top;          /* indexes of the proposals */
    struct {
        GtkWidget *box, *text, *detail;
    } rows[VISIBLE_ROWS];
    GtkWidget *footer;
};

G_DEFINE_FINAL_TYPE(DerpgCompletion, derpg_completion, ADW_TYPE_BIN)

static const Proposal *proposal_at(DerpgCompletion *self, int index)
{
    return &g_array_index(self->completions->proposals, Proposal, index);
}

static int proposal_count(DerpgCompletion *self)
{
    return (int)self->completions->proposals->len;
}

static void hide(DerpgCompletion *self)
{
    g_clear_pointer(&self->completions, completions_free);
    gtk_widget_set_visible(GTK_WIDGET(self), FALSE);
}

static void choose(DerpgCompletion *self, int chosen)
{
    int count = proposal_count(self);
    self->chosen = chosen;
    self->top = MAX(CLAMP(self->top, chosen - VISIBLE_ROWS + 1, chosen), 0);
    for (int row = 0, index = self->top; row < VISIBLE_ROWS; row++, index++) {
        gtk_widget_set_visible(self->rows[row].box, index < count);
        if (index >= count)
            continue;
        gtk_label_set_text(GTK_LABEL(self->rows[row].text), proposal_at(self, index)->text);
        gtk_label_set_text(GTK_LABEL(self->rows[row].detail), proposal_at(self, index)->detail);
        gtk_widget_set_css_classes(
            self->rows[row].box,
            (const char *[]){"proposal", index == chosen ? "chosen" : NULL, NULL});
    }
    g_autofree char *footer = chosen == NONE_CHOSEN
                                  ? g_strdup_printf("↓ chooses from %d", count)
                                  : g_strdup_printf("%d of %d · Tab accepts", chosen + 1, count);
    gtk_label_set_text(GTK_LABEL(self->footer), footer);
    gtk_widget_set_visible(GTK_WIDGET(self), TRUE);
    gtk_widget_queue_resize(GTK_WIDGET(self));
}

static gboolean look_up(DerpgCompletion *self)
{
    DerpgBuffer *buffer = derpg_view_get_buffer(self->view);
    const Compilation *compilation = derpg_buffer_get_compilation(buffer);
    hide(self);
    self->top = 0;
    self->completions = completions_at(
        derpg_buffer_get_lines(buffer), compilation != NULL ? compilation->program : NULL,
        derpg_buffer_get_cursor_line(buffer), derpg_buffer_get_caret(buffer));
    return self->completions != NULL;
}

gboolean derpg_completion_ask(DerpgCompletion *self)
{
    if (!look_up(self))
        return FALSE;
    choose(self, 0);
    return TRUE;
}

static gboolean is_typed_out(DerpgCompletion *self, int index)
{
    return g_ascii_strcasecmp(proposal_at(self, index)->text, self->completions->typed) == 0 &&
           !proposal_at(self, index)->takes_parameters;
}

static gboolean follows_parenthesis(DerpgCompletion *self)
{
    SourceSpan word = self->completions->word;
    g_autofree char *before = lines_slice(derpg_buffer_get_lines(derpg_view_get_buffer(self->view)),
                                          word.line, word.column - 1, 1);
    return *before == '(';
}

/* A name may be a new one, so only the language's own words are chosen unasked. */
static void offer(DerpgCompletion *self)
{
    if (!gtk_widget_is_focus(GTK_WIDGET(self->view)) || !look_up(self))
        return;
    gboolean begun = *self->completions->typed != '\0';
    if ((!begun && !follows_parenthesis(self)) ||
        (proposal_count(self) == 1 && is_typed_out(self, 0)))
        hide(self);
    else
        choose(self, begun && !proposal_at(self, 0)->is_name ? 0 : NONE_CHOSEN);
}

static void accept(DerpgCompletion *self, int index)
{
    DerpgBuffer *buffer = derpg_view_get_buffer(self->view);
    SourceSpan word = self->completions->word;
    g_autofree char *after =
        lines_slice(derpg_buffer_get_lines(buffer), word.line, word.column + word.width, 1);
    gboolean opens = proposal_at(self, index)->takes_parameters && *after != '(';
    g_autofree char *text = g_strconcat(proposal_at(self, index)->text, opens ? "()" : "", NULL);
    hide(self);
    derpg_buffer_begin_verbatim(buffer);
    typing_delete(buffer, word.line, word.column, word.line, word.column + word.width);
    typing_insert(buffer, text, FALSE);
    if (opens)
        derpg_buffer_place_caret(buffer, derpg_buffer_get_cursor_line(buffer),
                                 (Caret){.column = derpg_buffer_get_caret(buffer).column - 1});
    derpg_buffer_end_verbatim(buffer);
    if (opens)
        offer(self);
}

/* In an entry, Tab goes on to the next as usual once it has accepted. */
static gboolean accept_by_key(DerpgCompletion *self, gboolean tab)
{
    if (self->chosen == NONE_CHOSEN || is_typed_out(self, self->chosen))
        return GDK_EVENT_PROPAGATE;
    gboolean goes_on = tab && !entry_is_free(self->completions->entry);
    accept(self, self->chosen);
    return goes_on ? GDK_EVENT_PROPAGATE : GDK_EVENT_STOP;
}

static gboolean on_key_pressed(DerpgCompletion *self, guint keyval, guint keycode G_GNUC_UNUSED,
                               GdkModifierType state)
{
    if (self->completions == NULL || (state & (GDK_CONTROL_MASK | GDK_ALT_MASK | GDK_SHIFT_MASK)))
        return GDK_EVENT_PROPAGATE;
    int count = proposal_count(self);
    switch (keyval) {
    case GDK_KEY_Down:
        choose(self, (self->chosen + 1) % count);
        return GDK_EVENT_STOP;
    case GDK_KEY_Up:
        choose(self, (MAX(self->chosen, 0) + count - 1) % count);
        return GDK_EVENT_STOP;
    case GDK_KEY_Escape:
        hide(self);
        return GDK_EVENT_STOP;
    case GDK_KEY_Tab:
    case GDK_KEY_Return:
    case GDK_KEY_KP_Enter:
        return accept_by_key(self, keyval == GDK_KEY_Tab);
    default:
        return GDK_EVENT_PROPAGATE;
    }
}

static void on_row_pressed(GtkEventController *click, int presses G_GNUC_UNUSED,
                           double x G_GNUC_UNUSED, double y G_GNUC_UNUSED, DerpgCompletion *self)
{
    for (int row = 0; row < VISIBLE_ROWS && self->completions != NULL; row++)
        if (self->rows[row].box == gtk_event_controller_get_widget(click)) {
            accept(self, self->top + row);
            return;
        }
}

static gboolean on_scrolled(DerpgCompletion *self, double dx G_GNUC_UNUSED, double dy)
{
    if (self->completions != NULL)
        choose(self, CLAMP(self->chosen + (int)dy, 0, proposal_count(self) - 1));
    return GDK_EVENT_STOP;
}

/* Under the word if there is room, else over it. */
static gboolean on_position_asked(GtkWidget *overlay, GtkWidget *child, GdkRectangle *place,
                                  DerpgCompletion *self)
{
    if (child != GTK_WIDGET(self) || self->completions == NULL)
        return FALSE;
    graphene_rect_t word = derpg_view_get_span_bounds(self->view, self->completions->word);
    int room = gtk_widget_get_width(overlay);
    gtk_widget_measure(child, GTK_ORIENTATION_HORIZONTAL, -1, &place->width, NULL, NULL, NULL);
    place->width = MAX(place->width, MIN(LIST_WIDTH, room));
    gtk_widget_measure(child, GTK_ORIENTATION_VERTICAL, place->width, NULL, &place->height, NULL,
                       NULL);
    place->x = MAX(MIN((int)word.origin.x - TEXT_INSET, room - place->width), 0);
    place->y = (int)(word.origin.y + word.size.height);
    if (place->y + place->height > gtk_widget_get_height(overlay) && word.origin.y >= place->height)
        place->y = (int)word.origin.y - place->height;
    return TRUE;
}

static gboolean follow_word(GtkWidget *self, GdkFrameClock *clock G_GNUC_UNUSED,
                            gpointer data G_GNUC_UNUSED)
{
    gtk_widget_queue_resize(self);
    return G_SOURCE_REMOVE;
}

/* The view may scroll while it is laid out, which is too late to move the list in that frame. */
static void on_view_scrolled(DerpgCompletion *self)
{
    if (self->completions != NULL)
        gtk_widget_add_tick_callback(GTK_WIDGET(self), follow_word, NULL, NULL);
}

static void derpg_completion_dispose(GObject *object)
{
    g_clear_pointer(&DERPG_COMPLETION(object)->completions, completions_free);
    G_OBJECT_CLASS(derpg_completion_parent_class)->dispose(object);
}

static void derpg_completion_class_init(DerpgCompletionClass *class)
{
    G_OBJECT_CLASS(class)->dispose = derpg_completion_dispose;
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "completions");
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_LIST);
}

static GtkWidget *add_label(GtkWidget *box, const char *style)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0F, NULL);
    gtk_widget_add_css_class(label, style);
    gtk_box_append(GTK_BOX(box), label);
    return label;
}

static void derpg_completion_init(DerpgCompletion *self)
{
    GtkWidget *list = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    for (guint row = 0; row < VISIBLE_ROWS; row++) {
        GtkWidget *box = self->rows[row].box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);
        self->rows[row].text = add_label(box, "monospace");
        self->rows[row].detail = add_label(box, "detail");
        gtk_label_set_width_chars(GTK_LABEL(self->rows[row].text), 8);
        gtk_label_set_ellipsize(GTK_LABEL(self->rows[row].detail), PANGO_ELLIPSIZE_END);
        GtkGesture *click = gtk_gesture_click_new();
        g_signal_connect(click, "pressed", G_CALLBACK(on_row_pressed), self);
        gtk_widget_add_controller(box, GTK_EVENT_CONTROLLER(click));
        gtk_box_append(GTK_BOX(list), box);
    }
    self->footer = add_label(list, "footer");
    adw_bin_set_child(ADW_BIN(self), list);

    GtkEventController *wheel = gtk_event_controller_scroll_new(
        GTK_EVENT_CONTROLLER_SCROLL_VERTICAL | GTK_EVENT_CONTROLLER_SCROLL_DISCRETE);
    g_signal_connect_swapped(wheel, "scroll", G_CALLBACK(on_scrolled), self);
    gtk_widget_add_controller(GTK_WIDGET(self), wheel);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   "Completions", -1);
}

DerpgCompletion *derpg_completion_attach(GtkOverlay *overlay, DerpgView *view)
{
    DerpgCompletion *self = g_object_new(DERPG_TYPE_COMPLETION, "visible", FALSE, NULL);
    DerpgBuffer *buffer = derpg_view_get_buffer(view);
    self->view = view;
    gtk_overlay_add_overlay(overlay, GTK_WIDGET(self));
    g_signal_connect_object(overlay, "get-child-position", G_CALLBACK(on_position_asked), self, 0);
    g_signal_connect_object(buffer, "caret-moved", G_CALLBACK(hide), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(buffer, "typed", G_CALLBACK(offer), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(view, "notify::has-focus", G_CALLBACK(hide), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(view)), "value-changed",
                            G_CALLBACK(on_view_scrolled), self, G_CONNECT_SWAPPED);

    GtkEventController *keys = gtk_event_controller_key_new();
    gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
    g_signal_connect_object(keys, "key-pressed", G_CALLBACK(on_key_pressed), self,
                            G_CONNECT_SWAPPED);
    gtk_widget_add_controller(GTK_WIDGET(overlay), keys);
    return self;
}
