/* Takes turns between the machine and the key script. */
#include "app/playback.h"

#define SLICE 200000 /* instructions */

Playback *playback_new(Run *run, KeyScript *script)
{
    Playback *playback = g_new(Playback, 1);
    *playback = (Playback){.run = run,
                           .script = script,
                           .screens = g_array_new(FALSE, FALSE, sizeof(Screen)),
                           .error_lines = g_array_new(FALSE, FALSE, sizeof(guint))};
    return playback;
}

void playback_free(Playback *playback)
{
    g_clear_error(&playback->failure);
    g_array_unref(playback->screens);
    g_array_unref(playback->error_lines);
    g_free(playback);
}

static void conclude(Playback *playback, Outcome unless_abnormal)
{
    const Ending *ending = machine_ending(run_machine(playback->run));
    playback->outcome = ending->code != 0 ? OUTCOME_ABNORMAL : unless_abnormal;
}

void playback_stop(Playback *playback)
{
    if (playback->outcome != OUTCOME_UNDECIDED)
        return;
    machine_halt(run_machine(playback->run));
    conclude(playback, OUTCOME_KEYS_RAN_OUT);
}

static MachineStatus advance(Playback *playback)
{
    MachineStatus status = run_advance(playback->run, SLICE, &playback->failure);
    while (playback->error_lines->len < run_error_count(playback->run))
        g_array_append_val(playback->error_lines, playback->line);
    if (status == MACHINE_CALLING) {
        g_main_context_iteration(NULL, TRUE);
        return MACHINE_RUNNING;
    }
    if (status == MACHINE_ENDED)
        conclude(playback, playback->failure != NULL ? OUTCOME_NOT_CHAINED : OUTCOME_JOB_ENDED);
    return status;
}

static void press(Playback *playback, const ScriptStep *step)
{
    if (playback->outcome == OUTCOME_UNDECIDED) {
        playback->line = step->line;
        machine_press(run_machine(playback->run), &step->press);
    } else if (playback->unused_line == 0) {
        playback->unused_line = step->line;
    }
}

static void keep_screen(Playback *playback)
{
    Screen screen;
    machine_screen(run_machine(playback->run), &screen);
    g_array_append_val(playback->screens, screen);
}

PlaybackStatus playback_step(Playback *playback)
{
    if (playback->outcome == OUTCOME_UNDECIDED && advance(playback) == MACHINE_RUNNING)
        return PLAYBACK_BUSY;
    ScriptStep step;
    if (!key_script_next(playback->script, &step,
                         playback->failure == NULL ? &playback->failure : NULL))
        step.kind = STEP_END;
    switch (step.kind) {
    case STEP_PRESS:
        press(playback, &step);
        return PLAYBACK_BUSY;
    case STEP_SCREEN:
        keep_screen(playback);
        return PLAYBACK_BUSY;
    case STEP_HUNGRY:
        return PLAYBACK_HUNGRY;
    case STEP_END:
        playback_stop(playback);
        return PLAYBACK_DONE;
    }
    g_assert_not_reached();
}
