/* Takes a station's message as a command, a step of its conversation, or a transaction. */
#include "emulator/host/state.h"

#include <string.h>

#define NOTICE_WIDTH 80
#define QUEUE_MOST_BYTES (64 * MESSAGE_MAX_BYTES)
#define SHOWN_LENGTH 20

GBytes *message_of_text(const CodePage *codepage, const char *text)
{
    GByteArray *message = g_byte_array_new();
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_auto(GStrv) lines = g_strsplit(valid, "\n", -1);
    for (char **line = lines; *line; line++) {
        gsize length = g_utf8_strlen(*line, -1);
        g_autofree guint8 *bytes = g_malloc(length + 1);
        codepage_fill(codepage, bytes, length, *line);
        for (gsize at = 0; at < length; at += NOTICE_WIDTH)
            segment_append(message, bytes + at, MIN(length - at, NOTICE_WIDTH));
    }
    message_end(message);
    return g_byte_array_free_to_bytes(message);
}

static void notify(Session *session, const char *text)
{
    g_autoptr(GBytes) message = message_of_text(&session->host->plan->codepage, text);
    if (!session->is_broken)
        queues_notify(session->host->queues, session->terminal, message);
}

void refuse(Session *session, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *cause = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *text = g_strconcat("*** ", cause, NULL);
    host_say(session->host, "%s on %s: %s", session->terminal->name, session->line->plan->name,
             cause);
    notify(session, text);
}

/* A keyboard gives capitals unless told otherwise, and a teletype has nothing else. Comparing
 * digests keeps the time taken from telling how much was right. */
gboolean passwords_match(const char *given, const char *wanted)
{
    g_autofree char *one = g_utf8_strup(given, -1);
    g_autofree char *other = g_utf8_strup(wanted, -1);
    g_autofree char *one_digest = g_compute_checksum_for_string(G_CHECKSUM_SHA256, one, -1);
    g_autofree char *other_digest = g_compute_checksum_for_string(G_CHECKSUM_SHA256, other, -1);
    return strcmp(one_digest, other_digest) == 0;
}

static void enqueue(Session *session, const Transaction *transaction, GBytes *message)
{
    Host *host = session->host;
    if (transaction->stoppage == STOP_FULL)
        refuse(session, "TRANSACTION %s IS STOPPED", transaction->plan->code);
    else if (queues_length(host->queues) >= host->plan->queue_limit ||
             queues_size(host->queues) + g_bytes_get_size(message) > QUEUE_MOST_BYTES)
        refuse(session, "THE QUEUES ARE FULL");
    else
        queues_accept(host->queues, session->terminal, transaction->plan->code, message);
}

/* Each character of the text is one byte of the first segment. */
static GBytes *without(GBytes *message, const char *text, const char *from, const char *to)
{
    gsize size = 0;
    const guint8 *bytes = g_bytes_get_data(message, &size);
    gsize rest = 0;
    Segment first;
    message_next(message, &rest, &first);
    g_autoptr(GByteArray) kept = g_byte_array_append(g_byte_array_new(), first.text, first.length);
    g_byte_array_remove_range(kept, g_utf8_pointer_to_offset(text, from),
                              g_utf8_pointer_to_offset(from, to));
    GByteArray *shorter = g_byte_array_new();
    segment_append(shorter, kept->data, kept->len);
    return g_byte_array_free_to_bytes(g_byte_array_append(shorter, bytes + rest, size - rest));
}

/* CODE text, or CODE(PASSWORD) text. Neither the program nor the journal sees the password. */
static void route_by_code(Session *session, GBytes *message, const char *text)
{
    const char *start = text + strspn(text, " ");
    const char *after = start + strcspn(start, " (");
    const char *closing = *after == '(' ? strchr(after, ')') : NULL;
    g_autofree char *word = g_strndup(start, after - start);
    g_autofree char *password = closing ? g_strndup(after + 1, closing - after - 1) : NULL;
    HostName code;
    const Transaction *transaction =
        host_name_set(code, word) ? host_transaction(session->host, code) : NULL;
    if (!transaction) {
        g_autofree char *shown =
            g_utf8_substring(word, 0, MIN(g_utf8_strlen(word, -1), SHOWN_LENGTH));
        refuse(session, "NO TRANSACTION '%s'", shown);
    } else if (transaction->plan->password && !password) {
        refuse(session, "%s NEEDS A PASSWORD", code);
    } else if (transaction->plan->password &&
               !passwords_match(password, transaction->plan->password)) {
        refuse(session, "WRONG PASSWORD FOR %s", code);
    } else {
        g_autoptr(GBytes) bare =
            closing ? without(message, text, after, closing + 1) : g_bytes_ref(message);
        enqueue(session, transaction, bare);
    }
}

static gboolean check_open(Session *session)
{
    if (session->host->phase != PHASE_SERVING)
        refuse(session, "THE HOST IS SHUTTING DOWN");
    else if (line_is_stopped(session->line) && !session->is_master)
        refuse(session, "LINE %s IS STOPPED", session->line->plan->name);
    else
        return TRUE;
    return FALSE;
}

void route_message(Session *session, GBytes *message)
{
    Segment first;
    if (!message_next(message, &(gsize){0}, &first))
        return;
    Host *host = session->host;
    g_autofree char *text = codepage_text(&host->plan->codepage, first.text, first.length);
    const Transaction *partner = host_transaction(host, session->terminal->conversation);
    if (text[0] == '/') {
        g_autofree char *answer = command_execute(host, session, text);
        if (answer)
            notify(session, answer);
    } else if (check_open(session)) {
        if (partner)
            enqueue(session, partner, message);
        else
            route_by_code(session, message, text);
    }
}
