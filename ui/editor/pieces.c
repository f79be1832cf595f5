/* Cuts lines into pieces. Keywords are joined to the lines that they continue, and to no others, so
 * an open quote spoils only its own statement. */
#include "ui/editor/pieces.h"

#include "ui/editor/calculation.h"

/* A keyword area, after the text of the lines that run on into it. */
typedef struct {
    GArray *text;    /* gunichar */
    guint own_start; /* the offset at which this line's part begins */
    guint own_column;
    const FormEntry *area;
    KeywordContext context;
    const KeywordInfo *named; /* by the last word outside parentheses */
    GArray *pieces;           /* or NULL */
} Scan;

/* Adds a line's keywords up to column `end`, and returns the column at which they began. */
static guint join_keywords(Scan *scan, const Lines *lines, guint line, guint end)
{
    guint above = lines_continued_from(lines, line);
    guint column = scan->area->first;
    g_autofree char *text = lines_slice(lines, line, column, end > column ? end - column : 0);
    const char *at = text;
    if (above != 0 && lines_continuation(lines, above) == '+')
        for (; *at == ' '; at++)
            column++;
    for (; *at != '\0'; at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);
        g_array_append_val(scan->text, character);
    }
    return column;
}

static void drop_blanks(GArray *text, guint least)
{
    while (text->len > least && g_array_index(text, gunichar, text->len - 1) == ' ')
        g_array_set_size(text, text->len - 1);
}

static void join_lines_above(Scan *scan, const Lines *lines, guint line)
{
    guint first = line;
    for (guint above; (above = lines_continued_from(lines, first)) != 0;)
        first = above;
    for (; first != line; first = lines_specification_below(lines, first)) {
        join_keywords(scan, lines, first, SOURCE_COLUMNS + 1);
        drop_blanks(scan->text, 0);
        g_array_set_size(scan->text, scan->text->len - 1);
    }
}

static void add_keyword_piece(Scan *scan, PieceRole role, guint start, guint end)
{
    start = MAX(start, scan->own_start);
    if (scan->pieces == NULL || start >= end)
        return;
    Piece piece = {role, scan->own_column + start - scan->own_start, end - start, scan->area,
                   role == PIECE_KEYWORD ? scan->named : scan->context.keyword};
    g_array_append_val(scan->pieces, piece);
}

static PieceRole operand_role(const char *text)
{
    if (*text == '\'' || (g_ascii_toupper(text[0]) == 'X' && text[1] == '\''))
        return PIECE_LITERAL;
    if (g_ascii_isdigit(text[*text == '-' || *text == '+' || *text == '.']))
        return PIECE_NUMBER;
    if (text[1] == '\0' && g_strstr_len("+-*/", -1, text) != NULL)
        return PIECE_PUNCTUATION;
    return *text == '*' ? PIECE_CODE : PIECE_NAME;
}

static PieceRole word_role(Scan *scan, const char *word)
{
    const KeywordInfo *keyword = scan->context.keyword;
    if (!scan->context.in_parentheses) {
        scan->named = keyword_find(word);
        return scan->named != NULL ? PIECE_KEYWORD : operand_role(word);
    }
    if (keyword != NULL && keyword->choices != NULL && choice_find(keyword->choices, word) != NULL)
        return PIECE_CODE;
    if (keyword != NULL && (keyword->id == KEYWORD_SETON || keyword->id == KEYWORD_SETOF))
        return PIECE_INDICATOR;
    return operand_role(word);
}

/* Returns the offset at which the next token is to be sought. */
static guint scan_open(Scan *scan, Token token)
{
    scan->context = (KeywordContext){.in_parentheses = TRUE, .keyword = scan->named};
    add_keyword_piece(scan, PIECE_PUNCTUATION, token.start, token.end);
    if (scan->named == NULL || !(scan->named->traits & KEYWORD_TAKES_TEXT))
        return token.end;
    guint end = keyword_text_end((gunichar *)scan->text->data, scan->text->len, token.end);
    add_keyword_piece(scan, PIECE_PROMPT, token.end, end);
    scan->context.in_text = TRUE;
    return end;
}

static guint scan_token(Scan *scan, Token token)
{
    if (token.kind == TOKEN_OPEN)
        return scan_open(scan, token);
    if (token.kind == TOKEN_CLOSE) {
        add_keyword_piece(scan, PIECE_PUNCTUATION, token.start, token.end);
        scan->context = (KeywordContext){0};
        scan->named = NULL;
        return token.end;
    }
    g_autofree char *word = g_ucs4_to_utf8(&g_array_index(scan->text, gunichar, token.start),
                                           token.end - token.start, NULL, NULL, NULL);
    add_keyword_piece(scan, token.kind == TOKEN_WORD ? word_role(scan, word) : PIECE_LITERAL,
                      token.start, token.end);
    scan->context.in_text = token.kind == TOKEN_UNCLOSED;
    if (scan->context.in_parentheses && token.end < scan->text->len)
        scan->context.parameter++;
    return token.end;
}

