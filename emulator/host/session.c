/* A station's connection. Nothing here blocks, and each station gets a bounded turn.
 *
 * The line has no acknowledgements of its own. A reply counts as delivered once the station's
 * system has acknowledged it and the station has then sent another message or closed in good order.
 * A station that closes with a reply unread resets the connection, so that reply stays queued. */
#include "emulator/host/state.h"

#include "emulator/link/address.h"

#define READS_AT_A_TIME 256
#define TERMINAL_BACKLOG 1000 /* messages, beyond which its station is not read */
#define OUTPUT_BACKLOG 65536  /* bytes */
#define TELETYPE_PATIENCE 20  /* times as long, since a person may be keying */

Session *session_new(HostLine *line, GSocket *socket)
{
    Session *session = g_new(Session, 1);
    *session = (Session){.host = line->host,
                         .line = line,
                         .socket = g_object_ref(socket),
                         .output = g_byte_array_new()};
    socket_prepare(socket);
    g_socket_set_keepalive(socket, TRUE);
    session_become(session, queues_terminal(line->host->queues, NULL));
    return session;
}

static gboolean was_reset(const Session *session)
{
    return g_socket_condition_check(session->socket, G_IO_ERR | G_IO_HUP) != 0;
}

static void confirm_delivery(Session *session)
{
    if (session->is_broken || was_reset(session))
        return;
    guint64 acknowledged = session->written - socket_unacknowledged(session->socket);
    for (GList *link = session->terminal->messages.head; link;) {
        Message *message = link->data;
        link = link->next;
        if (message->sent_by && message->sent_by <= acknowledged)
            queues_remove(session->host->queues, message);
    }
}

/* Its replies that are not known to be delivered will go to the terminal's next session. */
static void break_off(Session *session)
{
    session->is_broken = TRUE;
    g_byte_array_set_size(session->output, 0);
    if (session->terminal->session != session)
        return;
    session->terminal->session = NULL;
    for (GList *link = session->terminal->messages.head; link; link = link->next)
        ((Message *)link->data)->sent_by = 0;
}

/* The session that had the terminal may have closed, or sent more, without our having seen it. */
void session_become(Session *session, Terminal *terminal)
{
    Session *before = terminal->session;
    if (before) {
        session_read(before);
        break_off(before);
        g_socket_shutdown(before->socket, TRUE, FALSE, NULL);
    }
    if (session->terminal) {
        session->terminal->session = NULL;
        session->terminal->users--;
    }
    session->terminal = terminal;
    terminal->users++;
    terminal->session = session->is_broken ? NULL : session;
}

void session_free(Session *session)
{
    confirm_delivery(session);
    break_off(session);
    session->terminal->users--;
    g_clear_handle_id(&session->source, g_source_remove);
    g_socket_close(session->socket, NULL);
    g_object_unref(session->socket);
    gatherer_clear(&session->gatherer);
    teletype_clear(&session->teletype);
    g_byte_array_unref(session->output);
    g_free(session);
}

/* Input */

/* Where a message goes depends on whether the one before it has left a conversation open. */
static gboolean wants_input(const Session *session)
{
    if (session->input_has_ended || session->message_started)
        return !session->input_has_ended;
    guint backlog = 0;
    for (const GList *link = session->terminal->messages.head; link; link = link->next) {
        const Message *message = link->data;
        const Transaction *transaction = host_transaction(session->host, message->code);
        if (message_is_input(message) && transaction && transaction->plan->is_conversational)
            return FALSE;
        backlog += !message->sent_by && !message_is_held(session->host, message);
    }
    return backlog < TERMINAL_BACKLOG || session->is_broken;
}

static void take_bytes(Session *session, const guint8 *bytes, gsize length)
{
    g_autoptr(GError) error = NULL;
    gboolean is_abandoned = FALSE;
    g_autoptr(GBytes) message =
        session->line->plan->is_teletype
            ? teletype_take(&session->teletype, &session->host->plan->codepage, *bytes,
                            &is_abandoned, &error)
            : gatherer_take(&session->gatherer, bytes, length, &error);
    if (error || (!session->gatherer.bytes && !session->teletype.segment))
        session->message_started = 0;
    else if (!session->message_started)
        session->message_started = g_get_monotonic_time();
    if (message) {
        confirm_delivery(session);
        route_message(session, message);
    } else if (is_abandoned) {
        refuse(session, "MESSAGE NOT ENDED, AND DROPPED");
    } else if (error) {
        refuse(session, "GARBLED: %s", error->message);
        session->input_has_ended = TRUE;
    }
}

static void end_input(Session *session, gboolean in_good_order)
{
    if (session->message_started)
        host_say(session->host, "%s on %s: the connection ended in the middle of a message",
                 session->terminal->name, session->line->plan->name);
    session->input_has_ended = TRUE;
    session->message_started = 0;
    if (in_good_order)
        confirm_delivery(session);
    else
        break_off(session);
}

