#include "compiler/enter/area.h"

typedef struct {
    guint offset; /* in the area's characters */
    guint line, column;
} Piece;

typedef struct {
    Context *context;
    KeywordArea *area;
    Statement *statement;
    const gunichar *text;
    guint length;
    Token token; /* the next one to read */
} Parser;

void area_init(KeywordArea *area)
{
    *area = (KeywordArea){.characters = g_array_new(FALSE, FALSE, sizeof(gunichar)),
                          .pieces = g_array_new(FALSE, FALSE, sizeof(Piece))};
}

void area_clear(KeywordArea *area)
{
    g_array_unref(area->characters);
    g_array_unref(area->pieces);
}

void area_append(KeywordArea *area, const Card *card)
{
    EntryId id = line_kind_form(card->kind) == 'Z' ? ENTRY_Z_KEYWORDS : ENTRY_A_KEYWORDS;
    guint first = form_entry(id)->first, last = card->length;

    while (area->sign != '-' && first <= last && card->plain[first] == ' ')
        first++;
    area->sign = 0;
    if (first > last)
        return;
    if (card->plain[last] == '+' || card->plain[last] == '-') {
        area->sign = card->plain[last];
        area->sign_span = card_span(card, last, last);
        last--;
    }
    Piece piece = {area->characters->len, card->line, card_span(card, first, first).column};
    g_array_append_val(area->pieces, piece);
    g_array_append_vals(area->characters, card->characters + first, last + 1 - first);
}

/* As much of the characters from `start` up to `end` as lies on one line. */
static SourceSpan span_of(const Parser *parser, guint start, guint end)
{
    const Piece *pieces = (const Piece *)parser->area->pieces->data;
    guint i = parser->area->pieces->len - 1;

    for (; pieces[i].offset > start; i--)
        end = MIN(end, pieces[i].offset);
    return (SourceSpan){pieces[i].line, pieces[i].column + start - pieces[i].offset, end - start};
}

static Word word_of(const Parser *parser, guint start, guint end, gboolean as_typed)
{
    return (Word){word_text(parser->context, parser->text + start, end - start, as_typed),
                  span_of(parser, start, end)};
}

static Word token_word(const Parser *parser)
{
    return word_of(parser, parser->token.start, parser->token.end, FALSE);
}

static void advance(Parser *parser)
{
    parser->token = keyword_token(parser->text, parser->length, parser->token.end);
}

/* What follows a fault in the punctuation cannot be told apart, so it is passed over. */
static void give_up(Parser *parser)
{
    excuse_names_in(parser->context, parser->text, parser->length);
    parser->statement->doubtful = TRUE;
    parser->token = (Token){TOKEN_END, parser->length, parser->length};
}

static void report_open_quote(Parser *parser)
{
    report(parser->context, MESSAGE_OPEN_QUOTE, token_word(parser).span,
           "this literal has no closing quote; end it with ', or end the line with + or - to "
           "continue it");
    parser->area->left_open = TRUE;
    give_up(parser);
}

static void report_open_parenthesis(Parser *parser, const Word *name)
{
    report(parser->context, MESSAGE_PARENTHESES, name->span,
           "%s( has no closing parenthesis; add one, or end the line with + or - to continue it",
           name->text);
    parser->area->left_open = TRUE;
    give_up(parser);
}

static gboolean read_text_parameter(Parser *parser, const Word *name, GArray *parameters)
{
    guint start = parser->token.end, end = keyword_text_end(parser->text, parser->length, start);

    if (end == parser->length) {
        report_open_parenthesis(parser, name);
        return FALSE;
    }
    if (end > start) {
        Word text = word_of(parser, start, end, TRUE);
        g_array_append_val(parameters, text);
    }
    parser->token = (Token){TOKEN_CLOSE, end, end + 1};
    return TRUE;
}

/* Reads from the opening parenthesis up to the closing one. */
static gboolean read_parameters(Parser *parser, const Word *name, GArray *parameters)
{
    for (advance(parser); parser->token.kind == TOKEN_WORD || parser->token.kind == TOKEN_QUOTED;
         advance(parser)) {
        Word parameter = token_word(parser);
        g_array_append_val(parameters, parameter);
    }
    if (parser->token.kind == TOKEN_CLOSE)
        return TRUE;
    if (parser->token.kind == TOKEN_UNCLOSED) {
        report_open_quote(parser);
    } else if (parser->token.kind == TOKEN_END) {
        report_open_parenthesis(parser, name);
    } else {
        report(parser->context, MESSAGE_PARENTHESES, token_word(parser).span,
               "%s( is still open here; close it first, since parentheses do not nest", name->text);
        give_up(parser);
    }
    return FALSE;
}

