/* A source file that is open: its buffer, compiled after every edit, and its tie to the disk.
 *
 * Signals:
 *   "state-changed" (): its path, code page or disk state changed, or whether it is unsaved
 *   "notice" (const char *text): something that the user should be told */
#pragma once

#include "app/project.h"
#include "app/workbench/drafts.h"
#include "ui/editor/buffer.h"

/* How the file compares with what was last read or written. */
typedef enum {
    DISK_SAME,
    DISK_CHANGED,
    DISK_MISSING,
} DiskState;

#define DERPG_TYPE_DOCUMENT (derpg_document_get_type())
G_DECLARE_FINAL_TYPE(DerpgDocument, derpg_document, DERPG, DOCUMENT, GObject)

/* The path is absolute, and may be IMAGE:NAME. The drafts must last until the document is closed.
 */
DerpgDocument *derpg_document_open(const char *path, Drafts *drafts, GError **error);

/* The draft's text, as an edit of its file that can be undone. The file need not exist any more. */
DerpgDocument *derpg_document_restore(const Draft *draft, Drafts *drafts);

/* Stops watching the disk. With `keep_draft`, unsaved work is restored at the next start. */
void derpg_document_close(DerpgDocument *self, gboolean keep_draft);

const char *derpg_document_get_path(DerpgDocument *self);

/* The file's name without its folder, in UTF-8. */
const char *derpg_document_get_name(DerpgDocument *self);

DerpgBuffer *derpg_document_get_buffer(DerpgDocument *self);
const CodePage *derpg_document_get_codepage(DerpgDocument *self);

/* Of the present text; valid until the next edit. */
const Compilation *derpg_document_get_compilation(DerpgDocument *self);

/* The project of its folder, read afresh. The document takes up the project's code page. */
Project *derpg_document_open_project(DerpgDocument *self, GError **error);

/* Only takes up the code page. A project file that cannot be read stops nobody editing. */
void derpg_document_follow_project(DerpgDocument *self);

/* Whether closing it would lose anything. */
gboolean derpg_document_is_unsaved(DerpgDocument *self);

DiskState derpg_document_get_disk_state(DerpgDocument *self);

/* Looks at the file now. If it has changed and there is nothing to lose, it is reloaded. */
DiskState derpg_document_check_disk(DerpgDocument *self);

/* Takes the file's text, as an edit that can be undone. */
gboolean derpg_document_reload(DerpgDocument *self, GError **error);

/* Keeps the buffer in spite of a change on the disk, which the next save then replaces. */
void derpg_document_overrule_disk(DerpgDocument *self);

/* Replaces the file at `path` atomically, in the form that the text came in, and makes it the
 * document's file. If that form cannot hold the text, the error is G_CONVERT_ERROR's. */
gboolean derpg_document_save(DerpgDocument *self, const char *path, GError **error);

/* From now on it is saved as plain UTF-8. */
void derpg_document_drop_form(DerpgDocument *self);
