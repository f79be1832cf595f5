#include "ui/debug/debuggee.h"

#include "compiler/compiler.h"
#include "emulator/debug/statements.h"
#include "ui/common/widgets.h"

#define ROOM ((gsize)2 * PARTITION_LIMIT)

struct _DerpgDebuggee {
    GObject parent_instance;
    Debugger *debugger;
    Module *module;
    Compilation *compilation;
    GSimpleActionGroup *actions;

    guint8 *bytes, *earlier, *rested; /* the last is from the latest stop or wait */
    guint64 rested_at;

    Pick pick;
    guint8 *lit;
    gboolean awaits_answer;
    char *answer;
    guint64 asked_at;

    Saying *sayings; /* a ring */
    guint64 saying_count;
};

G_DEFINE_FINAL_TYPE(DerpgDebuggee, derpg_debuggee, G_TYPE_OBJECT)

static guint changed_signal, picked_signal, commanded_signal, refused_signal, bytes_wanted_signal;

static GSimpleAction *action_named(DerpgDebuggee *self, const char *name)
{
    return G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self->actions), name));
}

static void update_actions(DerpgDebuggee *self)
{
    DebugState state = debugger_state(self->debugger);
    gboolean has_value = self->pick.reference[0] && state != DEBUG_SEEKING && state != DEBUG_ASKING;
    g_simple_action_set_enabled(action_named(self, "watch"), has_value);
    g_simple_action_set_state(action_named(self, "watch"),
                              g_variant_new_boolean(derpg_debuggee_find_watch(self, &self->pick)));
    g_simple_action_set_enabled(action_named(self, "who"), has_value);
    g_simple_action_set_enabled(action_named(self, "go-to-change"),
                                self->answer && debugger_last_change(self->debugger));
    g_simple_action_set_enabled(action_named(self, "show-bytes"),
                                self->pick.length || self->pick.line);
}

static void take_module(DerpgDebuggee *self, const Machine *machine)
{
    Module *module = module_ref(machine_module(machine));
    g_clear_pointer(&self->module, module_unref);
    g_clear_pointer(&self->compilation, compilation_free);
    self->module = module;
    memset(self->bytes, 0, ROOM);
    memcpy(self->rested, module->image->data, module->image->len);
    memcpy(self->earlier, module->image->data, module->image->len);
    derpg_debuggee_pick(self, (Pick){0});
}

static void look(DerpgDebuggee *self, DebugState state)
{
    const Machine *machine = debugger_machine(self->debugger);
    if (machine_module(machine) != self->module)
        take_module(self, machine);
    gsize size = self->module->image->len;
    guint64 now = debugger_now(self->debugger);
    memcpy(self->bytes, machine_partition(machine), size);
    if (now != self->asked_at)
        g_clear_pointer(&self->answer, g_free);
    if (now == self->rested_at && memcmp(self->bytes, self->rested, size) == 0)
        return;
    memcpy(self->earlier, self->rested, size);
    if (state != DEBUG_RUNNING) {
        memcpy(self->rested, self->bytes, size);
        self->rested_at = now;
    }
}

void derpg_debuggee_update(DerpgDebuggee *self)
{
    DebugState state = debugger_state(self->debugger);
    if (state != DEBUG_SEEKING) {
        self->awaits_answer = FALSE;
        look(self, state);
    }
    update_actions(self);
    if (state != DEBUG_SEEKING)
        g_signal_emit(self, changed_signal, 0);
}

DerpgDebuggee *derpg_debuggee_new(Debugger *debugger)
{
    DerpgDebuggee *self = g_object_new(DERPG_TYPE_DEBUGGEE, NULL);
    derpg_debuggee_set_debugger(self, debugger);
    return self;
}

void derpg_debuggee_set_debugger(DerpgDebuggee *self, Debugger *debugger)
{
    self->debugger = debugger;
    take_module(self, debugger_machine(debugger));
    derpg_debuggee_update(self);
}

Debugger *derpg_debuggee_get_debugger(DerpgDebuggee *self)
{
    return self->debugger;
}

GActionGroup *derpg_debuggee_get_actions(DerpgDebuggee *self)
{
    return G_ACTION_GROUP(self->actions);
}

Module *derpg_debuggee_get_module(DerpgDebuggee *self)
{
    return self->module;
}

