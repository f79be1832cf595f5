#include "compiler/diagnostic/actions.h"

#include <string.h>

#define ERROR_TEXT_ROOM 40 /* columns 41-80 of the status line */

void field_add_action(Field *field, const Action *action)
{
    guint place = field->actions->len;

    while (place > 0 && g_array_index(field->actions, Action, place - 1).kind > action->kind)
        place--;
    g_array_insert_vals(field->actions, place, action, 1);
}

/* A character field that takes only digits acts as a number in its own keywords. */
static DataKind field_data(const Field *field)
{
    if (field->decimals != NOT_NUMERIC)
        return field->length ? DATA_NUMERIC : DATA_EITHER;
    return field->length == 0 || (field->type == 'D' && field->length <= DECIMAL_MAX_DIGITS)
               ? DATA_EITHER
               : DATA_CHARACTER;
}

static gboolean require_like_field(Context *context, const Keyword *keyword, const Field *field,
                                   const Operand *operand)
{
    DataKind data = field_data(field);

    return operand_data(operand) & data ||
           require_data(context, operand, data,
                        phrase(context, "%s on this %s field", keyword->info->name,
                               data == DATA_NUMERIC ? "numeric" : "character"));
}

static void require_numeric_field(Context *context, const Keyword *keyword, const Field *field,
                                  const char *why)
{
    if (!(field_data(field) & DATA_NUMERIC))
        report(context, MESSAGE_WRONG_TYPE, keyword->span,
               "%s %s, but this field is character data; give it decimal positions in column 37",
               keyword->info->name, why);
}

static gboolean is_operator(const Word *word)
{
    return strchr("+-*/", word->text[0]) && !word->text[1];
}

static gboolean check_alternation(Context *context, const Word *words, guint count)
{
    for (guint i = 0; i < count; i++) {
        if (is_operator(&words[i]) == (i % 2 == 1))
            continue;
        report(context, MESSAGE_BAD_EXPRESSION, words[i].span, "%s is needed here, not %s",
               i % 2 ? "an operator (+ - * /) with a blank on each side" : "a field or literal",
               words[i].text);
        return FALSE;
    }
    if (count % 2 == 0)
        report(context, MESSAGE_BAD_EXPRESSION, words[count - 1].span,
               "%s needs a field or literal after it", words[count - 1].text);
    else if (count / 2 >= MAX_EXPRESSION_TERMS)
        report(context, MESSAGE_LIMIT, words[2 * MAX_EXPRESSION_TERMS].span,
               "an expression has at most %d terms; work out a part of it in a work field",
               MAX_EXPRESSION_TERMS);
    else
        return TRUE;
    return FALSE;
}

/* It has no terms after a mistake in its form. */
static GArray *read_expression(Context *context, const Word *words, guint count)
{
    GArray *terms = g_array_new(FALSE, FALSE, sizeof(Term));

    if (!check_alternation(context, words, count))
        return terms;
    for (guint i = 0; i < count; i += 2) {
        Term term = {i ? words[i - 1].text[0] : '+',
                     read_value(context, &words[i], REFERENCE_USES)};
        if (count > 1)
            require_data(context, &term.operand, DATA_NUMERIC, "arithmetic");
        g_array_append_val(terms, term);
    }
    return terms;
}

static void read_insert(Context *context, const Keyword *keyword, const Field *field,
                        Action *action)
{
    action->expression = read_expression(context, keyword->parameters, keyword->count);
    if (action->expression->len > 1)
        require_numeric_field(context, keyword, field, "works out a number here");
    if (action->expression->len != 1)
        return;

    const Operand *operand = &g_array_index(action->expression, Term, 0).operand;
    if (field->decimals != NOT_NUMERIC && operand->kind != OPERAND_BLANKS)
        require_like_field(context, keyword, field, operand);
    else if (operand->literal && field->length && operand->literal->length > field->length)
        report(context, MESSAGE_TEXT_CUT, operand->span,
               "%s has %u characters, but the field holds %u", operand->literal->text,
               operand->literal->length, field->length);
}

static Condition read_test(Context *context, const Keyword *keyword)
{
    /* In the order of the keyword's choices. */
    static const Condition tests[] = {
        CONDITION_EQUAL, CONDITION_HIGH | CONDITION_LOW,
        CONDITION_HIGH,  CONDITION_HIGH | CONDITION_EQUAL,
        CONDITION_LOW,   CONDITION_LOW | CONDITION_EQUAL,
    };
    int choice = read_choice(context, keyword, 0);

    return choice < 0 ? CONDITION_ANY : tests[choice];
}

