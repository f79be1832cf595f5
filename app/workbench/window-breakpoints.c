/* Setting breakpoints in the gutter and by keys, before a run or during it. */
#include "app/workbench/window-debug.h"

#include "ui/debug/popovers.h"
#include "ui/editor/view.h"

#define LINE_KEY "derpg-condition-line"

static DerpgWindow *window_of(gpointer widget)
{
    return DERPG_WINDOW(gtk_widget_get_root(widget));
}

static Module *module_of(DerpgEditor *editor)
{
    return derpg_buffer_get_compilation(derpg_editor_get_buffer(editor))->module;
}

/* The line that a breakpoint there stops before, or 0 with a word of why. A program with errors has
 * no code yet, so any line will do. */
static guint settle_line(DerpgEditor *editor, guint line)
{
    const Module *module = module_of(editor);
    guint settled =
        module && !breakpoints_has(editor, line) ? module_breakpoint_line(module, line) : line;
    g_autofree char *reason = g_strdup_printf(
        "No code runs for line %u. A breakpoint goes on a calculation or a keyed field", line);
    if (!settled)
        window_toast(window_of(editor), reason);
    return settled;
}

static void show_change(DerpgWindow *self)
{
    if (self->session)
        derpg_session_wake(self->session);
}

static void toggle(DerpgEditor *editor, guint clicked)
{
    DerpgWindow *self = window_of(editor);
    Target target = debug_source_target(self, editor);
    guint line = settle_line(editor, clicked);
    g_autoptr(GError) error = NULL;
    if (!line)
        return;
    if (breakpoints_has(editor, line))
        breakpoints_remove(editor, target, line);
    else if (!breakpoints_set(editor, target, line, NULL, &error))
        window_toast(self, error->message);
    show_change(self);
}

/* With no job to try it on, a machine that never runs will do. */
static gboolean check_condition(Module *module, guint line, const char *condition, GError **error)
{
    g_autoptr(Drives) drives = drives_new(g_get_tmp_dir(), &module->codepage);
    g_autoptr(Machine) machine = machine_new(module, drives, &(MachineOptions){0});
    g_autoptr(Debugger) debugger = debugger_new(machine, drives, &(DebugOwner){0});
    return debugger_break_at(debugger, line, condition, error);
}

static gboolean take_condition(GObject *owner, const char *typed, GError **error)
{
    DerpgEditor *editor = DERPG_EDITOR(owner);
    DerpgWindow *self = window_of(editor);
    Target target = debug_source_target(self, editor);
    guint line = GPOINTER_TO_UINT(g_object_get_data(owner, LINE_KEY));
    g_autofree char *condition = g_strstrip(g_strdup(typed));
    if ((module_of(editor) && !check_condition(module_of(editor), line, condition, error)) ||
        !breakpoints_set(editor, target, line, *condition ? condition : NULL, error))
        return FALSE;
    show_change(self);
    return TRUE;
}

static void ask_condition(DerpgEditor *editor, guint clicked)
{
    guint line = settle_line(editor, clicked);
    if (!line)
        return;
    GtkSourceView *view = derpg_editor_get_view(editor);
    const char *condition = breakpoints_get_condition(editor, line);
    g_autofree char *title = g_strdup_printf("Stop Before Line %u If", line);
    g_object_set_data(G_OBJECT(editor), LINE_KEY, GUINT_TO_POINTER(line));
    ask_in_popover(&(Question){title, condition ? condition : "",
                               "Such as QTY GT 100 AND I20 EQ ON. Leave it empty to stop always",
                               take_condition, editor},
                   GTK_WIDGET(view),
                   derpg_view_get_span_bounds(DERPG_VIEW(view), (SourceSpan){line, 6, 24}));
}

static void gutter_menu_clicked(GtkGesture *gesture, int presses G_GNUC_UNUSED, double x, double y,
                                DerpgEditor *editor)
{
    guint line = 0;
    guint column = 0;
    if (!derpg_view_get_place(DERPG_VIEW(derpg_editor_get_view(editor)), x, y, &line, &column) ||
        column != 0)
        return;
    gtk_gesture_set_state(gesture, GTK_EVENT_SEQUENCE_CLAIMED);
    ask_condition(editor, line);
}

void debug_breakpoints_attach(DerpgEditor *editor)
{
    GtkGesture *click = gtk_gesture_click_new();
    gtk_gesture_single_set_button(GTK_GESTURE_SINGLE(click), GDK_BUTTON_SECONDARY);
    gtk_event_controller_set_propagation_phase(GTK_EVENT_CONTROLLER(click), GTK_PHASE_CAPTURE);
    g_signal_connect(click, "pressed", G_CALLBACK(gutter_menu_clicked), editor);
    gtk_widget_add_controller(GTK_WIDGET(derpg_editor_get_view(editor)),
                              GTK_EVENT_CONTROLLER(click));
    g_signal_connect(editor, "gutter-clicked", G_CALLBACK(toggle), NULL);
}

static void at_cursor(DerpgWindow *self, void (*act)(DerpgEditor *editor, guint line))
{
    DerpgEditor *editor = derpg_window_get_editor(self);
    if (editor && gtk_widget_get_mapped(GTK_WIDGET(editor)))
        act(editor, derpg_buffer_get_cursor_line(derpg_editor_get_buffer(editor)));
}

static void toggle_breakpoint(ACTION_PARAMETERS)
{
    at_cursor(window, toggle);
}

static void edit_breakpoint(ACTION_PARAMETERS)
{
    at_cursor(window, ask_condition);
}

static void remove_breakpoints(ACTION_PARAMETERS)
{
    DerpgEditor *editor = derpg_window_get_editor(window);
    if (editor)
        breakpoints_remove_all(editor, debug_source_target(window, editor));
    show_change(window);
}

void debug_breakpoints_setup(DerpgWindow *self)
{
    static const GActionEntry actions[] = {
        {.name = "toggle-breakpoint", .activate = toggle_breakpoint},
        {.name = "edit-breakpoint", .activate = edit_breakpoint},
        {.name = "remove-breakpoints", .activate = remove_breakpoints},
    };
    window_add_actions(self, actions, G_N_ELEMENTS(actions));
}
