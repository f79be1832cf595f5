/* The debugger's bar, under the work, and its inspector, under the CRT. Both are made at the first
 * run. Whether the inspector opens with a job is remembered for each size of window. */
#include "app/workbench/window-debug.h"

#include "ui/debug/deck.h"
#include "ui/debug/pick-bar.h"
#include "ui/debug/timeline.h"

static const char *inspector_setting(DerpgWindow *self)
{
    return self->wide ? "debugger-when-wide" : "debugger-when-narrow";
}

static GSimpleAction *inspector_switch(DerpgWindow *self)
{
    return G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self), "show-debugger"));
}

/* A small window has room under the CRT for the keyboard or the inspector, but not both. */
static void fold_keyboard(DerpgWindow *self, gboolean fold)
{
    gboolean shown = FALSE;
    g_object_get(self->settings, "show-keyboard", &shown, NULL);
    if (fold ? shown : self->debugging->folded_keyboard) {
        g_object_set(self->settings, "show-keyboard", !fold, NULL);
        self->debugging->folded_keyboard = fold;
    }
}

/* The CRT shrinks to make room for it. */
static void place_inspector(DerpgWindow *self)
{
    g_autoptr(GVariant) wanted = g_action_get_state(G_ACTION(inspector_switch(self)));
    gboolean shown = debug_is_on_show(self) && g_variant_get_boolean(wanted);
    GtkWidget *viewport = gtk_widget_get_ancestor(self->debugging->inspector, GTK_TYPE_VIEWPORT);
    if (shown == gtk_widget_get_visible(self->debugging->inspector))
        return;
    gtk_widget_set_visible(self->debugging->inspector, shown);
    gtk_scrollable_set_vscroll_policy(GTK_SCROLLABLE(viewport),
                                      shown ? GTK_SCROLL_MINIMUM : GTK_SCROLL_NATURAL);
    fold_keyboard(self, shown && !self->wide);
    debug_source_update(self);
}

void debug_panes_reveal(DerpgWindow *self, const char *page)
{
    g_simple_action_set_state(inspector_switch(self), g_variant_new_boolean(TRUE));
    if (page) {
        g_object_set(self->settings, "show-station", TRUE, NULL);
        gtk_stack_set_visible_child_name(self->station_pages, "run");
        gtk_stack_set_visible_child_name(self->debugging->pages, page);
    }
    place_inspector(self);
}

static char *moment_text(const Debugger *debugger)
{
    guint64 now = debugger_now(debugger);
    guint64 present = debugger_present(debugger);
    return now < present
               ? g_strdup_printf("%'" G_GUINT64_FORMAT " of %'" G_GUINT64_FORMAT, now, present)
               : g_strdup_printf("%'" G_GUINT64_FORMAT " instructions", now);
}

void debug_panes_update(DerpgWindow *self)
{
    Debugging *debugging = self->debugging;
    const Debugger *debugger = derpg_session_get_debugger(self->session);
    gboolean goes_on = debugger_state(debugger) == DEBUG_STOPPED;
    const char *icon = goes_on ? "derpg-continue-symbolic" : "media-playback-pause-symbolic";
    gtk_widget_set_visible(debugging->bar, debug_is_on_show(self));
    place_inspector(self);
    if (g_strcmp0(gtk_button_get_icon_name(debugging->pause_button), icon) != 0)
        gtk_button_set_icon_name(debugging->pause_button, icon);
    if (debugger_state(debugger) == DEBUG_SEEKING)
        return;
    g_autofree char *moment = moment_text(debugger);
    gtk_label_set_text(debugging->moment_label, moment);
    (derpg_session_is_in_past(self->session) ? gtk_widget_add_css_class
                                             : gtk_widget_remove_css_class)(debugging->bar, "past");
}

void debug_panes_build(DerpgWindow *self)
{
    Debugging *debugging = self->debugging;
    g_autoptr(GtkBuilder) builder =
        gtk_builder_new_from_resource("/org/derpg/Workbench/debugging.ui");
    GtkWidget *sidebar_split = GTK_WIDGET(self->sidebar_split);
    GtkWidget *pick_bar = derpg_pick_bar_new(debugging->debuggee);
    gboolean shown = FALSE;
    debugging->bar = GTK_WIDGET(gtk_builder_get_object(builder, "bar"));
    debugging->inspector = GTK_WIDGET(gtk_builder_get_object(builder, "inspector"));
    debugging->pages = GTK_STACK(gtk_builder_get_object(builder, "pages"));
    debugging->pause_button = GTK_BUTTON(gtk_builder_get_object(builder, "pause"));
    debugging->moment_label = GTK_LABEL(gtk_builder_get_object(builder, "moment"));

    adw_bin_set_child(ADW_BIN(gtk_builder_get_object(builder, "timeline")),
                      derpg_timeline_new(debugging->debuggee));
    adw_bin_set_child(ADW_BIN(gtk_builder_get_object(builder, "pick")), pick_bar);
    g_signal_connect_swapped(pick_bar, "line-chosen", G_CALLBACK(debug_source_show_line), self);
    deck_fill(debugging->pages, DECK_STATE, debugging->debuggee);
    deck_fill(self->panel_pages, DECK_FLOW, debugging->debuggee);
    gtk_box_insert_child_after(GTK_BOX(gtk_widget_get_parent(sidebar_split)), debugging->bar,
                               sidebar_split);
    gtk_box_append(GTK_BOX(gtk_widget_get_parent(GTK_WIDGET(self->station_pages))),
                   debugging->inspector);
    g_object_get(self->settings, inspector_setting(self), &shown, NULL);
    g_simple_action_set_state(inspector_switch(self), g_variant_new_boolean(shown));
}

static void switch_inspector(GSimpleAction *action, GVariant *state, gpointer window)
{
    DerpgWindow *self = window;
    g_simple_action_set_state(action, state);
    g_object_set(self->settings, inspector_setting(self), g_variant_get_boolean(state), NULL);
    if (g_variant_get_boolean(state))
        g_object_set(self->settings, "show-station", TRUE, NULL);
    place_inspector(self);
}

static void show_console(ACTION_PARAMETERS)
{
    DerpgWindow *self = window;
    window_show_panel(self, "console");
    gtk_widget_grab_focus(
        adw_bin_get_child(ADW_BIN(gtk_stack_get_visible_child(self->panel_pages))));
}

static void unfold_keyboard(DerpgWindow *self)
{
    fold_keyboard(self, FALSE);
}

void debug_panes_setup(DerpgWindow *self)
{
    static const GActionEntry actions[] = {
        {.name = "show-debugger", .state = "false", .change_state = switch_inspector},
        {.name = "show-console", .activate = show_console},
    };
    window_add_actions(self, actions, G_N_ELEMENTS(actions));
    g_signal_connect(self, "hide", G_CALLBACK(unfold_keyboard), NULL);
}
