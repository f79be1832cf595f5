/* Going back. A search replays the past one stretch at a time, from snapshot to snapshot and the
 * latest first, and keeps the last thing that it meets in the first stretch that has any. */
#include "emulator/debug/state.h"

typedef enum {
    SEEK_MOMENT,
    SEEK_STATEMENT,
    SEEK_STOP,
    SEEK_CHANGE,
} Goal;

struct Search {
    Goal goal;
    Checkpoint *origin;
    guint64 origin_moment;
    gboolean origin_owes_points;
    guint64 start, end; /* of the stretch; `end` is the moment to go to */
    guint64 statements; /* that are still to be passed */
    gboolean is_said;
    gboolean has_found;
    guint64 found_moment;
    Standstill found;
    Watch watch;
    char *answer;
};

static guint64 now(const Debugger *d)
{
    return machine_time(d->machine);
}

static Search *begin_search(Debugger *d, Goal goal)
{
    d->search = g_new(Search, 1);
    *d->search = (Search){.goal = goal,
                          .origin = history_remember(d->history),
                          .origin_moment = now(d),
                          .origin_owes_points = d->motion.owes_points,
                          .start = now(d),
                          .end = now(d),
                          .is_said = TRUE,
                          .found = {.reason = REASON_TRAVEL}};
    disarm_probe(d);
    return d->search;
}

static void end_search(Debugger *d)
{
    checkpoint_free(d->search->origin);
    g_free(d->search->watch.seen);
    g_free(d->search->answer);
    g_clear_pointer(&d->search, g_free);
    refresh_watches(d);
    arm_probe(d);
}

void abandon_search(Debugger *d)
{
    history_return(d->history, d->search->origin);
    d->motion.owes_points = d->search->origin_owes_points;
    end_search(d);
}

static void arrive(Debugger *d)
{
    Standstill found = d->search->found;
    gboolean is_said = d->search->is_said;
    d->motion.owes_points = found.reason == REASON_WRITE || found.reason == REASON_OPERATOR_ERROR;
    end_search(d);
    history_catch_up(d->history);
    come_to_rest(d, &found, is_said);
}

/* Stops the job without a word, as it is about to be elsewhere. */
static void leave_the_motion(Debugger *d)
{
    if (d->motion.is_running)
        come_to_rest(d, &(Standstill){.reason = REASON_PAUSE}, FALSE);
    d->motion = (Motion){.owes_points = d->motion.owes_points};
}

/* To a moment */

static void aim_at(Debugger *d, guint64 moment)
{
    d->search->goal = SEEK_MOMENT;
    d->search->end = moment;
    disarm_probe(d);
    history_approach(d->history, moment);
}

void seek_moment(Debugger *d, guint64 moment)
{
    leave_the_motion(d);
    begin_search(d, SEEK_MOMENT)->is_said = FALSE;
    aim_at(d, MIN(moment, history_present(d->history)));
}

static void step_to_moment(Debugger *d)
{
    if (now(d) >= d->search->end || history_run(d->history, d->search->end) != MACHINE_RUNNING)
        arrive(d);
}

/* To a statement. Each snapshot knows how many had started, so only one stretch is replayed. */

gboolean aid_back(Reader *r)
{
    Debugger *d = r->debugger;
    guint count = 1;
    if (!read_repeat_count(r, &count) || !expect_command_end(r))
        return FALSE;
    guint64 started = history_statements(d->history);
    leave_the_motion(d);
    Search *search = begin_search(d, SEEK_STATEMENT);
    if (started < count) {
        aim_at(d, 0);
        return TRUE;
    }
    history_rewind_to_statement(d->history, started - count);
    search->statements = started - count - history_statements(d->history);
    arm_selection(d, &(Selection){.criteria = CRITERION_STMT});
    return TRUE;
}

static void step_to_statement(Debugger *d)
{
    history_catch_up(d->history);
    gboolean at_one = statement_at(d->statements, machine_instruction_address(d->machine)) != NULL;
    if (at_one && d->search->statements-- == 0)
        arrive(d);
    else
        step_to_moment(d);
}

/* Stretches */

/* Goes to the start of the stretch before. FALSE if there is none. */
static gboolean take_earlier_stretch(Debugger *d)
{
    Search *search = d->search;
    if (search->start == 0)
        return FALSE;
    search->end = search->start;
    history_rewind(d->history, search->end - 1);
    search->start = now(d);
    return TRUE;
}

/* To the stop before. No subcommand is run: one counts if it would have stopped the job. */