static void read_comparison(Context *context, const Keyword *keyword, const Field *field,
                            Action *action)
{
    const Word *words = keyword->parameters + 1;
    guint count = keyword->count - 1;

    action->test = read_test(context, keyword);
    if (count % 2 == 0 && g_ascii_isdigit(words[count - 1].text[0]))
        action->indicator = read_indicator(context, &words[--count], REFERENCE_CHANGES);
    action->expression = read_expression(context, words, count);
    if (action->expression->len > 1)
        require_numeric_field(context, keyword, field, "compares with a number here");
    else if (action->expression->len == 1)
        require_like_field(context, keyword, field,
                           &g_array_index(action->expression, Term, 0).operand);
}

static gboolean numbers_descend(const Literal *low, const Literal *high)
{
    Decimal a = {0, low->decimals}, b = {0, high->decimals};

    return low->decimals != NOT_NUMERIC && high->decimals != NOT_NUMERIC &&
           decimal_read(ENCODING_ZONED, low->bytes, low->length, &a.units) &&
           decimal_read(ENCODING_ZONED, high->bytes, high->length, &b.units) &&
           decimal_compare(a, b) > 0;
}

static void read_range(Context *context, const Keyword *keyword, const Field *field, Action *action)
{
    Operand *low = &action->operands[0], *high = &action->operands[1];

    *low = read_value(context, &keyword->parameters[0], REFERENCE_USES);
    *high = read_value(context, &keyword->parameters[1], REFERENCE_USES);
    if (require_like_field(context, keyword, field, low) &&
        require_like_field(context, keyword, field, high) && low->literal && high->literal &&
        numbers_descend(low->literal, high->literal))
        report(context, MESSAGE_BAD_PARAMETER, keyword->span,
               "no number lies from %s up to %s; put the lower first", low->literal->text,
               high->literal->text);
}

static void check_pairs(Context *context, const Keyword *keyword, const Operand *table)
{
    guint entries = table->symbol ? table->symbol->file->entries : 0;

    if (entries == 1)
        report(context, MESSAGE_TABLE_SHAPE, table->span,
               "%s takes a table's entries in pairs, but %s has only one", keyword->info->name,
               table->symbol->name);
}

static void check_replacements(Context *context, const Keyword *keyword, const Field *field,
                               const Operand *from, const Operand *to)
{
    if (!from->symbol || !to->symbol || !require_like_field(context, keyword, field, to))
        return;

    guint wanted = from->symbol->file->entries, entries = to->symbol->file->entries;
    if (field->length && to->symbol->length > field->length)
        report(context, MESSAGE_TABLE_SHAPE, to->span,
               "the entries of %s are %u long, but the field that they replace is %u; lengthen the "
               "field",
               to->symbol->name, to->symbol->length, field->length);
    else if (entries && entries < wanted)
        report(context, MESSAGE_TABLE_SHAPE, to->span,
               "%s has %u entries, but needs one for each of the %u of %s", to->symbol->name,
               entries, wanted, from->symbol->name);
}

/* RANGET, LOOK and SUBST: tables, and then perhaps an index. */
static void read_search(Context *context, const Keyword *keyword, const Field *field,
                        Action *action)
{
    guint tables = keyword->info->fewest;

    for (guint i = 0; i < tables; i++)
        action->operands[i] =
            read_name(context, &keyword->parameters[i], KIND(TABLE), REFERENCE_USES);
    if (keyword->count > tables) {
        Operand *index = &action->operands[tables];
        *index = read_name(context, &keyword->parameters[tables], KIND(FIELD), REFERENCE_CHANGES);
        check_index_field(context, index->symbol, index->span);
    }
    if (!require_like_field(context, keyword, field, &action->operands[0]))
        return;
    if (action->kind == ACTION_RANGET)
        check_pairs(context, keyword, &action->operands[0]);
    if (action->kind == ACTION_SUBST)
        check_replacements(context, keyword, field, &action->operands[0], &action->operands[1]);
}

static void read_cross_check(Context *context, const Keyword *keyword,
                             G_GNUC_UNUSED const Field *field, Action *action)
{
    const Operand *table = &action->operands[0];

    action->operands[0] = read_name(context, keyword->parameters, KIND(TABLE), REFERENCE_USES);
    check_pairs(context, keyword, table);
    for (guint i = 1; i < keyword->count; i++) {
        action->operands[i] =
            read_name(context, &keyword->parameters[i], KIND(FIELD), REFERENCE_USES);
        if (table->symbol)
            require_data(context, &action->operands[i], operand_data(table),
                         phrase(context, "the table %s", table->symbol->name));
    }
}

static void read_sequence(Context *context, const Keyword *keyword,
                          G_GNUC_UNUSED const Field *field, Action *action)
{
    action->test = read_test(context, keyword);
}

static void read_setting(Context *context, const Keyword *keyword, G_GNUC_UNUSED const Field *field,
                         Action *action)
{
    action->indicator = read_indicator(context, keyword->parameters, REFERENCE_CHANGES);
}

static void read_call(Context *context, const Keyword *keyword, G_GNUC_UNUSED const Field *field,
                      Action *action)
{
    action->operands[0] = read_name(context, keyword->parameters, KIND(SUBROUTINE), REFERENCE_USES);
}

