/* Checks a card's fixed entries against the column table, and makes a statement of them. */
#include "compiler/enter/card.h"

#include "compiler/forms/editing.h"
#include "compiler/forms/operations.h"

#include <string.h>

#define WIDEST_ENTRY 10
#define MOST_ENTRIES 16

typedef enum {
    ENTRY_BLANK,
    ENTRY_SOUND,
    ENTRY_MISALIGNED,
    ENTRY_MALFORMED,
} EntryState;

static gboolean is_plain_name(const char *text)
{
    if (g_ascii_isdigit(*text))
        return FALSE;
    for (text += *text == '*'; *text; text++) {
        if (!g_ascii_isalnum(*text) && *text != '$')
            return FALSE;
    }
    return TRUE;
}

static gboolean is_one_operand(const char *text)
{
    const char *quote = strchr(text, '\'');

    if (!quote)
        return !strchr(text, ' ');
    return quote - text == (*text == 'X') && quote[1] && text[strlen(text) - 1] == '\'';
}

static gboolean is_well_formed(const FormEntry *entry, const char *text)
{
    switch (entry->content) {
    case CONTENT_CODE:
        return !entry->choices || choice_find(entry->choices, text);
    case CONTENT_NAME:
        return is_plain_name(text);
    case CONTENT_NUMBER:
        return text[strspn(text, "0123456789")] == '\0';
    case CONTENT_INDICATOR:
        return indicator_number(text + (*text == 'N')) != 0;
    case CONTENT_OPERATION:
        return operation_find(text) != NULL;
    default:
        return is_one_operand(text);
    }
}

static EntryState entry_state(const Card *card, const FormEntry *entry)
{
    guint first = entry->first, last = MIN(entry->last, card->length);
    char text[WIDEST_ENTRY + 1] = "";

    while (first <= last && card->plain[first] == ' ')
        first++;
    if (first > last)
        return ENTRY_BLANK;
    while (card->plain[last] == ' ')
        last--;
    memcpy(text, card->plain + first, last - first + 1);
    if (!is_well_formed(entry, text))
        return ENTRY_MALFORMED;
    if (entry->content == CONTENT_CODE) /* a one-digit format ID may stand in either column */
        return ENTRY_SOUND;
    gboolean aligned = entry->alignment == ALIGN_LEFT ? first == entry->first : last == entry->last;
    return aligned ? ENTRY_SOUND : ENTRY_MISALIGNED;
}

/* The first column that is at fault, or 0. */
static guint first_fault(const Card *card)
{
    guint column = FORM_TYPE_COLUMN + 1;

    for (const FormEntry *entry = form_next_entry(card->kind, NULL);
         entry && column <= card->length; entry = form_next_entry(card->kind, entry)) {
        for (; column < entry->first; column++) {
            if (card->plain[column] != ' ')
                return column;
        }
        if (!entry_is_free(entry) && entry_state(card, entry) > ENTRY_SOUND)
            return column;
        column = entry->last + 1;
    }
    return 0;
}

gboolean card_is_sound(const Card *card)
{
    return card->kind != LINE_UNKNOWN && first_fault(card) == 0;
}

const char *entry_place_phrase(Context *context, const FormEntry *entry)
{
    const char *article = g_str_has_prefix(entry->name, "factor") ? "" : "the ";

    if (entry->first == entry->last || entry->content == CONTENT_CODE)
        return phrase(context, "%s%s must be in %s", article, entry->name,
                      columns_phrase(context, entry->first, entry->last));
    if (entry->alignment == ALIGN_RIGHT)
        return phrase(context, "%s%s must end in column %u", article, entry->name, entry->last);
    return phrase(context, "%s%s must start in column %u%s", article, entry->name, entry->first,
                  entry_is_free(entry) ? " or later" : "");
}

static Nearest nearest_operation(const char *name)
{
    Nearest nearest = {.wanted = name};

    for (const OperationInfo *info = operation_table(); info->name; info++)
        nearest_offer(&nearest, info->name);
    return nearest;
}

static void report_bad_operand(Context *context, const FormEntry *entry, const Word *word)
{
    const char *columns = columns_phrase(context, entry->first, entry->last);

    if (word->text[0] == '\'' || g_str_has_prefix(word->text, "X'"))
        report(context, MESSAGE_OPEN_QUOTE, word->span, "%s needs its closing quote within %s",
               word->text, columns);
    else
        report(context, MESSAGE_STRAY_TEXT, word->span, "%s (%s) holds one operand, not %s",
               entry->name, columns, word->text);
}

