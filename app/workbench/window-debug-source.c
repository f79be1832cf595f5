/* The job in its source and on its CRT: the current line, run counts, values on hover, and the
 * selection. The source may be edited meanwhile, so every line goes through a LineMap. */
#include "app/workbench/window-debug.h"

#define CURRENT_LINE "derpg-current-line"
#define LONGEST_HOVER 200 /* characters */

static DerpgEditor *job_editor(DerpgWindow *self)
{
    DerpgSourcePage *page = self->debugging ? self->debugging->page : NULL;
    return page && gtk_widget_get_root(GTK_WIDGET(page)) ? derpg_source_page_get_editor(page)
                                                         : NULL;
}

static const Module *job_module(DerpgWindow *self)
{
    return machine_module(derpg_session_get_machine(self->session));
}

/* Only while there is a job_editor(). */
static const LineMap *job_lines(DerpgWindow *self)
{
    Debugging *debugging = self->debugging;
    DerpgDocument *document = derpg_page_get_document(DERPG_PAGE(debugging->page));
    if (!debugging->lines)
        debugging->lines = line_map_new(job_module(self)->source,
                                        derpg_document_get_compilation(document)->source);
    return debugging->lines;
}

Target debug_source_target(DerpgWindow *self, DerpgEditor *editor)
{
    return editor == job_editor(self)
               ? (Target){derpg_session_get_debugger(self->session), job_lines(self)}
               : (Target){0};
}

guint window_job_line(DerpgWindow *self, guint line)
{
    return job_editor(self) ? line_map_forward(job_lines(self), line) : line;
}

gboolean debug_source_has_edits(DerpgWindow *self)
{
    return job_editor(self) && line_map_has_edits(job_lines(self));
}

/* What is shown */

static void mark_current_line(DerpgEditor *editor, guint line)
{
    DerpgBuffer *buffer = derpg_editor_get_buffer(editor);
    g_autoptr(GArray) marked = derpg_editor_get_marks(editor, GUTTER_CURRENT_LINE);
    GtkTextIter start;
    GtkTextIter end;
    if (line == (marked->len ? g_array_index(marked, guint, 0) : 0))
        return;
    derpg_editor_set_marks(editor, GUTTER_CURRENT_LINE, &line, line ? 1 : 0);
    gtk_text_buffer_get_bounds(GTK_TEXT_BUFFER(buffer), &start, &end);
    gtk_source_buffer_remove_source_marks(GTK_SOURCE_BUFFER(buffer), &start, &end, CURRENT_LINE);
    if (!line)
        return;
    start = derpg_buffer_iter_at(buffer, line, 1);
    gtk_source_buffer_create_source_mark(GTK_SOURCE_BUFFER(buffer), NULL, CURRENT_LINE, &start);
}

static void show_counts(DerpgWindow *self, DerpgEditor *editor)
{
    const Debugger *debugger = derpg_session_get_debugger(self->session);
    const LineMap *lines = job_lines(self);
    guint length = gtk_widget_get_visible(self->debugging->inspector) ? line_map_length(lines) : 0;
    g_autofree guint64 *counts = g_new(guint64, length + 1);
    for (guint i = 0; i < length; i++)
        counts[i] = debugger_line_count(debugger, line_map_backward(lines, i + 1));
    derpg_editor_set_run_counts(editor, counts, length);
}

static void light_crt(DerpgWindow *self)
{
    DerpgDebuggee *debuggee = self->debugging->debuggee;
    DerpgCrt *crt = derpg_station_get_crt(self->station);
    const Pick *pick = derpg_debuggee_get_pick(debuggee);
    g_autoptr(GArray) runs = g_array_new(FALSE, FALSE, sizeof(CellRun));
    Screen screen = {0};
    if ((pick->length || pick->line) && gtk_widget_get_visible(self->debugging->inspector))
        machine_screen(derpg_session_get_machine(self->session), &screen);
    const ScreenCell *cells = &screen.cells[0][0];
    for (guint at = 0, end = 0; at < screen.rows * SCREEN_COLUMNS; at = end) {
        while (end < screen.rows * SCREEN_COLUMNS && cells[end].origin == cells[at].origin)
            end++;
        CellRun run = {at / SCREEN_COLUMNS + 1, at % SCREEN_COLUMNS + 1, end - at};
        if (cells[at].origin &&
            pick_lights_screen_field(pick, derpg_debuggee_get_module(debuggee), cells[at].origin))
            g_array_append_val(runs, run);
    }
    derpg_crt_set_highlights(crt, (CellRun *)runs->data, runs->len);
}

