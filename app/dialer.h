/* Serves the line of a run's machines, from the project's host. If that is a host's configuration
 * file, the host is started here, for this run alone, when a job first opens a line. */
#pragma once

#include "app/line_tape.h"
#include "app/project.h"

typedef struct Dialer Dialer;

/* The project must outlive it. */
Dialer *dialer_new(const Project *project, const MachineOptions *options);
void dialer_free(Dialer *dialer);

/* Turns to the next job's machine, with no line open. */
void dialer_attach(Dialer *dialer, Machine *machine);

/* Is called from the main loop whenever the machine has been given an answer. */
void dialer_watch(Dialer *dialer, void (*answered)(gpointer data), gpointer data);

/* What has passed on the line in all the jobs. */
const LineTape *dialer_tape(const Dialer *dialer);

/* Answers from a tape, which must outlive it, and uses no host. */
void dialer_play(Dialer *dialer, const LineTape *tape);
