/* A program's lines, as the editor reads them. Lines and columns count from 1. */
#pragma once

#include "compiler/forms/editing.h"

typedef struct {
    GPtrArray *texts; /* char *, without line ends; never empty */
    guint data_line;  /* the first data header, or G_MAXUINT */
} Lines;

/* With one empty line. */
Lines *lines_new(void);
void lines_free(Lines *lines);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Lines, lines_free)

/* Replaces `count` lines with the lines of `text`, which has at least one. */
void lines_splice(Lines *lines, guint first, guint count, const char *text);

/* The text from that line on, new. */
char *lines_join(const Lines *lines, guint first);

guint lines_count(const Lines *lines);

/* Empty if there is no such line. */
const char *lines_text(const Lines *lines, guint line);
guint lines_length(const Lines *lines, guint line);
LineKind lines_kind(const Lines *lines, guint line);
gboolean lines_in_data(const Lines *lines, guint line);

/* Those columns as new text, as far as the line goes. */
char *lines_slice(const Lines *lines, guint line, guint column, guint width);

/* The nearest specification above or below, past comments and blank lines; or 0. */
guint lines_specification_above(const Lines *lines, guint line);
guint lines_specification_below(const Lines *lines, guint line);

/* The keyword area of that kind of line, or NULL. */
const FormEntry *keyword_area(LineKind kind);

/* The + or - with which the line's keywords go on in the next line, or 0. */
char lines_continuation(const Lines *lines, guint line);

/* The line whose keywords run on into this one, or 0. */
guint lines_continued_from(const Lines *lines, guint line);

/* The file, record, field, job or format line that this line's keywords belong to. */
guint lines_statement_start(const Lines *lines, guint line);