void debug_source_update(DerpgWindow *self)
{
    DerpgEditor *editor = job_editor(self);
    const Debugger *debugger = derpg_session_get_debugger(self->session);
    gboolean stands = debug_is_on_show(self) && debugger_state(debugger) == DEBUG_STOPPED;
    if (debugger_state(debugger) == DEBUG_SEEKING)
        return;
    light_crt(self);
    if (!editor)
        return;
    breakpoints_follow(editor, debug_source_target(self, editor));
    mark_current_line(editor,
                      stands ? window_job_line(self, debugger_standstill(debugger)->line) : 0);
    show_counts(self, editor);
}

static void go_to(DerpgWindow *self, SourceSpan span)
{
    self->debugging->moves_caret = TRUE;
    derpg_editor_go_to(job_editor(self), span);
    self->debugging->moves_caret = FALSE;
}

static void show_line(DerpgWindow *self, guint line, gboolean in_front)
{
    g_autofree char *path = window_job_source_path(self);
    if (line && in_front && !job_editor(self) && g_file_test(path, G_FILE_TEST_IS_REGULAR))
        derpg_window_open(self, path);
    if (!job_editor(self) || !window_job_line(self, line))
        return;
    if (in_front)
        window_bring_forward(self, self->debugging->page);
    go_to(self, (SourceSpan){window_job_line(self, line), 6, 0});
}

void debug_source_show_line(DerpgWindow *self, guint line)
{
    show_line(self, line, TRUE);
}

/* A table or a dump that is being watched stays in front while the user moves about in time. */
void debug_source_show_stop(DerpgWindow *self)
{
    const Standstill *stop = debugger_standstill(derpg_session_get_debugger(self->session));
    show_line(self, stop->line,
              stop->stop || (self->source && gtk_widget_get_mapped(GTK_WIDGET(self->source))));
}

/* The selection */

void debug_source_follow_pick(DerpgWindow *self)
{
    DerpgDebuggee *debuggee = self->debugging->debuggee;
    const Pick *pick = derpg_debuggee_get_pick(debuggee);
    DerpgEditor *editor = job_editor(self);
    light_crt(self);
    if (!editor)
        return;
    if (!debug_is_on_show(self) || self->debugging->picks_from_caret ||
        (!pick->length && !pick->line)) {
        derpg_buffer_set_highlights(derpg_editor_get_buffer(editor), NULL, 0);
        return;
    }
    g_autoptr(GArray) spans =
        pick_spans(pick, derpg_debuggee_get_module(debuggee), derpg_debuggee_get_program(debuggee));
    SourceSpan *span = (SourceSpan *)spans->data;
    for (guint i = 0; i < spans->len; i++)
        span[i].line = window_job_line(self, span[i].line);
    if (spans->len && span->line)
        go_to(self, *span);
    derpg_buffer_set_highlights(derpg_editor_get_buffer(editor), span, spans->len);
}

/* The editor itself lights the other uses of the name at its caret. */
static void caret_moved(DerpgWindow *self, DerpgBuffer *buffer)
{
    DerpgEditor *editor = job_editor(self);
    guint line = 0;
    guint column = 0;
    if (!editor || derpg_editor_get_buffer(editor) != buffer || self->debugging->moves_caret ||
        !debug_is_on_show(self) || !gtk_widget_is_focus(GTK_WIDGET(derpg_editor_get_view(editor))))
        return;
    DerpgDebuggee *debuggee = self->debugging->debuggee;
    derpg_buffer_get_cursor(buffer, &line, &column);
    self->debugging->picks_from_caret = TRUE;
    derpg_debuggee_pick(debuggee, pick_source(derpg_debuggee_get_module(debuggee),
                                              derpg_debuggee_get_program(debuggee),
                                              line_map_backward(job_lines(self), line), column));
    self->debugging->picks_from_caret = FALSE;
}

