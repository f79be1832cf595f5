/* From a file on disk to a loaded machine, for both programs. */
#pragma once

#include "compiler/compiler.h"
#include "emulator/machine/machine.h"

/* Where a program stands and what it runs with: the folder's derpg.json if it has one, and then
 * whatever the user overrides. */
typedef struct Project Project;

/* `path` is a source file, a module or a folder. */
Project *project_open(const char *path, GError **error);
void project_free(Project *project);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Project, project_free)

const char *project_folder(const Project *project);

/* The paths of its programs, ended by NULL: those that derpg.json lists, else the folder's. */
char **project_programs(const Project *project);

const CodePage *project_codepage(const Project *project);
gboolean project_set_codepage(Project *project, guint number, GError **error);
void project_mount(Project *project, guint drive, const char *path);

/* New drives with the project's volumes in them. */
Drives *project_drives(const Project *project, GError **error);

/* A job on its drives, and the jobs that it chains to. */
typedef struct Run Run;

/* The project must outlive the run. */
Run *run_new(const Project *project, Module *module, const MachineOptions *options, GError **error);

/* Halts the job if it has not ended. */
void run_free(Run *run);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Run, run_free)

/* The machine of the job that is running now. It changes when a job chains. */
Machine *run_machine(const Run *run);
Drives *run_drives(const Run *run);

/* As machine_run(), but a job that chains is followed by the next. If that cannot be loaded, the
 * run has ended and `error` says why. */
MachineStatus run_advance(Run *run, guint64 instructions, GError **error);
