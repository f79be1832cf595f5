/* C-specifications: their conditions, their operands as the operation table asks, and the
 * subroutines that they form. */
#include "compiler/diagnostic/steps.h"

#include <string.h>

typedef struct {
    const Symbol *subroutine; /* the one that is open, or NULL */
    gboolean outside;         /* a calculation outside one has just been reported */
    GArray *conditions;       /* of the lines that lead up to the next operation, or NULL */
    const Statement *leading; /* the last of those lines */
} Flow;

static void drop_conditions(Context *context, Flow *flow)
{
    if (flow->leading && !context->garbled)
        report(context, MESSAGE_CONDITION_LINES, statement_span(flow->leading, ENTRY_C_OPERATION),
               "these indicators condition nothing; add an operation here, or AN or OR in columns "
               "7-8 of the next line");
    g_clear_pointer(&flow->conditions, g_array_unref);
    flow->leading = NULL;
}

static void read_conditions(Context *context, const Statement *statement, Flow *flow)
{
    char link = statement_code(statement, ENTRY_C_LINK);
    gboolean joins = link == 'A' || link == 'O', first = TRUE;
    SourceSpan span = statement_span(statement, ENTRY_C_LINK);

    if (!joins)
        drop_conditions(context, flow);
    else if (!flow->leading && !context->garbled)
        report(context, MESSAGE_CONDITION_LINES, span,
               "%s needs a line of indicators alone above it; the operation goes on the last line "
               "of the group",
               link == 'A' ? "AN" : "OR");
    for (EntryId id = ENTRY_C_CONDITION_1; id <= ENTRY_C_CONDITION_3; id++) {
        const Word *word = statement_entry(statement, id);
        if (!word)
            continue;
        CalculationTest test = {read_indicator_test(context, word, REFERENCE_USES),
                                first && link == 'O'};
        if (!flow->conditions)
            flow->conditions = g_array_new(FALSE, FALSE, sizeof test);
        g_array_append_val(flow->conditions, test);
        first = FALSE;
    }
    if (joins && first && flow->leading)
        report(context, MESSAGE_CONDITION_LINES, span,
               "an AN or OR line needs an indicator in columns 9-17");
}

/* Bit numbers in quotes become their mask. */
static Operand read_bits(Context *context, const Word *word)
{
    if (word->text[0] != '\'')
        return read_value(context, word, REFERENCE_USES);

    const char *digits = word->text + 1;
    gsize count = strspn(digits, "01234567");
    guint8 mask = 0;
    if (count == 0 || strcmp(digits + count, "'") != 0) {
        report(context, MESSAGE_BAD_LITERAL, word->span,
               "%s is not bit numbers; write digits from 0 (the leftmost bit) to 7, as in '027'",
               word->text);
        return (Operand){.span = word->span};
    }
    for (gsize i = 0; i < count; i++)
        mask |= 0x80 >> (digits[i] - '0');

    Word hex = {phrase(context, "X'%02X'", mask), word->span};
    return (Operand){.kind = OPERAND_LITERAL,
                     .span = word->span,
                     .literal = intern_literal(context, &hex, &mask, (Size){1, NOT_NUMERIC})};
}

static Operand require_byte(Context *context, Operand operand, const OperationInfo *info)
{
    Size size = operand_size(&operand);

    if (operand.kind == OPERAND_BLANKS || operand.kind == OPERAND_ZEROS ||
        (size.length && (size.length != 1 || size.decimals != NOT_NUMERIC)))
        report(context, MESSAGE_WRONG_TYPE, operand.span, "%s needs one byte of character data%s",
               info->name,
               size.length ? phrase(context, ", but this is %s", size_phrase(context, size)) : "");
    return operand;
}

static Operand require_number(Context *context, Operand operand, const OperationInfo *info)
{
    /* A result that its own line defines without decimals is wrong here, and not at each use. */
    if (!require_data(context, &operand, DATA_NUMERIC, info->name) && operand.symbol &&
        operand.symbol->defined.line == operand.span.line)
        operand.symbol->length = 0;
    return operand;
}

