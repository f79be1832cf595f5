/* What sets a monitor off. The same rules serve going forwards and searching the past. */
#include "emulator/debug/state.h"

#include "emulator/arch/codes.h"

#include <string.h>

/* The chains of one moment: the test point's, each %CONTROLn's, each event's, then each watch's. */
enum {
    CHAIN_POINT = 1,
    CHAIN_EVENT = CHAIN_POINT + CONTROL_COUNT + 1,
    CHAIN_WATCH = CHAIN_EVENT + EVENT_COUNT,
};

/* The probe */

void disarm_probe(Debugger *d)
{
    memset(d->probe.stops, 0, sizeof d->probe.stops);
    if (d->probe.watching)
        memset(d->probe.watched, 0, sizeof d->probe.watched);
    d->probe.watching = FALSE;
}

static gboolean is_within(const Selection *selection, guint line)
{
    return !selection->last_line || (line >= selection->first_line && line <= selection->last_line);
}

void arm_selection(Debugger *d, const Selection *selection)
{
    const GArray *all = d->statements->all;
    if (selection->criteria & CRITERION_INSTR)
        memset(d->probe.stops, TRUE, sizeof d->probe.stops);
    for (guint i = 0; i < all->len; i++) {
        const Statement *statement = &g_array_index(all, Statement, i);
        if (statement->criteria & selection->criteria && is_within(selection, statement->line))
            d->probe.stops[statement->address / INSTRUCTION_SIZE] = TRUE;
    }
}

void arm_watch(Debugger *d, const Watch *watch)
{
    memset(d->probe.watched + watch->value.address, TRUE, watch->value.length);
    d->probe.watching = TRUE;
}

void arm_probe(Debugger *d)
{
    disarm_probe(d);
    for (guint i = 0; i < d->monitors->len; i++) {
        const Monitor *monitor = monitor_at(d, i);
        if (monitor->stop.kind == STOP_POINT)
            d->probe.stops[monitor->stop.address / INSTRUCTION_SIZE] = TRUE;
        else if (monitor->stop.kind == STOP_CONTROL)
            arm_selection(d, &monitor->selection);
        else if (monitor->stop.kind == STOP_WRITE)
            arm_watch(d, &monitor->watch);
    }
    if (d->motion.left)
        arm_selection(d, &d->motion.counted);
    if (d->motion.pause_by)
        arm_selection(d, &(Selection){.criteria = CRITERION_STMT});
    if (d->motion.return_address)
        d->probe.stops[d->motion.return_address / INSTRUCTION_SIZE] = TRUE;
}

/* Watches */

void watch_init(Watch *watch, const Value *value)
{
    watch->value = *value;
    watch->seen = g_memdup2(value_bytes(value), value->length);
}

void watch_refresh(Watch *watch)
{
    memcpy(watch->seen, value_bytes(&watch->value), watch->value.length);
}

void refresh_watches(Debugger *d)
{
    for (guint i = 0; i < d->monitors->len; i++)
        if (monitor_at(d, i)->stop.kind == STOP_WRITE)
            watch_refresh(&monitor_at(d, i)->watch);
}

/* Of a whole table, it is the first entry that differs that is named. */
gboolean watch_changed(const Debugger *d, Watch *watch, char **name, char **change)
{
    const Value *whole = &watch->value;
    const guint8 *bytes = value_bytes(whole);
    guint mask = whole->type == TYPE_INDICATOR ? whole->bit : G_MAXUINT8;
    guint offset = 0;
    while (offset < whole->length && !((bytes[offset] ^ watch->seen[offset]) & mask))
        offset++;
    if (offset == whole->length)
        return FALSE;
    Value part = whole->table ? value_entry(whole, offset / whole->table->length + 1) : *whole;
    offset = part.address - whole->address;
    g_autofree char *from = value_shown(&part, watch->seen + offset, d->output.delimiter);
    g_autofree char *to = value_shown(&part, bytes + offset, d->output.delimiter);
    *name = g_strdup(part.name);
    *change = g_strdup_printf("FROM %s TO %s", from, to);
    watch_refresh(watch);
    return TRUE;
}

/* After an instruction */

static guint watch_chain(const Debugger *d, const Monitor *monitor)
{
    for (guint i = 0;; i++) {
        const Monitor *first = monitor_at(d, i);
        if (first->stop.kind == STOP_WRITE &&
            same_bytes(&first->watch.value, &monitor->watch.value))
            return CHAIN_WATCH + i;
    }
}

