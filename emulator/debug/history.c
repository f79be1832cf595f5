/* Snapshots are taken at every multiple of INTERVAL that a run passes, also when it repeats the
 * past. Over the budget they are thinned, so that they lie thick near the moment being looked at
 * and ever thinner away from it. */
#include "emulator/debug/history.h"

#include <string.h>

#define INTERVAL 65536 /* instructions between snapshots */
#define BURST 8192     /* instructions between looks at the clock */
#define BUDGET ((gsize)96 * 1024 * 1024)
#define MOST_CHECKPOINTS 1024

struct Checkpoint {
    guint64 moment, statements;
    guint patches; /* that had been applied */
    gsize size;
    Snapshot *snapshot;
    guint64 counts[];
};

typedef struct {
    guint64 moment;
    guint address;
    GBytes *bytes;
} Patch;

/* A job can end without running an instruction, so its end has no moment of its own. */
typedef enum {
    FATE_OPEN,
    FATE_ENDED,
    FATE_HALTED,
} Fate;

struct History {
    Machine *machine;
    Drives *drives;
    Probe *probe;
    const Statements *statements;
    gsize counts_size;
    GPtrArray *checkpoints; /* in order of time; the first is the start */
    gsize checkpoints_size;
    GArray *patches;
    guint applied;
    GArray *marks;
    guint64 present;
    Fate fate;
};

static guint64 now(const History *history)
{
    return machine_time(history->machine);
}

/* Snapshots */

guint64 history_statements(const History *history)
{
    const GArray *all = history->statements->all;
    guint64 total = 0;
    for (guint i = 0; i < all->len; i++)
        total +=
            history->probe->counts[g_array_index(all, Statement, i).address / INSTRUCTION_SIZE];
    return total;
}

Checkpoint *history_remember(const History *history)
{
    Checkpoint *checkpoint = g_malloc(sizeof(Checkpoint) + history->counts_size);
    checkpoint->moment = now(history);
    checkpoint->statements = history_statements(history);
    checkpoint->patches = history->applied;
    checkpoint->snapshot = machine_snapshot(history->machine);
    checkpoint->size =
        sizeof(Checkpoint) + history->counts_size + snapshot_size(checkpoint->snapshot);
    memcpy(checkpoint->counts, history->probe->counts, history->counts_size);
    return checkpoint;
}

void history_return(History *history, const Checkpoint *checkpoint)
{
    machine_restore(history->machine, checkpoint->snapshot);
    memcpy(history->probe->counts, checkpoint->counts, history->counts_size);
    history->applied = checkpoint->patches;
}

void checkpoint_free(Checkpoint *checkpoint)
{
    snapshot_free(checkpoint->snapshot);
    g_free(checkpoint);
}

static const Checkpoint *checkpoint_at(const History *history, guint index)
{
    return history->checkpoints->pdata[index];
}

/* The index of the latest one within both bounds. */
static guint latest_checkpoint(const History *history, guint64 moment, guint64 statements)
{
    guint low = 0;
    for (guint high = history->checkpoints->len; high - low > 1;) {
        guint middle = (low + high) / 2;
        const Checkpoint *checkpoint = checkpoint_at(history, middle);
        if (checkpoint->moment <= moment && checkpoint->statements <= statements)
            low = middle;
        else
            high = middle;
    }
    return low;
}

static void drop_checkpoint(History *history, guint index)
{
    history->checkpoints_size -= checkpoint_at(history, index)->size;
    g_ptr_array_remove_index(history->checkpoints, index);
}

/* The one that leaves the smallest gap for its distance from now. A share of the whole past is
 * added to each distance, so that no gap grows long enough to be felt. */
static guint least_missed(const History *history)
{
    double moment = (double)now(history);
    double floor = (double)history->present / 4;
    double least = G_MAXDOUBLE;
    guint index = 1;
    for (guint i = 1; i + 1 < history->checkpoints->len; i++) {
        double from = (double)checkpoint_at(history, i - 1)->moment;
        double to = (double)checkpoint_at(history, i + 1)->moment;
        double distance = MAX(from - moment, moment - to);
        double loss = (to - from) / (distance + floor);
        if (distance > 4 * INTERVAL && loss < least) {
            least = loss;
            index = i;
        }
    }
    return index;
}