static ReferenceKind file_reference(Operation operation)
{
    return operation == OPERATION_WRITE || operation == OPERATION_UPDAT ||
                   operation == OPERATION_DELET
               ? REFERENCE_CHANGES
               : REFERENCE_USES;
}

/* A factor may be a whole table if the result is one. */
static Operand read_source(Context *context, const Word *word, const Calculation *calculation)
{
    return calculation->result.kind == OPERAND_TABLE
               ? read_operand(context, word, REFERENCE_USES, REFERENCE_USES)
               : read_value(context, word, REFERENCE_USES);
}

static Operand read_taken(Context *context, const Word *word, Takes takes,
                          const OperationInfo *info, const Calculation *calculation)
{
    switch (takes) {
    case TAKES_NUMBER:
        return require_number(context, read_source(context, word, calculation), info);
    case TAKES_NUMBER_TARGET:
        return require_number(context,
                              read_operand(context, word, REFERENCE_CHANGES, REFERENCE_USES), info);
    case TAKES_TARGET:
        return read_operand(context, word, REFERENCE_CHANGES, REFERENCE_USES);
    case TAKES_AREA:
        return read_operand(context, word, REFERENCE_USES, REFERENCE_USES);
    case TAKES_TABLE:
        return strchr(word->text, ',') && !is_quoted(word->text)
                   ? read_operand(context, word, REFERENCE_USES, REFERENCE_USES | REFERENCE_CHANGES)
                   : read_name(context, word, KIND(TABLE), REFERENCE_USES);
    case TAKES_BITS:
        return require_byte(context, read_bits(context, word), info);
    case TAKES_BYTE:
        return require_byte(
            context,
            read_value(context, word,
                       info->operation == OPERATION_TESTB ? REFERENCE_USES : REFERENCE_CHANGES),
            info);
    case TAKES_TAG:
        return read_name(context, word, KIND(TAG), REFERENCE_USES);
    case TAKES_SUBROUTINE:
        return read_name(context, word, KIND(SUBROUTINE), REFERENCE_USES);
    case TAKES_RECORD:
        return read_name(context, word, KIND(RECORD), file_reference(info->operation));
    case TAKES_FILE:
        return read_name(context, word, KIND(FILE), REFERENCE_USES);
    case TAKES_RECORD_OR_FILE:
        return read_name(context, word, KIND(RECORD) | KIND(FILE), file_reference(info->operation));
    default:
        return read_source(context, word, calculation);
    }
}

static const OperandRule *operand_rule(const OperationInfo *info, EntryId id)
{
    return id == ENTRY_C_FACTOR_1   ? &info->factor1
           : id == ENTRY_C_FACTOR_2 ? &info->factor2
                                    : &info->result;
}

static gboolean defines_name(Takes takes)
{
    return takes == TAKES_NEW_TAG || takes == TAKES_NEW_SUBROUTINE;
}