static void trigger_writes(Debugger *d, Trigger trigger)
{
    for (guint i = d->monitors->len; i-- > 0;) {
        Monitor *monitor = monitor_at(d, i);
        g_autofree char *name = NULL;
        g_autofree char *change = NULL;
        if (monitor->stop.kind != STOP_WRITE || !watch_changed(d, &monitor->watch, &name, &change))
            continue;
        g_autofree char *detail = g_strdup_printf("EVENT: WRITE, %s WENT %s", name, change);
        Standstill cause = standstill_here(d, REASON_WRITE, detail);
        trigger(d, monitor, watch_chain(d, monitor), &cause);
    }
}

static gboolean has_happened(const Monitor *monitor, const OperatorError *error,
                             const Ending *ending)
{
    guint code = ending ? ending->code : 0;
    switch (monitor->event) {
    case EVENT_ERRFLG:
        return (error && (!monitor->code || monitor->code == error->code)) ||
               (code && monitor->code == code);
    case EVENT_INSTCHK:
        return code == CODE_BAD_INSTRUCTION || code == CODE_BAD_INDEX ||
               code == CODE_STACK_OVERFLOW;
    case EVENT_ARTHCHK:
        return code == CODE_DIVIDE_BY_ZERO || code == CODE_BAD_DECIMAL;
    case EVENT_ABNORM:
        return code != 0;
    default:
        return ending && (code ? monitor->if_abnormal : monitor->if_normal);
    }
}

static Standstill cause_of_event(const Debugger *d, const OperatorError *error)
{
    const Ending *ending = machine_ending(d->machine);
    if (ending && ending->code)
        return standstill_here(d, REASON_ABNORMAL_END, NULL);
    if (!error)
        return standstill_here(d, REASON_END, "EVENT: TERM");
    g_autofree char *detail =
        g_strdup_printf("EVENT: OPERATOR ERROR %04u, %s", error->code, error->text);
    return standstill_here(d, REASON_OPERATOR_ERROR, detail);
}

void trigger_events(Debugger *d, guint errors_before, Trigger trigger)
{
    const GArray *errors = machine_errors(d->machine);
    const OperatorError *error =
        errors->len > errors_before ? &g_array_index(errors, OperatorError, errors->len - 1) : NULL;
    const Ending *ending = machine_ending(d->machine);
    if (error || ending || d->probe.hit == PROBE_STORE)
        trigger_writes(d, trigger);
    if (!error && !ending)
        return;
    Standstill cause = cause_of_event(d, error);
    for (Event event = EVENT_ERRFLG; event < EVENT_COUNT; event++) {
        for (guint i = d->monitors->len; i-- > 0;) {
            Monitor *monitor = monitor_at(d, i);
            if (monitor->stop.kind == STOP_EVENT && monitor->event == event &&
                has_happened(monitor, error, ending))
                trigger(d, monitor, CHAIN_EVENT + event, &cause);
        }
    }
}

/* Before an instruction */

static gboolean has_just_called(const Debugger *d)
{
    guint trail[TRAIL_LENGTH];
    guint op = machine_trail(d->machine, trail) ? d->job.bytes[trail[0]] : OP_NOP;
    return op == OP_CALL || op == OP_CALLR;
}

gboolean selects_next(const Debugger *d, const Selection *selection)
{
    guint address = machine_instruction_address(d->machine);
    if (selection->criteria & CRITERION_INSTR)
        return !selection->last_line ||
               is_within(selection, module_line_at(d->job.module, address));
    const Statement *statement = statement_at(d->statements, address);
    guint met = statement ? statement->criteria & selection->criteria : 0;
    return met && is_within(selection, statement->line) &&
           (met != CRITERION_PROC || has_just_called(d));
}

void trigger_points(Debugger *d, Trigger trigger)
{
    guint address = machine_instruction_address(d->machine);
    Standstill cause = {.reason = REASON_POINT, .address = address};
    Monitor *controls[CONTROL_COUNT] = {NULL};
    for (guint i = d->monitors->len; i-- > 0;) {
        Monitor *monitor = monitor_at(d, i);
        if (monitor->stop.kind == STOP_CONTROL)
            controls[monitor->control - 1] = monitor;
        else if (monitor->stop.kind == STOP_POINT && monitor->stop.address == address &&
                 (!monitor->on_entry || has_just_called(d)))
            trigger(d, monitor, CHAIN_POINT, &cause);
    }
    for (guint i = 0; i < CONTROL_COUNT; i++)
        if (controls[i] && selects_next(d, &controls[i]->selection))
            trigger(d, controls[i], CHAIN_POINT + 1 + i, &cause);
}
