/* A teletype's five-bit code, CCITT2, to and from messages. Each byte on the line holds one code.
 */
#pragma once

#include "emulator/arch/codepage.h"

/* Start from all zeros. */
typedef struct {
    gboolean in_figures;
    guint returns, bells; /* in a row */
    GString *segment;     /* NULL between messages */
    GByteArray *message;
} Teletype;

/* Gives the message that this code ends, or fails if it is garbled. `is_abandoned` is set if the
 * transmission ends in the middle of a message. */
GBytes *teletype_take(Teletype *teletype, const CodePage *codepage, guint8 code,
                      gboolean *is_abandoned, GError **error);
void teletype_clear(Teletype *teletype);

void teletype_print(GByteArray *codes, const CodePage *codepage, GBytes *message);
