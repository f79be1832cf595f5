/* What the compiler's tests share. */
#pragma once

#include "compiler/compiler.h"
#include "tests/arch/unit.h"

Compilation *compile_in_page(const char *source, guint codepage);
Compilation *compile_text(const char *source);

/* Fails the test, after printing them, if there is any message. */
Compilation *compile_cleanly(const char *source);

const Diagnostic *diagnostic_at(const Compilation *compilation, guint index);

/* The text of a file of the project, by its path from the root. */
char *project_text(const char *path);

/* The programs that docs/language.md shows. */
GStrv language_examples(void);

void assert_contains(const char *text, const char *part);
