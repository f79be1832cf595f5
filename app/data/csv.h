/* CSV as spreadsheets write and read it. */
#pragma once

#include <glib.h>

/* The rows of a text with \n line ends; each is a GPtrArray of its cells. If a quote is never
 * closed, `unclosed_row` gets its row, from 1; else 0. */
GPtrArray *csv_parse(const char *text, char separator, guint *unclosed_row);

/* Adds a cell, quoted if it must be. The caller adds the commas and line ends. */
void csv_append(GString *text, const char *cell);

/* Text that a spreadsheet would run as a formula gets an apostrophe before it, as new text. */
char *csv_guard(const char *text);

/* The exact reverse of csv_guard(), as a place in the cell. */
const char *csv_unguard(const char *cell);

/* A spreadsheet's name for the column at an index from 0, as new text: "A", "AB". */
char *csv_column_name(guint index);
