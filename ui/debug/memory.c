#include "ui/debug/memory.h"

#include "emulator/debug/statements.h"
#include "ui/dump/hex-view.h"

struct _DerpgMemory {
    DerpgPane parent_instance;
    DerpgHexView *view;
    gboolean is_picking;
};

G_DEFINE_FINAL_TYPE(DerpgMemory, derpg_memory, DERPG_TYPE_PANE)

static void refresh(DerpgPane *pane)
{
    DerpgDebuggee *debuggee = derpg_pane_get_debuggee(pane);
    derpg_hex_view_set_bytes(DERPG_MEMORY(pane)->view, derpg_debuggee_get_module(debuggee),
                             derpg_debuggee_get_bytes(debuggee));
}

/* A line may have made bytes in several places: its code is shown, or else the first. */
static void follow_pick(DerpgPane *pane)
{
    DerpgDebuggee *debuggee = derpg_pane_get_debuggee(pane);
    const Module *module = derpg_debuggee_get_module(debuggee);
    const Pick *pick = derpg_debuggee_get_pick(debuggee);
    guint address = pick->length ? pick->address : module_line_address(module, pick->line);
    guint length = pick->length;
    while (address < module->image->len && !derpg_debuggee_is_lit(debuggee, address, 1))
        address++;
    while (!pick->length && derpg_debuggee_is_lit(debuggee, address + length, 1))
        length++;
    if (length && !DERPG_MEMORY(pane)->is_picking)
        derpg_hex_view_select(DERPG_MEMORY(pane)->view, address, length);
}

static graphene_rect_t get_pick_bounds(DerpgPane *pane)
{
    DerpgHexView *view = DERPG_MEMORY(pane)->view;
    return derpg_hex_view_get_byte_bounds(view, derpg_hex_view_get_selection(view, NULL));
}

static void pick_selection(DerpgMemory *self)
{
    DerpgDebuggee *debuggee = derpg_pane_get_debuggee(self);
    guint length = 0;
    guint address = derpg_hex_view_get_selection(self->view, &length);
    self->is_picking = TRUE;
    derpg_debuggee_pick(debuggee,
                        pick_bytes(derpg_debuggee_get_module(debuggee), address, MAX(length, 1)));
    self->is_picking = FALSE;
}

static void activated(DerpgMemory *self)
{
    pick_selection(self);
    gtk_widget_activate_action(GTK_WIDGET(self), "pane.edit", NULL);
}

static gboolean grab_focus(GtkWidget *widget)
{
    return gtk_widget_grab_focus(GTK_WIDGET(DERPG_MEMORY(widget)->view));
}

GtkWidget *derpg_memory_new(DerpgDebuggee *debuggee)
{
    return derpg_pane_new(DERPG_TYPE_MEMORY, debuggee, "Memory");
}

static void derpg_memory_class_init(DerpgMemoryClass *class)
{
    DerpgPaneClass *pane_class = DERPG_PANE_CLASS(class);
    pane_class->refresh = refresh;
    pane_class->follow_pick = follow_pick;
    pane_class->get_pick_bounds = get_pick_bounds;
    GTK_WIDGET_CLASS(class)->grab_focus = grab_focus;
    gtk_widget_class_set_layout_manager_type(GTK_WIDGET_CLASS(class), GTK_TYPE_BIN_LAYOUT);
}

static void derpg_memory_init(DerpgMemory *self)
{
    self->view = DERPG_HEX_VIEW(derpg_hex_view_new());
    gtk_widget_set_parent(g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", self->view, NULL),
                          GTK_WIDGET(self));
    g_signal_connect_swapped(self->view, "picked", G_CALLBACK(pick_selection), self);
    g_signal_connect_swapped(self->view, "activated", G_CALLBACK(activated), self);
}
