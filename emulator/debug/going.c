/* Going forwards, and coming to rest. Between two instructions come first the events of the one
 * that has run, and then the test points of the next; the job can stop at either. */
#include "emulator/debug/state.h"

#include <string.h>

#define PAUSE_PATIENCE 2000 /* instructions that a pause waits for a statement to start */

/* Stopping */

static char *stop_text(const Debugger *d, Reason reason, Place place, const char *detail)
{
    const Ending *ending = machine_ending(d->machine);
    const char *job = d->job.module->name;
    if (reason == REASON_START)
        return g_strdup_printf("STOPPED AT THE START OF JOB %s", job);
    if (reason == REASON_END && !detail)
        return g_strdup_printf("JOB %s ENDED", job);
    g_autofree char *where = place_text(&d->job, place);
    if (reason == REASON_ABNORMAL_END)
        return g_strdup_printf("STOPPED AT %s, EVENT: ABNORMAL END %04u, %s", where, ending->code,
                               ending->message);
    return g_strconcat("STOPPED AT ", where, detail ? ", " : NULL, detail, NULL);
}

Standstill standstill_here(const Debugger *d, Reason reason, const char *detail)
{
    const Ending *ending = machine_ending(d->machine);
    if (reason == REASON_TRAVEL && ending)
        reason = ending->code ? REASON_ABNORMAL_END : REASON_END;
    else if (reason == REASON_TRAVEL && machine_time(d->machine) == 0)
        reason = REASON_START;
    gboolean is_after = reason == REASON_WRITE || reason == REASON_OPERATOR_ERROR;
    Place place = is_after ? view_last_place(&d->job) : view_next_place(&d->job);
    Standstill here = {.reason = reason,
                       .address = machine_instruction_address(d->machine),
                       .line = reason == REASON_END && !detail ? 0 : place.line};
    g_autofree char *text = stop_text(d, reason, place, detail);
    copy_text(here.text, sizeof here.text, text);
    return here;
}

void demand_stop(Debugger *d, const Standstill *cause)
{
    if (!d->must_stop || d->verdict.reason == REASON_STEP)
        d->verdict = *cause;
    else if (!d->verdict.stop)
        d->verdict.stop = cause->stop;
    d->must_stop = TRUE;
}

/* Most causes never stop the job, so one that has no text yet gets it only here. */
void come_to_rest(Debugger *d, const Standstill *cause, gboolean is_said)
{
    guint stop = cause->stop;
    d->standstill = cause->text[0] ? *cause : standstill_here(d, cause->reason, NULL);
    d->standstill.stop = stop;
    d->must_stop = d->motion.is_running = d->motion.is_waiting = FALSE;
    d->motion.pause_by = 0;
    history_catch_up(d->history);
    refresh_watches(d);
    if (is_said)
        say(d, SAID_STOP, "%s", d->standstill.text);
}

void pause_job(Debugger *d)
{
    if (d->motion.is_waiting) {
        Standstill here = standstill_here(
            d, REASON_PAUSE, d->motion.is_calling ? "WAITING FOR THE HOST" : "WAITING FOR A KEY");
        come_to_rest(d, &here, TRUE);
    } else if (d->motion.is_running) {
        d->motion.pause_by = machine_time(d->machine) + PAUSE_PATIENCE;
        arm_probe(d);
    }
}

/* Jobs */

static gboolean is_same_program(const Module *a, const Module *b)
{
    return strcmp(a->source, b->source) == 0 && a->image->len == b->image->len &&
           memcmp(a->image->data, b->image->data, a->image->len) == 0;
}

static void move_monitors(GPtrArray *from, GPtrArray *to, const Module *module, gboolean if_same)
{
    for (guint i = 0; i < from->len;) {
        const Monitor *monitor = from->pdata[i];
        if (monitor->module && is_same_program(monitor->module, module) == if_same)
            g_ptr_array_add(to, g_ptr_array_steal_index(from, i));
        else
            i++;
    }
}

void load_job(Debugger *d, Machine *machine)
{
    d->machine = machine;
    d->job = view_of_machine(machine);
    d->statements = statements_new(d->job.module);
    d->history = history_new(machine, d->drives, &d->probe, d->statements);
    move_monitors(d->monitors, d->dormant, d->job.module, FALSE);
    move_monitors(d->dormant, d->monitors, d->job.module, TRUE);
    d->traced.last_line = d->motion.counted.last_line = 0;
    d->motion.return_address = 0;
    d->motion.deepest = G_MAXUINT;
    d->motion.pause_by = MIN(d->motion.pause_by, PAUSE_PATIENCE);
    d->has_change = FALSE;
    refresh_watches(d);
    arm_probe(d);
}

