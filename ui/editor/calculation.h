/* Ties a calculation line to its row of the operation table. */
#pragma once

#include "compiler/forms/editing.h"
#include "compiler/forms/operations.h"

/* NULL unless the line is a calculation whose operation is known. */
const OperationInfo *line_operation(const char *line);

/* NULL unless the entry is a factor or the result field. */
const OperandRule *operand_rule(const OperationInfo *operation, const FormEntry *entry);
