/* %INSERT, %CONTROLn, %ON, %REMOVE and %SHOW: the monitors, and their subcommands. */
#include "emulator/debug/state.h"

#include <string.h>

#define MOST_PASSES 65535

static void monitor_clear(Monitor *monitor)
{
    g_free(monitor->stop.command);
    g_free(monitor->stop.condition);
    g_free(monitor->watch.seen);
    g_clear_pointer(&monitor->module, module_unref);
    subcommand_clear(&monitor->subcommand);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Monitor, monitor_clear)

void monitor_free(Monitor *monitor)
{
    monitor_clear(monitor);
    g_free(monitor);
}

Monitor *monitor_at(const Debugger *d, guint index)
{
    return d->monitors->pdata[index];
}

Monitor *find_monitor(const Debugger *d, guint number)
{
    for (guint i = 0; i < d->monitors->len; i++)
        if (monitor_at(d, i)->stop.number == number)
            return monitor_at(d, i);
    return NULL;
}

static Monitor *find_control(const Debugger *d, guint control)
{
    for (guint i = 0; i < d->monitors->len; i++)
        if (monitor_at(d, i)->control == control)
            return monitor_at(d, i);
    return NULL;
}

static Monitor *find_named(const Debugger *d, const char *name)
{
    for (guint i = d->monitors->len; i-- > 0;)
        if (strcmp(monitor_at(d, i)->subcommand.name, name) == 0)
            return monitor_at(d, i);
    return NULL;
}

void remove_monitor(Debugger *d, Monitor *monitor)
{
    g_ptr_array_remove(d->monitors, monitor);
    if (!d->search)
        arm_probe(d);
}

/* Subcommands */

Monitor *expect_subcommand_name(Reader *r, gsize from, gboolean *is_known)
{
    char name[LONGEST_NAME];
    gboolean is_named =
        r->at < r->end && is_name_character(r->text[r->at]) && read_identifier(r, name);
    Monitor *monitor =
        is_named ? find_named(r->debugger, name) : find_monitor(r->debugger, r->stop);
    *is_known = monitor || (r->checking && r->in_subcommand);
    if (!*is_known && is_named)
        reader_fail(r, from, "no subcommand is named %s", name);
    else if (!*is_known)
        reader_fail(r, from, "outside a subcommand, give its name, as in %%.NAME");
    return monitor;
}

static gboolean expect_head(Reader *r, Monitor *monitor)
{
    Subcommand *subcommand = &monitor->subcommand;
    gboolean holds = FALSE;
    if (read_identifier(r, subcommand->name) && !read_mark(r, ":") && !strchr("(>", reader_peek(r)))
        return reader_expected(r, "a colon after the subcommand's name; a command starts with %");
    if (!read_mark(r, "("))
        return TRUE;
    subcommand->condition = reader_skip(r);
    if (!expect_condition(r, &holds))
        return FALSE;
    monitor->stop.condition = reader_text_from(r, subcommand->condition);
    return expect_mark(r, ")") && (reader_peek(r) == '>' || expect_mark(r, ":"));
}

/* Nothing after a command that sets the job going is ever done, so a %STOP there does not count. */
static gboolean expect_commands(Reader *r, Subcommand *subcommand, gsize open)
{
    gboolean is_reached = TRUE;
    subcommand->commands = reader_skip(r);
    while (reader_peek(r) != '>') {
        const DebugCommand *command = NULL;
        if (!reader_peek(r))
            return reader_fail(r, open, "the > that closes this subcommand is missing");
        if (!do_command(r, &command))
            return FALSE;
        subcommand->stops |= is_reached && command && command->handler == aid_stop;
        is_reached &= !command || !(command->flags & GOES);
    }
    subcommand->end = r->at++;
    return TRUE;
}

/* With none, it is <%STOP>. */
static gboolean expect_subcommand(Reader *r, Monitor *monitor)
{
    Subcommand *subcommand = &monitor->subcommand;
    gsize open = reader_skip(r);
    if (!read_mark(r, "<")) {
        *subcommand =
            (Subcommand){g_ref_string_new("%STOP"), .end = strlen("%STOP"), .stops = TRUE};
        subcommand->scope = r->scope;
        return TRUE;
    }
    if (r->level == DEEPEST_SUBCOMMAND)
        return reader_fail(r, open, "subcommands nest at most %d deep", DEEPEST_SUBCOMMAND);
    Reader outer = *r;
    r->checking = r->in_subcommand = TRUE;
    r->in_control = monitor->control != 0;
    r->level++;
    if (!expect_head(r, monitor) || !expect_commands(r, subcommand, open))
        return FALSE;
    outer.at = r->at;
    *r = outer;
    subcommand->text = g_ref_string_new(r->text);
    subcommand->scope = r->scope;
    return TRUE;
}

