/* Spreads each line over a card, mends or reports its columns, and gathers the keyword lines under
 * the statement that they belong to. */
#include "compiler/enter/enter.h"

#include "compiler/enter/area.h"

#include <string.h>

#define MAX_SOURCE_LINES 50000
#define LONGEST_FRAGMENT 10
#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

/* What an editor or a web page does to a whole file is reported once, at its first place. */
typedef struct {
    SourceSpan first;
    guint last_line, lines;
} Habit;

typedef struct {
    Context *context;
    KeywordArea area;
    Statement *open;  /* the line whose keyword area is being gathered */
    Statement *above; /* the statement that a keyword line adds to */
    char form;        /* of the last specification */
    Habit tabs, odd_blanks, curly_quotes, long_comments;
} Reader;

static void note_habit(Habit *habit, SourceSpan span)
{
    if (habit->lines == 0)
        habit->first = span;
    habit->lines += habit->last_line != span.line;
    habit->last_line = span.line;
}

static void report_habit(Context *context, const Habit *habit, Message message, const char *text)
{
    if (habit->lines == 0)
        return;

    /* The habit may be what spoiled its line, so it is reported even there. */
    gboolean spoiled = g_hash_table_remove(context->spoiled, GUINT_TO_POINTER(habit->first.line));
    guint more = habit->lines - 1;
    report(context, message, habit->first, "%s%s", text,
           more ? phrase(context, " (here and on %u more line%s)", more, plural(more)) : "");
    if (spoiled)
        spoil_line(context, habit->first.line);
}

static const char *next_line(const char *text)
{
    text += strcspn(text, "\n");
    return *text ? text + 1 : text;
}

static void note_tabs(Reader *reader, const char *text)
{
    for (guint line = 1; *text; text = next_line(text), line++) {
        gsize before = strcspn(text, "\t\n");
        if (text[before] == '\t')
            note_habit(&reader->tabs,
                       (SourceSpan){line, g_utf8_strlen(text, (gssize)before) + 1, 1});
    }
}

/* Any kind of space is a blank. */
static gunichar read_character(Reader *reader, const char *at, SourceSpan span, gboolean in_comment)
{
    if (*at >= ' ' && *at <= '~')
        return *at;

    gunichar character = g_utf8_get_char(at);
    if (!g_unichar_isspace(character))
        return character;
    if (!in_comment && character != '\r' && character != '\f')
        note_habit(&reader->odd_blanks, span);
    return ' ';
}

static gboolean is_curly_quote(gunichar character)
{
    return character == 0x2018 || character == 0x2019 || character == 0x201C || character == 0x201D;
}

static void note_overflow(Reader *reader, const Card *card, SourceSpan span, const char *text)
{
    if (card->kind == LINE_COMMENT || card->kind == LINE_CALCULATION) {
        note_habit(&reader->long_comments, span);
        return;
    }
    report(
        reader->context, MESSAGE_PAST_LAST_COLUMN, span,
        "a line ends at column 80; end it with + or - and go on in the next line's keyword area");
    spoil_line(reader->context, card->line);
    reader->context->garbled = TRUE;

    glong length = 0;
    g_autofree gunichar *characters =
        g_utf8_to_ucs4_fast(text, (glong)strcspn(text, "\n"), &length);
    excuse_names_in(reader->context, characters, length);
}

/* Returns whether the whole line fits the card. */
static gboolean read_card(Reader *reader, Card *card, const char *text)
{
    guint comment = card->kind == LINE_COMMENT       ? 1
                    : card->kind == LINE_CALCULATION ? form_entry(ENTRY_C_COMMENT)->first
                                                     : G_MAXUINT;
    guint column = 1, last = 0;

    memset(card->plain, ' ', SOURCE_COLUMNS + 1);
    for (guint i = 0; i <= SOURCE_COLUMNS; i++)
        card->characters[i] = ' ';
    for (const char *at = text; *at && *at != '\n'; at = g_utf8_next_char(at), column++) {
        if (*at == ' ')
            continue;
        SourceSpan span = {card->line, column, 1};
        gunichar character = read_character(reader, at, span, column >= comment);
        if (column < comment && is_curly_quote(character)) {
            note_habit(&reader->curly_quotes, span);
            spoil_line(reader->context, card->line);
            character = '\'';
        }
        if (column <= SOURCE_COLUMNS)
            card_set(reader->context, card, column, character);
        else if (character != ' ')
            last = column;
    }
    if (last)
        note_overflow(reader, card,
                      (SourceSpan){card->line, SOURCE_COLUMNS + 1, last - SOURCE_COLUMNS}, text);
    return last == 0;
}

