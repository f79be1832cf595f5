/* Calculations code: one short run of instructions for each C-specification. */
#include "compiler/object/values.h"

enum {
    HIGH_COLUMN,
    LOW_COLUMN,
    EQUAL_COLUMN,
    INDICATOR_COLUMNS,
};

static Address label_of(const ObjectProgram *object, const Operand *name)
{
    return symbol_plan(object, name->symbol)->label;
}

/* Goes to `skip` unless one of the alternatives holds. */
static void test_conditions(ObjectProgram *object, const GArray *tests, Address skip)
{
    Assembler *code = &object->code;
    Address run = new_label(code);
    for (guint first = 0, end = 1; first < tests->len; first = end++) {
        while (end < tests->len && !g_array_index(tests, CalculationTest, end).starts_alternative)
            end++;
        Address next = end < tests->len ? new_label(code) : skip;
        for (guint i = first; i < end; i++)
            emit_unless(object, g_array_index(tests, CalculationTest, i).test, next);
        if (end < tests->len) {
            emit_at(code, OP_JMP, 0, run);
            place(code, next);
        }
    }
    place(code, run);
}

/* The outcomes for which an indicator is named, or with 0 those for which any is. */
static Condition outcomes_of(const Calculation *line, guint indicator)
{
    guint outcomes = 0;
    for (guint i = 0; i < INDICATOR_COLUMNS; i++)
        if (indicator ? line->indicators[i] == indicator : line->indicators[i] != 0)
            outcomes |= 1U << i;
    return outcomes;
}

static void set_indicators(ObjectProgram *object, const Calculation *line)
{
    for (guint i = 0; i < INDICATOR_COLUMNS; i++) {
        guint indicator = line->indicators[i];
        Condition outcomes = outcomes_of(line, indicator);
        if (indicator && outcomes % (1U << i) == 0)
            emit(&object->code, OP_SETC, outcomes, indicator);
    }
}

static Value remainder_value(const Calculation *mvr)
{
    Value value = field_value(mvr->result.symbol);
    value.address = absolute(DECIMAL_REGISTER(R_REMAINDER) + 1);
    value.length = DECIMAL_MAX_DIGITS;
    return value;
}

static OpCode arithmetic_op(const Calculation *line)
{
    static const OpCode ops[] = {
        [OPERATION_ADD] = OP_ADD, [OPERATION_SUB] = OP_SUB,   [OPERATION_MULT] = OP_MUL,
        [OPERATION_DIV] = OP_DIV, [OPERATION_Z_ADD] = OP_ADD, [OPERATION_Z_SUB] = OP_SUB,
    };
    return ops[line->operation] + (line->half_adjust ? OP_ADDH - OP_ADD : 0);
}

/* The remainder is taken before the quotient is stored, which may be over an operand. */
static void arithmetic(ObjectProgram *object, const Calculation *line, const Calculation *next)
{
    Value result = operand_value(object, &line->result, BR_RESULT);
    Value b = operand_value(object, &line->factor2, BR_FACTOR2);
    Value a = result;
    if (line->operation == OPERATION_Z_ADD || line->operation == OPERATION_Z_SUB)
        a = zero_value();
    else if (line->factor1.kind != OPERAND_NONE)
        a = operand_value(object, &line->factor1, BR_FACTOR1);
    load_a(object, a);
    load_b(object, b);
    if (next && next->operation == OPERATION_MVR) {
        const Symbol *remainder = next->result.symbol;
        emit(&object->code, OP_REM, shape_byte(remainder->length, (guint)remainder->decimals),
             (guint)result.decimals);
    }
    emit_store(object, arithmetic_op(line), result);
}

static void move_remainder(ObjectProgram *object, const Calculation *line)
{
    emit_assignment(object, remainder_value(line), operand_value(object, &line->result, BR_RESULT));
}

static void move(ObjectProgram *object, const Calculation *line)
{
    Value result = operand_value(object, &line->result, BR_RESULT);
    load_a(object, operand_value(object, &line->factor2, BR_FACTOR2));
    if (line->operation == OPERATION_MOVE)
        emit_store(object, is_number(result) ? OP_MOVEN : OP_MOVE, result);
    else
        emit_store(object, is_number(result) ? OP_MOVELN : OP_MOVEL, result);
}

