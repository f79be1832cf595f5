#include "ui/debug/timeline.h"

#include "ui/debug/palette.h"

#define INSET 9
#define KNOB 14
#define MARKS_LOOKED_AT 64 /* of the many that may share one pixel */
#define SNAP_PIXELS 3

struct _DerpgTimeline {
    DerpgPane parent_instance;
    guint64 now, present;
    double drag_start;
};

G_DEFINE_FINAL_TYPE(DerpgTimeline, derpg_timeline, DERPG_TYPE_PANE)

static const GArray *marks_of(DerpgTimeline *self)
{
    return debugger_marks(derpg_debuggee_get_debugger(derpg_pane_get_debuggee(self)));
}

static const Mark *mark_at(const GArray *marks, guint index)
{
    return &g_array_index(marks, Mark, index);
}

/* The index of the first mark at or after a moment. */
static guint first_mark_from(const GArray *marks, guint64 moment)
{
    guint low = 0;
    for (guint high = marks->len; low < high;) {
        guint middle = low + (high - low) / 2;
        if (mark_at(marks, middle)->moment < moment)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static int track_width(DerpgTimeline *self)
{
    return MAX(1, gtk_widget_get_width(GTK_WIDGET(self)) - 2 * INSET);
}

float derpg_timeline_get_x(DerpgTimeline *self, guint64 moment)
{
    return INSET + roundf(track_width(self) * (self->present ? (double)moment / self->present : 1));
}

static guint64 moment_at(DerpgTimeline *self, double x)
{
    return llround(CLAMP((x - INSET) / track_width(self), 0, 1) * self->present);
}

static const Mark *mark_near(DerpgTimeline *self, double x)
{
    const GArray *marks = marks_of(self);
    guint after = first_mark_from(marks, moment_at(self, x));
    const Mark *nearest = NULL;
    double least = SNAP_PIXELS;
    for (guint i = after ? after - 1 : 0; i <= after && i < marks->len; i++) {
        double distance = fabs(derpg_timeline_get_x(self, mark_at(marks, i)->moment) - x);
        nearest = distance <= least ? mark_at(marks, i) : nearest;
        least = MIN(least, distance);
    }
    return nearest;
}

/* Keys stand above the track and records below it; errors and patches cross it. */
static void draw_mark(GtkSnapshot *snapshot, const Palette *palette, MarkKind kind, float x,
                      float middle)
{
    GdkRGBA colours[] = {[MARK_KEY] = thinned(palette->ink, 0.5F),
                         [MARK_ERROR] = palette->stop,
                         [MARK_WRITE] = palette->on,
                         [MARK_PATCH] = palette->changed};
    graphene_rect_t bounds = kind == MARK_KEY     ? GRAPHENE_RECT_INIT(x, middle - 10, 1, 6)
                             : kind == MARK_WRITE ? GRAPHENE_RECT_INIT(x - 1, middle + 4, 3, 7)
                                                  : GRAPHENE_RECT_INIT(x - 1, middle - 11, 3, 22);
    gtk_snapshot_append_color(snapshot, &colours[kind], &bounds);
}

static void draw_marks(DerpgTimeline *self, GtkSnapshot *snapshot, const Palette *palette,
                       float middle)
{
    const GArray *marks = marks_of(self);
    for (guint i = 0; i < marks->len;) {
        float x = derpg_timeline_get_x(self, mark_at(marks, i)->moment);
        guint end = MAX(i + 1, first_mark_from(marks, moment_at(self, x + 1)));
        guint drawn = 0;
        for (guint j = i; j < MIN(end, i + MARKS_LOOKED_AT); j++) {
            MarkKind kind = mark_at(marks, j)->kind;
            if (!(drawn & 1U << kind))
                draw_mark(snapshot, palette, kind, x, middle);
            drawn |= 1U << kind;
        }
        i = end;
    }
}

static void draw(GtkWidget *widget, GtkSnapshot *snapshot)
{
    DerpgTimeline *self = DERPG_TIMELINE(widget);
    Palette palette = palette_of(self);
    float middle = roundf(gtk_widget_get_height(widget) / 2.0F);
    float x = derpg_timeline_get_x(self, self->now);
    graphene_rect_t knob = GRAPHENE_RECT_INIT(x - KNOB / 2.0F, middle - KNOB / 2.0F, KNOB, KNOB);
    draw_box(snapshot, GRAPHENE_RECT_INIT(INSET, middle - 2, track_width(self), 4), 2,
             thinned(palette.ink, 0.18F));
    draw_box(snapshot, GRAPHENE_RECT_INIT(INSET, middle - 2, x - INSET, 4), 2, palette.picked);
    draw_marks(self, snapshot, &palette, middle);
    draw_box(snapshot, knob, KNOB / 2.0F, palette.ground);
    draw_outline(snapshot, knob, KNOB / 2.0F, 4, palette.picked);
}

static void refresh(DerpgPane *pane)
{
    DerpgTimeline *self = DERPG_TIMELINE(pane);
    const Debugger *debugger = derpg_debuggee_get_debugger(derpg_pane_get_debuggee(self));
    self->now = debugger_now(debugger);
    self->present = MAX(self->now, debugger_present(debugger));
    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_VALUE_MIN, 0.0,
                                   GTK_ACCESSIBLE_PROPERTY_VALUE_MAX, (double)self->present,
                                   GTK_ACCESSIBLE_PROPERTY_VALUE_NOW, (double)self->now, -1);
}

static void go_to(DerpgTimeline *self, guint64 moment)
{
    self->now = moment;
    gtk_widget_queue_draw(GTK_WIDGET(self));
    derpg_debuggee_go_to(derpg_pane_get_debuggee(self), moment);
}

static void drag_began(DerpgTimeline *self, double x)
{
    const Mark *mark = mark_near(self, x);
    self->drag_start = x;
    gtk_widget_grab_focus(GTK_WIDGET(self));
    go_to(self, mark ? mark->moment : moment_at(self, x));
}

static void dragged(DerpgTimeline *self, double offset)
{
    if (offset != 0)
        go_to(self, moment_at(self, self->drag_start + offset));
}

static gboolean press(DerpgPane *pane, guint key)
{
    DerpgTimeline *self = DERPG_TIMELINE(pane);
    const GArray *marks = marks_of(self);
    guint before = first_mark_from(marks, self->now);
    guint after = first_mark_from(marks, self->now + 1);
    if (key == GDK_KEY_Left || key == GDK_KEY_Home)
        go_to(self, key == GDK_KEY_Left && before ? mark_at(marks, before - 1)->moment : 0);
    else if (key == GDK_KEY_Right && after < marks->len)
        go_to(self, mark_at(marks, after)->moment);
    else if (key == GDK_KEY_Right || key == GDK_KEY_End)
        go_to(self, self->present);
    else
        return FALSE;
    return TRUE;
}

static char *explain(DerpgPane *pane, graphene_point_t point)
{
    static const char *const names[] = {[MARK_KEY] = "A key was taken\n",
                                        [MARK_ERROR] = "An error\n",
                                        [MARK_WRITE] = "Records were written\n",
                                        [MARK_PATCH] = "A value was changed from outside\n"};
    DerpgTimeline *self = DERPG_TIMELINE(pane);
    const Mark *mark = mark_near(self, point.x);
    return g_strdup_printf("%sInstruction %'" G_GUINT64_FORMAT " of %'" G_GUINT64_FORMAT,
                           mark ? names[mark->kind] : "",
                           mark ? mark->moment : moment_at(self, point.x), self->present);
}

GtkWidget *derpg_timeline_new(DerpgDebuggee *debuggee)
{
    return derpg_pane_new(DERPG_TYPE_TIMELINE, debuggee, "Timeline");
}

static void derpg_timeline_class_init(DerpgTimelineClass *class)
{
    DerpgPaneClass *pane_class = DERPG_PANE_CLASS(class);
    GTK_WIDGET_CLASS(class)->snapshot = draw;
    pane_class->refresh = refresh;
    pane_class->press = press;
    pane_class->explain = explain;
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "timeline");
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_SLIDER);
}

static void derpg_timeline_init(DerpgTimeline *self)
{
    GtkGesture *drag = gtk_gesture_drag_new();
    g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(drag_began), self);
    g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(dragged), self);
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(drag));
}
