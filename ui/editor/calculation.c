/* Looks up a calculation line's operation and what it takes. */
#include "ui/editor/calculation.h"

const OperationInfo *line_operation(const char *line)
{
    if (line_kind(line, FALSE) != LINE_CALCULATION)
        return NULL;
    g_autofree char *name = line_entry_text(line, form_entry(ENTRY_C_OPERATION));
    return operation_find(name);
}

const OperandRule *operand_rule(const OperationInfo *operation, const FormEntry *entry)
{
    switch (entry->id) {
    case ENTRY_C_FACTOR_1:
        return &operation->factor1;
    case ENTRY_C_FACTOR_2:
        return &operation->factor2;
    case ENTRY_C_RESULT:
        return &operation->result;
    default:
        return NULL;
    }
}
