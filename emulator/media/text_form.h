/* The outward form of a text file: its encoding, and how its lines end. */
#pragma once

#include "emulator/arch/codepage.h"

#define CARD_COLUMNS 80

typedef struct {
    const char *charset;  /* iconv's name; NULL for EBCDIC */
    const char *line_end; /* for EBCDIC, in that code; empty for card images */
    guint width;          /* lines are padded to this, and card images cannot pass it; or 0 */
    gboolean has_mark;    /* a byte-order mark */
    guint end_marks;      /* Ctrl-Zs at the end */
} TextForm;

#define TEXT_FORM_PLAIN ((TextForm){.charset = "UTF-8", .line_end = "\n"})

/* Finds the form of the bytes and gives them as valid UTF-8, which is not copied if they are that
 * already. EBCDIC with no line ends is cut into lines of `card_width`. */
GBytes *text_form_decode(TextForm *form, GBytes *bytes, const char *name, const CodePage *codepage,
                         guint card_width, GError **error);

/* UTF-8 text in the form. An error names the line. */
GBytes *text_form_encode(const TextForm *form, const char *text, const char *name,
                         const CodePage *codepage, GError **error);

/* Walks through lines that end in LF, CRLF or CR. */
typedef struct {
    const char *next, *end;
    const char *text; /* the current line, without its end */
    gsize length;
    guint number;
} Lines;

Lines lines_of(const char *text, gsize length);
Lines lines_of_bytes(GBytes *text);
gboolean lines_next(Lines *lines);

/* The length of the current line without its trailing blanks. */
gsize lines_trimmed_length(const Lines *lines);

/* New text in which each accent is joined to its letter, where some systems keep them apart; NULL
 * if there is nothing to join. */
char *text_compose(const char *text, gsize length);

/* It stops at `most`. */
guint text_count_lines(GBytes *text, guint most);

/* How many card images the text is, if it is two or more with no line ends; else 0. */
guint text_count_cards(GBytes *text, guint width);

/* Such a text with a line end after each card; else NULL. */
GBytes *text_cut_cards(GBytes *text, guint width);
