#include "emulator/link/segment.h"

#include "emulator/arch/layout.h"

#include <gio/gio.h>

static guint length_at(const guint8 *header)
{
    return read_word(header);
}

void segment_append(GByteArray *message, const guint8 *text, guint length)
{
    g_assert(length <= SEGMENT_MAX_TEXT);
    guint whole = length + SEGMENT_HEADER;
    g_byte_array_append(message, (guint8[]){whole >> 8, whole & 0xFF, 0, 0}, SEGMENT_HEADER);
    if (length)
        g_byte_array_append(message, text, length);
}

void message_end(GByteArray *message)
{
    segment_append(message, NULL, 0);
}

gboolean message_next(GBytes *message, gsize *offset, Segment *segment)
{
    gsize size = 0;
    const guint8 *bytes = g_bytes_get_data(message, &size);
    guint whole = *offset + SEGMENT_HEADER <= size ? length_at(bytes + *offset) : 0;
    if (whole < SEGMENT_HEADER || *offset + whole > size) {
        *offset = size;
        return FALSE;
    }
    *segment = (Segment){bytes + *offset + SEGMENT_HEADER, whole - SEGMENT_HEADER};
    *offset += whole;
    return segment->length > 0;
}

gsize gatherer_wants(const Gatherer *gatherer)
{
    gsize held = gatherer->bytes ? gatherer->bytes->len - gatherer->header : 0;
    if (held < SEGMENT_HEADER)
        return SEGMENT_HEADER - held;
    return length_at(gatherer->bytes->data + gatherer->header) - held;
}

static gboolean check_header(const Gatherer *gatherer, GError **error)
{
    const guint8 *header = gatherer->bytes->data + gatherer->header;
    if (length_at(header) < SEGMENT_HEADER || header[2] || header[3]) {
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA,
                    "X'%02X%02X%02X%02X' is not the LL ZZ of a segment", header[0], header[1],
                    header[2], header[3]);
        return FALSE;
    }
    if (gatherer->header + length_at(header) > MESSAGE_MAX_BYTES) {
        g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_MESSAGE_TOO_LARGE,
                            "a message is longer than " MESSAGE_LIMIT_TEXT);
        return FALSE;
    }
    return TRUE;
}

GBytes *gatherer_take(Gatherer *gatherer, const guint8 *bytes, gsize length, GError **error)
{
    g_assert(length <= gatherer_wants(gatherer));
    if (!gatherer->bytes)
        gatherer->bytes = g_byte_array_new();
    g_byte_array_append(gatherer->bytes, bytes, length);
    gsize held = gatherer->bytes->len - gatherer->header;
    if (held == SEGMENT_HEADER && !check_header(gatherer, error)) {
        gatherer_clear(gatherer);
        return NULL;
    }
    if (gatherer_wants(gatherer) > 0)
        return NULL;
    gatherer->header = held > SEGMENT_HEADER ? gatherer->bytes->len : 0;
    return gatherer->header ? NULL : g_byte_array_free_to_bytes(g_steal_pointer(&gatherer->bytes));
}

void gatherer_clear(Gatherer *gatherer)
{
    g_clear_pointer(&gatherer->bytes, g_byte_array_unref);
    gatherer->header = 0;
}
