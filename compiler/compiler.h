/* The DE/RPG compiler: source text in; diagnostics and a module out. It reads no file and prints
 * nothing. */
#pragma once

#include "compiler/program.h"

typedef enum {
    SEVERITY_WARNING,
    SEVERITY_ERROR,
} Severity;

typedef struct {
    guint code; /* the message's four-digit number */
    Severity severity;
    SourceSpan span;
    char *message;
} Diagnostic;

typedef struct {
    const char *source_name; /* without its folder */
    const CodePage *codepage;
    const char *const *debug_functions; /* each SPEC of --debug-function, ended by NULL; or NULL */
} CompileOptions;

typedef struct {
    char *source_name;
    char *source;          /* with its tabs expanded, as spans count its columns */
    GArray *diagnostics;   /* Diagnostic, by line and column */
    guint error_count;     /* not counting warnings */
    Program *program;      /* never NULL */
    Module *module;        /* NULL after an error or a debug halt */
    GString *debug_output; /* what the debug functions dumped */
} Compilation;

/* Compiles valid UTF-8 with \n line ends. It always returns a compilation. */
Compilation *compile(const char *source, const CompileOptions *options);
void compilation_free(Compilation *compilation);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Compilation, compilation_free)

/* The listing, as new text. */
char *compilation_listing(const Compilation *compilation);

/* Fails, with a message that gives the right form, if `spec` is not a debug function. */
gboolean compile_check_debug_function(const char *spec, GError **error);
