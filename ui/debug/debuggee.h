/* The model that every debugging pane shows: a debugger's job as it last stood, what has changed,
 * what is picked, and what has been said. It does not run the job.
 *
 * Signals:
 *   "changed" (): after derpg_debuggee_update()
 *   "picked" ()
 *   "commanded" (): a pane has given the debugger something to do; its owner must drive it
 *   "refused" (const char *reason)
 *   "bytes-wanted" (): the user asks to see what is picked in the memory pane
 *
 * Actions on what is picked, to be inserted as "pick": watch, who, go-to-change, show-bytes. */
#pragma once

#include "emulator/debug/debugger.h"
#include "ui/debug/pick.h"

#include <gio/gio.h>

#define DERPG_TYPE_DEBUGGEE (derpg_debuggee_get_type())
G_DECLARE_FINAL_TYPE(DerpgDebuggee, derpg_debuggee, DERPG, DEBUGGEE, GObject)

/* The debugger is borrowed, here and below, and has a machine. */
DerpgDebuggee *derpg_debuggee_new(Debugger *debugger);
void derpg_debuggee_set_debugger(DerpgDebuggee *self, Debugger *debugger);
Debugger *derpg_debuggee_get_debugger(DerpgDebuggee *self);
GActionGroup *derpg_debuggee_get_actions(DerpgDebuggee *self);

/* Takes a new look at the machine, unless that is in the middle of a search. */
void derpg_debuggee_update(DerpgDebuggee *self);

/* As they were at that look. The bytes have room to spare after any 16-bit address. */
Module *derpg_debuggee_get_module(DerpgDebuggee *self);
const guint8 *derpg_debuggee_get_bytes(DerpgDebuggee *self);

/* The bytes when the job last stopped or waited before this. */
const guint8 *derpg_debuggee_get_earlier_bytes(DerpgDebuggee *self);
gboolean derpg_debuggee_has_changed(DerpgDebuggee *self, guint address, guint length);

/* The module's source, compiled when it is first asked for. */
const Program *derpg_debuggee_get_program(DerpgDebuggee *self);

/* The selection */

void derpg_debuggee_pick(DerpgDebuggee *self, Pick pick);
const Pick *derpg_debuggee_get_pick(DerpgDebuggee *self);

/* Whether it lights any of these bytes. */
gboolean derpg_debuggee_is_lit(DerpgDebuggee *self, guint address, guint length);

/* The number of the stop that watches just this, or 0. */
guint derpg_debuggee_find_watch(DerpgDebuggee *self, const Pick *pick);

/* What "who" found out about it, or NULL. It holds until the job moves. */
const char *derpg_debuggee_get_answer(DerpgDebuggee *self);

/* Commands */

/* The line is put in the transcript, as if typed at the console. */
G_GNUC_PRINTF(2, 3) void derpg_debuggee_execute(DerpgDebuggee *self, const char *format, ...);

void derpg_debuggee_go_to(DerpgDebuggee *self, guint64 moment);
void derpg_debuggee_remove_stop(DerpgDebuggee *self, guint number);

/* Whether values can be changed now. If not, it emits "refused". */
gboolean derpg_debuggee_check_editable(DerpgDebuggee *self);
gboolean derpg_debuggee_set_value(DerpgDebuggee *self, const char *reference, const char *typed,
                                  GError **error);

/* The transcript */

#define TRANSCRIPT_LENGTH 2000

typedef struct {
    char *text;
    Said kind;
    gboolean is_typed;
} Saying;

/* For the owner to pass on what the debugger says. */
void derpg_debuggee_hear(DerpgDebuggee *self, Said kind, const char *text);

/* Sayings are numbered from 0. Only the last TRANSCRIPT_LENGTH are kept. */
guint64 derpg_debuggee_count_sayings(DerpgDebuggee *self);
const Saying *derpg_debuggee_get_saying(DerpgDebuggee *self, guint64 number);