/* To MOVEA a table is one run of bytes, from an entry or its start to its end. */
static Value run_of_bytes(ObjectProgram *object, const Operand *operand, guint pointer, guint *end)
{
    Value value = operand_value(object, operand, pointer);
    const Symbol *table = value.table;
    if (operand->kind == OPERAND_TABLE)
        value.address = absolute(table->address);
    *end = table ? table->address + table->length * table->file->entries
                 : value.address.offset + value.length;
    return value;
}

static void move_array(ObjectProgram *object, const Calculation *line)
{
    guint source_end = 0;
    guint target_end = 0;
    Value target = run_of_bytes(object, &line->result, BR_RESULT, &target_end);
    load_a(object, run_of_bytes(object, &line->factor2, BR_FACTOR2, &source_end));
    load_b(object, target);
    emit(&object->code, OP_LDR, BR_INDEX, source_end);
    emit(&object->code, OP_MOVEA, 0, target_end);
    if (target.table)
        emit(&object->code, OP_KEEP, symbol_plan(object, target.table)->table, BR_B);
}

static void compare(ObjectProgram *object, const Calculation *line)
{
    Value a = operand_value(object, &line->factor1, BR_FACTOR1);
    emit_comparison(object, a, operand_value(object, &line->factor2, BR_FACTOR2));
}

static void bits(ObjectProgram *object, const Calculation *line, OpCode op)
{
    Value result = operand_value(object, &line->result, BR_RESULT);
    load_a(object, operand_value(object, &line->factor2, BR_FACTOR2));
    if (op == OP_TESTB)
        emit_at(&object->code, op, 0, result.address);
    else
        emit_store(object, op, result);
}

static void look_up(ObjectProgram *object, const Calculation *line)
{
    Assembler *code = &object->code;
    const Operand *start = &line->factor2;
    guint table = symbol_plan(object, start->symbol)->table;
    Value sought = operand_value(object, &line->factor1, BR_FACTOR1);
    if (start->index_field) {
        load_a(object, field_value(start->index_field));
        emit(code, OP_INDEX, 0, table);
    } else {
        emit(code, OP_LDR, BR_INDEX, start->kind == OPERAND_ENTRY ? start->index_number : 1);
    }
    load_a(object, sought);
    emit(code, OP_LOKUP, outcomes_of(line, 0), table);
    if (start->index_field)
        emit_store(object, OP_STX, field_value(start->index_field));
}

static IoCode io_code(const Calculation *line, const File *file)
{
    static const IoCode codes[] = {
        [OPERATION_READ] = IO_READ,           [OPERATION_READP] = IO_READ_PREVIOUS,
        [OPERATION_CHAIN] = IO_CHAIN_NUMBER,  [OPERATION_SETLL] = IO_LIMIT_NUMBER,
        [OPERATION_WRITE] = IO_WRITE,         [OPERATION_UPDAT] = IO_UPDATE,
        [OPERATION_DELET] = IO_DELETE_NUMBER, [OPERATION_EXFMT] = IO_EXFMT,
        [OPERATION_OPEN] = IO_OPEN,           [OPERATION_CLOSE] = IO_CLOSE,
        [OPERATION_FEOD] = IO_FORCE_END,
    };
    if (line->factor1.kind == OPERAND_NONE)
        return line->operation == OPERATION_DELET ? IO_DELETE : codes[line->operation];
    return codes[line->operation] + (file->key ? IO_CHAIN_KEY - IO_CHAIN_NUMBER : 0);
}

static void input_output(ObjectProgram *object, const Calculation *line)
{
    const Symbol *name = line->factor2.symbol;
    const FilePlan *file = file_plan(object, name->file);
    Address string =
        name->kind == SYMBOL_RECORD ? record_plan(object, name->record)->string : file->string;
    if (line->factor1.kind != OPERAND_NONE)
        load_a(object, operand_value(object, &line->factor1, BR_FACTOR1));
    emit_request(object, io_code(line, name->file), file, string, line->indicators);
}

static void switch_indicators(ObjectProgram *object, const Calculation *line, OpCode op)
{
    for (guint i = 0; i < INDICATOR_COLUMNS; i++)
        if (line->indicators[i])
            emit(&object->code, op, line->indicators[i], 0);
}

