/* Commands that wait their turn. Subcommands that are due come first, then the stop that they or
 * the motion asked for, then the lines that were typed. */
#include "emulator/debug/state.h"

#include <string.h>

Reader reader_on(Debugger *d, const char *text)
{
    return (Reader){.debugger = d, .text = text, .end = strlen(text), .scope = d->scope};
}

void subcommand_clear(Subcommand *subcommand)
{
    g_clear_pointer(&subcommand->text, g_ref_string_release);
}

void task_free(Task *task)
{
    subcommand_clear(&task->commands);
    g_free(task);
}

void say_mistake(Reader *r)
{
    g_autofree char *text = reader_mistake_text(r);
    say(r->debugger, SAID_MISTAKE, "%s", text);
}

static Reader reader_in(Debugger *d, const Subcommand *subcommand, gsize at, guint stop)
{
    return (Reader){.debugger = d,
                    .text = subcommand->text,
                    .at = at,
                    .end = subcommand->end,
                    .scope = stop ? subcommand->scope : d->scope,
                    .stop = stop,
                    .in_subcommand = stop != 0};
}

gboolean subcommand_holds(Debugger *d, const Monitor *monitor, gboolean says_mistake)
{
    const Subcommand *subcommand = &monitor->subcommand;
    gboolean holds = TRUE;
    if (!subcommand->condition)
        return TRUE;
    Reader r = reader_in(d, subcommand, subcommand->condition, monitor->stop.number);
    if (expect_condition(&r, &holds))
        return holds;
    if (says_mistake)
        say_mistake(&r);
    return TRUE;
}

void schedule(Debugger *d, const Monitor *monitor, guint chain, const Standstill *cause)
{
    Task *task = g_new(Task, 1);
    *task = (Task){.commands = monitor->subcommand,
                   .stop = monitor->stop.number,
                   .chain = chain,
                   .cause = *cause};
    task->cause.stop = monitor->stop.number;
    g_ref_string_acquire(task->commands.text);
    g_queue_push_tail(&d->subcommands, task);
}

void schedule_only(Debugger *d, const Monitor *monitor)
{
    Task *task = g_new(Task, 1);
    *task =
        (Task){.stop = monitor->stop.number,
               .only = monitor->only,
               .cause = {.reason = REASON_POINT,
                         .address = monitor->stop.kind == STOP_POINT ? monitor->stop.address : 0,
                         .stop = monitor->stop.number}};
    g_queue_push_tail(&d->subcommands, task);
}

static void do_only(Debugger *d, Task *task)
{
    Monitor point = {.stop = {.address = task->cause.address, .length = INSTRUCTION_SIZE}};
    Monitor event = {.stop.number = task->stop};
    if (task->only != 'K')
        remove_alike(d, task->cause.address ? &point : &event);
    if (task->only != 'C')
        demand_stop(d, &task->cause);
    task_free(g_queue_pop_head(&d->subcommands));
}

/* Counts the subcommand, if it is to run at all. */
static gboolean start_subcommand(Debugger *d, Task *task)
{
    Monitor *monitor = find_monitor(d, task->stop);
    guint mistakes = d->mistakes;
    task->is_started = TRUE;
    if (!monitor || !subcommand_holds(d, monitor, TRUE))
        return FALSE;
    if (d->mistakes > mistakes) {
        demand_stop(d, &task->cause);
        return FALSE;
    }
    monitor->counter++;
    return TRUE;
}

static void drop_chain(Debugger *d, guint chain)
{
    for (Task *task; (task = g_queue_peek_head(&d->subcommands)) && task->chain == chain;)
        task_free(g_queue_pop_head(&d->subcommands));
}

/* A mistake stops the job, or it would be said again on every pass. */
static void step_subcommand(Debugger *d, Task *task)
{
    Subcommand *commands = &task->commands;
    gboolean is_due =
        task->is_started ? find_monitor(d, task->stop) != NULL : start_subcommand(d, task);
    if (!is_due || commands->commands == commands->end) {
        task_free(g_queue_pop_head(&d->subcommands));
        return;
    }
    Reader r = reader_in(d, commands, commands->commands, task->stop);
    guint mistakes = d->mistakes;
    gboolean is_done = do_command(&r, NULL);
    commands->commands = reader_skip(&r);
    if (!is_done)
        say_mistake(&r);
    if (d->mistakes > mistakes)
        demand_stop(d, &task->cause);
    if (!is_done || r.is_cut_off)
        drop_chain(d, task->chain);
}

static void step_line(Debugger *d, Task *task)
{
    Reader r = reader_in(d, &task->commands, task->commands.commands, 0);
    gboolean is_done = do_command(&r, NULL);
    task->commands.commands = reader_skip(&r);
    if (!is_done)
        say_mistake(&r);
    if (!is_done || r.is_cut_off || r.at == r.end)
        task_free(g_queue_pop_head(&d->lines));
}

void proceed(Debugger *d)
{
    while (!d->proposal.question && !d->search) {
        Task *due = g_queue_peek_head(&d->subcommands);
        if (due)
            (due->only ? do_only : step_subcommand)(d, due);
        else if (d->must_stop)
            come_to_rest(d, &d->verdict, TRUE);
        else if (!g_queue_is_empty(&d->lines))
            step_line(d, g_queue_peek_head(&d->lines));
        else
            break;
    }
}
