/* Driving the job under its debugger, and keeping all that shows it up to date. window-debug.h
 * lists the other debugging files. */
#include "app/workbench/window-debug.h"

#include "app/workbench/chooser.h"

/* While a job runs, the panes are refreshed no more often than this. */
#define REFRESH_MILLISECONDS 80

#define ON_ERROR "%ON %ERRFLG"

static const char *const go_actions[] = {
    [GO_RESUME] = "continue",  [GO_STEP] = "step-in",   [GO_OVER] = "step-over",
    [GO_OUT] = "step-out",     [GO_BACK] = "step-back", [GO_INSTRUCTION] = "step-instruction",
    [GO_REVERSE] = "run-back",
};

static Debugger *debugger_of(DerpgWindow *self)
{
    return derpg_session_get_debugger(self->session);
}

gboolean debug_is_on_show(DerpgWindow *self)
{
    return self->debugging->debuggee &&
           g_strcmp0(gtk_stack_get_visible_child_name(self->station_pages), "run") == 0;
}

gboolean window_debug_is_in_use(DerpgWindow *self)
{
    return self->debugging->is_in_use;
}

/* Going on differently */

static void answered(DerpgWindow *self, const char *response)
{
    g_clear_weak_pointer(&self->debugging->question);
    derpg_session_answer(self->session, g_str_equal(response, "go-on"));
}

static void ask(DerpgWindow *self)
{
    guint64 records = debugger_records_at_stake(debugger_of(self));
    g_autofree char *heading = g_strdup_printf("Take Back %" G_GUINT64_FORMAT " Written Record%s?",
                                               records, records == 1 ? "" : "s");
    AdwMessageDialog *dialog =
        records ? window_question(self, heading,
                                  "You are in the job’s past. Going on differently from here "
                                  "forgets what came after, and undoes in the data sets what was "
                                  "written since.",
                                  "_Keep the Records", "_Go On Differently")
                : window_question(self, "Change the Value?", debugger_question(debugger_of(self)),
                                  "_Cancel", "C_hange");
    g_set_weak_pointer(&self->debugging->question, GTK_WINDOW(dialog));
    g_signal_connect_object(dialog, "response", G_CALLBACK(answered), self, G_CONNECT_SWAPPED);
    gtk_window_present(GTK_WINDOW(dialog));
}

/* Following the job */

char *window_debug_status(DerpgWindow *self)
{
    static const char *const causes[] = {
        [REASON_POINT] = "Breakpoint: ",
        [REASON_WRITE] = "A watched value changed: ",
        [REASON_OPERATOR_ERROR] = "Operator error: ",
        [REASON_TRAVEL] = NULL,
    };
    const Standstill *stop = debugger_standstill(debugger_of(self));
    const char *job = machine_module(derpg_session_get_machine(self->session))->name;
    const char *edits = debug_source_has_edits(self) ? " · Restart it to run your edits" : "";
    if (debugger_state(debugger_of(self)) == DEBUG_SEEKING)
        return g_strdup("Searching the past…");
    if (!derpg_session_is_paused(self->session))
        return g_strdup_printf("%s %s%s", job,
                               machine_is_calling(derpg_session_get_machine(self->session))
                                   ? "waits for its host"
                                   : "is running",
                               edits);
    guint line = window_job_line(self, stop->line);
    g_autofree char *place = stop->reason == REASON_START ? g_strdup("its start")
                             : line                       ? g_strdup_printf("line %u", line)
                                    : g_strdup_printf("address %04X", stop->address);
    return g_strdup_printf("%s%s is paused at %s%s",
                           causes[stop->reason] ? causes[stop->reason] : "", job, place, edits);
}

static guint error_stop(DerpgWindow *self)
{
    for (guint i = 0; i < debugger_stop_count(debugger_of(self)); i++) {
        const Stop *stop = debugger_stop(debugger_of(self), i);
        if (g_ascii_strcasecmp(stop->command, ON_ERROR) == 0)
            return stop->number;
    }
    return 0;
}

static GSimpleAction *error_switch(DerpgWindow *self)
{
    return G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self), "stop-on-error"));
}

/* The welcome page has no place to show a job that has ended. */
static void update_actions(DerpgWindow *self)
{
    gboolean shown = debug_is_on_show(self);
    gboolean has_job = self->session && gtk_widget_get_visible(self->work_start);
    DebugState state = has_job ? debugger_state(debugger_of(self)) : DEBUG_ASKING;
    gboolean paused = has_job && derpg_session_is_paused(self->session);
    gboolean at_rest = state == DEBUG_STOPPED || state == DEBUG_WAITING;
    gboolean has_past = at_rest && debugger_now(debugger_of(self)) > 0;
    for (Go how = 0; how < G_N_ELEMENTS(go_actions); how++)
        window_enable(self, go_actions[how],
                      how == GO_BACK || how == GO_REVERSE ? has_past : paused);
    window_enable(self, "pause", state != DEBUG_ASKING && (paused || state != DEBUG_STOPPED));
    window_enable(self, "go-to-present", at_rest && derpg_session_is_in_past(self->session));
    window_enable(self, "record-test", at_rest);
    window_enable(self, "show-console", has_job);
    window_enable(self, "show-debugger", shown);
    /* F10 steps while there is something to step, and otherwise opens the main menu. */
    gtk_window_set_handle_menubar_accel(GTK_WINDOW(self), !(shown && self->debugging->is_in_use));
}

