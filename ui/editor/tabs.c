/* Lines are known by what they hold, not by their numbers, so their tabs outlast edits elsewhere
 * and come back with an undo. Lines that look alike are matched in order. */
#include "ui/editor/tabs.h"

#include "compiler/forms/columns.h"

#include <string.h>

struct Tabs {
    GHashTable *spellings; /* an expanded line to a GPtrArray of the lines that expand to it */
};

Tabs *tabs_remember(const char *text)
{
    if (strchr(text, '\t') == NULL)
        return NULL;
    Tabs *tabs = g_new(Tabs, 1);
    tabs->spellings =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_ptr_array_unref);
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    for (char **line = lines; *line != NULL; line++) {
        g_autofree char *expanded = expand_tabs(*line);
        GPtrArray *spellings = g_hash_table_lookup(tabs->spellings, expanded);
        if (spellings == NULL) {
            spellings = g_ptr_array_new_with_free_func(g_free);
            g_hash_table_insert(tabs->spellings, g_steal_pointer(&expanded), spellings);
        }
        g_ptr_array_add(spellings, g_strdup(*line));
    }
    return tabs;
}

void tabs_free(Tabs *tabs)
{
    g_hash_table_unref(tabs->spellings);
    g_free(tabs);
}

char *tabs_restore(const Tabs *tabs, const char *expanded)
{
    g_autoptr(GHashTable) used = g_hash_table_new(NULL, NULL); /* of each array, how many */
    g_auto(GStrv) lines = g_strsplit(expanded, "\n", -1);
    for (char **line = lines; *line != NULL; line++) {
        GPtrArray *spellings = g_hash_table_lookup(tabs->spellings, *line);
        guint next = GPOINTER_TO_UINT(g_hash_table_lookup(used, spellings));
        if (spellings == NULL || next == spellings->len)
            continue;
        g_hash_table_insert(used, spellings, GUINT_TO_POINTER(next + 1));
        g_free(*line);
        *line = g_strdup(g_ptr_array_index(spellings, next));
    }
    return g_strjoinv("\n", lines);
}