const guint8 *derpg_debuggee_get_bytes(DerpgDebuggee *self)
{
    return self->bytes;
}

const guint8 *derpg_debuggee_get_earlier_bytes(DerpgDebuggee *self)
{
    return self->earlier;
}

gboolean derpg_debuggee_has_changed(DerpgDebuggee *self, guint address, guint length)
{
    return address + length <= self->module->image->len &&
           memcmp(self->bytes + address, self->earlier + address, length) != 0;
}

const Program *derpg_debuggee_get_program(DerpgDebuggee *self)
{
    CompileOptions options = {.source_name = "", .codepage = &self->module->codepage};
    if (!self->compilation)
        self->compilation = compile(self->module->source, &options);
    return self->compilation->program;
}

/* The selection */

void derpg_debuggee_pick(DerpgDebuggee *self, Pick pick)
{
    if (!g_str_equal(pick.reference, self->pick.reference) || !pick.length) {
        g_clear_pointer(&self->answer, g_free);
        self->awaits_answer = FALSE;
    }
    self->pick = pick;
    pick_light(&pick, self->module, self->lit);
    update_actions(self);
    g_signal_emit(self, picked_signal, 0);
}

const Pick *derpg_debuggee_get_pick(DerpgDebuggee *self)
{
    return &self->pick;
}

gboolean derpg_debuggee_is_lit(DerpgDebuggee *self, guint address, guint length)
{
    return address + length <= PARTITION_LIMIT && memchr(self->lit + address, 1, length);
}

/* Eight indicators share a byte, so a stop's command tells which is meant. */
guint derpg_debuggee_find_watch(DerpgDebuggee *self, const Pick *pick)
{
    g_autofree char *pattern = g_strdup_printf("\\(\\s*%%?I0*%u\\s*\\)", pick->indicator);
    for (guint i = 0; i < debugger_stop_count(self->debugger); i++) {
        const Stop *stop = debugger_stop(self->debugger, i);
        if (stop->kind == STOP_WRITE && stop->address == pick->address &&
            stop->length == pick->length &&
            (!pick->is_indicator ||
             g_regex_match_simple(pattern, stop->command, G_REGEX_CASELESS, 0)))
            return stop->number;
    }
    return 0;
}

const char *derpg_debuggee_get_answer(DerpgDebuggee *self)
{
    return self->answer;
}

/* The transcript */

static void add_saying(DerpgDebuggee *self, Saying saying)
{
    Saying *place = &self->sayings[self->saying_count++ % TRANSCRIPT_LENGTH];
    g_free(place->text);
    *place = saying;
}

void derpg_debuggee_hear(DerpgDebuggee *self, Said kind, const char *text)
{
    add_saying(self, (Saying){g_utf8_make_valid(text, -1), kind, FALSE});
    if (self->awaits_answer && kind != SAID_STOP) {
        self->awaits_answer = FALSE;
        self->answer = g_utf8_make_valid(text, -1);
        self->asked_at = debugger_now(self->debugger);
    }
}

guint64 derpg_debuggee_count_sayings(DerpgDebuggee *self)
{
    return self->saying_count;
}

const Saying *derpg_debuggee_get_saying(DerpgDebuggee *self, guint64 number)
{
    return &self->sayings[number % TRANSCRIPT_LENGTH];
}

/* Commands */

void derpg_debuggee_execute(DerpgDebuggee *self, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *line = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    add_saying(self, (Saying){g_strdup(line), SAID_RESULT, TRUE});
    debugger_execute(self->debugger, line);
    g_signal_emit(self, commanded_signal, 0);
}

void derpg_debuggee_go_to(DerpgDebuggee *self, guint64 moment)
{
    debugger_go_to(self->debugger, moment);
    g_signal_emit(self, commanded_signal, 0);
}

void derpg_debuggee_remove_stop(DerpgDebuggee *self, guint number)
{
    debugger_remove_stop(self->debugger, number);
    g_signal_emit(self, commanded_signal, 0);
}

gboolean derpg_debuggee_check_editable(DerpgDebuggee *self)
{
    DebugState state = debugger_state(self->debugger);
    const char *reason = NULL;
    if (state != DEBUG_STOPPED && state != DEBUG_WAITING)
        reason = "Pause the job to change a value";
    else if (machine_ending(debugger_machine(self->debugger)))
        reason = "The job has ended. Step back to change a value";
    if (reason)
        g_signal_emit(self, refused_signal, 0, reason);
    return !reason;
}

