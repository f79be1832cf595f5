#include "ui/debug/deck.h"

#include "ui/debug/console.h"
#include "ui/debug/indicators.h"
#include "ui/debug/memory-map.h"
#include "ui/debug/memory.h"
#include "ui/debug/sheet.h"

#define PAGE_KEY "derpg-deck-page"

typedef struct {
    Deck deck;
    const char *name, *title;
    const Topic *topic;
    GtkWidget *(*make)(DerpgDebuggee *debuggee); /* if it has no topic */
} Page;

static const Page pages[] = {
    {DECK_STATE, "fields", "Fields", &fields_topic, NULL},
    {DECK_STATE, "indicators", "Indicators", NULL, derpg_indicators_new},
    {DECK_STATE, "registers", "Registers", &registers_topic, NULL},
    {DECK_STATE, "files", "Files", &files_topic, NULL},
    {DECK_STATE, "code", "Code", &code_topic, NULL},
    {DECK_STATE, "memory", "Memory", NULL, derpg_memory_new},
    {DECK_STATE, "map", "Map", NULL, derpg_memory_map_new},
    {DECK_FLOW, "console", "Console", NULL, derpg_console_new},
    {DECK_FLOW, "calls", "Calls", &calls_topic, NULL},
    {DECK_FLOW, "trace", "Trace", &trace_topic, NULL},
    {DECK_FLOW, "stops", "Stops", &stops_topic, NULL},
};

static void make_pane(AdwBin *slot, DerpgDebuggee *debuggee)
{
    const Page *page = g_object_get_data(G_OBJECT(slot), PAGE_KEY);
    if (adw_bin_get_child(slot))
        return;
    adw_bin_set_child(slot, page->topic ? g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child",
                                                       derpg_sheet_new(debuggee, page->topic), NULL)
                                        : page->make(debuggee));
}

void deck_fill(GtkStack *stack, Deck deck, DerpgDebuggee *debuggee)
{
    for (gsize i = 0; i < G_N_ELEMENTS(pages); i++) {
        if (pages[i].deck != deck)
            continue;
        GtkWidget *slot = adw_bin_new();
        g_object_set_data(G_OBJECT(slot), PAGE_KEY, (gpointer)&pages[i]);
        g_signal_connect_object(slot, "map", G_CALLBACK(make_pane), debuggee, 0);
        gtk_stack_add_titled(stack, slot, pages[i].name, pages[i].title);
    }
}
