/* Patch files: the REP records that %MOVE and %SET write, and that a run applies as a job is
 * loaded. docs/debugger-commands.md gives the form. */
#pragma once

#include "emulator/machine/probe.h"

typedef struct Patches Patches;

/* One record as a new line of text, with its line end. */
char *patch_line(const Module *module, guint address, GBytes *bytes);

/* Errors name the file and the line. */
Patches *patches_read(const char *path, GError **error);
void patches_free(Patches *patches);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Patches, patches_free)

/* Whether any record is for that job. */
gboolean patches_name_job(const Patches *patches, const Module *module);

/* Fails if a record for that job was made for another compilation of it. */
gboolean patches_check(const Patches *patches, const Module *module, GError **error);

/* Applies the records for a machine's job, which have been checked. */
void patches_apply(const Patches *patches, Machine *machine);
