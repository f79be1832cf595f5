/* The Jobs tab: a host's card reader and printer, the jobs of a spool, and their output.
 *
 * Signal: "notice" (const char *text), for the log. */
#pragma once

#include <adwaita.h>

#define DERPG_TYPE_JOBS_PAGE (derpg_jobs_page_get_type())
G_DECLARE_FINAL_TYPE(DerpgJobsPage, derpg_jobs_page, DERPG, JOBS_PAGE, AdwBin)

/* For the spool in `folder`. It connects to nothing until it is asked to. */
GtkWidget *derpg_jobs_page_new(const char *folder);
const char *derpg_jobs_page_get_folder(DerpgJobsPage *self);