void session_read(Session *session)
{
    guint8 bytes[SEGMENT_MAX_TEXT];
    for (guint i = 0; i < READS_AT_A_TIME && wants_input(session); i++) {
        g_autoptr(GError) error = NULL;
        gsize wanted = session->line->plan->is_teletype ? 1 : gatherer_wants(&session->gatherer);
        gssize length = g_socket_receive(session->socket, (char *)bytes, wanted, NULL, &error);
        if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_WOULD_BLOCK))
            return;
        if (length > 0)
            take_bytes(session, bytes, length);
        else
            end_input(session, length == 0);
    }
}

/* Output */

/* A teletype has one wire for both ways, so it is not printed on while a message is being keyed. */
static void gather_output(Session *session)
{
    Host *host = session->host;
    gboolean is_teletype = session->line->plan->is_teletype;
    gboolean is_stopped = line_is_stopped(session->line) && !session->is_master;
    if (is_teletype && session->message_started)
        return;
    for (GList *link = session->terminal->messages.head;
         link && session->output->len < OUTPUT_BACKLOG;) {
        Message *message = link->data;
        link = link->next;
        if (message->sent_by || message_is_held(host, message) ||
            (is_stopped && message->state != MESSAGE_NOTICE))
            continue;
        if (message_is_input(message))
            return;
        if (is_teletype)
            teletype_print(session->output, &host->plan->codepage, message->bytes);
        else
            g_byte_array_append(session->output, g_bytes_get_data(message->bytes, NULL),
                                g_bytes_get_size(message->bytes));
        message->sent_by = session->written + session->output->len;
        if (message->state == MESSAGE_NOTICE)
            queues_remove(host->queues, message);
    }
}

static void write_output(Session *session)
{
    g_autoptr(GError) error = NULL;
    for (gather_output(session); session->output->len > 0; gather_output(session)) {
        gssize sent = g_socket_send(session->socket, (char *)session->output->data,
                                    session->output->len, NULL, &error);
        if (sent < 0)
            break;
        session->written += sent;
        session->stalled_since = 0;
        g_byte_array_remove_range(session->output, 0, sent);
    }
    if (error && !g_error_matches(error, G_IO_ERROR, G_IO_ERROR_WOULD_BLOCK))
        break_off(session);
}

/* Each turn */

static gboolean is_overdue(const Session *session, gint64 since, guint times)
{
    gint64 allowed = (gint64)session->host->plan->station_seconds * times * G_USEC_PER_SEC;
    return since && g_get_monotonic_time() - since > allowed;
}

static gboolean is_leaving(const Session *session)
{
    return session->input_has_ended || session->host->phase != PHASE_SERVING;
}

static void keep_time(Session *session, gboolean is_sending)
{
    if (is_overdue(session, session->message_started,
                   session->line->plan->is_teletype ? TELETYPE_PATIENCE : 1) &&
        g_socket_get_available_bytes(session->socket) <= 0) {
        refuse(session, "THE MESSAGE TOOK TOO LONG TO COME");
        session->input_has_ended = TRUE;
        session->message_started = 0;
    }
    if (!is_sending) {
        session->stalled_since = 0;
    } else if (!session->stalled_since) {
        session->stalled_since = g_get_monotonic_time();
    } else if (is_overdue(session, session->stalled_since, 1)) {
        host_say(session->host, "%s on %s: it does not take its replies", session->terminal->name,
                 session->line->plan->name);
        break_off(session);
        g_socket_shutdown(session->socket, TRUE, FALSE, NULL);
    }
}

static gboolean on_ready(G_GNUC_UNUSED GSocket *socket, G_GNUC_UNUSED GIOCondition condition,
                         gpointer data)
{
    Session *session = data;
    session_read(session);
    /* The next turn watches again, so a socket that stays ready cannot crowd the work out. */
    session->source = 0;
    session->watched = 0;
    host_wake(session->host);
    return G_SOURCE_REMOVE;
}

static void watch(Session *session)
{
    GIOCondition wanted =
        (wants_input(session) ? G_IO_IN : 0) | (session->output->len ? G_IO_OUT : 0);
    if (wanted == session->watched)
        return;
    g_clear_handle_id(&session->source, g_source_remove);
    session->watched = wanted;
    if (wanted)
        session->source = socket_watch(session->socket, wanted, on_ready, session);
}

static gboolean is_sending(const Session *session)
{
    return !session->is_broken && (session->output->len ||
                                   (is_leaving(session) && socket_unacknowledged(session->socket)));
}

gboolean session_update(Session *session)
{
    const Host *host = session->host;
    if (was_reset(session))
        break_off(session);
    keep_time(session, is_sending(session));
    if (!session->is_broken)
        write_output(session);
    watch(session);
    if (session->is_broken)
        return !is_leaving(session);
    return !is_leaving(session) || is_sending(session) ||
           (host->phase < PHASE_CLOSING && terminal_next_input(host, session->terminal));
}
