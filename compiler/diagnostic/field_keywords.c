/* A field's keywords. Those that become exit code are read by actions.c. */
#include "compiler/diagnostic/actions.h"
#include "compiler/diagnostic/steps.h"

#include <string.h>

#define BYPASSES (CHECK_BY | CHECK_BV)
#define SHIFT_LETTERS "ANVWXYDH"

static const SelfCheck standard_checks[] = {
    {.modulus = 10, .add_digits = TRUE, .weight_count = 2, .weights = {2, 1}},
    {.modulus = 11, .weight_count = 6, .weights = {2, 3, 4, 5, 6, 7}},
};

static void warn_if_not_keyed(Context *context, const Field *field, const char *what,
                              SourceSpan span)
{
    if (!field_is_input(field))
        report(context, MESSAGE_NO_EFFECT, span,
               "%s has no effect on a field with usage %c, which is not keyed", what, field->usage);
}

/* The program's own rule for a modulus comes before the standard one. */
static const SelfCheck *find_self_check(const Program *program, guint modulus)
{
    for (guint i = 0; i < program->self_checks->len; i++) {
        if (((SelfCheck *)program->self_checks->pdata[i])->modulus == modulus)
            return program->self_checks->pdata[i];
    }
    for (guint i = 0; i < G_N_ELEMENTS(standard_checks); i++) {
        if (standard_checks[i].modulus == modulus)
            return &standard_checks[i];
    }
    return NULL;
}

static void read_self_check(Context *context, const Keyword *keyword, const Word *code,
                            Field *field)
{
    Action action = {.kind = code->text[0] == 'G' ? ACTION_GENERATE : ACTION_SELF_CHECK,
                     .span = keyword->span,
                     .self_check =
                         find_self_check(context->program, indicator_number(code->text + 1))};

    if (!action.self_check) {
        if (!context->garbled)
            report(context, MESSAGE_BAD_PARAMETER, code->span,
                   "modulus %s has no weights; use 10 or 11, or give them under **SLFCHK",
                   code->text + 1);
    } else if (field_action(field, ACTION_GENERATE) || field_action(field, ACTION_SELF_CHECK)) {
        report(context, MESSAGE_CONFLICT, code->span,
               "this field already has a self-check; it has one check digit, so remove %s",
               code->text);
    } else if (field->length == 1) {
        report(context, MESSAGE_BAD_SIZE, code->span,
               "%s needs at least 2 positions: a number and its check digit", code->text);
    } else {
        field_add_action(field, &action);
    }
}

/* A field has room for one condition, which a BV that always holds leaves free for its BY. */
static void read_bypass(Context *context, const Keyword *keyword, const Word *code, Check check,
                        Field *field)
{
    IndicatorTest condition = read_indicator_test(context, &keyword->condition, REFERENCE_USES);
    Check conditioned = field->never_verified ? CHECK_BY : BYPASSES;

    if (check == CHECK_BV && !condition.number) {
        field->never_verified = TRUE;
        return;
    }
    if (field->checks & conditioned && (condition.number != field->condition.number ||
                                        condition.negated != field->condition.negated))
        report(context, MESSAGE_CONFLICT, code->span,
               "this field is already bypassed under another condition; its BY and BV share one "
               "indicator");
    field->condition = condition;
}

static void add_check(Context *context, const Keyword *keyword, const Word *code, Check check,
                      Field *field)
{
    static const struct {
        Check pair;
        const char *names;
    } rivals[] = {{CHECK_AD | CHECK_AS, "AD and AS"}, {CHECK_RB | CHECK_RZ, "RB and RZ"}};

    if (check & BYPASSES)
        read_bypass(context, keyword, code, check, field);
    else
        warn_if_not_keyed(context, field, code->text, code->span);
    field->checks |= check;
    for (guint i = 0; i < G_N_ELEMENTS(rivals); i++) {
        if (check & rivals[i].pair && (field->checks & rivals[i].pair) == rivals[i].pair)
            report(context, MESSAGE_CONFLICT, code->span, "%s contradict each other; keep one",
                   rivals[i].names);
    }
}

static void read_checks(Context *context, const Keyword *keyword, Field *field)
{
    for (guint i = 0; i < keyword->count; i++) {
        const Word *code = &keyword->parameters[i];
        if (strchr("MG", code->text[0]) && indicator_number(code->text + 1)) {
            read_self_check(context, keyword, code, field);
            continue;
        }
        int choice = read_choice(context, keyword, i);
        if (choice >= 0)
            add_check(context, keyword, code, 1U << choice, field);
    }
}

static void read_shift(Context *context, const Keyword *keyword, Field *field)
{
    const Word *letters = keyword->parameters;
    gsize count = strspn(letters->text, SHIFT_LETTERS);

    if (field->type != 'C')
        report(context, MESSAGE_CONFLICT, keyword->span, "SHIFT needs data type C in column 35");
    else if (letters->text[count])
        report(context, MESSAGE_BAD_PARAMETER, letters->span,
               "SHIFT takes the letters A, N, V, W, X, Y, D and H, not %s", letters->text);
    else if (field->length && count != field->length)
        report(context, MESSAGE_BAD_PARAMETER, letters->span,
               "SHIFT needs a letter for each of the field's %u positions, but has %zu",
               field->length, count);
    else
        field->shift = g_strdup(letters->text);
}

