#include "ui/common/rows.h"

static gboolean same_row(GtkStringList *list, guint position, const GPtrArray *strings, guint index)
{
    return g_str_equal(gtk_string_list_get_string(list, position), strings->pdata[index]);
}

void rows_update(GtkStringList *list, const GPtrArray *strings)
{
    guint old_end = g_list_model_get_n_items(G_LIST_MODEL(list));
    guint new_end = strings->len;
    guint start = 0;
    while (start < old_end && start < new_end && same_row(list, start, strings, start))
        start++;
    while (start < old_end && start < new_end &&
           same_row(list, old_end - 1, strings, new_end - 1)) {
        old_end--;
        new_end--;
    }

    g_autofree const char **added = g_new0(const char *, new_end - start + 1);
    for (guint i = start; i < new_end; i++)
        added[i - start] = strings->pdata[i];
    gtk_string_list_splice(list, start, old_end - start, added);
}
