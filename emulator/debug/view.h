/* A partition to look at, with its names: the job's, or a dump's. */
#pragma once

#include "emulator/debug/dump/dump.h"

/* It borrows all that it points to, and has no bytes if nothing is there. */
typedef struct {
    const guint8 *bytes;
    guint size;
    const CodePage *codepage;
    const Module *module; /* NULL for a printed dump */
    const Machine *machine;
    const Dump *dump;
} View;

View view_of_machine(const Machine *machine);

/* `library` gives the names if the dump has none. It may be NULL. */
View view_of_dump(const Dump *dump, const Module *library);

gboolean view_has(const View *view, guint address, guint length);
void view_screen(const View *view, Screen *screen);

/* The calls in progress, the innermost first. Gives their number. */
guint view_calls(const View *view, guint addresses[STACK_ENTRIES]);

/* An instruction, and the source line that it is run for. */
typedef struct {
    guint address;
    guint line; /* or 0 */
} Place;

/* Of the next instruction; after an abnormal end, of the fault. */
Place view_next_place(const View *view);

/* Of the instruction that a machine ran last. */
Place view_last_place(const View *view);

/* As new text: "SRC_REF: 30, SOURCE: ORDERS, PROC: GETCUS", or "V'0A3C', …" if it has no line. */
char *place_text(const View *view, Place place);

/* As new text, what lies at an address: "NAME+2" or "Logical buffer current+16". Or NULL. */
char *view_describe(const View *view, guint address);
