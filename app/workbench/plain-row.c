#include "app/workbench/plain-row.h"

AdwActionRow *plain_row_new(const char *title, const char *subtitle)
{
    AdwActionRow *row = g_object_new(ADW_TYPE_ACTION_ROW, "use-markup", FALSE, "title-lines", 1,
                                     "subtitle-lines", 1, NULL);
    g_object_set(row, "title", title, "subtitle", subtitle, NULL);
    return row;
}
