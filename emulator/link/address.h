/* Addresses as users write them, and what TCP knows about the bytes sent to one. */
#pragma once

#include <gio/gio.h>

/* Reads "127.0.0.1:5280", "[::1]:5280" or "name:5280", and looks nothing up. */
GNetworkAddress *address_parse(const char *text, GError **error);

/* The bytes written to a socket that the other end's system has not yet acknowledged. */
gsize socket_unacknowledged(GSocket *socket);

/* Calls back on the main loop while the condition holds. Gives the source's ID. */
guint socket_watch(GSocket *socket, GIOCondition condition, GSocketSourceFunc ready, gpointer data);

/* Makes it never block, and send small messages at once. */
void socket_prepare(GSocket *socket);
