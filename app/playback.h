/* Plays a key script on a run, as an operator who presses a key only when the machine wants one. */
#pragma once

#include "app/project.h"
#include "emulator/machine/key_script.h"

typedef enum {
    OUTCOME_UNDECIDED,
    OUTCOME_JOB_ENDED,
    OUTCOME_KEYS_RAN_OUT, /* or it was stopped */
    OUTCOME_ABNORMAL,     /* the machine's ending says why */
    OUTCOME_NOT_CHAINED,  /* `failure` says why */
} Outcome;

/* For reading only. */
typedef struct {
    Run *run;
    KeyScript *script;
    Outcome outcome;
    GError *failure;     /* a job that could not be loaded, or a mistake in the script */
    GArray *screens;     /* Screen, for each <Screen> */
    GArray *error_lines; /* guint: the script's line at each of the run's operator errors, or 0 */
    guint line;          /* of the last key pressed */
    guint unused_line;   /* of the first key that came after the job had ended, or 0 */
} Playback;

/* The run and the script must outlive it. */
Playback *playback_new(Run *run, KeyScript *script);
void playback_free(Playback *playback);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Playback, playback_free)

typedef enum {
    PLAYBACK_BUSY,
    PLAYBACK_HUNGRY, /* the script must be fed or closed */
    PLAYBACK_DONE,
} PlaybackStatus;

/* Runs for a few milliseconds, takes one step of the script, or for a job that waits for its host
 * waits for one turn of the main loop. It goes on through the script after
 * the job has ended, so that a <Screen> there shows the last display. */
PlaybackStatus playback_step(Playback *playback);

/* Halts the job, if it has not ended. */
void playback_stop(Playback *playback);
