#include "app/workbench/page.h"

/* However fast a job writes, a page is refreshed no more often than this. */
#define REFRESH_MILLISECONDS 200

typedef struct {
    DerpgDocument *document;
    guint pending;
} DerpgPagePrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE(DerpgPage, derpg_page, ADW_TYPE_BIN)

static DerpgPagePrivate *private_of(gpointer self)
{
    return derpg_page_get_instance_private(DERPG_PAGE(self));
}

static gboolean refresh(gpointer self)
{
    g_clear_handle_id(&private_of(self)->pending, g_source_remove);
    if (DERPG_PAGE_GET_CLASS(self)->refresh)
        DERPG_PAGE_GET_CLASS(self)->refresh(self);
    return G_SOURCE_REMOVE;
}

void derpg_page_queue_refresh(DerpgPage *self)
{
    if (!private_of(self)->pending && gtk_widget_get_mapped(GTK_WIDGET(self)))
        private_of(self)->pending = g_timeout_add(REFRESH_MILLISECONDS, refresh, self);
}

void derpg_page_set_document(DerpgPage *self, DerpgDocument *document)
{
    private_of(self)->document = g_object_ref(document);
    g_signal_connect_object(derpg_document_get_buffer(document), "compiled",
                            G_CALLBACK(derpg_page_queue_refresh), self, G_CONNECT_SWAPPED);
}

DerpgDocument *derpg_page_get_document(DerpgPage *self)
{
    return private_of(self)->document;
}

static void map(GtkWidget *widget)
{
    GTK_WIDGET_CLASS(derpg_page_parent_class)->map(widget);
    refresh(widget);
}

static void unmap(GtkWidget *widget)
{
    g_clear_handle_id(&private_of(widget)->pending, g_source_remove);
    GTK_WIDGET_CLASS(derpg_page_parent_class)->unmap(widget);
}

static void finalize(GObject *object)
{
    g_clear_object(&private_of(object)->document);
    G_OBJECT_CLASS(derpg_page_parent_class)->finalize(object);
}

static void derpg_page_class_init(DerpgPageClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    GTK_WIDGET_CLASS(class)->map = map;
    GTK_WIDGET_CLASS(class)->unmap = unmap;
}

static void derpg_page_init(DerpgPage *self G_GNUC_UNUSED)
{
}