void window_debug_pick_cell(DerpgWindow *self, guint origin)
{
    DerpgDebuggee *debuggee = self->debugging->debuggee;
    derpg_debuggee_pick(debuggee,
                        origin ? pick_screen_field(derpg_debuggee_get_module(debuggee), origin)
                               : (Pick){0});
}

static char *query_value(DerpgEditor *editor, const char *name, DerpgWindow *self)
{
    if (editor != job_editor(self) || !debug_is_on_show(self))
        return NULL;
    Debugger *debugger = derpg_session_get_debugger(self->session);
    const ModuleSymbol *symbol = module_find_symbol(job_module(self), name);
    gboolean is_indicator = g_ascii_isdigit(*name);
    if (debugger_state(debugger) == DEBUG_SEEKING ||
        !(is_indicator ||
          (symbol && (symbol->kind == SYMBOL_FIELD || symbol->kind == SYMBOL_TABLE))))
        return NULL;
    g_autofree char *reference = g_strconcat(is_indicator ? "%I" : "", name, NULL);
    g_autofree char *value = debugger_value(debugger, reference, NULL);
    if (!value)
        return NULL;
    g_autofree char *start =
        g_utf8_substring(value, 0, MIN(g_utf8_strlen(value, -1), LONGEST_HOVER));
    return g_strdup_printf("%s = %s%s", reference + is_indicator, start,
                           strlen(start) < strlen(value) ? "…" : "");
}

/* Which page is the job's */

static void follow_page(DerpgWindow *self, DerpgSourcePage *page)
{
    DerpgEditor *before = job_editor(self);
    g_autoptr(GError) error = NULL;
    if (before) {
        mark_current_line(before, 0);
        derpg_editor_set_run_counts(before, NULL, 0);
        derpg_buffer_set_highlights(derpg_editor_get_buffer(before), NULL, 0);
    }
    g_set_weak_pointer(&self->debugging->page, page);
    g_clear_pointer(&self->debugging->lines, line_map_free);
    if (page &&
        !breakpoints_arm(job_editor(self), debug_source_target(self, job_editor(self)), &error))
        derpg_window_notify(self, error->message);
}

void debug_source_begin_job(DerpgWindow *self)
{
    g_autofree char *path = window_job_source_path(self);
    follow_page(self, window_find_source(self, path));
}

void debug_source_begin_run(DerpgWindow *self)
{
    g_autoptr(GPtrArray) pages = window_pages(self, DERPG_TYPE_SOURCE_PAGE, NULL);
    for (guint i = 0; i < pages->len; i++)
        breakpoints_disarm(derpg_source_page_get_editor(pages->pdata[i]));
    debug_source_begin_job(self);
}

static void compiled(DerpgWindow *self, DerpgBuffer *buffer)
{
    if (!job_editor(self) || derpg_editor_get_buffer(job_editor(self)) != buffer ||
        !derpg_buffer_get_compilation(buffer))
        return;
    g_clear_pointer(&self->debugging->lines, line_map_free);
    if (!debug_is_on_show(self))
        return;
    debug_source_update(self);
    window_run_update(self);
}

void window_debug_add_source(DerpgWindow *self, DerpgSourcePage *page)
{
    DerpgEditor *editor = derpg_source_page_get_editor(page);
    DerpgBuffer *buffer = derpg_editor_get_buffer(editor);
    g_autoptr(GtkSourceMarkAttributes) current = gtk_source_mark_attributes_new();
    gtk_source_mark_attributes_set_background(current, &(GdkRGBA){0.18F, 0.76F, 0.49F, 0.26F});
    gtk_source_view_set_mark_attributes(derpg_editor_get_view(editor), CURRENT_LINE, current, 0);
    debug_breakpoints_attach(editor);
    g_signal_connect_object(editor, "query-value", G_CALLBACK(query_value), self, 0);
    g_signal_connect_object(buffer, "caret-moved", G_CALLBACK(caret_moved), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(buffer, "compiled", G_CALLBACK(compiled), self, G_CONNECT_SWAPPED);
    if (self->session && !job_editor(self)) {
        debug_source_begin_job(self);
        debug_source_update(self);
    }
}