gboolean aid_reverse(Reader *r)
{
    if (!expect_command_end(r))
        return FALSE;
    leave_the_motion(r->debugger);
    begin_search(r->debugger, SEEK_STOP);
    arm_probe(r->debugger);
    return TRUE;
}

static void note_stop(Debugger *d, Monitor *monitor, guint chain, const Standstill *cause)
{
    Search *search = d->search;
    (void)chain;
    if (!monitor->subcommand.stops || !subcommand_holds(d, monitor, FALSE))
        return;
    search->has_found = TRUE;
    search->found_moment = now(d);
    search->found = *cause;
    search->found.stop = monitor->stop.number;
}

static gboolean can_stop(const Debugger *d)
{
    for (guint i = 0; i < d->monitors->len; i++)
        if (monitor_at(d, i)->subcommand.stops)
            return TRUE;
    return FALSE;
}

static void step_to_stop(Debugger *d)
{
    Search *search = d->search;
    if (now(d) >= search->end || machine_ending(d->machine)) {
        if (!search->has_found && can_stop(d) && take_earlier_stretch(d))
            refresh_watches(d);
        else
            aim_at(d, search->found_moment);
        return;
    }
    guint errors = machine_errors(d->machine)->len;
    if (history_catch_up(d->history))
        refresh_watches(d);
    history_run(d->history, search->end);
    gboolean is_earlier = now(d) < search->origin_moment;
    if (is_earlier || (!search->origin_owes_points && !machine_ending(d->machine)))
        trigger_events(d, errors, note_stop);
    if (is_earlier && d->probe.stops[machine_instruction_address(d->machine) / INSTRUCTION_SIZE])
        trigger_points(d, note_stop);
}

/* For the last change */

gboolean aid_who(Reader *r)
{
    Debugger *d = r->debugger;
    Value value;
    if (!expect_job_memory(r, &value) || !expect_command_end(r))
        return FALSE;
    if (r->checking)
        return TRUE;
    Search *search = begin_search(d, SEEK_CHANGE);
    d->has_change = FALSE;
    watch_init(&search->watch, &value);
    arm_watch(d, &search->watch);
    history_rewind(d->history, now(d));
    search->start = now(d);
    watch_refresh(&search->watch);
    return TRUE;
}

static void note_change(Debugger *d, gboolean is_patch)
{
    Search *search = d->search;
    g_autofree char *name = NULL;
    g_autofree char *change = NULL;
    if (!watch_changed(d, &search->watch, &name, &change))
        return;
    Place place = is_patch ? (Place){0} : view_last_place(&d->job);
    g_autofree char *where = is_patch     ? g_strdup("BY THE DEBUGGER")
                             : place.line ? g_strdup_printf("AT SRC_REF: %u", place.line)
                                          : g_strdup_printf("AT V'%04X'", place.address);
    g_free(search->answer);
    search->answer = g_strdup_printf("%s CHANGED %s, %s", name, where, change);
    d->change = (Change){now(d), place.line};
}

static void answer_who(Debugger *d)
{
    const Search *search = d->search;
    const char *name = search->watch.value.name;
    g_autofree char *answer =
        search->answer ? g_strdup(search->answer)
                       : g_strconcat(name, " HAS NOT CHANGED SINCE THE JOB STARTED", NULL);
    d->has_change = search->answer != NULL;
    abandon_search(d);
    say(d, SAID_RESULT, "%s", answer);
}

static void step_to_change(Debugger *d)
{
    Search *search = d->search;
    if (history_catch_up(d->history))
        note_change(d, TRUE);
    if (now(d) < search->end && !machine_ending(d->machine)) {
        history_run(d->history, search->end);
        note_change(d, FALSE);
    } else if (!search->answer && take_earlier_stretch(d)) {
        watch_refresh(&search->watch);
    } else {
        answer_who(d);
    }
}

/* What a replay touches is not news. */
void seek_until(Debugger *d, gint64 deadline)
{
    static void (*const steps[])(Debugger *) = {
        [SEEK_MOMENT] = step_to_moment,
        [SEEK_STATEMENT] = step_to_statement,
        [SEEK_STOP] = step_to_stop,
        [SEEK_CHANGE] = step_to_change,
    };
    gboolean was_tracing = d->probe.tracing;
    d->probe.tracing = FALSE;
    do
        steps[d->search->goal](d);
    while (d->search && g_get_monotonic_time() < deadline);
    d->probe.tracing = was_tracing;
    proceed(d);
}