static void add_checkpoint(History *history, guint index)
{
    Checkpoint *checkpoint = history_remember(history);
    g_ptr_array_insert(history->checkpoints, (int)index, checkpoint);
    history->checkpoints_size += checkpoint->size;
    while (history->checkpoints_size > BUDGET || history->checkpoints->len > MOST_CHECKPOINTS)
        drop_checkpoint(history, least_missed(history));
}

static void keep_checkpoint(History *history)
{
    guint before = latest_checkpoint(history, now(history), G_MAXUINT64);
    if (checkpoint_at(history, before)->moment != now(history))
        add_checkpoint(history, before + 1);
}

/* Life */

static void clear_patch(gpointer patch)
{
    g_bytes_unref(((Patch *)patch)->bytes);
}

History *history_new(Machine *machine, Drives *drives, Probe *probe, const Statements *statements)
{
    History *history = g_new(History, 1);
    *history = (History){
        .machine = machine,
        .drives = drives,
        .probe = probe,
        .statements = statements,
        .counts_size = machine_module(machine)->image->len / INSTRUCTION_SIZE * sizeof(guint64),
        .checkpoints = g_ptr_array_new_with_free_func((GDestroyNotify)checkpoint_free),
        .patches = g_array_new(FALSE, FALSE, sizeof(Patch)),
        .marks = g_array_new(FALSE, FALSE, sizeof(Mark)),
    };
    g_array_set_clear_func(history->patches, clear_patch);
    memset(probe->counts, 0, sizeof probe->counts);
    probe->stops_on_error = TRUE;
    machine_attach(machine, probe);
    drives_keep_history(drives);
    add_checkpoint(history, 0);
    return history;
}

void history_free(History *history)
{
    g_ptr_array_unref(history->checkpoints);
    g_array_unref(history->patches);
    g_array_unref(history->marks);
    g_free(history);
}

guint64 history_present(const History *history)
{
    return history->present;
}

gboolean history_is_past(const History *history)
{
    return now(history) < history->present || history->applied < history->patches->len ||
           (history->fate != FATE_OPEN && !machine_ending(history->machine));
}

const GArray *history_marks(const History *history)
{
    return history->marks;
}

gsize history_size(const History *history)
{
    return history->checkpoints_size + history->patches->len * sizeof(Patch) +
           history->marks->len * sizeof(Mark) +
           machine_presses(history->machine)->len * sizeof(KeyPress);
}

/* Forwards */

static const Patch *next_patch(const History *history)
{
    return history->applied < history->patches->len
               ? &g_array_index(history->patches, Patch, history->applied)
               : NULL;
}

static void apply_next_patch(History *history)
{
    const Patch *patch = next_patch(history);
    machine_patch(history->machine, patch->address, g_bytes_get_data(patch->bytes, NULL),
                  g_bytes_get_size(patch->bytes));
    history->applied++;
}

gboolean history_catch_up(History *history)
{
    guint applied = history->applied;
    while (next_patch(history) && next_patch(history)->moment == now(history))
        apply_next_patch(history);
    if (now(history) < history->present || history->fate == FATE_OPEN ||
        machine_ending(history->machine))
        return history->applied > applied;
    history->probe->resuming = TRUE;
    if (history->fate == FATE_HALTED)
        machine_halt(history->machine);
    else
        machine_run(history->machine, 1);
    return TRUE;
}

static void mark(History *history, MarkKind kind)
{
    Mark mark = {now(history), kind};
    GArray *marks = history->marks;
    const Mark *last = marks->len ? &g_array_index(marks, Mark, marks->len - 1) : NULL;
    if (!last || last->moment != mark.moment || last->kind != kind)
        g_array_append_val(marks, mark);
}