static void read_prompt(Context *context, const Keyword *keyword, Field *field)
{
    const Word *text = keyword->parameters;

    warn_if_not_keyed(context, field, "PMT", keyword->span);
    field->prompt = read_text(context, text);
    if (field->prompt && field->prompt->length > SCREEN_COLUMNS)
        report(context, MESSAGE_TEXT_CUT, text->span,
               "this prompt has %u characters, but the prompt line shows %d", field->prompt->length,
               SCREEN_COLUMNS);
    else if (text->text[0] == '\'' && g_str_has_suffix(text->text + 1, "'"))
        report(context, MESSAGE_PROMPT_QUOTES, text->span,
               "a prompt needs no quotes, so these will be shown; remove them");
}

static void read_dup_source(Context *context, const Keyword *keyword, Field *field)
{
    Symbol *source = find_symbol(context, keyword->parameters, KIND(FIELD), REFERENCE_USES);

    warn_if_not_keyed(context, field, "AUXDUP", keyword->span);
    field->dup_source = source;
    if (source && source->length && field->length && source->length != field->length)
        report(context, MESSAGE_DISAGREES, keyword->parameters->span,
               "%s is %u long, but this field is %u; Dup copies position by position, so make them "
               "agree",
               source->name, source->length, field->length);
}

static void read_edit_fill(Context *context, const Word *word, EditCode *edit)
{
    const char *fill = word->text[0] == '\'' ? unquoted(context, word) : "";
    gunichar sign = g_utf8_strlen(fill, -1) == 1 ? g_utf8_get_char(fill) : 0;

    if (sign != '*' && sign != '$' && sign != context->codepage->characters[EBCDIC_DOLLAR])
        report(context, MESSAGE_BAD_PARAMETER, word->span,
               "after the edit code comes '*' for asterisk fill or '$' for a floating currency "
               "sign, not %s",
               word->text);
    else if (strchr("XYZ", edit->code))
        report(context, MESSAGE_CONFLICT, word->span,
               "edit code %c takes no %s; use 1-4, A-D or J-M", edit->code, word->text);
    else
        edit->fill = sign == '*' ? EDIT_FILL_ASTERISKS : EDIT_FILL_CURRENCY;
}

static void read_edit_code(Context *context, const Statement *statement, const Keyword *keyword)
{
    Field *field = statement->field;
    EditCode edit = {.code = keyword->parameters->text[0]};

    if (read_choice(context, keyword, 0) < 0 || field->length == 0)
        return;
    if (keyword->count > 1)
        read_edit_fill(context, &keyword->parameters[1], &edit);
    if (field->decimals == NOT_NUMERIC)
        report(context, MESSAGE_WRONG_TYPE, keyword->span,
               "EDTCDE punctuates a number, but this field is character data");
    else if (statement->file->device == DEVICE_CRT && field->usage != 'O')
        report(context, MESSAGE_CONFLICT, keyword->span,
               "on the CRT, EDTCDE is for a field that is only shown; put O in column 38");
    else if (edit.code == 'Y' && (field->length < 3 || field->length > 9))
        report(context, MESSAGE_BAD_SIZE, keyword->span,
               "edit code Y is for a date of 3 to 9 digits, not %u", field->length);
    else
        field->edit = edit;
}

static void read_field_attributes(Context *context, const Statement *statement)
{
    Field *field = statement->field;
    Attribute defaults = statement->record->attributes;

    for (guint i = 0; i < statement_keyword_count(statement); i++) {
        const Keyword *keyword = statement_keyword(statement, i);
        if (keyword->info->id != KEYWORD_DSPATR)
            continue;
        /* A default that no choice names shows whether CA was among them. */
        Attribute read = read_attributes(context, keyword, ATTRIBUTE_KEYED);
        defaults = read & ATTRIBUTE_KEYED ? defaults : 0;
        field->attributes |= read & ~ATTRIBUTE_KEYED;
        if (field->usage == 'W')
            report(context, MESSAGE_NO_EFFECT, keyword->span,
                   "DSPATR has no effect on a work field, which is not shown");
    }
    field->attributes |= defaults;
}

static gboolean keyword_suits_field(Context *context, const Statement *statement,
                                    const Keyword *keyword)
{
    const File *file = statement->file;
    KeywordId id = keyword->info->id;

    if (!keyword_suits_device(context, keyword, file))
        return FALSE;
    if (file->device != DEVICE_CRT && (id == KEYWORD_SETON || id == KEYWORD_SETOF)) {
        if (!file->faulty)
            report(context, MESSAGE_WRONG_DEVICE, keyword->span,
                   "in %s, %s goes on the record line", device_phrase(file->device),
                   keyword->info->name);
        return FALSE;
    }
    if (statement->field->literal && id != KEYWORD_DSPATR) {
        report(context, MESSAGE_KEYWORD_LINE, keyword->span,
               "%s belongs on a field, but this is a literal, which takes only DSPATR",
               keyword->info->name);
        return FALSE;
    }
    return TRUE;
}

