/* A COMM file's circuit: segments on a TCP connection.
 *
 * It never reads ahead. A reply that the program has not asked for stays with the system, which
 * then resets the connection on closing, and so tells the host that the reply was not delivered. */
#include "emulator/link/address.h"
#include "emulator/link/circuit.h"
#include "emulator/link/segment.h"

#define ACKNOWLEDGEMENT_POLL_MILLISECONDS 5
#define SEGMENTS_AT_A_TIME 256

typedef struct {
    Line *line;
    GCancellable *connecting;
    GSocketConnection *connection;
    GSocket *socket; /* the connection's */
    guint source;
    GBytes *outgoing;
    gsize sent;
    Gatherer incoming;
} Comm;

static gboolean succeed(Comm *comm, GBytes *bytes)
{
    comm->source = 0;
    line_succeed(comm->line, bytes);
    return G_SOURCE_REMOVE;
}

static gboolean fail(Comm *comm, const char *what, const GError *error)
{
    comm->source = 0;
    line_fail(comm->line, error ? "%s (%s)" : "%s", what, error ? error->message : NULL);
    return G_SOURCE_REMOVE;
}

static gboolean wait_or_fail(Comm *comm, const GError *error)
{
    return g_error_matches(error, G_IO_ERROR, G_IO_ERROR_WOULD_BLOCK)
               ? G_SOURCE_CONTINUE
               : fail(comm, "the connection was dropped", error);
}

/* TCP lets one write succeed after the other end has closed. */
static gboolean host_has_closed(const Comm *comm)
{
    return g_socket_condition_check(comm->socket, G_IO_IN) &&
           g_socket_get_available_bytes(comm->socket) <= 0;
}

static gboolean send_more(GSocket *socket, G_GNUC_UNUSED GIOCondition condition, gpointer data)
{
    Comm *comm = data;
    g_autoptr(GError) error = NULL;
    gsize size = 0;
    const char *bytes = g_bytes_get_data(comm->outgoing, &size);
    if (host_has_closed(comm))
        return fail(comm, "the connection was dropped", NULL);
    gssize sent = g_socket_send(socket, bytes + comm->sent, size - comm->sent, NULL, &error);
    if (sent < 0)
        return wait_or_fail(comm, error);
    comm->sent += sent;
    return comm->sent < size ? G_SOURCE_CONTINUE : succeed(comm, NULL);
}

static gboolean receive_more(GSocket *socket, G_GNUC_UNUSED GIOCondition condition, gpointer data)
{
    Comm *comm = data;
    g_autoptr(GError) error = NULL;
    guint8 bytes[SEGMENT_MAX_TEXT];
    for (guint i = 0; i < SEGMENTS_AT_A_TIME; i++) {
        gssize length =
            g_socket_receive(socket, (char *)bytes, gatherer_wants(&comm->incoming), NULL, &error);
        if (length < 0)
            return wait_or_fail(comm, error);
        if (length == 0)
            return fail(comm,
                        comm->incoming.bytes ? "the connection was dropped in the middle of a reply"
                                             : "the connection was dropped before a reply came",
                        NULL);
        g_autoptr(GBytes) message = gatherer_take(&comm->incoming, bytes, length, &error);
        if (message)
            return succeed(comm, message);
        if (error)
            return fail(comm, "its reply is garbled", error);
    }
    return G_SOURCE_CONTINUE;
}

static gboolean await_acknowledgement(gpointer data)
{
    Comm *comm = data;
    if (socket_unacknowledged(comm->socket) == 0)
        return succeed(comm, NULL);
    if (g_socket_condition_check(comm->socket, G_IO_ERR | G_IO_HUP))
        return fail(comm, "the connection was dropped before it took all that was sent", NULL);
    return G_SOURCE_CONTINUE;
}

static void start_sending(Comm *comm)
{
    comm->sent = 0;
    comm->source = socket_watch(comm->socket, G_IO_OUT, send_more, comm);
}

static void on_connected(GObject *client, GAsyncResult *result, gpointer data)
{
    g_autoptr(GError) error = NULL;
    GSocketConnection *connection =
        g_socket_client_connect_finish(G_SOCKET_CLIENT(client), result, &error);
    if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        return;
    Comm *comm = data;
    if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CONNECTION_REFUSED)) {
        fail(comm, "the connection was refused; is the host running?", NULL);
    } else if (!connection) {
        fail(comm, "it cannot be reached", error);
    } else {
        comm->connection = connection;
        comm->socket = g_socket_connection_get_socket(connection);
        socket_prepare(comm->socket);
        if (comm->outgoing)
            start_sending(comm);
        else
            succeed(comm, NULL);
    }
}

static gpointer comm_open(Line *line, GNetworkAddress *host, GBytes *logon)
{
    Comm *comm = g_new(Comm, 1);
    *comm = (Comm){.line = line, .connecting = g_cancellable_new()};
    if (g_bytes_get_size(logon) > 0) {
        GByteArray *message = g_byte_array_new();
        segment_append(message, g_bytes_get_data(logon, NULL), g_bytes_get_size(logon));
        message_end(message);
        comm->outgoing = g_byte_array_free_to_bytes(message);
    }
    g_autoptr(GSocketClient) client = g_socket_client_new();
    g_socket_client_set_enable_proxy(client, FALSE);
    g_socket_client_connect_async(client, G_SOCKET_CONNECTABLE(host), comm->connecting,
                                  on_connected, comm);
    return comm;
}

static void comm_serve(gpointer circuit, const LineRequest *request)
{
    Comm *comm = circuit;
    if (request->verb == LINE_SEND) {
        g_clear_pointer(&comm->outgoing, g_bytes_unref);
        comm->outgoing = g_bytes_ref(request->bytes);
        start_sending(comm);
    } else if (request->verb == LINE_RECEIVE) {
        comm->source = socket_watch(comm->socket, G_IO_IN, receive_more, comm);
    } else if (await_acknowledgement(comm) == G_SOURCE_CONTINUE) {
        comm->source =
            g_timeout_add(ACKNOWLEDGEMENT_POLL_MILLISECONDS, await_acknowledgement, comm);
    }
}

static void comm_free(gpointer circuit)
{
    Comm *comm = circuit;
    g_cancellable_cancel(comm->connecting);
    g_object_unref(comm->connecting);
    g_clear_handle_id(&comm->source, g_source_remove);
    if (comm->connection)
        g_socket_close(comm->socket, NULL);
    g_clear_object(&comm->connection);
    g_clear_pointer(&comm->outgoing, g_bytes_unref);
    gatherer_clear(&comm->incoming);
    g_free(comm);
}

const CircuitKind comm_circuit = {comm_open, comm_serve, comm_free};
