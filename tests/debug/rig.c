#include "tests/debug/rig.h"

#include "emulator/machine/key_script.h"

static void keep(Said kind G_GNUC_UNUSED, const char *text, gpointer said)
{
    assert_true(g_utf8_validate(text, -1, NULL));
    g_string_append_printf(said, "%s\n", text);
}

Rig *rig_new(TestJob *job)
{
    Rig *rig = g_new(Rig, 1);
    job_start(job, MODE_ENTER);
    rig->job = job;
    rig->said = g_string_new(NULL);
    rig->debugger =
        debugger_new(job->machine, job->drives, &(DebugOwner){.say = keep, .say_data = rig->said});
    return rig;
}

void rig_free(Rig *rig)
{
    debugger_free(rig->debugger);
    job_free(rig->job);
    g_string_free(rig->said, TRUE);
    g_free(rig);
}

DebugState rig_settle(Rig *rig)
{
    DebugState state = DEBUG_RUNNING;
    while (state == DEBUG_RUNNING || state == DEBUG_SEEKING)
        state = debugger_advance(rig->debugger);
    return state;
}

DebugState rig_type(Rig *rig, const char *script)
{
    g_autoptr(KeyScript) keys = key_script_from_text("keys", script, NULL);
    for (ScriptStep step; key_script_next(keys, &step, NULL) && step.kind == STEP_PRESS;) {
        debugger_press(rig->debugger, &step.press);
        rig_settle(rig);
    }
    return debugger_state(rig->debugger);
}

void rig_go_to(Rig *rig, guint64 moment)
{
    debugger_go_to(rig->debugger, moment);
    assert_int_equal(rig_settle(rig), DEBUG_STOPPED);
    assert_int_equal(debugger_now(rig->debugger), moment);
}

DebugState rig_do(Rig *rig, const char *line)
{
    if (!debugger_execute(rig->debugger, line))
        fail_msg("%s", rig->said->str);
    return rig_settle(rig);
}

guint rig_go(Rig *rig, Go how)
{
    debugger_go(rig->debugger, how);
    assert_int_equal(rig_settle(rig), DEBUG_STOPPED);
    return debugger_standstill(rig->debugger)->line;
}

void assert_shown(Rig *rig, const char *reference, const char *expected)
{
    g_autofree char *shown = debugger_value(rig->debugger, reference, NULL);
    assert_non_null(shown);
    assert_string_equal(shown, expected);
}
