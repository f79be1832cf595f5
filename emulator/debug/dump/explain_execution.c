/* Where the job was: the operands of its statement, the calls that led there, and what ran last. */
#include "emulator/arch/codes.h"
#include "emulator/debug/dump/facts.h"

#define STATEMENTS_SHOWN 8

static Instruction instruction_at(const Dump *dump, guint address)
{
    return instruction_decode(dump->bytes + address % PARTITION_LIMIT);
}

/* Operands */

/* How many of A and B the instruction reads. */
static guint operands_read(Instruction instruction)
{
    guint op = instruction.op;
    if (op == OP_SVC)
        return instruction.a == SERVICE_COLLATE ? 2 : instruction.a == SERVICE_ELEMENT;
    if ((op >= OP_ADD && op <= OP_CMP) || op == OP_FINDP)
        return 2;
    return instruction_info(op) && op >= OP_MOVE && op != OP_ENTRY && op != OP_STX && op != OP_KEEP;
}

static const char *role_of(Instruction instruction, gboolean second)
{
    if (instruction.op == OP_DIV || instruction.op == OP_DIVH || instruction.op == OP_REM)
        return second ? "the divisor" : "the dividend";
    if (instruction.op == OP_INDEX ||
        (instruction.op == OP_SVC && instruction.a == SERVICE_ELEMENT))
        return "the index";
    return second ? "operand B" : "operand A";
}

static void add_described(Explanation *explanation, guint address_register, const char *role)
{
    const DumpMap *map = explanation->map;
    guint address = dump_register(map->dump, address_register);
    guint form = dump_register(map->dump, address_register + 1);
    guint size = form & 0xFF;
    Shape shape = shape_of_byte(size);
    const DumpArea *area = dump_map_area_at(map, address);
    g_autofree char *name =
        area && area->kind == AREA_LITERALS ? g_strdup("Literal") : dump_place(map, address);
    Fact *fact;
    if (form >> 8 == FORM_ALL)
        fact = fact_add_value(explanation, TOPIC_OPERANDS, "Literal", NO_ADDRESS,
                              size == EBCDIC_BLANK ? "*BLANK" : "*ZERO");
    else if (form >> 8 == FORM_NUMBER)
        fact = fact_add_field(explanation, TOPIC_OPERANDS, name, address, MAX(shape.digits, 1),
                              (int)shape.decimals);
    else
        fact = fact_add_field(explanation, TOPIC_OPERANDS, name, address, size + 1, NOT_NUMERIC);
    g_string_append_printf(fact->text, " (%s)", role);
    json_object_set_string_member(fact->data, "role", role);
}

static void add_named(Explanation *explanation, guint address)
{
    const GPtrArray *facts = explanation->facts[TOPIC_OPERANDS];
    const ModuleSymbol *symbol = module_field_at(explanation->map->dump->module, address);
    if (!symbol)
        return;
    address -= (address - symbol->address) % symbol->length;
    for (guint i = 0; i < facts->len; i++)
        if (((const Fact *)facts->pdata[i])->address == address)
            return;
    g_autofree char *name = dump_place(explanation->map, address);
    fact_add_field(explanation, TOPIC_OPERANDS, name, address, symbol->length, symbol->decimals);
}

/* The terms of an expression follow its call, after one word. */
static void add_terms(Explanation *explanation, guint call, guint end)
{
    const Dump *dump = explanation->map->dump;
    for (guint term = call + 2 * INSTRUCTION_SIZE; term + TERM_SIZE <= end; term += TERM_SIZE) {
        guint index = dump_word(dump, term + TERM_INDEX);
        add_named(explanation, index ? index : dump_word(dump, term + TERM_ADDRESS));
    }
}

static void add_fields_of(Explanation *explanation, const ModuleOrigin *origin)
{
    const Dump *dump = explanation->map->dump;
    for (guint at = origin->address; at < origin->address + origin->length;) {
        Instruction instruction = instruction_at(dump, at);
        const InstructionInfo *info = instruction_info(instruction.op);
        guint next = at + instruction_length(instruction);
        Instruction called = instruction_at(dump, instruction.w);
        if (info && info->w == USE_DATA)
            add_named(explanation, instruction.w);
        else if (instruction.op == OP_CALL && called.op == OP_SVC && called.a == SERVICE_EVALUATE)
            add_terms(explanation, at, next);
        at = next;
    }
}

