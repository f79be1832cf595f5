/* The form of a message on a line. Each segment is LL ZZ TEXT: two bytes for the length of the
 * whole segment, two zero bytes, and EBCDIC. A segment with no text ends the message. */
#pragma once

#include <glib.h>

#define SEGMENT_HEADER 4
#define SEGMENT_MAX_TEXT (G_MAXUINT16 - SEGMENT_HEADER)

/* Of a whole message, with its headers. */
#define MESSAGE_MAX_BYTES ((gsize)1024 * 1024)
#define MESSAGE_LIMIT_TEXT "1 MB"

typedef struct {
    const guint8 *text;
    guint length;
} Segment;

void segment_append(GByteArray *message, const guint8 *text, guint length);
void message_end(GByteArray *message);

/* Takes the segment at an offset. FALSE at the end of the message, whose end it passes. */
gboolean message_next(GBytes *message, gsize *offset, Segment *segment);

/* Gathers a message from bytes that come in any pieces. Start from all zeros. */
typedef struct {
    GByteArray *bytes;
    gsize header; /* where the segment in hand starts */
} Gatherer;

/* How many bytes it can take without running into the next segment. */
gsize gatherer_wants(const Gatherer *gatherer);

/* Takes at most that many. Gives the message once it is whole, or fails if it is garbled. */
GBytes *gatherer_take(Gatherer *gatherer, const guint8 *bytes, gsize length, GError **error);
void gatherer_clear(Gatherer *gatherer);
