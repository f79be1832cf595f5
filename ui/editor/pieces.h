/* What each stretch of a line is, by the compiler's column table and keyword tokens. Colours, hover
 * help and completion all start from here. */
#pragma once

#include "compiler/forms/keywords.h"
#include "ui/editor/lines.h"

typedef enum {
    PIECE_MARGIN, /* the sequence number and form type */
    PIECE_COMMENT,
    PIECE_HEADING, /* the name of a job, file, record or subroutine, and a data header */
    PIECE_NAME,
    PIECE_CODE, /* one of the choices of an entry or keyword */
    PIECE_NUMBER,
    PIECE_INDICATOR,
    PIECE_LITERAL,
    PIECE_PROMPT,
    PIECE_OPERATION,
    PIECE_KEYWORD,
    PIECE_PUNCTUATION,
    PIECE_OVERFLOW, /* past column 80 */
    PIECE_ROLE_COUNT,
} PieceRole;

typedef struct {
    PieceRole role;
    guint column, width;
    const FormEntry *entry;     /* or NULL */
    const KeywordInfo *keyword; /* that it names, or is a parameter of; or NULL */
} Piece;

/* A new array of Piece, from left to right. */
GArray *line_pieces(const Lines *lines, guint line);

gboolean piece_at(const Lines *lines, guint line, guint column, Piece *piece);

/* What the keywords to the left of a column have left open. */
typedef struct {
    gboolean in_parentheses;
    gboolean in_text;           /* a literal or a prompt */
    const KeywordInfo *keyword; /* whose parentheses they are, if it is known */
    guint parameter;            /* how many of its parameters are complete */
} KeywordContext;

KeywordContext keyword_context(const Lines *lines, guint line, guint column);
