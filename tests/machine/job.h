/* A program running in a temporary folder of its own. */
#pragma once

#include "compiler/compiler.h"
#include "emulator/machine/probe.h"
#include "tests/arch/unit.h"

typedef struct {
    char *folder;
    Module *module;
    Drives *drives;
    Machine *machine;
} TestJob;

/* From a path in the project, with the data sets that lie beside it. */
TestJob *job_from_file(const char *path);
TestJob *job_from_text(const char *source);
void job_free(TestJob *job);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TestJob, job_free)

void job_give(TestJob *job, const char *data_set, const char *text);

/* Loads a new machine, after halting the one before. Its drives keep their history. */
void job_start(TestJob *job, Mode mode);

/* Each runs until the machine waits or ends, and fails the test if it does neither. */
MachineStatus job_settle(TestJob *job);
MachineStatus job_press(TestJob *job, KeyPress press);
MachineStatus job_type(TestJob *job, const char *script);

guint job_address(const TestJob *job, const char *name);
char *job_value(const TestJob *job, const char *name);
char *job_data_set(const TestJob *job, const char *name);
void assert_value(const TestJob *job, const char *name, const char *expected);

/* Mostly digits, letters and exit keys, but any key in the end. */
KeyPress random_press(GRand *random);
