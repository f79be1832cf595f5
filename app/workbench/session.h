/* A job that the window runs. The machine gets slices of a few milliseconds on the main loop, below
 * input and drawing, and no time at all while it waits for a key.
 *
 * Signals:
 *   "advanced" (): the machine has run, and may show something new
 *   "notice" (const char *text): from the drives
 *   "ended" (): once, after the last "advanced". Its files are closed by then */
#pragma once

#include "app/project.h"

#include <gio/gio.h>

#define DERPG_TYPE_SESSION (derpg_session_get_type())
G_DECLARE_FINAL_TYPE(DerpgSession, derpg_session, DERPG, SESSION, GObject)

/* Takes over the project, even if it fails. The job starts when the main loop is next idle. */
DerpgSession *derpg_session_new(Project *project, Module *module, Mode mode, gboolean auto_mark,
                                GError **error);

void derpg_session_press(DerpgSession *self, const KeyPress *press);

/* Halts the job. An unfinished record is left out. */
void derpg_session_stop(DerpgSession *self);

gboolean derpg_session_has_ended(DerpgSession *self);

/* Whether it was ended by derpg_session_stop(). */
gboolean derpg_session_was_stopped(DerpgSession *self);

/* Whether the main loop has anything to do for it. */
gboolean derpg_session_is_busy(DerpgSession *self);

/* Why the job failed, or the next could not be loaded; NULL if nothing went wrong. */
const char *derpg_session_get_failure(DerpgSession *self);

Mode derpg_session_get_mode(DerpgSession *self);
const Project *derpg_session_get_project(DerpgSession *self);

/* It changes when a job chains. */
Machine *derpg_session_get_machine(DerpgSession *self);
