/* A temporary folder for each test, and short ways to say what is in it. */
#pragma once

#include "emulator/media/drives.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>

#include <cmocka.h>

/* The test runs inside an empty folder of its own. */
#define SCRATCH_TEST(test) cmocka_unit_test_setup_teardown(test, scratch_enter, scratch_leave)
int scratch_enter(void **state);
int scratch_leave(void **state);

const CodePage *page_037(void);

void write_bytes(const char *path, const void *bytes, gsize length);
void write_text(const char *path, const char *text);
GBytes *read_bytes(const char *path);
void copy_file(const char *from, const char *to);
void assert_file(const char *path, const char *expected);

/* The names in the folder, sorted and parted by blanks. */
void assert_folder(const char *expected);

void assert_contains(const char *text, const char *part);
void assert_notice(Drives *drives, const char *part);

/* Checks the error, and clears it. */
void assert_failure(GError **error, MediaError code, const char *part);
void assert_no_failure(GError *const *error);

/* Drives that all hold the folder or image. */
Drives *drives_on(const char *path);
DataSet *try_open(Drives *drives, const char *name, guint length, Access access, GError **error);
DataSet *open_set(Drives *drives, const char *name, guint length, Access access);
void close_set(DataSet *set);

/* The text as a record of any length, valid until the next call; NULL stays NULL. */
const guint8 *record_of(const char *text);
void put_text(DataSet *set, guint number, const char *text);
void add_text(DataSet *set, const char *text);

/* The records without trailing blanks, each followed by a bar; a deleted one is a tilde. */
char *show_records(const DataSet *set, guint length);
void assert_records(const DataSet *set, guint length, const char *expected);
void assert_stored(const char *volume, const char *name, guint length, const char *expected);

/* Runs `job` in a child process, which is then killed with its data sets still open. */
void crash_after(const char *volume, void (*job)(Drives *drives));
