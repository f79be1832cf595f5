#include "emulator/link/address.h"

#include <gio/gnetworking.h>
#include <sys/ioctl.h>

GNetworkAddress *address_parse(const char *text, GError **error)
{
    static const char form[] = "^([A-Za-z0-9][A-Za-z0-9._-]*|\\[[0-9A-Fa-f:.]+\\]):[0-9]{1,5}\\z";
    GSocketConnectable *address =
        g_utf8_validate(text, -1, NULL) && g_regex_match_simple(form, text, 0, 0)
            ? g_network_address_parse(text, 0, NULL)
            : NULL;
    if (!address)
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT,
                    "\"%s\" is not an ADDRESS:PORT, such as 127.0.0.1:5280", text);
    return address ? G_NETWORK_ADDRESS(address) : NULL;
}

gsize socket_unacknowledged(GSocket *socket)
{
    int bytes = 0;
    return ioctl(g_socket_get_fd(socket), TIOCOUTQ, &bytes) == 0 ? MAX(bytes, 0) : 0;
}

guint socket_watch(GSocket *socket, GIOCondition condition, GSocketSourceFunc ready, gpointer data)
{
    g_autoptr(GSource) source = g_socket_create_source(socket, condition, NULL);
    g_source_set_callback(source, G_SOURCE_FUNC(ready), data, NULL);
    return g_source_attach(source, NULL);
}

void socket_prepare(GSocket *socket)
{
    g_socket_set_blocking(socket, FALSE);
    g_socket_set_option(socket, IPPROTO_TCP, TCP_NODELAY, TRUE, NULL);
}
