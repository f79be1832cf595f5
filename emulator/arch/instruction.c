/* The instruction table, and the disassembler. */
#include "emulator/arch/instruction.h"

#include "emulator/arch/layout.h"

static const InstructionInfo instructions[256] = {
#define X(mnemonic, code, a, w, effect) [code] = {#mnemonic, USE_##a, USE_##w, effect},
    INSTRUCTIONS(X)
#undef X
};

static const struct {
    const char *name, *effect;
} services[] = {
#define X(name, effect) {#name, effect},
    SERVICES(X)
#undef X
};

const InstructionInfo *instruction_info(guint8 op)
{
    return instructions[op].mnemonic ? &instructions[op] : NULL;
}

guint instruction_length(Instruction instruction)
{
    return INSTRUCTION_SIZE * (instruction.op == OP_CALL ? 1U + instruction.a : 1U);
}

const char *instruction_effect(Instruction instruction)
{
    if (instruction.op == OP_SVC && instruction.a < SERVICE_COUNT)
        return services[instruction.a].effect;
    return instructions[instruction.op].effect;
}

static const char *code_name(const Module *module, guint address)
{
    for (guint i = 0; i < module->symbols->len; i++) {
        const ModuleSymbol *symbol = &g_array_index(module->symbols, ModuleSymbol, i);
        if (symbol->address == address &&
            (symbol->kind == SYMBOL_SUBROUTINE || symbol->kind == SYMBOL_TAG))
            return symbol->name;
    }
    const ModuleArea *area = module_area_at(module, address);
    return area && area->address == address ? area->name : NULL;
}

static void append_address(GString *text, OperandUse use, guint address, const Module *module)
{
    if (use == USE_DATA && address < BINARY_REGISTER_COUNT) {
        g_string_append_printf(text, "(BR%u)", address);
        return;
    }
    g_string_append_printf(text, "%04X", address);
    if (!module)
        return;
    const ModuleSymbol *field = module_field_at(module, address);
    const char *name = use == USE_CODE ? code_name(module, address) : field ? field->name : NULL;
    if (name)
        g_string_append_printf(text, " %s", name);
}

static void append_operand(GString *text, OperandUse use, guint value, const Module *module)
{
    static const char *const conditions[] = {"NEVER", "GT", "LT", "NE", "EQ", "GE", "LE", "ANY"};
    switch (use) {
    case USE_NONE:
        break;
    case USE_NUMBER:
        g_string_append_printf(text, "%u", value);
        break;
    case USE_BYTE:
        g_string_append_printf(text, "X'%02X'", value);
        break;
    case USE_WORD:
        g_string_append_printf(text, "X'%04X'", value);
        break;
    case USE_INDICATOR:
        g_string_append_printf(text, "I%u", value);
        break;
    case USE_REGISTER:
        g_string_append_printf(text, "BR%u", value);
        break;
    case USE_CONDITION:
        g_string_append(text, conditions[value & CONDITION_ANY]);
        break;
    case USE_LENGTH:
        g_string_append_printf(text, "%u", value + 1);
        break;
    case USE_SHAPE:
        g_string_append_printf(text, "%u.%u", value >> 4, value & 15);
        break;
    case USE_TABLE:
        g_string_append_printf(text, "T%u", value);
        break;
    case USE_SERVICE:
        g_string_append(text, value < SERVICE_COUNT ? services[value].name : "?");
        break;
    case USE_BASED:
        g_string_append_printf(text, "%u(BR%u)", value & 0xFF, value >> 8);
        break;
    case USE_DATA:
    case USE_CODE:
        append_address(text, use, value, module);
        break;
    }
}

char *instruction_text(Instruction instruction, const Module *module)
{
    const InstructionInfo *info = instruction_info(instruction.op);
    if (!info)
        return g_strdup_printf("DC     X'%02X%02X%04X'", instruction.op, instruction.a,
                               instruction.w);
    gboolean has_a = info->a != USE_NONE && (instruction.op != OP_CALL || instruction.a);
    gboolean has_w = info->w != USE_NONE && (instruction.op != OP_SVC || instruction.w);
    GString *text = g_string_new(NULL);
    g_string_printf(text, "%-7s", info->mnemonic);
    if (has_a)
        append_operand(text, info->a, instruction.a, module);
    if (has_a && has_w)
        g_string_append_c(text, ',');
    if (has_w)
        append_operand(text, info->w, instruction.w, module);
    return g_strchomp(g_string_free(text, FALSE));
}
