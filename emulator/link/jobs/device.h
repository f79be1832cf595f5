/* What the host's socket card reader and socket printer share: the connection, and its errors. */
#pragma once

#include <gio/gio.h>

#define JOB_TIMEOUT_SECONDS 10

#define JOB_ERROR (job_error_quark())
GQuark job_error_quark(void);

/* Sets a JOB_ERROR and returns FALSE. */
gboolean job_fail(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* The same from errno: "PATH: cannot VERB it: reason". */
gboolean job_fail_errno(GError **error, const char *path, const char *verb);

typedef struct {
    const char *address; /* ADDRESS:PORT */
    guint timeout;       /* the seconds of silence to bear */
    GCancellable *cancellable;
} HostDevice;

/* Blocks. `kind` is for messages: "card reader" or "printer". */
GSocket *device_connect(const HostDevice *device, const char *kind, GError **error);