static KeywordContext scan_keywords(const Lines *lines, guint line, guint end, GArray *pieces)
{
    g_autoptr(GArray) text = g_array_new(FALSE, FALSE, sizeof(gunichar));
    Scan scan = {.text = text, .area = keyword_area(lines_kind(lines, line)), .pieces = pieces};
    if (scan.area == NULL)
        return scan.context;
    join_lines_above(&scan, lines, line);
    scan.own_start = text->len;
    scan.own_column = join_keywords(&scan, lines, line, end);
    if (pieces != NULL)
        drop_blanks(text, scan.own_start);
    else if (end - 1 > lines_length(lines, line))
        g_array_append_val(text, (gunichar){' '});
    Token token = keyword_token((gunichar *)text->data, text->len, 0);
    while (token.kind != TOKEN_END)
        token = keyword_token((gunichar *)text->data, text->len, scan_token(&scan, token));
    return scan.context;
}

KeywordContext keyword_context(const Lines *lines, guint line, guint column)
{
    return scan_keywords(lines, line, column, NULL);
}

static gboolean begins_subroutine(const Lines *lines, guint line)
{
    const OperationInfo *operation = line_operation(lines_text(lines, line));
    return operation != NULL && operation->operation == OPERATION_BEGSR;
}

static PieceRole entry_role(const Lines *lines, guint line, const FormEntry *entry,
                            const char *text)
{
    switch (entry->content) {
    case CONTENT_CODE:
        return PIECE_CODE;
    case CONTENT_NAME: {
        LineKind kind = lines_kind(lines, line);
        return kind == LINE_JOB || kind == LINE_FILE || kind == LINE_RECORD ? PIECE_HEADING
                                                                            : PIECE_NAME;
    }
    case CONTENT_NUMBER:
        return PIECE_NUMBER;
    case CONTENT_INDICATOR:
        return PIECE_INDICATOR;
    case CONTENT_OPERAND:
        return entry->id == ENTRY_C_FACTOR_1 && begins_subroutine(lines, line) ? PIECE_HEADING
                                                                               : operand_role(text);
    case CONTENT_OPERATION:
        return operation_find(text) != NULL ? PIECE_OPERATION : PIECE_NAME;
    default:
        return PIECE_COMMENT;
    }
}

/* Adds what is not blank from `first` to `last`. An entry settles its own role. */
static void add_columns(GArray *pieces, const Lines *lines, guint line, Piece piece, guint last)
{
    g_autofree char *slice = lines_slice(lines, line, piece.column, last - piece.column + 1);
    const char *text = g_strchomp(slice);
    for (; *text == ' '; text++)
        piece.column++;
    if (*text == '\0')
        return;
    piece.width = (guint)g_utf8_strlen(text, -1);
    if (piece.entry != NULL)
        piece.role = entry_role(lines, line, piece.entry, text);
    g_array_append_val(pieces, piece);
}

GArray *line_pieces(const Lines *lines, guint line)
{
    GArray *pieces = g_array_new(FALSE, FALSE, sizeof(Piece));
    LineKind kind = lines_kind(lines, line);
    if (kind == LINE_DATA_HEADER)
        add_columns(pieces, lines, line, (Piece){PIECE_HEADING, .column = 1}, G_MAXUINT);
    if (kind == LINE_DATA_HEADER || kind == LINE_DATA)
        return pieces;
    add_columns(pieces, lines, line, (Piece){PIECE_MARGIN, .column = 1}, FORM_TYPE_COLUMN);
    if (kind == LINE_COMMENT)
        add_columns(pieces, lines, line, (Piece){PIECE_COMMENT, .column = COMMENT_COLUMN},
                    SOURCE_COLUMNS);
    for (const FormEntry *entry = NULL; (entry = form_next_entry(kind, entry)) != NULL;) {
        if (entry->content == CONTENT_KEYWORDS)
            scan_keywords(lines, line, SOURCE_COLUMNS + 1, pieces);
        else
            add_columns(pieces, lines, line, (Piece){.column = entry->first, .entry = entry},
                        entry->last);
    }
    add_columns(pieces, lines, line, (Piece){PIECE_OVERFLOW, .column = SOURCE_COLUMNS + 1},
                G_MAXUINT);
    return pieces;
}

gboolean piece_at(const Lines *lines, guint line, guint column, Piece *piece)
{
    g_autoptr(GArray) pieces = line_pieces(lines, line);
    for (guint i = 0; i < pieces->len; i++) {
        *piece = g_array_index(pieces, Piece, i);
        if (column >= piece->column && column < piece->column + piece->width)
            return TRUE;
    }
    return FALSE;
}
