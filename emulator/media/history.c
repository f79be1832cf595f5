/* Moves the data sets' records backwards and forwards through the steps. No file is touched here.
 */
#include "emulator/media/history.h"

static gboolean holds_session(const Step *step)
{
    return step->kind == STEP_OPEN || step->kind == STEP_CLEAR || step->kind == STEP_CLOSE;
}

static void clear_step(gpointer data)
{
    Step *step = data;
    g_clear_error(&step->error);
    if (holds_session(step) && step->session)
        records_free(step->session->records);
    g_free(step->record);
}

void history_keep(History *history)
{
    if (history->steps)
        return;
    history->steps = g_array_new(FALSE, FALSE, sizeof(Step));
    g_array_set_clear_func(history->steps, clear_step);
}

void history_clear(History *history)
{
    g_clear_pointer(&history->steps, g_array_unref);
}

const Step *history_next(const History *history)
{
    if (!history->steps || history->moment == history->steps->len)
        return NULL;
    return &g_array_index(history->steps, Step, history->moment);
}

static void exchange_session(Step *step)
{
    Session *current = &step->set->session, old = *current;
    *current = *step->session;
    if (!current->records)
        current->records = g_steal_pointer(&old.records);
    *step->session = old;
}

/* Makes the step hold a copy of its record as it now is, and returns what it held. */
static guint8 *hold_record(Step *step, const Records *records)
{
    guint8 *held = step->record;
    step->state = records_state(records, step->number);
    step->record = g_memdup2(records_get(records, step->number), records->length);
    return held;
}

static void cross(Step *step, gboolean forwards)
{
    Records *records = step->set->session.records;
    RecordState state = step->state;
    g_autofree guint8 *held = NULL;
    if (holds_session(step)) {
        if (step->session)
            exchange_session(step);
    } else if (step->error || step->kind == STEP_SYNC) {
        return;
    } else if (step->kind == STEP_PUT) {
        held = hold_record(step, records);
        records_set(records, step->number, state, held);
    } else if (forwards) {
        guint count = records->count;
        held = g_steal_pointer(&step->record);
        step->gap = records_insert(records, step->number, held);
        step->grew = records->count > count;
    } else {
        g_free(hold_record(step, records));
        records_withdraw(records, step->number, step->gap,
                         step->grew ? RECORD_ABSENT : RECORD_DELETED);
    }
}

void history_take(History *history, Step step)
{
    cross(&step, TRUE);
    if (history->steps) {
        g_array_append_val(history->steps, step);
        history->moment++;
    } else {
        clear_step(&step);
    }
}

void history_go_to(History *history, guint64 moment)
{
    while (history->moment < moment && history_next(history))
        cross(&g_array_index(history->steps, Step, history->moment++), TRUE);
    while (history->moment > moment)
        cross(&g_array_index(history->steps, Step, --history->moment), FALSE);
}

void history_drop_future(History *history)
{
    if (history->steps)
        g_array_set_size(history->steps, history->moment);
}

gboolean history_repeat(History *history, GError **error)
{
    const Step *step = history_next(history);
    history_go_to(history, history->moment + 1);
    if (step->error)
        g_propagate_error(error, g_error_copy(step->error));
    return !step->error;
}
