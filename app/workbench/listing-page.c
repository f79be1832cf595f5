#include "app/workbench/listing-page.h"

#include "ui/panes/text-pane.h"

struct _DerpgListingPage {
    DerpgPage parent_instance;
};

G_DEFINE_FINAL_TYPE(DerpgListingPage, derpg_listing_page, DERPG_TYPE_PAGE)

static void refresh(DerpgPage *page)
{
    g_autofree char *listing =
        compilation_listing(derpg_document_get_compilation(derpg_page_get_document(page)));
    derpg_text_pane_set_text(DERPG_TEXT_PANE(adw_bin_get_child(ADW_BIN(page))), listing);
}

GtkWidget *derpg_listing_page_new(DerpgDocument *document)
{
    DerpgPage *page = g_object_new(DERPG_TYPE_LISTING_PAGE, NULL);
    derpg_page_set_document(page, document);
    return GTK_WIDGET(page);
}

static void derpg_listing_page_class_init(DerpgListingPageClass *class)
{
    DERPG_PAGE_CLASS(class)->refresh = refresh;
}

static void derpg_listing_page_init(DerpgListingPage *self)
{
    adw_bin_set_child(ADW_BIN(self), g_object_new(DERPG_TYPE_TEXT_PANE, NULL));
}