static void read_data_line(Reader *reader, guint line, const char *text)
{
    g_autoptr(GString) data = g_string_new(NULL);
    guint column = 1, width = 0;
    gsize size = 0;

    for (const char *at = text; *at && *at != '\n'; at = g_utf8_next_char(at), column++) {
        gunichar character = read_character(reader, at, (SourceSpan){line, column, 1}, FALSE);
        g_string_append_unichar(data, character);
        if (character != ' ') {
            size = data->len;
            width = column;
        }
    }
    Word word = {g_string_chunk_insert_len(reader->context->texts, data->str, (gssize)size),
                 {line, 1, width}};
    g_array_append_val(reader->context->data_lines, word);
}

static gboolean has_only_keywords(const Statement *statement)
{
    guint conditions = statement_entry(statement, ENTRY_A_CONDITION) != NULL;

    return statement->word_count == conditions && !statement->faulty && !statement->literal.text;
}

static const char *keyword_home(Context *context, const KeywordInfo *info)
{
    const char *home = NULL;

    for (LineKind kind = LINE_JOB; kind <= LINE_FIELD; kind++) {
        if (keyword_fits_line(info, kind))
            home = home ? phrase(context, "%s or a %s", home, line_kind_name(kind))
                        : line_kind_name(kind);
    }
    return home;
}

static gboolean may_take(Context *context, const Statement *statement, const Keyword *keyword)
{
    const KeywordInfo *info = keyword->info;

    if (!keyword_fits_line(info, statement->kind)) {
        report(context, MESSAGE_KEYWORD_LINE, keyword->span, "%s belongs on a %s, not on a %s",
               info->name, keyword_home(context, info), line_kind_name(statement->kind));
        return FALSE;
    }
    if (!(info->traits & KEYWORD_REPEATS) && statement_find_keyword(statement, info->id)) {
        report(context, MESSAGE_GIVEN_TWICE, keyword->span,
               "%s is already given on line %u; a statement takes one", info->name,
               statement_find_keyword(statement, info->id)->span.line);
        return FALSE;
    }
    return TRUE;
}

/* Moves a line's keywords to the statement that they belong to, which may be the line itself. */
static void hand_keywords(Context *context, Statement *line, Statement *owner)
{
    g_autoptr(GArray) keywords = g_steal_pointer(&line->keywords);

    owner->doubtful |= line->doubtful;
    for (guint i = 0; keywords && i < keywords->len; i++) {
        Keyword *keyword = &g_array_index(keywords, Keyword, i);
        if (may_take(context, owner, keyword)) {
            statement_add_keyword(owner, keyword);
            keyword->parameters = NULL;
        } else {
            keyword_excuse(context, keyword);
            owner->doubtful = TRUE;
        }
    }
}

static void add_keyword_line(Reader *reader, Statement *line)
{
    Context *context = reader->context;
    const Word *condition = statement_entry(line, ENTRY_A_CONDITION);
    Statement *above = reader->above;

    if (!above || line_kind_form(above->kind) != line_kind_form(line->kind)) {
        if (line->keywords && !context->garbled)
            report(context, MESSAGE_CONTINUATION, statement_keyword(line, 0)->span,
                   "these keywords have no statement above them to belong to");
        context->garbled = TRUE;
        return;
    }
    if (condition && !line->doubtful && (!line->keywords || above->kind != LINE_FIELD))
        report(context, MESSAGE_UNWANTED_ENTRY, condition->span,
               "this indicator conditions nothing; it goes with a field's CHECK(BY), CHECK(BV) or "
               "ERROR on its own line");
    hand_keywords(context, line, above);
}

/* A test under an entry format is part of that format's statement. */
static gboolean is_test_line(const Statement *statement)
{
    return statement->kind == LINE_FORMAT && statement_entry(statement, ENTRY_Z_POSITION) &&
           !statement_entry(statement, ENTRY_Z_MODE);
}

static void close_statement(Reader *reader)
{
    Context *context = reader->context;
    Statement *line = g_steal_pointer(&reader->open);

    if (!line)
        return;
    if (reader->area.sign) {
        report(context, MESSAGE_CONTINUATION, reader->area.sign_span,
               "the final %c continues the keywords, but no line of keywords alone follows",
               reader->area.sign);
        spoil_line(context, reader->area.sign_span.line);
        spoil_line(context, line->line);
    }
    area_read(context, &reader->area, line);
    if (has_only_keywords(line)) {
        add_keyword_line(reader, line);
        statement_free(line);
        return;
    }
    hand_keywords(context, line, line);
    g_ptr_array_add(
        line_kind_form(line->kind) == 'Z' ? context->z_statements : context->a_statements, line);
    if (!is_test_line(line))
        reader->above = line;
}

static void check_order(Reader *reader, const Card *card)
{
    static const char order[] = "ZAC";
    char form = line_kind_form(card->kind);

    if (strchr(order, form) < strchr(order, reader->form))
        report(reader->context, MESSAGE_FORM_ORDER,
               card_span(card, FORM_TYPE_COLUMN, FORM_TYPE_COLUMN),
               "this %c-specification follows the %c-specifications; the order is Z, A, C", form,
               reader->form);
    reader->form = form;
}

