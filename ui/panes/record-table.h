/* A data set's records, cut into columns by a program's layouts. It is a copy: it needs neither the
 * program nor the data set once it is made. */
#pragma once

#include "compiler/program.h"
#include "emulator/media/dataset.h"

typedef struct {
    char *name;
    guint width; /* the characters that its values need */
    gboolean numeric;
} TableColumn;

typedef struct RecordTable RecordTable;

/* With no data set, the table has columns and no records. */
RecordTable *record_table_new(const Program *program, const File *file, const CodePage *codepage,
                              const DataSet *set);
void record_table_free(RecordTable *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RecordTable, record_table_free)

/* TableColumn: one for each field name in any of the layouts. */
const GArray *record_table_columns(const RecordTable *table);

guint record_table_count(const RecordTable *table);
guint record_table_length(const RecordTable *table);

/* Records count from 1. This is the name of the one's layout: empty if none fits it, and NULL if
 * the record is deleted. */
const char *record_table_type(const RecordTable *table, guint number);

/* Both give new text, which is empty for a deleted record. */
char *record_table_cell(const RecordTable *table, guint number, guint column);
char *record_table_text(const RecordTable *table, guint number);