static void read_error(Context *context, const Keyword *keyword, G_GNUC_UNUSED const Field *field,
                       Action *action)
{
    const Word *text = keyword->count > 1 ? &keyword->parameters[1] : NULL;

    read_number(context, keyword->parameters, "the error's number", 0, 99, &action->number);
    action->condition = read_indicator_test(context, &keyword->condition, REFERENCE_USES);
    if (!action->condition.number)
        report(context, MESSAGE_MISSING_ENTRY, keyword->span,
               "ERROR needs an indicator in columns 8-10 of its line, or the field could never be "
               "left");
    if (text && !is_quoted(text->text)) {
        report(context, MESSAGE_BAD_PARAMETER, text->span, "the error's text needs quotes: '%s'",
               text->text);
    } else if (text) {
        action->operands[0] = read_value(context, text, REFERENCE_USES);
        if (operand_size(action->operands).length > ERROR_TEXT_ROOM)
            report(context, MESSAGE_TEXT_CUT, text->span,
                   "this text has %u characters, but the status line shows %d",
                   operand_size(action->operands).length, ERROR_TEXT_ROOM);
    }
}

static void read_store(Context *context, const Keyword *keyword, const Field *field, Action *action)
{
    action->operands[0] = read_name(context, keyword->parameters, KIND(FIELD), REFERENCE_CHANGES);
    require_like_field(context, keyword, field, action->operands);
}

static void read_sum(Context *context, const Keyword *keyword, const Field *field, Action *action)
{
    require_numeric_field(context, keyword, field, "counts a number");
    action->operands[0] = read_value(context, keyword->parameters, REFERENCE_CHANGES);
    require_data(context, action->operands, DATA_NUMERIC, keyword->info->name);
}

static void read_total(Context *context, const Keyword *keyword, const Field *field, Action *action)
{
    const Word *name = keyword->parameters;
    Symbol *total = peek_symbol(context, keyword->count ? name->text : "*TOT1");

    if (action->kind != ACTION_RESET)
        require_numeric_field(context, keyword, field, "counts a number");
    if (keyword->count == 0)
        action->operands[0] =
            (Operand){.kind = OPERAND_FIELD, .span = keyword->span, .symbol = total};
    else if (total && total->reserved && total->name[0] == '*')
        action->operands[0] = read_name(context, name, KIND(FIELD), REFERENCE_CHANGES);
    else
        report(context, MESSAGE_BAD_PARAMETER, name->span,
               "%s takes *TOT1 to *TOT9, not %s; ADD and SUB count into a field of your own",
               keyword->info->name, name->text);
}

void read_action(Context *context, const Statement *statement, const Keyword *keyword)
{
    static const struct {
        ActionKind kind;
        void (*read)(Context *context, const Keyword *keyword, const Field *field, Action *action);
    } readers[KEYWORD_COUNT] = {
        [KEYWORD_INSERT] = {ACTION_INSERT, read_insert},
        [KEYWORD_COMP] = {ACTION_COMP, read_comparison},
        [KEYWORD_RANGE] = {ACTION_RANGE, read_range},
        [KEYWORD_RANGET] = {ACTION_RANGET, read_search},
        [KEYWORD_LOOK] = {ACTION_LOOK, read_search},
        [KEYWORD_XCHK] = {ACTION_XCHK, read_cross_check},
        [KEYWORD_SEQ] = {ACTION_SEQ, read_sequence},
        [KEYWORD_SUBST] = {ACTION_SUBST, read_search},
        [KEYWORD_SETON] = {ACTION_SETON, read_setting},
        [KEYWORD_SETOF] = {ACTION_SETOF, read_setting},
        [KEYWORD_EXSR] = {ACTION_EXSR, read_call},
        [KEYWORD_ERROR] = {ACTION_ERROR, read_error},
        [KEYWORD_AUXST] = {ACTION_AUXST, read_store},
        [KEYWORD_ADD] = {ACTION_ADD, read_sum},
        [KEYWORD_SUB] = {ACTION_SUB, read_sum},
        [KEYWORD_TADD] = {ACTION_TADD, read_total},
        [KEYWORD_TSUB] = {ACTION_TSUB, read_total},
        [KEYWORD_RESET] = {ACTION_RESET, read_total},
    };
    Action action = {.kind = readers[keyword->info->id].kind, .span = keyword->span};

    g_assert(readers[keyword->info->id].read);
    readers[keyword->info->id].read(context, keyword, statement->field, &action);
    field_add_action(statement->field, &action);
    if (action.kind == ACTION_EXSR && action.operands[0].symbol) {
        Call call = {statement->record->symbol, action.operands[0].symbol, action.operands[0].span,
                     FALSE};
        g_array_append_val(context->calls, call);
    }
}
