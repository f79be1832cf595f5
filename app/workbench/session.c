#include "app/workbench/session.h"

#define SLICE_MICROSECONDS 4000

/* Between two looks at the clock. An instruction may write a record, so it is not many. */
#define STRIDE_INSTRUCTIONS 500

struct _DerpgSession {
    GObject parent_instance;
    Project *project;
    Run *run;
    Mode mode;
    guint slices; /* the idle source, while the machine has more to do */
    gboolean ended, stopped;
    GError *chain_error;
};

G_DEFINE_FINAL_TYPE(DerpgSession, derpg_session, G_TYPE_OBJECT)

enum {
    ADVANCED,
    NOTICE,
    ENDED,
    SIGNAL_COUNT
};

static guint signals[SIGNAL_COUNT];

static void report(DerpgSession *self)
{
    for (char *text; (text = drives_take_notice(run_drives(self->run))); g_free(text))
        g_signal_emit(self, signals[NOTICE], 0, text);
    g_signal_emit(self, signals[ADVANCED], 0);
    if (self->ended)
        g_signal_emit(self, signals[ENDED], 0);
}

static gboolean run_slice(gpointer data)
{
    g_autoptr(DerpgSession) self = g_object_ref(data);
    gint64 deadline = g_get_monotonic_time() + SLICE_MICROSECONDS;
    MachineStatus status = MACHINE_RUNNING;
    while (status == MACHINE_RUNNING && g_get_monotonic_time() < deadline)
        status = run_advance(self->run, STRIDE_INSTRUCTIONS, &self->chain_error);

    if (status != MACHINE_RUNNING)
        g_clear_handle_id(&self->slices, g_source_remove);
    else if (!self->slices)
        self->slices = g_idle_add(run_slice, self);
    self->ended = status == MACHINE_ENDED;
    report(self);
    return G_SOURCE_CONTINUE;
}

DerpgSession *derpg_session_new(Project *project, Module *module, Mode mode, gboolean auto_mark,
                                GError **error)
{
    g_autoptr(DerpgSession) self = g_object_new(DERPG_TYPE_SESSION, NULL);
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    MachineOptions options = {
        .mode = mode,
        .year = g_date_time_get_year(now),
        .month = g_date_time_get_month(now),
        .day = g_date_time_get_day_of_month(now),
        .auto_mark = auto_mark,
    };
    self->project = project;
    self->mode = mode;
    self->run = run_new(project, module, &options, error);
    if (!self->run)
        return NULL;
    self->slices = g_idle_add(run_slice, self);
    return g_steal_pointer(&self);
}

/* A waiting machine takes the key at once, so that a finished record is on the disk before anything
 * is drawn. */
void derpg_session_press(DerpgSession *self, const KeyPress *press)
{
    if (self->ended)
        return;
    machine_press(run_machine(self->run), press);
    if (!self->slices)
        run_slice(self);
}

void derpg_session_stop(DerpgSession *self)
{
    if (self->ended)
        return;
    g_clear_handle_id(&self->slices, g_source_remove);
    machine_halt(run_machine(self->run));
    self->ended = self->stopped = TRUE;
    report(self);
}

gboolean derpg_session_has_ended(DerpgSession *self)
{
    return self->ended;
}

gboolean derpg_session_was_stopped(DerpgSession *self)
{
    return self->stopped;
}

gboolean derpg_session_is_busy(DerpgSession *self)
{
    return self->slices != 0;
}

const char *derpg_session_get_failure(DerpgSession *self)
{
    const Ending *ending = machine_ending(run_machine(self->run));
    if (self->chain_error)
        return self->chain_error->message;
    return ending && (ending->code || ending->file_unusable) ? ending->message : NULL;
}

Mode derpg_session_get_mode(DerpgSession *self)
{
    return self->mode;
}

const Project *derpg_session_get_project(DerpgSession *self)
{
    return self->project;
}

Machine *derpg_session_get_machine(DerpgSession *self)
{
    return run_machine(self->run);
}

static void finalize(GObject *object)
{
    DerpgSession *self = DERPG_SESSION(object);
    g_clear_handle_id(&self->slices, g_source_remove);
    g_clear_pointer(&self->run, run_free);
    g_clear_pointer(&self->project, project_free);
    g_clear_error(&self->chain_error);
    G_OBJECT_CLASS(derpg_session_parent_class)->finalize(object);
}

static void derpg_session_class_init(DerpgSessionClass *class)
{
    GType type = G_TYPE_FROM_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = finalize;
    signals[ADVANCED] =
        g_signal_new("advanced", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
    signals[NOTICE] = g_signal_new("notice", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                   G_TYPE_NONE, 1, G_TYPE_STRING);
    signals[ENDED] =
        g_signal_new("ended", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void derpg_session_init(DerpgSession *self G_GNUC_UNUSED)
{
}