static gboolean expect_only(Reader *r, Monitor *monitor)
{
    if (!read_token(r, "ONLY"))
        return TRUE;
    if (!expect_number(r, "a count of passes", 1, MOST_PASSES, &monitor->passes_left))
        return FALSE;
    monitor->only = read_token(r, "S") ? 'S' : read_token(r, "C") ? 'C' : 'K';
    return monitor->only != 'K' || read_token(r, "K") || reader_at_command_end(r) ||
           reader_expected(r, "K to keep it and stop, S to remove it and stop, or C to remove it "
                              "and continue");
}

/* Takes what the monitor holds. */
static gboolean declare(Reader *r, Monitor *monitor)
{
    Debugger *d = r->debugger;
    if (!expect_command_end(r))
        return FALSE;
    if (r->checking)
        return TRUE;
    if (monitor->control && find_control(d, monitor->control))
        remove_monitor(d, find_control(d, monitor->control));
    if (d->monitors->len >= MOST_STOPS)
        return reader_fail(r, r->command_start, "there can be at most %d stops", MOST_STOPS);
    if (monitor->stop.kind == STOP_POINT || monitor->stop.kind == STOP_WRITE ||
        monitor->selection.last_line)
        monitor->module = module_ref(machine_module(d->machine));
    monitor->stop.number = ++d->stops_made;
    monitor->stop.command = reader_text_from(r, r->command_start);
    g_ptr_array_add(d->monitors, g_memdup2(monitor, sizeof *monitor));
    *monitor = (Monitor){0};
    if (!d->search)
        arm_probe(d);
    return TRUE;
}

/* %INSERT */

static gboolean expect_point(Reader *r, Monitor *monitor)
{
    Value point;
    if (!expect_code_address(r, &point))
        return FALSE;
    if (!point.view->machine)
        return reader_fail(r, point.from, "this is in a dump, which does not run");
    if (!r->checking && point.address % INSTRUCTION_SIZE)
        return reader_fail(r, point.from, "an instruction's address is a multiple of %d",
                           INSTRUCTION_SIZE);
    monitor->stop = (Stop){.kind = STOP_POINT,
                           .line = module_line_at(point.view->module, point.address),
                           .address = point.address,
                           .length = INSTRUCTION_SIZE};
    monitor->on_entry = point.label && point.label->kind == SYMBOL_SUBROUTINE;
    return TRUE;
}

gboolean aid_insert(Reader *r)
{
    g_auto(Monitor) monitor = {0};
    return expect_point(r, &monitor) && expect_subcommand(r, &monitor) &&
           expect_only(r, &monitor) && declare(r, &monitor);
}

/* %CONTROLn */

static gboolean expect_line(Reader *r, guint *line)
{
    if (!read_mark(r, "S'"))
        return reader_expected(r, "lines, as in (S'10':S'30')");
    return expect_number(r, "a line", 1, G_MAXINT, line) && expect_mark(r, "'");
}

/* A subroutine stands for its lines. */
static gboolean expect_subroutine(Reader *r, const View *view, Selection *selection)
{
    Value value;
    if (!expect_value(r, &value))
        return FALSE;
    if (!value.label || value.label->kind != SYMBOL_SUBROUTINE)
        return reader_fail(r, value.from, "expected a subroutine, or lines as in (S'10':S'30')");
    const ModuleArea *area = module_area_at(view->module, value.address);
    selection->first_line = value.label->line;
    selection->last_line = module_line_at(view->module, area->address + area->length - 1);
    return TRUE;
}