static void report_malformed(Context *context, const FormEntry *entry, const Word *word)
{
    const char *columns = columns_phrase(context, entry->first, entry->last);
    Nearest nearest;

    switch (entry->content) {
    case CONTENT_CODE:
        report(context, MESSAGE_BAD_CODE, word->span, "the %s in %s must be %s, not %s",
               entry->name, columns, choices_phrase(context, entry->choices), word->text);
        break;
    case CONTENT_NAME:
        report_bad_name(context, word);
        break;
    case CONTENT_NUMBER:
        report(context, MESSAGE_BAD_NUMBER, word->span, "the %s in %s must be a number, not %s",
               entry->name, columns, word->text);
        break;
    case CONTENT_INDICATOR:
        report_bad_indicator(context, word);
        break;
    case CONTENT_OPERATION:
        nearest = nearest_operation(word->text);
        report(context, MESSAGE_UNKNOWN_OPERATION, word->span, "%s is not an operation%s",
               word->text, nearest_hint(context, &nearest, " of DE/RPG"));
        break;
    default:
        report_bad_operand(context, entry, word);
    }
}

static guint word_end(const Card *card, guint column)
{
    while (column < card->length && card->plain[column + 1] != ' ')
        column++;
    return column;
}

/* Reports a name that fills its own entry and runs on into `column`. */
static gboolean report_overrun(Context *context, const Card *card, guint column)
{
    const FormEntry *entry = form_entry_at(card->kind, column - 1);

    if (!entry || entry->last != column - 1 || !g_ascii_isalpha(card->plain[column]) ||
        (entry->content != CONTENT_NAME && entry->id != ENTRY_C_RESULT) ||
        word_end(card, entry->first) < column)
        return FALSE;
    Word word = card_word(context, card, entry->first, word_end(card, column));
    report(context, MESSAGE_ENTRY_TOO_LONG, word.span, "%s is too long: the %s must fit %s",
           word.text, entry->name, columns_phrase(context, entry->first, entry->last));
    return TRUE;
}

static void report_stray_text(Context *context, const Card *card, guint column)
{
    guint first = column, last = column;

    while (first > FORM_TYPE_COLUMN + 1 && !form_entry_at(card->kind, first - 1))
        first--;
    while (!form_entry_at(card->kind, last + 1))
        last++;
    Word word = card_word(context, card, column, word_end(card, column));
    report(context, MESSAGE_STRAY_TEXT, word.span, "%s must be blank on a %s; found %s",
           columns_phrase(context, first, last), line_kind_name(card->kind), word.text);
}

void card_report_fault(Context *context, const Card *card)
{
    if (card->kind == LINE_UNKNOWN) {
        Word word = card_word(context, card, FORM_TYPE_COLUMN, FORM_TYPE_COLUMN);
        report(context, MESSAGE_FORM_TYPE, card_span(card, FORM_TYPE_COLUMN, FORM_TYPE_COLUMN),
               "the form type in column 6 must be Z, A or C, not %s; a comment has * in column 7",
               word.text ? word.text : "blank");
        return;
    }

    guint column = first_fault(card);
    const FormEntry *entry = form_entry_at(card->kind, column);
    if (report_overrun(context, card, column))
        return;
    if (!entry) {
        report_stray_text(context, card, column);
        return;
    }
    Word word = card_word(context, card, entry->first, entry->last);
    if (entry_state(card, entry) == ENTRY_MALFORMED)
        report_malformed(context, entry, &word);
    else
        report(context, MESSAGE_MISPLACED, word.span, "%s is out of place: %s", word.text,
               entry_place_phrase(context, entry));
}

/* A misspelt operation is read as the near one, so that a subroutine still begins or ends. */
static const char *salvage(Context *context, const FormEntry *entry, const Word *word)
{
    excuse_name(context, word->text);
    return entry->content == CONTENT_OPERATION ? nearest_operation(word->text).best : NULL;
}

Statement *card_statement(Context *context, const Card *card, gboolean sound)
{
    Statement head = {.kind = card->kind, .line = card->line, .faulty = !sound || card->guessed};
    Word words[MOST_ENTRIES];

    for (const FormEntry *entry = form_next_entry(card->kind, NULL);
         entry->first <= card->length && !entry_is_free(entry);
         entry = form_next_entry(card->kind, entry)) {
        Word word = card_word(context, card, entry->first, entry->last);
        if (word.text && !sound && entry_state(card, entry) == ENTRY_MALFORMED)
            word.text = salvage(context, entry, &word);
        if (word.text) {
            words[head.word_count++] = word;
            head.slots[entry->id] = head.word_count;
        }
    }

    Statement *statement = g_malloc(sizeof(Statement) + head.word_count * sizeof(Word));
    *statement = head;
    memcpy(statement->words, words, head.word_count * sizeof(Word));
    return statement;
}