/* After a fault, the instruction address is still that of the instruction at fault. */
static void explain_operands(Explanation *explanation)
{
    const Dump *dump = explanation->map->dump;
    Instruction failed = instruction_at(dump, dump_word(dump, PARTITION_INSTRUCTION));
    guint count = dump->code && dump->code != CODE_LIMIT ? operands_read(failed) : 0;
    for (guint i = 0; i < count; i++)
        add_described(explanation, i ? BR_B : BR_A, role_of(failed, i));
    for (guint i = 0; dump->line && i < dump->module->origins->len; i++) {
        const ModuleOrigin *origin = &g_array_index(dump->module->origins, ModuleOrigin, i);
        if (origin->span.line == dump->line && origin->kind != ORIGIN_STORAGE)
            add_fields_of(explanation, origin);
    }
}

/* Calls and statements */

static const char *routine_at(const DumpMap *map, guint address)
{
    const Module *module = map->dump->module;
    const DumpArea *area = dump_map_area_at(map, address);
    const ModuleSymbol *nearest = NULL;
    for (guint i = 0; area && area->kind == AREA_CALCULATIONS && i < module->symbols->len; i++) {
        const ModuleSymbol *symbol = &g_array_index(module->symbols, ModuleSymbol, i);
        if (symbol->kind == SYMBOL_SUBROUTINE && symbol->address <= address &&
            (!nearest || symbol->address > nearest->address))
            nearest = symbol;
    }
    return nearest ? nearest->name : area ? area->name : "Outside the partition";
}

static void add_place(Explanation *explanation, Topic topic, guint address)
{
    const Dump *dump = explanation->map->dump;
    guint line = module_line_at(dump->module, address);
    Fact *fact = fact_add(explanation, topic, routine_at(explanation->map, address), address, line);
    g_autofree char *source = module_line_text(dump->module, line);
    if (source) {
        g_autoptr(GRegex) blanks = g_regex_new("(^.{0,6}| ) *", 0, 0, NULL);
        g_autofree char *short_form = g_regex_replace_literal(blanks, source, -1, 0, " ", 0, NULL);
        g_string_printf(fact->text, "line %u:%s", line, short_form);
        json_object_set_string_member(fact->data, "source", source);
    } else {
        g_autofree char *code = instruction_text(instruction_at(dump, address), dump->module);
        g_string_printf(fact->text, "at %04X: %s", address, code);
    }
}

static void explain_calls(Explanation *explanation)
{
    const Dump *dump = explanation->map->dump;
    if (dump->reason == DUMP_JOB_ENDED)
        return;
    add_place(explanation, TOPIC_CALLS, dump_word(dump, PARTITION_INSTRUCTION));
    for (guint i = 0; i < dump->call_count; i++)
        add_place(explanation, TOPIC_CALLS, dump->calls[i]);
}

static void explain_statements(Explanation *explanation)
{
    const Dump *dump = explanation->map->dump;
    const GPtrArray *facts = explanation->facts[TOPIC_STATEMENTS];
    for (guint i = 0; i < dump->trail_length && facts->len < STATEMENTS_SHOWN; i++) {
        const ModuleOrigin *origin = module_origin_at(dump->module, dump->trail[i]);
        if (origin && origin->kind == ORIGIN_STATEMENT && origin->address == dump->trail[i])
            add_place(explanation, TOPIC_STATEMENTS, dump->trail[i]);
    }
}

/* A printout has only the addresses. Where a real 5280's stack starts is not documented. */
static void explain_stack(Explanation *explanation)
{
    const DumpMap *map = explanation->map;
    const Dump *dump = map->dump;
    const DumpArea *stack = dump_map_first(map, AREA_STACK);
    g_autofree char *instruction = dump_hex(dump, PARTITION_INSTRUCTION, 2);
    if (dump_has(dump, PARTITION_INSTRUCTION, 2))
        fact_add_value(explanation, TOPIC_CALLS, "Instruction address", dump->address, instruction);
    if (!stack || !stack->exact)
        return;
    guint top = MIN(dump_register(dump, BR_STACK), stack->address + stack->length);
    for (; top >= stack->address + 2; top -= 2) {
        g_autofree char *hex = dump_hex(dump, top - 2, 2);
        fact_add_value(explanation, TOPIC_CALLS, "Return address", top - 2, hex);
    }
}

void explain_execution(Explanation *explanation)
{
    if (!explanation->map->dump->module) {
        explain_stack(explanation);
        return;
    }
    explain_operands(explanation);
    explain_calls(explanation);
    explain_statements(explanation);
}
