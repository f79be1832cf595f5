/* A data set's records, cut into the columns that export gives them. */
#pragma once

#include "app/project.h"
#include "ui/panes/table-pane.h"

/* Reads the data set of a file of the program in `source`, and keeps a copy of both. One that does
 * not exist yet has no records. `place` gets new text that says where it is. With the drives of a
 * job that has gone back in time as `past`, it is as it was then if they hold its volume. */
RecordTable *record_table_read(const Project *project, Drives *past, const char *source,
                               const char *file_name, char **place, GError **error);
