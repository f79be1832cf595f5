#include "emulator/link/jobs/device.h"

#include "emulator/link/address.h"

#include <errno.h>
#include <sys/socket.h>

#define HANG_UP_TIME (200 * G_TIME_SPAN_MILLISECOND)
#define LONGEST_PAUSE (100 * G_TIME_SPAN_MILLISECOND)

G_DEFINE_QUARK(derpg_job_error, job_error)

gboolean job_fail(GError **error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_set_error_literal(error, JOB_ERROR, 0, message);
    return FALSE;
}

gboolean job_fail_errno(GError **error, const char *path, const char *verb)
{
    return job_fail(error, "%s: cannot %s it: %s", path, verb, g_strerror(errno));
}

static void explain(const HostDevice *device, const char *kind, const GError *cause, GError **error)
{
    if (g_error_matches(cause, G_IO_ERROR, G_IO_ERROR_CONNECTION_REFUSED))
        job_fail(error, "the %s at %s refused the connection; is the host running?", kind,
                 device->address);
    else if (g_error_matches(cause, G_IO_ERROR, G_IO_ERROR_TIMED_OUT))
        job_fail(error, "the %s at %s did not answer within %u s", kind, device->address,
                 device->timeout);
    else
        job_fail(error, "the %s at %s cannot be reached: %s", kind, device->address,
                 cause->message);
}

static GSocket *connect_to(const HostDevice *device, GSocketAddress *address, GError **error)
{
    g_autoptr(GSocket) socket = g_socket_new(g_socket_address_get_family(address),
                                             G_SOCKET_TYPE_STREAM, G_SOCKET_PROTOCOL_TCP, error);
    if (socket == NULL)
        return NULL;
    g_socket_set_timeout(socket, device->timeout);
    g_socket_set_keepalive(socket, TRUE);
    return g_socket_connect(socket, address, device->cancellable, error) ? g_steal_pointer(&socket)
                                                                         : NULL;
}

/* Not GSocketClient, which would send the deck through a proxy that the desktop names. */
static GSocket *connect_once(const HostDevice *device, const char *kind, GError **error)
{
    g_autoptr(GNetworkAddress) host = address_parse(device->address, error);
    if (host == NULL) {
        g_prefix_error(error, "the %s's address ", kind);
        return NULL;
    }
    g_autoptr(GSocketAddressEnumerator) addresses =
        g_socket_connectable_enumerate(G_SOCKET_CONNECTABLE(host));
    g_autoptr(GError) cause = NULL;
    for (;;) {
        g_autoptr(GSocketAddress) address = g_socket_address_enumerator_next(
            addresses, device->cancellable, cause == NULL ? &cause : NULL);
        if (address == NULL)
            break;
        g_clear_error(&cause);
        GSocket *socket = connect_to(device, address, &cause);
        if (socket != NULL)
            return socket;
    }
    if (cause != NULL)
        explain(device, kind, cause, error);
    else
        job_fail(error, "the %s at %s cannot be reached", kind, device->address);
    return NULL;
}

static gboolean hangs_up(GSocket *socket, GCancellable *cancellable)
{
    char first;
    return g_socket_condition_timed_wait(socket, G_IO_IN, HANG_UP_TIME, cancellable, NULL) &&
           recv(g_socket_get_fd(socket), &first, 1, MSG_PEEK) <= 0;
}

/* Hercules accepts a connection and hangs up if the device is busy at that instant, and its printer
 * takes some seconds to notice that the last client has gone. Nothing has been sent by then, so
 * trying again can never submit a deck twice. */
GSocket *device_connect(const HostDevice *device, const char *kind, GError **error)
{
    GSocket *socket = connect_once(device, kind, error);
    if (socket == NULL)
        return NULL;
    gint64 deadline = g_get_monotonic_time() + device->timeout * G_TIME_SPAN_SECOND;
    for (gulong pause = 0; socket != NULL && hangs_up(socket, device->cancellable);) {
        g_clear_object(&socket);
        pause = MIN(pause + G_TIME_SPAN_MILLISECOND, LONGEST_PAUSE);
        g_usleep(pause);
        if (g_get_monotonic_time() < deadline)
            socket = connect_once(device, kind, NULL);
    }
    if (socket == NULL)
        job_fail(error, "the %s at %s dropped the connection; another program may be using it",
                 kind, device->address);
    return socket;
}
