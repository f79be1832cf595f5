/* Collecting output: what the host's socket printer prints goes into the spool. */
#pragma once

#include "emulator/link/jobs/device.h"

/* The silence after which the printer is taken to have finished. */
#define PRINTER_PAUSE_SECONDS 1

typedef struct HostPrinter HostPrinter;

/* Blocks. Only one at a time collects into a spool. `device` and `spool` must outlive it. */
HostPrinter *host_printer_connect(const HostDevice *device, const char *spool, GError **error);
void host_printer_free(HostPrinter *printer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HostPrinter, host_printer_free)

typedef enum {
    PRINTER_BUSY,   /* output has come */
    PRINTER_QUIET,  /* none came for a whole pause */
    PRINTER_CLOSED, /* by the host, or by cancelling; the error says which */
    PRINTER_FAILED,
} PrinterNews;

/* Blocks for two pauses at most, and files what comes. Whatever the news, nothing is lost. */
PrinterNews host_printer_listen(HostPrinter *printer, GError **error);

/* Listens until the printer is quiet and the job, unless that is 0, has all its output. */
gboolean host_printer_await(HostPrinter *printer, guint job, GError **error);
