/* Lists of places in the source, made from a compilation: its problems and its outline. */
#pragma once

#include "compiler/compiler.h"

/* A row. The rows after it that are deeper are its children. */
typedef struct {
    guint depth;
    char *title, *detail;
    const char *icon;  /* or NULL */
    const char *style; /* a CSS class for the row, or NULL */
    gboolean folded;   /* until the user says otherwise */
    SourceSpan span;   /* line 0 for a heading */
} Place;

/* An empty array of Place, which frees its rows' texts. */
GArray *places_new(void);

GArray *places_of_problems(const Compilation *compilation);
GArray *places_of_outline(const Compilation *compilation);

/* Such as "2 errors, 1 warning", as new text. */
char *problems_summary(const Compilation *compilation);
