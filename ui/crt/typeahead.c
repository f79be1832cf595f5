/* A queue of presses and pastes, delivered from its head for as long as the head is ready. */
#include "ui/crt/typeahead.h"

#define BYTE_ORDER_MARK 0xFEFF

/* A press, a text, or a paste that has yet to become a text. */
typedef struct {
    Typeahead *owner;
    KeyPress press;
    char *stripe, *text;
    gsize keyed; /* the bytes of the text already delivered */
    GCancellable *reading;
} Item;

struct Typeahead {
    PressHandler handler;
    gpointer data;
    GQueue items;
    gboolean delivering;
};

static void item_free(gpointer data)
{
    Item *item = data;
    g_cancellable_cancel(item->reading);
    g_clear_object(&item->reading);
    g_free(item->stripe);
    g_free(item->text);
    g_free(item);
}

Typeahead *typeahead_new(PressHandler handler, gpointer data)
{
    Typeahead *typeahead = g_new(Typeahead, 1);
    *typeahead = (Typeahead){.handler = handler, .data = data};
    return typeahead;
}

void typeahead_clear(Typeahead *typeahead)
{
    g_queue_clear_full(&typeahead->items, item_free);
}

void typeahead_free(Typeahead *typeahead)
{
    typeahead_clear(typeahead);
    g_free(typeahead);
}

/* Fails at the end of the text. */
static gboolean next_text_press(Item *item, KeyPress *press)
{
    const char *at = item->text + item->keyed;
    if (g_utf8_get_char(at) == BYTE_ORDER_MARK)
        at = g_utf8_next_char(at);
    if (g_str_has_prefix(at, "\r\n"))
        at++;
    if (*at == '\0')
        return FALSE;
    if (*at == '\t')
        *press = (KeyPress){.key = KEY_FIELD_EXIT};
    else if (*at == '\n' || *at == '\r')
        *press = (KeyPress){.key = KEY_ENTER};
    else
        *press = (KeyPress){.key = KEY_DATA, .character = g_utf8_get_char(at)};
    item->keyed = g_utf8_next_char(at) - item->text;
    return TRUE;
}

/* The handler may add to the queue or clear it, so the head is fetched anew for each press. */
static void deliver(Typeahead *typeahead)
{
    if (typeahead->delivering)
        return;
    typeahead->delivering = TRUE;
    for (Item *item; (item = g_queue_peek_head(&typeahead->items)) && !item->reading;) {
        KeyPress press;
        if (item->text != NULL && next_text_press(item, &press)) {
            typeahead->handler(&press, typeahead->data);
            continue;
        }
        g_queue_pop_head(&typeahead->items);
        if (item->text == NULL)
            typeahead->handler(&item->press, typeahead->data);
        item_free(item);
    }
    typeahead->delivering = FALSE;
}

static Item *add_item(Typeahead *typeahead)
{
    Item *item = g_new0(Item, 1);
    item->owner = typeahead;
    g_queue_push_tail(&typeahead->items, item);
    return item;
}

void typeahead_press(Typeahead *typeahead, const KeyPress *press)
{
    Item *item = add_item(typeahead);
    item->stripe = g_strdup(press->stripe);
    item->press = *press;
    item->press.stripe = item->stripe;
    deliver(typeahead);
}

/* Composed, since a code page has é but no accent to put after an e. */
static char *keyable_text(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    return g_utf8_normalize(valid, -1, G_NORMALIZE_NFC);
}

void typeahead_key_text(Typeahead *typeahead, const char *text)
{
    add_item(typeahead)->text = keyable_text(text);
    deliver(typeahead);
}

static void on_text_read(GObject *clipboard, GAsyncResult *result, gpointer data)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *text =
        gdk_clipboard_read_text_finish(GDK_CLIPBOARD(clipboard), result, &error);
    if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        return;
    Item *item = data;
    item->text = keyable_text(text != NULL ? text : "");
    g_clear_object(&item->reading);
    deliver(item->owner);
}

void typeahead_paste(Typeahead *typeahead, GdkClipboard *clipboard)
{
    Item *item = add_item(typeahead);
    item->reading = g_cancellable_new();
    gdk_clipboard_read_text_async(clipboard, item->reading, on_text_read, item);
}