static void came_to_rest(DerpgWindow *self)
{
    Debugging *debugging = self->debugging;
    if (!debugging->is_in_use)
        debug_panes_reveal(self, NULL);
    debugging->is_in_use = TRUE;
    gtk_stack_set_visible_child_name(self->station_pages, "run");
    debug_source_show_stop(self);
}

static gboolean update(gpointer window)
{
    DerpgWindow *self = window;
    Debugging *debugging = self->debugging;
    DebugState state = debugger_state(debugger_of(self));
    g_clear_handle_id(&debugging->pending, g_source_remove);
    derpg_debuggee_update(debugging->debuggee);
    if (state != DEBUG_SEEKING && state != DEBUG_ASKING) {
        guint64 now = debugger_now(debugger_of(self));
        gboolean is_new = !debugging->was_resting || now != debugging->moment;
        debugging->was_resting = derpg_session_is_paused(self->session);
        debugging->moment = now;
        if (debugging->was_resting && is_new)
            came_to_rest(self);
        debug_source_update(self);
    }
    g_simple_action_set_state(error_switch(self), g_variant_new_boolean(error_stop(self) != 0));
    update_actions(self);
    debug_panes_update(self);
    window_run_update(self);
    if (state == DEBUG_ASKING && !debugging->question)
        ask(self);
    return G_SOURCE_REMOVE;
}

static void advanced(DerpgWindow *self)
{
    if (!derpg_session_is_busy(self->session))
        update(self);
    else if (!self->debugging->pending)
        self->debugging->pending = g_timeout_add(REFRESH_MILLISECONDS, update, self);
}

static void commanded(DerpgWindow *self)
{
    derpg_session_wake(self->session);
}

static void picked(DerpgWindow *self)
{
    const Pick *pick = derpg_debuggee_get_pick(self->debugging->debuggee);
    if ((pick->length || pick->line) && !self->debugging->picks_from_caret &&
        gtk_widget_get_visible(self->debugging->inspector))
        self->debugging->is_in_use = TRUE;
    debug_source_follow_pick(self);
}

static void show_bytes(DerpgWindow *self)
{
    debug_panes_reveal(self, "memory");
}

static void column_changed(DerpgWindow *self)
{
    update_actions(self);
    debug_panes_update(self);
    debug_source_update(self);
    debug_source_follow_pick(self);
}

static void begin_debugging(DerpgWindow *self)
{
    DerpgDebuggee *debuggee = self->debugging->debuggee = derpg_debuggee_new(debugger_of(self));
    gtk_widget_insert_action_group(GTK_WIDGET(self), "pick", derpg_debuggee_get_actions(debuggee));
    debug_panes_build(self);
    g_signal_connect_swapped(debuggee, "commanded", G_CALLBACK(commanded), self);
    g_signal_connect_swapped(debuggee, "picked", G_CALLBACK(picked), self);
    g_signal_connect_swapped(debuggee, "refused", G_CALLBACK(window_toast), self);
    g_signal_connect_swapped(debuggee, "bytes-wanted", G_CALLBACK(show_bytes), self);
    g_signal_connect_swapped(self->station_pages, "notify::visible-child",
                             G_CALLBACK(column_changed), self);
    g_signal_connect_swapped(self->work_start, "notify::visible", G_CALLBACK(update_actions), self);
}

void window_debug_follow(DerpgWindow *self)
{
    Debugging *debugging = self->debugging;
    g_autoptr(GVariant) stops_on_error = g_action_get_state(G_ACTION(error_switch(self)));
    debugging->is_in_use = debugging->was_resting = FALSE;
    if (debugging->debuggee)
        derpg_debuggee_set_debugger(debugging->debuggee, debugger_of(self));
    else
        begin_debugging(self);
    g_signal_connect_swapped(self->session, "advanced", G_CALLBACK(advanced), self);
    g_signal_connect_swapped(self->session, "seeking", G_CALLBACK(advanced), self);
    g_signal_connect_swapped(self->session, "chained", G_CALLBACK(debug_source_begin_job), self);
    g_signal_connect_object(self->session, "said", G_CALLBACK(derpg_debuggee_hear),
                            debugging->debuggee, G_CONNECT_SWAPPED);
    debug_source_begin_run(self);
    if (g_variant_get_boolean(stops_on_error))
        debugger_execute(debugger_of(self), ON_ERROR);
    if (debugging->starts_paused)
        debugger_go(debugger_of(self), GO_STEP);
}

