/* The workbench's window. */
#pragma once

#include "app/workbench/application.h"
#include "app/workbench/session.h"
#include "app/workbench/source-page.h"

#define DERPG_TYPE_WINDOW (derpg_window_get_type())
G_DECLARE_FINAL_TYPE(DerpgWindow, derpg_window, DERPG, WINDOW, AdwApplicationWindow)

DerpgWindow *derpg_window_new(DerpgApplication *application);

/* Opens a source file, a diskette image, a dump or a folder's programs, with the focus in the
 * editor. A failure is shown. */
void derpg_window_open(DerpgWindow *self, const char *path);

/* Opens the unsaved work that a crash left behind. */
void derpg_window_restore_drafts(DerpgWindow *self);

/* Tells the user, in a toast and in the log. The text is plain. */
void derpg_window_notify(DerpgWindow *self, const char *text);

/* Closes with no questions. Unsaved work stays in its drafts. */
void derpg_window_abandon(DerpgWindow *self);

/* The document of the tab on show, and its editor; or NULL. */
DerpgDocument *derpg_window_get_document(DerpgWindow *self);
DerpgEditor *derpg_window_get_editor(DerpgWindow *self);

/* The job that is running, else the last that ran; or NULL. */
DerpgSession *derpg_window_get_session(DerpgWindow *self);

/* Keeps the session's run as a recorded test, and tells the user how that went. */
void derpg_window_record_test(DerpgWindow *self, const char *folder);
