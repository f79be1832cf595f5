/* What a user can start from: the examples and the templates, which are built into the program.
 * starters/starters.ini lists them. */
#pragma once

#include <gio/gio.h>

typedef enum {
    STARTER_EXAMPLE,
    STARTER_TEMPLATE,
} StarterKind;

typedef struct {
    char *name, *title, *description;
} Starter;

/* A new array of Starter. */
GArray *starters_list(StarterKind kind);

/* The folder of the user's own copy, as new text. Files that are already there are left alone. */
char *starters_copy_example(const char *name, GError **error);

/* Why this cannot be a new job's name, or NULL if it can. */
const char *starters_name_fault(const char *job);

/* Where starters_create() puts a job: in a folder of its own under `parent`. New text. */
char *starters_program_path(const char *parent, const char *job);

/* Writes a program from the template, and never over a file. Returns its path, as new text. */
char *starters_create(const char *template, const char *parent, const char *job, GError **error);