/* Actions */

void window_debug_go(DerpgWindow *self, Go how)
{
    self->debugging->was_resting = FALSE;
    derpg_session_go(self->session, how);
    if (debugger_state(debugger_of(self)) == DEBUG_WAITING)
        gtk_widget_grab_focus(GTK_WIDGET(self->station));
}

static void go(ACTION_PARAMETERS)
{
    for (Go how = 0; how < G_N_ELEMENTS(go_actions); how++)
        if (g_str_equal(go_actions[how], g_action_get_name(G_ACTION(action))))
            window_debug_go(window, how);
}

static void pause_or_continue(ACTION_PARAMETERS)
{
    DerpgWindow *self = window;
    if (derpg_session_is_paused(self->session))
        window_debug_go(self, GO_RESUME);
    else
        derpg_session_pause(self->session);
}

static void go_to_present(ACTION_PARAMETERS)
{
    DerpgWindow *self = window;
    derpg_debuggee_go_to(self->debugging->debuggee, debugger_present(debugger_of(self)));
}

void window_debug_start_paused(DerpgWindow *self, gboolean paused)
{
    self->debugging->starts_paused = paused;
}

static void switch_error_stop(GSimpleAction *action, GVariant *state, gpointer window)
{
    DerpgWindow *self = window;
    g_simple_action_set_state(action, state);
    if (!self->session)
        return;
    if (g_variant_get_boolean(state))
        derpg_debuggee_execute(self->debugging->debuggee, "%s", ON_ERROR);
    else
        derpg_debuggee_remove_stop(self->debugging->debuggee, error_stop(self));
}

static gboolean was_patched(DerpgWindow *self)
{
    const GArray *marks = debugger_marks(debugger_of(self));
    for (guint i = 0; i < marks->len; i++)
        if (g_array_index(marks, Mark, i).kind == MARK_PATCH)
            return TRUE;
    return FALSE;
}

void derpg_window_record_test(DerpgWindow *self, const char *folder)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *shown = path_for_display(folder);
    g_autofree char *news = g_strdup_printf(
        "The run is recorded in %s, for “derpg test” to replay%s", shown,
        was_patched(self) ? ". The values that you changed in the debugger are left out" : "");
    if (derpg_session_record(self->session, folder, &error))
        derpg_window_notify(self, news);
    else
        window_show_error(self, "Could Not Record the Test", error);
}

static void record_test(ACTION_PARAMETERS)
{
    DerpgWindow *self = window;
    const char *home = project_folder(derpg_session_get_project(self->session));
    g_autofree char *folder = g_build_filename(home, "test", NULL);
    for (guint n = 2; g_file_test(folder, G_FILE_TEST_EXISTS); n++) {
        g_free(folder);
        folder = g_strdup_printf("%s/test-%u", home, n);
    }
    chooser_show(GTK_WINDOW(self), "Record as Test: Name a New Folder",
                 GTK_FILE_CHOOSER_ACTION_SAVE, folder, (Chosen)derpg_window_record_test, self);
}

void window_debug_setup(DerpgWindow *self)
{
    static const GActionEntry actions[] = {
        {.name = "pause", .activate = pause_or_continue},
        {.name = "go-to-present", .activate = go_to_present},
        {.name = "stop-on-error", .state = "false", .change_state = switch_error_stop},
        {.name = "record-test", .activate = record_test},
    };
    self->debugging = g_new0(Debugging, 1);
    window_add_actions(self, actions, G_N_ELEMENTS(actions));
    for (Go how = 0; how < G_N_ELEMENTS(go_actions); how++)
        window_add_actions(self, &(GActionEntry){.name = go_actions[how], .activate = go}, 1);
    debug_panes_setup(self);
    debug_breakpoints_setup(self);
    update_actions(self);
}

void window_debug_dispose(DerpgWindow *self)
{
    Debugging *debugging = self->debugging;
    if (!debugging)
        return;
    if (debugging->debuggee) {
        g_signal_handlers_disconnect_by_data(debugging->debuggee, self);
        g_signal_handlers_disconnect_by_data(self->station_pages, self);
        g_signal_handlers_disconnect_by_data(self->work_start, self);
    }
    g_clear_handle_id(&debugging->pending, g_source_remove);
    g_clear_weak_pointer(&debugging->question);
    g_clear_weak_pointer(&debugging->page);
    g_clear_pointer(&debugging->lines, line_map_free);
    g_clear_object(&debugging->debuggee);
    g_clear_pointer(&self->debugging, g_free);
}
