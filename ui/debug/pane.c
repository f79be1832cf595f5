#include "ui/debug/pane.h"

#include "ui/common/widgets.h"
#include "ui/debug/popovers.h"

#define RESOURCES "/org/derpg/Workbench/debug/"

typedef struct {
    DerpgDebuggee *debuggee;
} DerpgPanePrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE(DerpgPane, derpg_pane, GTK_TYPE_WIDGET)

static DerpgPanePrivate *private_of(gpointer self)
{
    return derpg_pane_get_instance_private(DERPG_PANE(self));
}

DerpgDebuggee *derpg_pane_get_debuggee(gpointer self)
{
    return private_of(self)->debuggee;
}

void derpg_pane_announce(gpointer self, const char *text)
{
    gtk_accessible_update_property(self, GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, text, -1);
}

int arrow_step(guint key, int columns)
{
    return key == GDK_KEY_Left    ? -1
           : key == GDK_KEY_Right ? 1
           : key == GDK_KEY_Up    ? -columns
           : key == GDK_KEY_Down  ? columns
                                  : 0;
}

static void call_if_shown(DerpgPane *self, void (*method)(DerpgPane *self))
{
    Debugger *debugger = derpg_debuggee_get_debugger(private_of(self)->debuggee);
    if (!gtk_widget_get_mapped(GTK_WIDGET(self)))
        return;
    if (method && debugger_state(debugger) != DEBUG_SEEKING)
        method(self);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void changed(DerpgPane *self)
{
    call_if_shown(self, DERPG_PANE_GET_CLASS(self)->refresh);
}

static void picked(DerpgPane *self)
{
    call_if_shown(self, DERPG_PANE_GET_CLASS(self)->follow_pick);
}

static void map(GtkWidget *widget)
{
    GTK_WIDGET_CLASS(derpg_pane_parent_class)->map(widget);
    changed(DERPG_PANE(widget));
    picked(DERPG_PANE(widget));
}

static graphene_rect_t pick_bounds(GtkWidget *widget)
{
    DerpgPaneClass *class = DERPG_PANE_GET_CLASS(widget);
    return class->get_pick_bounds ? class->get_pick_bounds(DERPG_PANE(widget))
                                  : GRAPHENE_RECT_INIT(0, 0, gtk_widget_get_width(widget), 1);
}

static void edit(GtkWidget *widget, const char *name G_GNUC_UNUSED,
                 GVariant *parameter G_GNUC_UNUSED)
{
    edit_picked_value(private_of(widget)->debuggee, widget, pick_bounds(widget));
}

static void offer_menu(GtkWidget *widget, const char *name G_GNUC_UNUSED,
                       GVariant *parameter G_GNUC_UNUSED)
{
    show_pick_menu(widget, pick_bounds(widget));
}

static void clicked(GtkGestureClick *gesture, int presses, double x, double y, DerpgPane *self)
{
    GdkEvent *event = gtk_event_controller_get_current_event(GTK_EVENT_CONTROLLER(gesture));
    gboolean wants_menu = event && gdk_event_triggers_context_menu(event);
    gtk_widget_grab_focus(GTK_WIDGET(self));
    if (DERPG_PANE_GET_CLASS(self)->click(self, wants_menu ? 1 : presses,
                                          GRAPHENE_POINT_INIT(x, y)) &&
        wants_menu) {
        gtk_event_controller_reset(GTK_EVENT_CONTROLLER(gesture));
        show_pick_menu(GTK_WIDGET(self), GRAPHENE_RECT_INIT(x, y, 1, 1));
    }
}

static gboolean key_pressed(DerpgPane *self, guint key, guint code G_GNUC_UNUSED,
                            GdkModifierType state)
{
    return !(state & (GDK_CONTROL_MASK | GDK_ALT_MASK)) &&
           DERPG_PANE_GET_CLASS(self)->press(self, key);
}

static gboolean query_tooltip(GtkWidget *widget, int x, int y, gboolean by_keyboard,
                              GtkTooltip *tooltip)
{
    DerpgPaneClass *class = DERPG_PANE_GET_CLASS(widget);
    g_autofree char *text = class->explain && !by_keyboard
                                ? class->explain(DERPG_PANE(widget), GRAPHENE_POINT_INIT(x, y))
                                : NULL;
    gtk_tooltip_set_text(tooltip, text);
    return text != NULL;
}

static void add_controllers(DerpgPane *self)
{
    DerpgPaneClass *class = DERPG_PANE_GET_CLASS(self);
    gtk_widget_set_has_tooltip(GTK_WIDGET(self), class->explain != NULL);
    if (class->click) {
        GtkGesture *click = gtk_gesture_click_new();
        gtk_gesture_single_set_button(GTK_GESTURE_SINGLE(click), 0);
        g_signal_connect(click, "pressed", G_CALLBACK(clicked), self);
        gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(click));
    }
    if (class->press) {
        GtkEventController *keys = gtk_event_controller_key_new();
        g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(key_pressed), self);
        gtk_widget_add_controller(GTK_WIDGET(self), keys);
        gtk_widget_set_focusable(GTK_WIDGET(self), TRUE);
    }
}

gpointer derpg_pane_new(GType type, DerpgDebuggee *debuggee, const char *label)
{
    DerpgPane *self = g_object_new(type, "overflow", GTK_OVERFLOW_HIDDEN, NULL);
    private_of(self)->debuggee = g_object_ref(debuggee);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_LABEL, label, -1);
    g_signal_connect_object(debuggee, "changed", G_CALLBACK(changed), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(debuggee, "picked", G_CALLBACK(picked), self, G_CONNECT_SWAPPED);
    add_controllers(self);
    return self;
}

static void dispose(GObject *object)
{
    for (GtkWidget *child; (child = gtk_widget_get_first_child(GTK_WIDGET(object)));)
        gtk_widget_unparent(child);
    G_OBJECT_CLASS(derpg_pane_parent_class)->dispose(object);
}

static void finalize(GObject *object)
{
    g_clear_object(&private_of(object)->debuggee);
    G_OBJECT_CLASS(derpg_pane_parent_class)->finalize(object);
}

static void derpg_pane_class_init(DerpgPaneClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    G_OBJECT_CLASS(class)->finalize = finalize;
    widget_class->map = map;
    widget_class->query_tooltip = query_tooltip;
    gtk_widget_class_install_action(widget_class, "pane.edit", NULL, edit);
    gtk_widget_class_install_action(widget_class, "pane.menu", NULL, offer_menu);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_F2, 0, "pane.edit", NULL);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Menu, 0, "pane.menu", NULL);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_F10, GDK_SHIFT_MASK, "pane.menu",
                                        NULL);
    style_sheet_add(RESOURCES "debug.css");
}

static void derpg_pane_init(DerpgPane *self G_GNUC_UNUSED)
{
}
