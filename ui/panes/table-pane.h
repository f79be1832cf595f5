/* A data set as a table: a row for each record, cut into fields or shown as it stands. */
#pragma once

#include "ui/panes/record-table.h"

#include <adwaita.h>

#define DERPG_TYPE_TABLE_PANE (derpg_table_pane_get_type())
G_DECLARE_FINAL_TYPE(DerpgTablePane, derpg_table_pane, DERPG, TABLE_PANE, AdwBin)

/* Takes over the table. `place` says where the data set is, such as "D1". */
void derpg_table_pane_take(DerpgTablePane *self, RecordTable *table, const char *place);

/* Shows why there is no table. */
void derpg_table_pane_set_failure(DerpgTablePane *self, const char *message);
