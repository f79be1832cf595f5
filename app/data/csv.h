/* CSV as spreadsheets write and read it. */
#pragma once

#include <glib.h>

#define CSV_MOST_COLUMNS 16384 /* a spreadsheet's own limit */

typedef enum {
    CSV_SOUND,
    CSV_UNCLOSED, /* the quote of the cell after the last is never closed */
    CSV_TOO_WIDE, /* the cells past CSV_MOST_COLUMNS were dropped */
} CsvState;

/* Reads a text with \n line ends, and holds one row of it at a time. */
typedef struct {
    const char *next;
    char separator;
    guint row; /* from 1 */
    CsvState state;
    GString *cells; /* end to end, each with its NUL */
    GArray *starts; /* guint: of each cell */
} CsvReader;

CsvReader csv_reader(const char *text, char separator);
void csv_reader_clear(CsvReader *reader);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CsvReader, csv_reader_clear)

/* FALSE if there are no more. */
gboolean csv_next_row(CsvReader *reader);
guint csv_row_length(const CsvReader *reader);

/* Empty beyond the end of the row. */
const char *csv_cell(const CsvReader *reader, guint column);

/* Adds a cell of text, quoted if it must be. If a spreadsheet would run it as a formula, an
 * apostrophe guards it. The caller adds the commas and line ends. */
void csv_append_text(GString *text, const char *cell);

/* The cell without that guard. */
const char *csv_unguard(const char *cell);

/* A spreadsheet's name for the column at an index from 0, as new text: "A", "AB". */
char *csv_column_name(guint index);