/* The operations whose resulting indicators follow the condition. */
static void compute(ObjectProgram *object, const Calculation *line, const Calculation *next)
{
    switch (line->operation) {
    case OPERATION_MVR:
        move_remainder(object, line);
        break;
    case OPERATION_MOVE:
    case OPERATION_MOVEL:
        move(object, line);
        break;
    case OPERATION_COMP:
    case OPERATION_CAB:
        compare(object, line);
        break;
    case OPERATION_BITON:
        bits(object, line, OP_BITON);
        break;
    case OPERATION_BITOF:
        bits(object, line, OP_BITOF);
        break;
    case OPERATION_TESTB:
        bits(object, line, OP_TESTB);
        break;
    case OPERATION_LOKUP:
        look_up(object, line);
        break;
    default:
        arithmetic(object, line, next);
    }
    set_indicators(object, line);
}

/* With a whole table for its result, an operation is done for each entry, in step with the entries
 * of any other whole table, as far as the shortest goes. */
static void compute_for_each_entry(ObjectProgram *object, const Calculation *line)
{
    Assembler *code = &object->code;
    const Operand *operands[] = {&line->factor1, &line->factor2, &line->result};
    const Symbol *result = line->result.symbol;
    guint entries = G_MAXUINT;
    for (guint i = 0; i < G_N_ELEMENTS(operands); i++) {
        if (operands[i]->kind != OPERAND_TABLE)
            continue;
        emit(code, OP_LDR, BR_FACTOR1 + i, operands[i]->symbol->address);
        entries = MIN(entries, operands[i]->symbol->file->entries);
    }
    Address again = new_label(code);
    place(code, again);
    compute(object, line, NULL);
    for (guint i = 0; i < G_N_ELEMENTS(operands); i++)
        if (operands[i]->kind == OPERAND_TABLE)
            emit(code, OP_ADDR, BR_FACTOR1 + i, operands[i]->symbol->length);
    emit(code, OP_CMPR, BR_RESULT, result->address + entries * result->length);
    emit_at(code, OP_JC, CONDITION_LOW, again);
}

static void operate(ObjectProgram *object, const Calculation *line, const Calculation *next)
{
    Assembler *code = &object->code;
    switch (line->operation) {
    case OPERATION_BEGSR:
    case OPERATION_TAG:
        break;
    case OPERATION_ENDSR:
        emit(code, OP_RET, 0, 0);
        break;
    case OPERATION_EXSR:
        emit_at(code, OP_CALL, 0, label_of(object, &line->factor2));
        break;
    case OPERATION_GOTO:
        emit_at(code, OP_JMP, 0, label_of(object, &line->factor2));
        break;
    case OPERATION_CAB:
        compute(object, line, next);
        emit_at(code, OP_JC, line->test, label_of(object, &line->result));
        break;
    case OPERATION_SETON:
        switch_indicators(object, line, OP_SETON);
        break;
    case OPERATION_SETOF:
        switch_indicators(object, line, OP_SETOF);
        break;
    case OPERATION_MOVEA:
        move_array(object, line);
        break;
    default:
        if (line->operation >= OPERATION_READ)
            input_output(object, line);
        else if (line->result.kind == OPERAND_TABLE)
            compute_for_each_entry(object, line);
        else
            compute(object, line, next);
    }
}

static void calculate(ObjectProgram *object, const Calculation *line, const Calculation *next)
{
    Assembler *code = &object->code;
    if (line->operation == OPERATION_BEGSR)
        begin_area(code, AREA_CALCULATIONS, line->factor1.symbol->name);
    if (line->factor1.kind == OPERAND_NAME)
        place(code, label_of(object, &line->factor1));
    begin_origin(code, ORIGIN_STATEMENT, line->span);
    if (!line->conditions) {
        operate(object, line, next);
        return;
    }
    Address skip = new_label(code);
    test_conditions(object, line->conditions, skip);
    operate(object, line, next);
    place(code, skip);
}

void lay_down_calculations(ObjectProgram *object)
{
    const GPtrArray *lines = object->program->calculations;
    for (guint i = 0; i < lines->len; i++)
        calculate(object, lines->pdata[i], i + 1 < lines->len ? lines->pdata[i + 1] : NULL);
}
