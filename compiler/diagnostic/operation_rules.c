/* The rules of single operations that the operation table does not hold. */
#include "compiler/diagnostic/steps.h"

static gboolean is_figurative(const Operand *operand)
{
    return operand->kind == OPERAND_BLANKS || operand->kind == OPERAND_ZEROS;
}

static gboolean names_table(const Operand *operand)
{
    return operand->kind == OPERAND_TABLE || operand->kind == OPERAND_ENTRY;
}

static void check_whole_table(Context *context, const Statement *statement, const Operand *result)
{
    for (EntryId id = ENTRY_C_HIGH; result->kind == OPERAND_TABLE && id <= ENTRY_C_EQUAL; id++) {
        if (statement_entry(statement, id)) {
            report(context, MESSAGE_UNWANTED_ENTRY, statement_span(statement, id),
                   "every entry of %s gets a result, so there is no one sign for an indicator; "
                   "leave columns 54-59 blank",
                   result->symbol->name);
            return;
        }
    }
}

static void check_divisor(Context *context, const Operand *divisor)
{
    const Literal *literal = divisor->literal;
    gint64 units = 1;

    if (literal && literal->decimals != NOT_NUMERIC)
        decimal_read(ENCODING_ZONED, literal->bytes, literal->length, &units);
    if (units == 0 || divisor->kind == OPERAND_ZEROS)
        report(context, MESSAGE_ZERO_DIVISOR, divisor->span,
               "this divides by zero, which ends the job abnormally");
}

static void check_remainder(Context *context, const Calculation *calculation)
{
    const GPtrArray *calculations = context->program->calculations;
    const Calculation *before =
        calculations->len ? calculations->pdata[calculations->len - 1] : NULL;

    if (!before || before->operation != OPERATION_DIV) {
        if (!context->garbled)
            report(context, MESSAGE_LONE_MVR, calculation->span,
                   "MVR takes the remainder of a division, so it must come straight after a DIV");
    } else if (before->half_adjust) {
        report(context, MESSAGE_LONE_MVR, calculation->span,
               "a rounded quotient leaves no remainder; remove the H from the DIV on line %u",
               before->span.line);
    } else if (before->result.kind == OPERAND_TABLE || calculation->result.kind == OPERAND_TABLE) {
        report(context, MESSAGE_LONE_MVR, calculation->span,
               "MVR takes one remainder, so neither its result nor the DIV's may be a whole table");
    }
}

static void check_array_move(Context *context, const Calculation *calculation)
{
    const Operand *from = &calculation->factor2, *to = &calculation->result;

    if (from->kind != OPERAND_NONE && to->kind != OPERAND_NONE && !names_table(from) &&
        !names_table(to))
        report(context, MESSAGE_TABLE_SHAPE, calculation->span,
               "MOVEA needs a table in factor 2 or the result; use MOVEL between fields");
}

static void check_comparison(Context *context, const Calculation *calculation)
{
    const Operand *a = &calculation->factor1, *b = &calculation->factor2;

    if (is_figurative(a) && is_figurative(b))
        report(context, MESSAGE_CONFLICT, b->span,
               "*BLANK and *ZERO take their length from the other factor, so one factor must be a "
               "field or literal");
    else if (!(operand_data(a) & operand_data(b)))
        report(context, MESSAGE_WRONG_TYPE, b->span,
               "%s but %s; only two numbers or two character values can be compared",
               operand_phrase(context, a), operand_phrase(context, b));
}

static void check_lookup(Context *context, const Statement *statement,
                         const Calculation *calculation)
{
    check_comparison(context, calculation);
    if (calculation->indicators[0] && calculation->indicators[1])
        report(context, MESSAGE_CONFLICT, statement_span(statement, ENTRY_C_LOW),
               "LOKUP finds the nearest higher entry or the nearest lower, not both; remove one "
               "indicator");
}

static void check_search_argument(Context *context, const Operand *argument, const File *file)
{
    const Field *key = file->key;
    Size size = operand_size(argument);

    if (!key) {
        if (!context->garbled && (operand_data(argument) == DATA_CHARACTER || size.decimals > 0))
            report(
                context, MESSAGE_WRONG_TYPE, argument->span,
                "%s has no K field, so factor 1 must be a record number: numeric, with no decimals",
                file->symbol->name);
        return;
    }

    DataKind wanted = key->length == 0               ? DATA_EITHER
                      : key->decimals == NOT_NUMERIC ? DATA_CHARACTER
                                                     : DATA_NUMERIC;
    if (operand_data(argument) & wanted) {
        if (wanted == DATA_CHARACTER && size.length > key->length)
            report(context, MESSAGE_BAD_KEY, argument->span,
                   "factor 1 has %u characters, but the key of %s has %u", size.length,
                   file->symbol->name, key->length);
    } else {
        require_data(context, argument, wanted,
                     phrase(context, "the key of %s", file->symbol->name));
    }
}

static void check_file_operation(Context *context, const Statement *statement,
                                 const OperationInfo *info, const Calculation *calculation)
{
    const Operand *named = &calculation->factor2;
    const File *file = named->symbol ? named->symbol->file : NULL;
    Operation operation = info->operation;
    gboolean reads = operation_reads(operation);

    if (!file || file->faulty)
        return;

    Device device = file->tables->len > 0 && file->records->len == 0 ? DEVICE_NONE : file->device;
    if (!(info->devices & 1U << device))
        report(context, MESSAGE_WRONG_DEVICE, named->span,
               "%s cannot be done on %s, and %s is %sone%s", info->name, device_phrase(device),
               named->symbol->name, named->symbol->record ? "in " : "",
               reads && device == DEVICE_CRT ? "; EXFMT lets the operator key a record" : "");
    else if (reads && file->records->len == 0)
        report(context, MESSAGE_MISSING_ENTRY, named->span,
               "%s has no record to read into; add a record line and fields under line %u",
               file->symbol->name, file->symbol->defined.line);
    else if (calculation->factor1.kind != OPERAND_NONE)
        check_search_argument(context, &calculation->factor1, file);
    else if (operation == OPERATION_DELET && calculation->indicators[0] &&
             !statement_entry(statement, ENTRY_C_FACTOR_1))
        report(context, MESSAGE_UNWANTED_ENTRY, statement_span(statement, ENTRY_C_HIGH),
               "with no factor 1, DELET looks for nothing; use columns 56-57 (error)");
}

void check_operation(Context *context, const Statement *statement, const OperationInfo *info,
                     const Calculation *calculation)
{
    switch (info->operation) {
    case OPERATION_DIV:
        check_divisor(context, &calculation->factor2);
        break;
    case OPERATION_MVR:
        check_remainder(context, calculation);
        break;
    case OPERATION_MOVEA:
        check_array_move(context, calculation);
        break;
    case OPERATION_COMP:
    case OPERATION_CAB:
        check_comparison(context, calculation);
        break;
    case OPERATION_LOKUP:
        check_lookup(context, statement, calculation);
        break;
    default:
        break;
    }
    if (info->traits & OPERATION_ROUNDS)
        check_whole_table(context, statement, &calculation->result);
    if (info->devices)
        check_file_operation(context, statement, info, calculation);
}