/* Runs on with at most one key, and marks what happens. */
static MachineStatus run_and_mark(History *history, guint64 instructions)
{
    Machine *machine = history->machine;
    guint taken = machine_presses_taken(machine);
    guint errors = machine_errors(machine)->len;
    guint64 steps = drives_moment(history->drives);
    history->probe->press_limit = taken + 1;
    MachineStatus status = machine_run(machine, instructions);
    history->probe->press_limit = 0;
    history->present = now(history);
    if (machine_presses_taken(machine) > taken)
        mark(history, MARK_KEY);
    if (drives_changes_since(history->drives, steps) > 0)
        mark(history, MARK_WRITE);
    if (machine_errors(machine)->len > errors ||
        (status == MACHINE_ENDED && machine_ending(machine)->code))
        mark(history, MARK_ERROR);
    if (status == MACHINE_ENDED)
        history->fate = FATE_ENDED;
    return status;
}

/* Runs where the job has not been before. Keys that were typed ahead are let in one at a time, so
 * that each has its own mark. */
static MachineStatus explore(History *history, guint64 until)
{
    const Machine *machine = history->machine;
    MachineStatus status;
    do
        status = run_and_mark(history, until - now(history));
    while (status == MACHINE_WAITING &&
           machine_presses_taken(machine) < machine_presses(machine)->len);
    return status;
}

MachineStatus history_run(History *history, guint64 until)
{
    history_catch_up(history);
    if (machine_ending(history->machine))
        return MACHINE_ENDED;
    guint64 from = now(history);
    until = MIN(until, from - from % BURST + BURST);
    if (next_patch(history))
        until = MIN(until, next_patch(history)->moment);
    history->probe->resuming = TRUE;
    MachineStatus status = from < history->present
                               ? machine_run(history->machine, MIN(until, history->present) - from)
                               : explore(history, until);
    if (status == MACHINE_RUNNING && now(history) > from && now(history) % INTERVAL == 0)
        keep_checkpoint(history);
    return status;
}

/* Backwards */

void history_rewind(History *history, guint64 moment)
{
    history_return(history,
                   checkpoint_at(history, latest_checkpoint(history, moment, G_MAXUINT64)));
}

void history_rewind_to_statement(History *history, guint64 statements)
{
    history_return(history,
                   checkpoint_at(history, latest_checkpoint(history, G_MAXUINT64, statements)));
}

void history_approach(History *history, guint64 moment)
{
    const Checkpoint *nearest =
        checkpoint_at(history, latest_checkpoint(history, moment, G_MAXUINT64));
    if (now(history) > moment || now(history) < nearest->moment)
        history_return(history, nearest);
}

void history_go_to_present(History *history)
{
    history_approach(history, history->present);
    while (now(history) < history->present &&
           history_run(history, history->present) == MACHINE_RUNNING)
        continue;
    history_catch_up(history);
}

/* Changes from outside */

gboolean history_expects(const History *history, guint address, GBytes *bytes)
{
    const Patch *next = next_patch(history);
    return next && next->moment == now(history) && next->address == address &&
           g_bytes_equal(next->bytes, bytes);
}

void history_patch(History *history, guint address, GBytes *bytes)
{
    if (!history_expects(history, address, bytes)) {
        g_assert(!history_is_past(history));
        Patch patch = {now(history), address, g_bytes_ref(bytes)};
        g_array_append_val(history->patches, patch);
        mark(history, MARK_PATCH);
    }
    apply_next_patch(history);
}

void history_halt(History *history)
{
    history_go_to_present(history);
    if (history->fate == FATE_OPEN)
        history->fate = FATE_HALTED;
    history_catch_up(history);
}

gboolean history_forget_future(History *history, gboolean keeps_keys, GError **error)
{
    if (!history_is_past(history))
        return TRUE;
    history->present = now(history);
    history->fate = FATE_OPEN;
    while (checkpoint_at(history, history->checkpoints->len - 1)->moment > history->present)
        drop_checkpoint(history, history->checkpoints->len - 1);
    g_array_set_size(history->patches, history->applied);
    guint marks = history->marks->len;
    while (marks > 0 && g_array_index(history->marks, Mark, marks - 1).moment > history->present)
        marks--;
    g_array_set_size(history->marks, marks);
    if (!keeps_keys)
        machine_forget_presses(history->machine);
    return drives_forget_future(history->drives, error);
}
