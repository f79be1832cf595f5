/* The last four phases, which turn a faultless program into a module. Run them in order. */
#pragma once

#include "compiler/program.h"

typedef struct ObjectProgram ObjectProgram;

/* The program must outlive the object. */
ObjectProgram *object_new(Program *program, const CodePage *codepage);
void object_free(ObjectProgram *object);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ObjectProgram, object_free)

/* Gives literals, fields, files and tables their storage. */
void object_assign(ObjectProgram *object);

/* Lays down the control strings, the code and the buffers, with labels for what lies ahead. */
void object_preassemble(ObjectProgram *object);

/* Fills in the labels' addresses. If the program does not fit a partition, it returns FALSE and
 * new text in `excess` that says how much it needs and what took the room. */
gboolean object_assemble(ObjectProgram *object, char **excess);

/* The object phase: hands the image over as a module. */
Module *object_module(ObjectProgram *object, const char *source_name, const char *source);

/* The partition as far as it has been built. */
const GByteArray *object_text(const ObjectProgram *object);