gboolean derpg_debuggee_set_value(DerpgDebuggee *self, const char *reference, const char *typed,
                                  GError **error)
{
    if (!debugger_set_value(self->debugger, reference, typed, error))
        return FALSE;
    g_signal_emit(self, commanded_signal, 0);
    return TRUE;
}

/* Actions */

#define ACTION_PARAMETERS \
    GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED, gpointer debuggee

static void toggle_watch(ACTION_PARAMETERS)
{
    DerpgDebuggee *self = debuggee;
    guint stop = derpg_debuggee_find_watch(self, &self->pick);
    if (stop)
        derpg_debuggee_remove_stop(self, stop);
    else
        derpg_debuggee_execute(self, "%%ON %%WRITE(%s)", self->pick.reference);
}

/* A job that is running would leave the answer behind at once. */
static void ask_who(ACTION_PARAMETERS)
{
    DerpgDebuggee *self = debuggee;
    if (debugger_state(self->debugger) == DEBUG_RUNNING)
        debugger_pause(self->debugger);
    g_clear_pointer(&self->answer, g_free);
    self->awaits_answer = TRUE;
    derpg_debuggee_execute(self, "%%WHO %s", self->pick.reference);
}

/* To the start of the calculation that made it, where it can still be prevented. Any other change
 * may come long after the last statement started, so that goes to its instruction. */
static void go_to_change(ACTION_PARAMETERS)
{
    DerpgDebuggee *self = debuggee;
    const Change *change = debugger_last_change(self->debugger);
    if (!change)
        return;
    const ModuleArea *area =
        module_area_at(self->module, module_line_address(self->module, change->line));
    gboolean is_calculation = change->line && area && area->kind == AREA_CALCULATIONS;
    debugger_go_to(self->debugger,
                   change->moment - (change->line && change->moment && !is_calculation ? 1 : 0));
    if (is_calculation)
        debugger_go(self->debugger, GO_BACK);
    g_signal_emit(self, commanded_signal, 0);
}

static void show_bytes(ACTION_PARAMETERS)
{
    g_signal_emit(debuggee, bytes_wanted_signal, 0);
}

static void finalize(GObject *object)
{
    DerpgDebuggee *self = DERPG_DEBUGGEE(object);
    for (guint i = 0; i < TRANSCRIPT_LENGTH; i++)
        g_free(self->sayings[i].text);
    g_free(self->sayings);
    g_free(self->bytes);
    g_free(self->earlier);
    g_free(self->rested);
    g_free(self->lit);
    g_free(self->answer);
    g_clear_pointer(&self->compilation, compilation_free);
    g_clear_pointer(&self->module, module_unref);
    g_object_unref(self->actions);
    G_OBJECT_CLASS(derpg_debuggee_parent_class)->finalize(object);
}

static void derpg_debuggee_class_init(DerpgDebuggeeClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    changed_signal = signal_add(class, "changed", G_TYPE_NONE);
    picked_signal = signal_add(class, "picked", G_TYPE_NONE);
    commanded_signal = signal_add(class, "commanded", G_TYPE_NONE);
    bytes_wanted_signal = signal_add(class, "bytes-wanted", G_TYPE_NONE);
    refused_signal = signal_add(class, "refused", G_TYPE_STRING);
}

static void derpg_debuggee_init(DerpgDebuggee *self)
{
    static const GActionEntry actions[] = {
        {.name = "watch", .activate = toggle_watch, .state = "false"},
        {.name = "who", .activate = ask_who},
        {.name = "go-to-change", .activate = go_to_change},
        {.name = "show-bytes", .activate = show_bytes},
    };
    self->bytes = g_malloc0(ROOM);
    self->earlier = g_malloc0(PARTITION_LIMIT);
    self->rested = g_malloc0(PARTITION_LIMIT);
    self->lit = g_malloc0(PARTITION_LIMIT);
    self->sayings = g_new0(Saying, TRANSCRIPT_LENGTH);
    self->actions = g_simple_action_group_new();
    g_action_map_add_action_entries(G_ACTION_MAP(self->actions), actions, G_N_ELEMENTS(actions),
                                    self);
}
