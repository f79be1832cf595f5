/* A tab that browses a dump file, a printed dump, or the partition of a job as it runs.
 *
 * Signal: "failed" (const char *heading, const GError *error), from comparing or saving. */
#pragma once

#include "app/workbench/session.h"
#include "ui/dump/browser.h"

#define DERPG_TYPE_DUMP_PAGE (derpg_dump_page_get_type())
G_DECLARE_FINAL_TYPE(DerpgDumpPage, derpg_dump_page, DERPG, DUMP_PAGE, AdwBin)

/* Fails if the file is no dump. */
DerpgDumpPage *derpg_dump_page_open(const char *path, GError **error);

DerpgDumpPage *derpg_dump_page_new_live(DerpgSession *session);

/* For a live page: follows this job from now on. */
void derpg_dump_page_follow(DerpgDumpPage *self, DerpgSession *session);

/* NULL for a live page. */
const char *derpg_dump_page_get_path(DerpgDumpPage *self);

DerpgDumpBrowser *derpg_dump_page_get_browser(DerpgDumpPage *self);

/* Writes a dump of the job as it stands to a new file in the user's folder of dumps, and gives its
 * path. */
char *session_write_dump(DerpgSession *session, GError **error);
