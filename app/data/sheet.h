/* A CSV file made sense of: its separator, its header row, and its decimal mark. */
#pragma once

#include "app/data/schema.h"

typedef struct {
    GPtrArray *rows;   /* as csv_parse() gives them */
    guint header;      /* the index of the header row */
    GPtrArray *names;  /* of each column, trimmed; empty if it has none */
    gboolean padded;   /* the header has blanks after its separators, so the cells have too */
    char decimal_mark; /* or 0 if the file does not show which it uses */
} Sheet;

/* Fails unless each name in the header is one of the schema's columns, once. `name` is the file's,
 * for messages. */
Sheet *sheet_read(const char *text, const char *name, const Schema *schema, GError **error);
void sheet_free(Sheet *sheet);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Sheet, sheet_free)

/* A cell's text without its guard against formulas; empty beyond the end of the row. */
const char *sheet_cell(const Sheet *sheet, guint row, guint column);
gboolean sheet_cell_is_empty(const Sheet *sheet, guint row, guint column);
guint sheet_row_length(const Sheet *sheet, guint row);

/* The index of the column with that name, or -1. */
int sheet_find_column(const Sheet *sheet, const char *name);

/* Puts "name: row 3, column B (PRICE): " before the error's message. */
void sheet_locate(const Sheet *sheet, const char *name, guint row, guint column, GError **error);
