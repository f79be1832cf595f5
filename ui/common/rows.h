/* List models whose rows are told apart by a text. */
#pragma once

#include <gtk/gtk.h>

/* Makes the list hold these strings. The rows that match at its start and its end are left alone,
 * so a view keeps its scroll position and redraws little. */
void rows_update(GtkStringList *list, const GPtrArray *strings);
