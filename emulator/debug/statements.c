/* A statement's kind is read from its instructions, so a module needs to say nothing about it. */
#include "emulator/debug/statements.h"

#include "emulator/debug/debugger.h"

#include <string.h>

const char *criterion_name(guint bit)
{
    static const char *const names[CRITERION_COUNT] = {"%STMT", "%CALL", "%COND", "%GOTO",
                                                       "%PROC", "%IO",   "%INSTR"};
    return names[bit];
}

static gboolean is_routine(const ModuleArea *area, Routine routine)
{
    return area->kind == AREA_ROUTINE && routine_named(area->name) == routine;
}

static guint criteria_of_call(const ModuleArea *called, gboolean is_calculation)
{
    if (!called)
        return 0;
    if (is_routine(called, RG_IO_DRIVER) || is_routine(called, RG_SMALL_IO_DRIVER))
        return CRITERION_IO;
    if (is_routine(called, RG_COLLATE) && is_calculation)
        return CRITERION_COND;
    return called->kind == AREA_CALCULATIONS ? CRITERION_CALL : 0;
}

static guint criteria_of_instruction(const Module *module, Instruction instruction,
                                     gboolean is_calculation)
{
    switch (instruction.op) {
    case OP_CALL:
        return criteria_of_call(module_area_at(module, instruction.w), is_calculation);
    case OP_JON:
    case OP_JOFF:
        return instruction.a <= USER_INDICATOR_LAST ? CRITERION_COND : 0;
    case OP_CMP:
    case OP_TESTB:
    case OP_LOKUP:
        return is_calculation ? CRITERION_COND : 0;
    case OP_CMPP:
        return CRITERION_COND;
    default:
        return 0;
    }
}

/* A statement runs up to the next one, or to its return. A calculation that ends in a jump out of
 * itself is a GOTO or a CAB. */
static guint criteria_of(const Module *module, guint start, guint next_start)
{
    const ModuleArea *area = module_area_at(module, start);
    gboolean is_calculation = area->kind == AREA_CALCULATIONS;
    guint end = MIN(next_start, area->address + area->length);
    guint criteria = CRITERION_STMT;
    Instruction last = {0};
    for (guint at = start; at + INSTRUCTION_SIZE <= end && last.op != OP_RET;
         at += instruction_length(last)) {
        last = instruction_decode(module->image->data + at);
        criteria |= criteria_of_instruction(module, last, is_calculation);
    }
    if (is_calculation && start == area->address)
        criteria |= CRITERION_PROC;
    if (is_calculation && (last.op == OP_JMP || last.op == OP_JC) &&
        (last.w <= start || last.w >= end))
        criteria |= CRITERION_GOTO;
    return criteria;
}

static gboolean is_statement(const ModuleOrigin *origin)
{
    return origin->kind == ORIGIN_STATEMENT && origin->span.line != 0 && origin->length != 0 &&
           origin->address % INSTRUCTION_SIZE == 0;
}

Statements *statements_new(const Module *module)
{
    Statements *statements = g_new0(Statements, 1);
    GArray *all = statements->all = g_array_new(FALSE, FALSE, sizeof(Statement));
    for (guint i = 0; i < module->origins->len; i++) {
        const ModuleOrigin *origin = &g_array_index(module->origins, ModuleOrigin, i);
        Statement statement = {.address = origin->address, .line = origin->span.line};
        if (is_statement(origin))
            g_array_append_val(all, statement);
    }
    statements->by_line = g_hash_table_new(NULL, NULL);
    for (guint i = all->len, next_start = module->image->len; i-- > 0;) {
        Statement *statement = &g_array_index(all, Statement, i);
        statement->criteria = criteria_of(module, statement->address, next_start);
        statements->index[statement->address / INSTRUCTION_SIZE] = i + 1;
        g_hash_table_insert(statements->by_line, GUINT_TO_POINTER(statement->line), statement);
        next_start = statement->address;
    }
    return statements;
}

void statements_free(Statements *statements)
{
    g_hash_table_unref(statements->by_line);
    g_array_unref(statements->all);
    g_free(statements);
}

const Statement *statement_at(const Statements *statements, guint address)
{
    guint index = address % INSTRUCTION_SIZE ? 0 : statements->index[address / INSTRUCTION_SIZE];
    return index ? &g_array_index(statements->all, Statement, index - 1) : NULL;
}

const Statement *statement_of_line(const Statements *statements, guint line)
{
    return g_hash_table_lookup(statements->by_line, GUINT_TO_POINTER(line));
}

const ModuleSymbol *module_label_on(const Module *module, guint line)
{
    for (guint i = 0; i < module->symbols->len; i++) {
        const ModuleSymbol *symbol = &g_array_index(module->symbols, ModuleSymbol, i);
        if (symbol->line == line &&
            (symbol->kind == SYMBOL_SUBROUTINE || symbol->kind == SYMBOL_TAG))
            return symbol;
    }
    return NULL;
}

guint module_line_address(const Module *module, guint line)
{
    const ModuleOrigin *above = NULL;
    const ModuleOrigin *code = NULL;
    for (guint i = 0; i < module->origins->len; i++) {
        const ModuleOrigin *origin = &g_array_index(module->origins, ModuleOrigin, i);
        if (!code && origin->kind != ORIGIN_STORAGE && origin->span.line == line)
            code = origin;
        if (is_statement(origin) && origin->span.line <= line &&
            (!above || origin->span.line > above->span.line))
            above = origin;
    }
    /* A file's line has code that opens it, which is no part of any statement. */
    if (above && code &&
        (above->span.line == line ||
         module_area_at(module, code->address)->kind != AREA_INITIALIZATION))
        return above->address;
    const ModuleSymbol *label = module_label_on(module, line);
    return label ? label->address : 0;
}

guint module_breakpoint_line(const Module *module, guint line)
{
    guint address = module_line_address(module, line);
    return address ? module_line_at(module, address) : 0;
}

char *module_source_line(const Module *module, guint line)
{
    char *text = module_line_text(module, line);
    return text ? g_strchug(text) : g_strdup("");
}