static gboolean expect_lines(Reader *r, Selection *selection)
{
    gsize from = reader_skip(r);
    gboolean is_open = FALSE;
    const View *view = expect_qualified_view(r, &is_open);
    selection->last_line = 0;
    if (!view || !view->machine)
        return view && reader_fail(r, from, "this is in a dump, which does not run");
    if (!is_open)
        return TRUE;
    if (!read_mark(r, "(")) {
        r->at = from;
        return expect_subroutine(r, view, selection);
    }
    if (!expect_line(r, &selection->first_line))
        return FALSE;
    selection->last_line = selection->first_line;
    if ((read_mark(r, ":") && !expect_line(r, &selection->last_line)) || !expect_mark(r, ")"))
        return FALSE;
    return selection->first_line <= selection->last_line ||
           reader_fail(r, from, "the first line must not come after the last");
}

gboolean expect_selection(Reader *r, Selection *selection)
{
    guint criteria = 0;
    for (gboolean more = reader_peek(r) == '%'; more; more = read_mark(r, ",")) {
        guint bit = 0;
        while (bit < CRITERION_COUNT && !read_token(r, criterion_name(bit)))
            bit++;
        if (bit == CRITERION_COUNT)
            return reader_expected(r, "%STMT, %CALL, %COND, %GOTO, %PROC, %IO or %INSTR");
        criteria |= 1U << bit;
    }
    selection->criteria = criteria ? criteria : selection->criteria;
    return !read_token(r, "IN") || expect_lines(r, selection);
}

/* The digit at the end of %C3 or %CONTROL3, which has just been read; else 0. */
static guint control_number(const Reader *r)
{
    return MAX(g_ascii_digit_value(r->text[r->at - 1]), 0);
}

/* What a new %CONTROLn does not say stays as it was. */
gboolean aid_control(Reader *r)
{
    g_auto(Monitor) monitor = {.stop.kind = STOP_CONTROL, .control = MAX(control_number(r), 1)};
    const Monitor *old = find_control(r->debugger, monitor.control);
    monitor.selection = old ? old->selection : (Selection){.criteria = CRITERION_STMT};
    if (!expect_selection(r, &monitor.selection))
        return FALSE;
    if (reader_peek(r) == '<')
        return expect_subcommand(r, &monitor) && declare(r, &monitor);
    if (!old)
        return reader_expected(r, "a subcommand, such as <%STOP>");
    monitor.subcommand = old->subcommand;
    monitor.stop.condition = g_strdup(old->stop.condition);
    g_ref_string_acquire(monitor.subcommand.text);
    return declare(r, &monitor);
}

/* %ON */

static const char *const event_names[EVENT_COUNT] = {"%WRITE",   "%ERRFLG", "%INSTCHK",
                                                     "%ARTHCHK", "%ABNORM", "%TERM"};

static gboolean read_event(Reader *r, Event *event)
{
    for (*event = 0; *event < EVENT_COUNT; (*event)++)
        if (read_token(r, event_names[*event]))
            return TRUE;
    *event = EVENT_TERM;
    return read_token(r, "%ANY");
}

static gboolean expect_watched(Reader *r, Monitor *monitor)
{
    Value value;
    if (!expect_job_memory(r, &value))
        return FALSE;
    monitor->stop.address = value.address;
    monitor->stop.length = value.length;
    if (!r->checking)
        watch_init(&monitor->watch, &value);
    return TRUE;
}

static gboolean expect_way_of_ending(Reader *r, Monitor *monitor)
{
    monitor->if_normal = read_token(r, "N") || read_token(r, "NORMAL");
    monitor->if_abnormal = !monitor->if_normal;
    return monitor->if_normal || read_token(r, "A") || read_token(r, "ABNORMAL") ||
           reader_expected(r, "NORMAL or ABNORMAL");
}

/* What may follow an event's name in parentheses. */
static gboolean expect_particulars(Reader *r, Monitor *monitor)
{
    Event event = monitor->event;
    monitor->stop.kind = event == EVENT_WRITE ? STOP_WRITE : STOP_EVENT;
    monitor->if_normal = monitor->if_abnormal = TRUE;
    if ((event != EVENT_WRITE && event != EVENT_ERRFLG && event != EVENT_TERM) ||
        !read_mark(r, "("))
        return TRUE;
    return (event == EVENT_WRITE    ? expect_watched(r, monitor)
            : event == EVENT_ERRFLG ? expect_number(r, "an error's code", 1, 9999, &monitor->code)
                                    : expect_way_of_ending(r, monitor)) &&
           expect_mark(r, ")");
}