/* An operand in the wrong entry is both unwanted there and missing here, but is one mistake. */
static void check_presence(Context *context, const Statement *statement, const OperationInfo *info)
{
    static const EntryId ids[] = {ENTRY_C_FACTOR_1, ENTRY_C_FACTOR_2, ENTRY_C_RESULT};
    const FormEntry *missing = NULL, *unwanted = NULL;

    for (guint i = 0; i < G_N_ELEMENTS(ids); i++) {
        const OperandRule *rule = operand_rule(info, ids[i]);
        gboolean given = statement_entry(statement, ids[i]) != NULL;
        if (!unwanted && given && rule->takes == TAKES_NOTHING)
            unwanted = form_entry(ids[i]);
        if (!missing && !given && !rule->optional)
            missing = form_entry(ids[i]);
    }
    if (missing && defines_name(operand_rule(info, missing->id)->takes))
        return; /* the lack was reported where names are defined */
    if (missing && unwanted)
        report(context, MESSAGE_UNWANTED_ENTRY, statement_span(statement, unwanted->id),
               "%s takes no %s; it needs %s in columns %u-%u (%s)", info->name, unwanted->name,
               takes_description(operand_rule(info, missing->id)->takes), missing->first,
               missing->last, missing->name);
    else if (unwanted)
        report(context, MESSAGE_UNWANTED_ENTRY, statement_span(statement, unwanted->id),
               "%s takes no %s; leave columns %u-%u blank", info->name, unwanted->name,
               unwanted->first, unwanted->last);
    else if (missing)
        report(context, MESSAGE_MISSING_ENTRY, statement_span(statement, missing->id),
               "%s needs %s in columns %u-%u (%s)", info->name,
               takes_description(operand_rule(info, missing->id)->takes), missing->first,
               missing->last, missing->name);
}

static Operand read_factor(Context *context, const Statement *statement, const OperationInfo *info,
                           const Calculation *calculation, EntryId id)
{
    const Word *word = statement_entry(statement, id);
    Takes takes = operand_rule(info, id)->takes;

    if (!word || takes == TAKES_NOTHING)
        return (Operand){0};
    if (defines_name(takes))
        return (Operand){.kind = OPERAND_NAME, .span = word->span, .symbol = statement->symbol};
    return read_taken(context, word, takes, info, calculation);
}

/* "56-57 (error) or 58-59 (end of file)". */
static const char *indicators_phrase(Context *context, const OperationInfo *info)
{
    const char *text = NULL;

    for (guint i = 0; i < G_N_ELEMENTS(info->indicators); i++) {
        const FormEntry *entry = form_entry(ENTRY_C_HIGH + i);
        if (info->indicators[i])
            text = phrase(context, "%s%s%u-%u (%s)", text ? text : "", text ? " or " : "",
                          entry->first, entry->last, info->indicators[i]);
    }
    return text;
}

static void read_indicators(Context *context, const Statement *statement, const OperationInfo *info,
                            Calculation *calculation)
{
    gboolean any = FALSE;

    for (guint i = 0; i < G_N_ELEMENTS(info->indicators); i++) {
        const Word *word = statement_entry(statement, ENTRY_C_HIGH + i);
        if (!word)
            continue;
        any = TRUE;
        calculation->indicators[i] = read_indicator(context, word, REFERENCE_CHANGES);
        if (info->indicators[i])
            continue;
        const char *places = indicators_phrase(context, info);
        report(context, MESSAGE_UNWANTED_ENTRY, word->span, "%s sets no indicator %s", info->name,
               places ? phrase(context, "here; use columns %s", places)
                      : "at all; leave columns 54-59 blank");
    }
    if (!any && info->traits & OPERATION_NEEDS_INDICATOR)
        report(context, MESSAGE_MISSING_ENTRY, calculation->span,
               "%s needs an indicator in columns %s", info->name, indicators_phrase(context, info));
}

static void report_no_end(Context *context, const Symbol *subroutine, const char *where)
{
    if (!context->garbled)
        report(context, MESSAGE_NO_ENDSR, subroutine->defined, "%s has no ENDSR; add one %s",
               subroutine->name, where);
}

static void follow_subroutines(Context *context, const Statement *statement,
                               const Calculation *calculation, Flow *flow)
{
    if (calculation->operation == OPERATION_BEGSR) {
        if (flow->subroutine)
            report_no_end(context, flow->subroutine,
                          phrase(context, "before the BEGSR on line %u", statement->line));
        flow->subroutine = statement->symbol;
        flow->outside = FALSE;
    } else if (!flow->subroutine && !flow->outside) {
        if (!context->garbled)
            report(context, MESSAGE_OUTSIDE, calculation->span,
                   "this calculation is in no subroutine; all stand between a BEGSR and an ENDSR");
        flow->outside = TRUE;
    }
    if (calculation->operation == OPERATION_ENDSR)
        flow->subroutine = NULL;
}