static void read_field_keyword(Context *context, const Statement *statement, const Keyword *keyword)
{
    switch (keyword->info->id) {
    case KEYWORD_DSPATR:
        break;
    case KEYWORD_CHECK:
        read_checks(context, keyword, statement->field);
        break;
    case KEYWORD_SHIFT:
        read_shift(context, keyword, statement->field);
        break;
    case KEYWORD_PMT:
        read_prompt(context, keyword, statement->field);
        break;
    case KEYWORD_AUXDUP:
        read_dup_source(context, keyword, statement->field);
        break;
    case KEYWORD_EDTCDE:
        read_edit_code(context, statement, keyword);
        break;
    default:
        read_action(context, statement, keyword);
    }
}

static gboolean heeds_condition(const Keyword *keyword)
{
    for (guint i = 0; keyword->info->id == KEYWORD_CHECK && i < keyword->count; i++) {
        if (strcmp(keyword->parameters[i].text, "BY") == 0 ||
            strcmp(keyword->parameters[i].text, "BV") == 0)
            return TRUE;
    }
    return keyword->info->id == KEYWORD_ERROR;
}

/* Whether the indicator on a line conditions one of the statement's keywords. */
static gboolean is_heeded(const Statement *statement, guint line)
{
    for (guint i = 0; i < statement_keyword_count(statement); i++) {
        const Keyword *keyword = statement_keyword(statement, i);
        if (keyword->condition.span.line == line && heeds_condition(keyword))
            return TRUE;
    }
    return FALSE;
}

/* An indicator on the field's own line, if nothing there needs it, is for the lines below. */
static void pass_condition_down(const Statement *statement)
{
    const Word *own = statement_entry(statement, ENTRY_A_CONDITION);

    if (!own || is_heeded(statement, statement->line))
        return;
    for (guint i = 0; i < statement_keyword_count(statement); i++) {
        Keyword *keyword = &g_array_index(statement->keywords, Keyword, i);
        if (!keyword->condition.text && heeds_condition(keyword))
            keyword->condition = *own;
    }
}

static void check_condition(Context *context, const Statement *statement, const Word *condition)
{
    gboolean printed =
        statement->file->device == DEVICE_PRINTER && condition->span.line == statement->line;

    if (printed || is_heeded(statement, condition->span.line))
        return;
    report(context, MESSAGE_UNWANTED_ENTRY, condition->span,
           "indicator %s conditions nothing: it is for CHECK(BY), CHECK(BV) or ERROR on its line, "
           "or for a printed field",
           condition->text);
}

static void check_conditions(Context *context, const Statement *statement)
{
    const Word *own = statement_entry(statement, ENTRY_A_CONDITION);
    guint checked = statement->line;

    if (own)
        check_condition(context, statement, own);
    for (guint i = 0; i < statement_keyword_count(statement); i++) {
        const Word *condition = &statement_keyword(statement, i)->condition;
        if (condition->text && condition->span.line != checked) {
            checked = condition->span.line;
            check_condition(context, statement, condition);
        }
    }
}

static void insert_literal(Context *context, const Statement *statement)
{
    const Keyword *other = statement_find_keyword(statement, KEYWORD_INSERT);
    Word literal = statement->literal;
    Keyword insert = {.info = keyword_info(KEYWORD_INSERT),
                      .span = literal.span,
                      .count = 1,
                      .parameters = &literal};

    if (other)
        report(context, MESSAGE_CONFLICT, other->span,
               "the literal already fills this field; keep it or the INSERT");
    else
        read_action(context, statement, &insert);
}

void diagnose_field_keywords(Context *context, const Statement *statement)
{
    Field *field = statement->field;
    Device device = statement->file->device;
    guint errors = context->error_count;

    if (device == DEVICE_CRT) {
        pass_condition_down(statement);
        read_field_attributes(context, statement);
        if (statement->literal.text && !field->literal)
            insert_literal(context, statement);
    } else if (device == DEVICE_PRINTER) {
        field->condition = read_indicator_test(
            context, statement_entry(statement, ENTRY_A_CONDITION), REFERENCE_USES);
    }
    for (guint i = 0; i < statement_keyword_count(statement); i++) {
        if (keyword_suits_field(context, statement, statement_keyword(statement, i)))
            read_field_keyword(context, statement, statement_keyword(statement, i));
    }
    if (statement->doubtful || statement->file->faulty || context->error_count > errors)
        return;
    check_conditions(context, statement);
    if (device == DEVICE_CRT && field->type == 'C' &&
        !statement_find_keyword(statement, KEYWORD_SHIFT))
        report(context, MESSAGE_MISSING_ENTRY, statement_span(statement, ENTRY_A_DATA_TYPE),
               "data type C needs SHIFT, with a letter for each position, as in SHIFT(XXDD)");
}
