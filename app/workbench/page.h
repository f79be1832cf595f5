/* What a tab holds: some view of a document. A page that belongs to no document, such as a dump,
 * may be any widget. */
#pragma once

#include "app/workbench/document.h"

#include <adwaita.h>

#define DERPG_TYPE_PAGE (derpg_page_get_type())
G_DECLARE_DERIVABLE_TYPE(DerpgPage, derpg_page, DERPG, PAGE, AdwBin)

struct _DerpgPageClass {
    AdwBinClass parent_class;

    /* Brings the page up to date with its document and the disk. It is optional, and is called only
     * while the page is on show. */
    void (*refresh)(DerpgPage *self);
};

/* For a new page, once. */
void derpg_page_set_document(DerpgPage *self, DerpgDocument *document);
DerpgDocument *derpg_page_get_document(DerpgPage *self);

/* Has the page refreshed soon, or else when it is next shown. */
void derpg_page_queue_refresh(DerpgPage *self);