static const char *unknown_keyword_hint(Parser *parser, const char *name)
{
    Nearest nearest = {.wanted = name};

    if (*name == '"')
        return "; a literal stands in single quotes, as in 'TEXT'";
    if (choice_find(keyword_info(KEYWORD_CHECK)->choices, name))
        return phrase(parser->context, "; did you mean CHECK(%s)?", name);
    if (choice_find(keyword_info(KEYWORD_DSPATR)->choices, name))
        return phrase(parser->context, "; did you mean DSPATR(%s)?", name);
    for (KeywordId id = 0; id < KEYWORD_COUNT; id++)
        nearest_offer(&nearest, keyword_info(id)->name);
    gboolean may_be_text =
        parser->statement->kind == LINE_FIELD && parser->token.kind != TOKEN_OPEN;
    return nearest_hint(parser->context, &nearest, may_be_text ? "; a literal needs quotes" : "");
}

static gboolean check_count(Parser *parser, const Keyword *keyword)
{
    const KeywordInfo *info = keyword->info;
    gboolean too_few = keyword->count < info->fewest;

    if (!too_few && keyword->count <= info->most)
        return TRUE;
    report(parser->context, MESSAGE_PARAMETER_COUNT, keyword->span,
           "%s has %u parameter%s, which is too %s: write %s", info->name, keyword->count,
           plural(keyword->count), too_few ? "few" : "many", info->syntax);
    return FALSE;
}

static void read_keyword(Parser *parser)
{
    Token first = parser->token;
    Word name = token_word(parser);
    const Word *condition = statement_entry(parser->statement, ENTRY_A_CONDITION);
    Keyword keyword = {.info = keyword_find(name.text),
                       .span = name.span,
                       .condition = condition ? *condition : (Word){0}};

    advance(parser);
    if (!keyword.info) {
        report(parser->context, MESSAGE_UNKNOWN_KEYWORD, name.span, "%s is not a keyword%s",
               name.text, unknown_keyword_hint(parser, name.text));
        guint end = keyword_text_end(parser->text, parser->length, parser->token.end);
        gboolean closed = parser->token.kind == TOKEN_OPEN && end < parser->length;
        give_up(parser);
        if (closed)
            parser->token = keyword_token(parser->text, parser->length, end + 1);
        return;
    }
    if (parser->token.kind == TOKEN_OPEN) {
        g_autoptr(GArray) parameters = g_array_new(FALSE, FALSE, sizeof(Word));
        if (!(keyword.info->traits & KEYWORD_TAKES_TEXT ? read_text_parameter : read_parameters)(
                parser, &name, parameters))
            return;
        keyword.span = span_of(parser, first.start, parser->token.end);
        keyword.count = parameters->len;
        keyword.parameters = g_array_steal(parameters, NULL);
        advance(parser);
    }
    if (check_count(parser, &keyword)) {
        statement_add_keyword(parser->statement, &keyword);
        return;
    }
    parser->statement->doubtful = TRUE;
    keyword_excuse(parser->context, &keyword);
    if (keyword.count == 0 && parser->token.kind == TOKEN_WORD &&
        !keyword_find(token_word(parser).text))
        give_up(parser); /* its parameters follow without their parentheses */
    g_free(keyword.parameters);
}

static void read_literal(Parser *parser)
{
    Word literal = token_word(parser);
    Statement *statement = parser->statement;

    advance(parser);
    if (statement->kind != LINE_FIELD)
        report(parser->context, MESSAGE_KEYWORD_LINE, literal.span,
               "a literal needs a field line of its own; this is a %s",
               line_kind_name(statement->kind));
    else if (statement->literal.text)
        report(parser->context, MESSAGE_GIVEN_TWICE, literal.span,
               "a line holds one literal; put this one on the next line");
    else
        statement->literal = literal;
}

static void read_next(Parser *parser)
{
    switch (parser->token.kind) {
    case TOKEN_WORD:
        read_keyword(parser);
        break;
    case TOKEN_QUOTED:
        read_literal(parser);
        break;
    case TOKEN_UNCLOSED:
        report_open_quote(parser);
        break;
    default:
        report(parser->context, MESSAGE_PARENTHESES, token_word(parser).span,
               "this parenthesis belongs to no keyword");
        give_up(parser);
    }
}

void area_read(Context *context, KeywordArea *area, Statement *statement)
{
    Parser parser = {
        context, area, statement, (const gunichar *)area->characters->data, area->characters->len,
        {0}};

    area->left_open = FALSE;
    advance(&parser);
    while (parser.token.kind != TOKEN_END)
        read_next(&parser);
    g_array_set_size(area->characters, 0);
    g_array_set_size(area->pieces, 0);
    area->sign = 0;
}
