/* A socket reader says nothing. The only sign that it has read a deck is that it closes the
 * connection in good order after our end of it. */
#include "emulator/link/jobs/reader.h"

#include "emulator/link/address.h"
#include "emulator/link/jobs/spool.h"

#include <sys/socket.h>

/* Small, so that a slow host is seen to make progress until nearly the last card. */
#define SEND_BUFFER_SIZE 32768

static gboolean send_cards(GSocket *socket, const GString *bytes, const HostDevice *reader,
                           GError **error)
{
    g_socket_set_option(socket, SOL_SOCKET, SO_SNDBUF, SEND_BUFFER_SIZE, NULL);
    for (gsize at = 0; at < bytes->len;) {
        gssize sent =
            g_socket_send(socket, bytes->str + at, bytes->len - at, reader->cancellable, error);
        if (sent < 0)
            return FALSE;
        at += sent;
    }
    return g_socket_shutdown(socket, FALSE, TRUE, error);
}

/* A busy reader hangs up at once, which looks like the good end but for this. */
static gboolean was_all_taken(GSocket *socket)
{
    int fault = 0;
    g_socket_get_option(socket, SOL_SOCKET, SO_ERROR, &fault, NULL);
    return socket_unacknowledged(socket) <= 1 &&
           fault == 0; /* the end of the stream counts as one */
}

static gboolean await_close(GSocket *socket, const HostDevice *reader, GError **error)
{
    gint64 deadline = g_get_monotonic_time() + reader->timeout * G_TIME_SPAN_SECOND;
    char ignored[4096];
    gssize length;
    while ((length = g_socket_receive(socket, ignored, sizeof ignored, reader->cancellable,
                                      error)) > 0) {
        if (g_get_monotonic_time() > deadline) {
            g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_TIMED_OUT, "");
            return FALSE;
        }
    }
    return length == 0 && was_all_taken(socket);
}

/* A reset, so that the host does not take part of a deck for all of it. */
static void break_off(GSocket *socket)
{
    struct linger none = {.l_onoff = 1};
    setsockopt(g_socket_get_fd(socket), SOL_SOCKET, SO_LINGER, &none, sizeof none);
}

static void explain(const HostDevice *reader, const GError *cause, GError **error)
{
    if (g_error_matches(cause, G_IO_ERROR, G_IO_ERROR_TIMED_OUT))
        job_fail(error,
                 "the card reader at %s was silent for %u s and has not read the whole deck; is "
                 "it started? It may yet read some, so look at the host before you submit again",
                 reader->address, reader->timeout);
    else if (g_error_matches(cause, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        job_fail(error, "the deck was stopped; the card reader at %s may have read some of it",
                 reader->address);
    else
        job_fail(error,
                 "the card reader at %s dropped the connection before it had read the whole "
                 "deck; it may be busy with another",
                 reader->address);
}

guint host_reader_submit(const HostDevice *reader, const Deck *deck, const char *spool,
                         GError **error)
{
    g_autoptr(GSocket) socket = device_connect(reader, "card reader", error);
    if (socket == NULL)
        return 0;
    /* Output may come back before the last card has gone, and must find its job. */
    guint number =
        spool_add(spool, deck_job_name(deck), deck_card_count(deck), reader->address, error);
    if (number == 0)
        return 0;
    g_autoptr(GError) cause = NULL;
    if (send_cards(socket, deck_bytes(deck), reader, &cause) && await_close(socket, reader, &cause))
        return number;
    break_off(socket);
    spool_withdraw(spool, number);
    explain(reader, cause, error);
    return 0;
}