static void add_line(Reader *reader, const Card *card, Statement *line)
{
    Context *context = reader->context;
    gboolean joins = reader->open && has_only_keywords(line) &&
                     line_kind_form(reader->open->kind) == reader->form;

    if (joins) {
        if (line->word_count > 0)
            report(context, MESSAGE_UNWANTED_ENTRY, line->words[0].span,
                   "a continued line takes no indicator; put it on line %u", reader->open->line);
        reader->open->doubtful |= line->doubtful;
        statement_free(line);
    } else {
        close_statement(reader);
        if (line->kind == LINE_CALCULATION) {
            g_ptr_array_add(context->c_statements, line);
            return;
        }
        if (reader->area.left_open && has_only_keywords(line))
            spoil_line(context, line->line); /* it is the rest of what was left open */
        reader->open = line;
    }
    area_append(&reader->area, card);
    if (!reader->area.sign)
        close_statement(reader);
}

static void read_specification(Reader *reader, Card *card, const char *text)
{
    Context *context = reader->context;
    gboolean whole = read_card(reader, card, text);
    card_mend_kind(context, card, line_kind(next_line(text), FALSE));

    gboolean sound = card_is_sound(card);
    if ((!sound || card_is_suspect(card)) && card_mend(context, card, reader->form)) {
        sound = TRUE;
        spoil_line(context, card->line);
    } else if (!sound) {
        card_report_fault(context, card);
        spoil_line(context, card->line);
        excuse_names_in(context, card->characters + 1, card->length);
        context->garbled = TRUE;
    }
    if (!line_kind_form(card->kind) || card->length <= FORM_TYPE_COLUMN)
        return;
    check_order(reader, card);

    Statement *line = card_statement(context, card, sound);
    line->doubtful = !whole;
    add_line(reader, card, line);
}

/* With no job line, it is not if more than a third of its lines are of no form, or if it has such
 * a line or many of any kind, and not one Z-specification. */
static gboolean check_is_derpg(Context *context, const char *source)
{
    guint lines = 0, unknown = 0, number = 1, first_unknown = 1;
    gboolean has_z = FALSE;

    for (const char *text = source; *text; text = next_line(text), number++) {
        LineKind kind = line_kind(text, FALSE);
        if (kind == LINE_JOB)
            return TRUE;
        has_z |= line_kind_form(kind) == 'Z';
        lines += kind != LINE_BLANK && kind != LINE_COMMENT;
        if (kind == LINE_UNKNOWN && unknown++ == 0)
            first_unknown = number;
    }
    if (unknown * 3 <= lines && (has_z || (!unknown && lines <= LONGEST_FRAGMENT)))
        return TRUE;
    report(context, MESSAGE_NOT_DERPG, (SourceSpan){first_unknown, FORM_TYPE_COLUMN, 1},
           "this is not a DE/RPG program: each line needs Z, A or C in column 6, and the first is "
           "the job line, with ZJ in columns 6-7");
    return FALSE;
}

static gboolean check_length(Context *context, const char *source)
{
    guint lines = 0;

    for (const char *text = source; *text && lines <= MAX_SOURCE_LINES; text = next_line(text))
        lines++;
    if (lines > MAX_SOURCE_LINES)
        report(context, MESSAGE_LIMIT, (SourceSpan){lines, 1, 1},
               "a program has at most %d lines; nothing was compiled", MAX_SOURCE_LINES);
    return lines <= MAX_SOURCE_LINES;
}

gboolean enter_phase(Context *context, const char *source, const char *as_given)
{
    if (g_str_has_prefix(source, BYTE_ORDER_MARK))
        source += strlen(BYTE_ORDER_MARK);
    if (!check_length(context, source) || !check_is_derpg(context, source))
        return FALSE;

    Reader reader = {.context = context, .form = 'Z'};
    guint line = 1;
    area_init(&reader.area);
    for (const char *text = source; *text; text = next_line(text), line++) {
        Card card = {.line = line, .kind = line_kind(text, context->data_lines->len > 0)};
        if (card.kind == LINE_DATA_HEADER || card.kind == LINE_DATA)
            read_data_line(&reader, line, text);
        else if (card.kind != LINE_BLANK)
            read_specification(&reader, &card, text);
    }
    close_statement(&reader);
    area_clear(&reader.area);

    note_tabs(&reader, as_given);
    report_habit(context, &reader.tabs, MESSAGE_TAB,
                 "a tab is read as blanks up to a stop every 8 columns; type blanks instead");
    report_habit(context, &reader.odd_blanks, MESSAGE_ODD_BLANK,
                 "a no-break or other special space is read as a blank; type a plain one instead");
    report_habit(context, &reader.curly_quotes, MESSAGE_CURLY_QUOTE,
                 "this is a curly quote; type the straight ' instead");
    report_habit(context, &reader.long_comments, MESSAGE_LONG_COMMENT,
                 "this comment runs past column 80, where a line ends");
    return TRUE;
}
