/* The commands that set the job going, or stop it. Each cuts off the commands that follow it. */
#include "emulator/debug/state.h"

static gboolean check_can_go(Reader *r)
{
    const Ending *ending = r->checking ? NULL : machine_ending(r->debugger->machine);
    if (!expect_command_end(r))
        return FALSE;
    return r->stop || !ending || !ending->code ||
           reader_fail(r, r->command_start,
                       "the job has ended abnormally; %%BACK goes to before the fault");
}

static void go_on(Reader *r)
{
    Debugger *d = r->debugger;
    r->is_cut_off = TRUE;
    d->motion.is_running = TRUE;
    arm_probe(d);
}

/* Takes the place of any trace or step that was under way. */
static void go_afresh(Reader *r, Motion motion)
{
    Debugger *d = r->debugger;
    if (d->must_stop && d->verdict.reason == REASON_STEP)
        d->must_stop = FALSE;
    motion.owes_points = d->motion.owes_points;
    motion.pause_by = d->motion.pause_by;
    d->motion = motion;
    go_on(r);
}

gboolean aid_resume(Reader *r)
{
    if (!check_can_go(r))
        return FALSE;
    if (!r->checking)
        go_afresh(r, (Motion){0});
    return TRUE;
}

gboolean aid_continue(Reader *r)
{
    if (!check_can_go(r))
        return FALSE;
    if (!r->checking)
        go_on(r);
    return TRUE;
}

static void say_dump_place(Debugger *d, const View *view)
{
    g_autofree char *where = place_text(view, view_next_place(view));
    if (view->dump->code)
        say(d, SAID_STOP, "STOPPED AT %s, EVENT: ABNORMAL END %04u, %s", where, view->dump->code,
            view->dump->message ? view->dump->message : "");
    else
        say(d, SAID_STOP, "STOPPED AT %s", where);
}

gboolean aid_stop(Reader *r)
{
    Debugger *d = r->debugger;
    Qualification base = {.base = d->machine ? BASE_JOB : r->scope.base};
    const View *view = expect_command_end(r) ? expect_view(r, &base, r->command_start) : NULL;
    if (!view || r->checking)
        return view != NULL;
    r->is_cut_off = TRUE;
    if (r->stop)
        demand_stop(d, &((Task *)g_queue_peek_head(&d->subcommands))->cause);
    else if (view->dump)
        say_dump_place(d, view);
    else if (d->motion.is_running)
        pause_job(d);
    else
        say(d, SAID_STOP, "%s", d->standstill.text);
    return TRUE;
}

gboolean read_repeat_count(Reader *r, guint *count)
{
    return !g_ascii_isdigit(reader_peek(r)) || expect_number(r, "a count", 1, G_MAXINT, count);
}

/* The operands of the last %TRACE hold, but its lines only while the job is within them. */
gboolean aid_trace(Reader *r)
{
    Debugger *d = r->debugger;
    guint count = d->trace_count;
    Selection selection = d->traced;
    guint line = view_next_place(&d->job).line;
    if (line < selection.first_line || line > selection.last_line)
        selection.last_line = 0;
    if (!read_repeat_count(r, &count) || !expect_selection(r, &selection) || !check_can_go(r))
        return FALSE;
    if (r->checking)
        return TRUE;
    d->trace_count = count;
    d->traced = selection;
    go_afresh(
        r, (Motion){.counted = selection, .left = count, .is_traced = TRUE, .deepest = G_MAXUINT});
    return TRUE;
}

gboolean aid_step(Reader *r)
{
    Debugger *d = r->debugger;
    Motion motion = {.counted = {.criteria = CRITERION_STMT}, .left = 1, .deepest = G_MAXUINT};
    guint depth = machine_call_depth(d->machine);
    if (!read_repeat_count(r, &motion.left))
        return FALSE;
    if (read_token(r, "%INSTR")) {
        motion.counted.criteria = CRITERION_INSTR;
        motion.left += d->motion.owes_points;
    } else if (read_token(r, "OVER")) {
        motion.deepest = depth ? depth : G_MAXUINT;
    } else if (read_token(r, "OUT") && depth) {
        motion.deepest = depth - 1;
        motion.return_address = machine_return_address(d->machine);
    }
    if (!check_can_go(r))
        return FALSE;
    if (!r->checking)
        go_afresh(r, motion);
    return TRUE;
}
