/* The compiler's listing of a document. */
#pragma once

#include "app/workbench/page.h"

#define DERPG_TYPE_LISTING_PAGE (derpg_listing_page_get_type())
G_DECLARE_FINAL_TYPE(DerpgListingPage, derpg_listing_page, DERPG, LISTING_PAGE, DerpgPage)

GtkWidget *derpg_listing_page_new(DerpgDocument *document);
