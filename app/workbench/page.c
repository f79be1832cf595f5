#include "app/workbench/page.h"

/* However fast a job writes, a page rests this long between refreshes; and a large one this many
 * times as long as its last refresh took, so that it cannot hold up the keying. */
#define LEAST_REST_MILLISECONDS 200
#define REST_FACTOR 10

typedef struct {
    DerpgDocument *document;
    guint pending, rest_milliseconds;
} DerpgPagePrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE(DerpgPage, derpg_page, ADW_TYPE_BIN)

static DerpgPagePrivate *private_of(gpointer self)
{
    return derpg_page_get_instance_private(DERPG_PAGE(self));
}

static gboolean refresh(gpointer self)
{
    gint64 start = g_get_monotonic_time();
    g_clear_handle_id(&private_of(self)->pending, g_source_remove);
    if (DERPG_PAGE_GET_CLASS(self)->refresh)
        DERPG_PAGE_GET_CLASS(self)->refresh(self);
    gint64 spent = (g_get_monotonic_time() - start) / G_TIME_SPAN_MILLISECOND;
    private_of(self)->rest_milliseconds = MAX(LEAST_REST_MILLISECONDS, REST_FACTOR * spent);
    return G_SOURCE_REMOVE;
}

void derpg_page_queue_refresh(DerpgPage *self)
{
    DerpgPagePrivate *private = private_of(self);
    if (!private->pending && DERPG_PAGE_GET_CLASS(self)->refresh &&
        gtk_widget_get_mapped(GTK_WIDGET(self)))
    private->pending = g_timeout_add(private->rest_milliseconds, refresh, self);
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
