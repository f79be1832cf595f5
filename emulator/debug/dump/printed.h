/* The printed form of a dump, as in the manual's Figure 4: an absolute address, a relative one,
 * eight words of hex, and their characters between asterisks. */
#pragma once

#include "emulator/debug/dump/dump.h"

#define PRINTED_LINE_BYTES 32

/* Every line that the dump has, with repeated lines folded, as new text. */
char *printed_text(const Dump *dump);

/* Fills the dump's bytes, size and base from the lines that can be read, and adds a note for each
 * that cannot. FALSE if there is none to read. */
gboolean printed_read(Dump *dump, char *const *lines);

/* Whether the text holds a line of the printed form. */
gboolean printed_recognise(const char *text);

/* What a dump shows for a byte: its character, or a full stop. */
gunichar printed_character(const CodePage *codepage, guint8 byte);