void unload_job(Debugger *d)
{
    history_free(d->history);
    statements_free(d->statements);
}

static void finish_job(Debugger *d)
{
    const Ending *ending = machine_ending(d->machine);
    Standstill end = standstill_here(d, REASON_TRAVEL, NULL);
    g_autoptr(GError) error = NULL;
    gboolean chains = !ending->code && ending->next_job[0] && d->owner.chain;
    Machine *next = chains ? d->owner.chain(d->owner.chain_data, &error) : NULL;
    if (error)
        say(d, SAID_MISTAKE, "%s", error->message);
    if (!next) {
        come_to_rest(d, &end, TRUE);
        return;
    }
    unload_job(d);
    load_job(d, next);
    say(d, SAID_RESULT, "%s, AND CHAINED TO %s", end.text, d->job.module->name);
}

/* Arriving */

static void trace_next(Debugger *d)
{
    guint address = machine_instruction_address(d->machine);
    const Statement *statement = statement_at(d->statements, address);
    g_autoptr(GString) full = g_string_new(NULL);
    g_autoptr(GString) brief = g_string_new(NULL);
    if (d->motion.counted.criteria & CRITERION_INSTR) {
        append_instruction(full, brief, &d->job, address);
    } else {
        g_autofree char *source = module_source_line(d->job.module, statement->line);
        g_string_printf(full, "%5u  %s\n", statement->line, source);
        g_string_printf(brief, "%5u\n", statement->line);
    }
    put_lines(d, &d->output.media[OUTPUT_TRACE], SAID_TRACE, full->str, brief->str);
}

static void count_next(Debugger *d)
{
    Motion *motion = &d->motion;
    if (motion->return_address == machine_instruction_address(d->machine) &&
        machine_call_depth(d->machine) <= motion->deepest) {
        motion->return_address = 0;
        motion->deepest = G_MAXUINT;
    }
    if (!motion->left || motion->return_address ||
        machine_call_depth(d->machine) > motion->deepest || !selects_next(d, &motion->counted))
        return;
    if (motion->is_traced)
        trace_next(d);
    if (--motion->left == 0)
        demand_stop(d, &(Standstill){.reason = REASON_STEP});
}

static void set_off(Debugger *d, Monitor *monitor, guint chain, const Standstill *cause)
{
    schedule(d, monitor, chain, cause);
    if (monitor->passes_left && --monitor->passes_left == 0)
        monitor->is_spent = TRUE;
}

/* An ONLY acts after all the subcommands. */
static void schedule_spent(Debugger *d)
{
    for (guint i = d->monitors->len; i-- > 0;) {
        Monitor *monitor = monitor_at(d, i);
        if (monitor->is_spent)
            schedule_only(d, monitor);
        monitor->is_spent = FALSE;
    }
}

static void meet_next_instruction(Debugger *d)
{
    guint address = machine_instruction_address(d->machine);
    guint64 pause_by = d->motion.pause_by;
    d->motion.owes_points = FALSE;
    if (d->probe.stops[address / INSTRUCTION_SIZE]) {
        count_next(d);
        trigger_points(d, set_off);
        schedule_spent(d);
    }
    if (pause_by && (machine_time(d->machine) >= pause_by || statement_at(d->statements, address)))
        demand_stop(d, &(Standstill){.reason = REASON_PAUSE});
}

static void run_burst(Debugger *d)
{
    guint errors = machine_errors(d->machine)->len;
    if (history_catch_up(d->history))
        refresh_watches(d);
    MachineStatus status =
        history_run(d->history, d->motion.pause_by ? d->motion.pause_by : G_MAXUINT64);
    d->motion.is_calling = status == MACHINE_CALLING;
    d->motion.is_waiting = status == MACHINE_WAITING || d->motion.is_calling;
    d->motion.owes_points = status == MACHINE_RUNNING;
    if (status == MACHINE_ENDED && machine_ending(d->machine)->code)
        demand_stop(d, &(Standstill){.reason = REASON_ABNORMAL_END});
    trigger_events(d, errors, set_off);
    schedule_spent(d);
    if (d->motion.is_waiting && d->motion.pause_by)
        pause_job(d);
}

void run_until(Debugger *d, gint64 deadline)
{
    do {
        if (machine_ending(d->machine))
            finish_job(d);
        else if (d->motion.owes_points)
            meet_next_instruction(d);
        else
            run_burst(d);
        proceed(d);
    } while (debugger_state(d) == DEBUG_RUNNING && g_get_monotonic_time() < deadline);
}