gboolean aid_on(Reader *r)
{
    g_auto(Monitor) monitor = {0};
    if (!read_event(r, &monitor.event))
        return reader_expected(r, "%ABNORM, %ARTHCHK, %INSTCHK, %TERM, %ERRFLG or %WRITE");
    if (monitor.event == EVENT_WRITE && reader_peek(r) != '(')
        return reader_expected(r, "what to watch, as in %WRITE(TOTAL)");
    return expect_particulars(r, &monitor) && expect_subcommand(r, &monitor) &&
           expect_only(r, &monitor) && declare(r, &monitor);
}

/* %REMOVE. A pattern is a monitor whose zeros stand for anything. */

static gboolean fits(const Monitor *monitor, const Monitor *pattern)
{
    if (pattern->stop.number)
        return monitor->stop.number == pattern->stop.number;
    if (pattern->event == EVENT_COUNT)
        return monitor->stop.kind == STOP_EVENT || monitor->stop.kind == STOP_WRITE;
    if (monitor->stop.kind != pattern->stop.kind)
        return FALSE;
    switch (pattern->stop.kind) {
    case STOP_POINT:
        return !pattern->stop.length || monitor->stop.address == pattern->stop.address;
    case STOP_CONTROL:
        return !pattern->control || monitor->control == pattern->control;
    case STOP_WRITE:
        return !pattern->stop.length || same_bytes(&monitor->watch.value, &pattern->watch.value);
    default:
        return monitor->event == pattern->event &&
               (!pattern->code || monitor->code == pattern->code) &&
               monitor->if_normal <= pattern->if_normal &&
               monitor->if_abnormal <= pattern->if_abnormal;
    }
}

gboolean remove_alike(Debugger *d, const Monitor *pattern)
{
    guint before = d->monitors->len;
    for (guint i = before; i-- > 0;)
        if (fits(monitor_at(d, i), pattern))
            g_ptr_array_remove_index(d->monitors, i);
    arm_probe(d);
    return d->monitors->len < before;
}

/* `is_group` says whether it may well fit nothing. */
static gboolean expect_pattern(Reader *r, Monitor *pattern, gboolean *is_group)
{
    char keyword[LONGEST_NAME];
    gsize from = reader_skip(r);
    gboolean is_known = FALSE;
    if (read_mark(r, "%.")) {
        const Monitor *named = expect_subcommand_name(r, from, &is_known);
        pattern->stop.number = named ? named->stop.number : 0;
        return is_known;
    }
    if (read_event(r, &pattern->event))
        return expect_particulars(r, pattern);
    pattern->event = 0;
    const DebugCommand *command = read_keyword(r, keyword) ? debug_command_named(keyword) : NULL;
    *is_group = command && (command->flags & DECLARES);
    if (!*is_group) {
        r->at = from;
        return reader_at_command_end(r)
                   ? reader_expected(r, "a test point, an event, %.NAME, %INSERT, %ON or %CONTROLn")
                   : expect_point(r, pattern);
    }
    pattern->stop.kind = command->handler == aid_control ? STOP_CONTROL : STOP_POINT;
    pattern->event = command->handler == aid_on ? EVENT_COUNT : 0;
    pattern->control = control_number(r);
    return TRUE;
}

gboolean aid_remove(Reader *r)
{
    g_auto(Monitor) pattern = {0};
    gsize from = reader_skip(r);
    gboolean is_group = FALSE;
    if (!expect_pattern(r, &pattern, &is_group) || !expect_command_end(r))
        return FALSE;
    return r->checking || remove_alike(r->debugger, &pattern) || is_group || r->stop ||
           reader_fail(r, from, "there is no such stop; %%SHOW lists them");
}

gboolean aid_show(Reader *r)
{
    Debugger *d = r->debugger;
    if (!expect_command_end(r))
        return FALSE;
    for (guint i = 0; !r->checking && i < d->monitors->len; i++)
        say(d, SAID_RESULT, "%s  \"counter: %" G_GINT64_FORMAT "\"", monitor_at(d, i)->stop.command,
            monitor_at(d, i)->counter);
    if (!r->checking && d->monitors->len == 0)
        say(d, SAID_RESULT, "THERE ARE NO STOPS");
    return TRUE;
}