static void follow_name(Context *context, const Calculation *calculation, const Operand *operand,
                        const Symbol *subroutine)
{
    const Symbol *named = operand->symbol;

    if (!named || !subroutine)
        return;
    if (named->kind == SYMBOL_TAG && named->subroutine && named->subroutine != subroutine &&
        !context->garbled) {
        report(context, MESSAGE_FOREIGN_TAG, operand->span,
               "%s is in subroutine %s, but a branch must stay within %s", named->name,
               named->subroutine->name, subroutine->name);
    } else if (named->kind == SYMBOL_SUBROUTINE ||
               (named->kind == SYMBOL_RECORD && named->file->device == DEVICE_CRT)) {
        Call call = {subroutine, named, operand->span, calculation->operation == OPERATION_EXFMT};
        g_array_append_val(context->calls, call);
    }
}

static void read_calculation(Context *context, const Statement *statement,
                             const OperationInfo *info, Flow *flow)
{
    Calculation *calculation = g_new(Calculation, 1);

    *calculation = (Calculation){
        .span = statement_span(statement, ENTRY_C_OPERATION),
        .operation = info->operation,
        .conditions = g_steal_pointer(&flow->conditions),
        .half_adjust = statement_entry(statement, ENTRY_C_HALF_ADJUST) != NULL,
        .test = info->test,
    };
    flow->leading = NULL;
    check_presence(context, statement, info);
    calculation->result = read_factor(context, statement, info, calculation, ENTRY_C_RESULT);
    calculation->factor1 = read_factor(context, statement, info, calculation, ENTRY_C_FACTOR_1);
    calculation->factor2 = read_factor(context, statement, info, calculation, ENTRY_C_FACTOR_2);
    read_indicators(context, statement, info, calculation);
    if (calculation->half_adjust && !(info->traits & OPERATION_ROUNDS))
        report(context, MESSAGE_UNWANTED_ENTRY, statement_span(statement, ENTRY_C_HALF_ADJUST),
               "%s does not round; leave column 53 blank", info->name);
    if (calculation->conditions && info->traits & OPERATION_UNCONDITIONAL)
        report(context, MESSAGE_UNWANTED_ENTRY, calculation->span,
               "%s marks a place and cannot be conditioned; leave columns 9-17 blank", info->name);
    check_operation(context, statement, info, calculation);
    follow_subroutines(context, statement, calculation, flow);
    follow_name(context, calculation, &calculation->factor2, flow->subroutine);
    follow_name(context, calculation, &calculation->result, flow->subroutine);
    g_ptr_array_add(context->program->calculations, calculation);
}

static gboolean has_operands(const Statement *statement)
{
    for (EntryId id = ENTRY_C_FACTOR_1; id <= ENTRY_C_EQUAL; id++) {
        if (statement_entry(statement, id))
            return TRUE;
    }
    return FALSE;
}

static void diagnose_line(Context *context, const Statement *statement, Flow *flow)
{
    const Word *name = statement_entry(statement, ENTRY_C_OPERATION);

    read_conditions(context, statement, flow);
    if (name) {
        read_calculation(context, statement, operation_find(name->text), flow);
    } else if (has_operands(statement)) {
        report(context, MESSAGE_MISSING_ENTRY, statement_span(statement, ENTRY_C_OPERATION),
               "this line needs an operation in columns 28-32");
        context->garbled = TRUE;
        drop_conditions(context, flow);
    } else if (flow->conditions) {
        flow->leading = statement;
    }
}

void diagnose_calculations(Context *context)
{
    Flow flow = {0};

    for (guint i = 0; i < context->c_statements->len; i++)
        diagnose_line(context, context->c_statements->pdata[i], &flow);
    drop_conditions(context, &flow);
    if (flow.subroutine)
        report_no_end(context, flow.subroutine, "after its last calculation");
}
