/* Turns a run of instructions into an act, if it is of a shape that the fast path knows. */
#include "emulator/machine/decoder.h"

#define SAFE_DIGITS 18 /* that 64 bits hold, with room for a sum and its half adjustment */

/* A numeric operand as it is decoded. */
typedef struct {
    Cell *cell;
    guint digits, decimals;
} Number;

Decoder *decoder_new(guint partition_size)
{
    guint places = partition_size / INSTRUCTION_SIZE + 1;
    Decoder *decoder = g_new0(Decoder, 1);
    decoder->acts = g_new0(Act, places);
    decoder->is_decoded = g_new0(guint8, places);
    decoder->cell_of_byte = g_new0(Cell *, partition_size + 1);
    decoder->decoded = g_ptr_array_new();
    decoder->cells = g_ptr_array_new_with_free_func(g_free);
    decoder->low = G_MAXUINT;
    decoder->zero.state = CELL_LOADED;
    return decoder;
}

void decoder_free(Decoder *decoder)
{
    g_free(decoder->acts);
    g_free(decoder->is_decoded);
    g_free(decoder->cell_of_byte);
    g_ptr_array_unref(decoder->decoded);
    g_ptr_array_unref(decoder->cells);
    g_free(decoder);
}

void decoder_forget(Decoder *decoder)
{
    for (guint i = 0; i < decoder->decoded->len; i++) {
        Act *act = decoder->decoded->pdata[i];
        memset(decoder->is_decoded + act->address / INSTRUCTION_SIZE, FALSE, act->instructions);
        act->kind = ACT_UNDECODED;
    }
    g_ptr_array_set_size(decoder->decoded, 0);
}

/* Whether the bytes lie within one area, and that holds code or does not. */
static gboolean lies_in(const Machine *m, guint address, guint length, gboolean code)
{
    const ModuleArea *area = module_area_at(m->module, address);
    return area && area_info(area->kind)->is_code == code && address + length <= m->size &&
           address + length <= area->address + area->length;
}

/* The fast path works on the binary registers and the stack directly, so they have no cells. */
static Cell *cell_for(Machine *m, guint address, guint digits)
{
    Decoder *decoder = m->decoder;
    if (address < BINARY_REGISTER(BINARY_REGISTER_COUNT) || address + digits > stack_base(m) ||
        !digits || !lies_in(m, address, digits, FALSE))
        return NULL;
    Cell *cell = decoder->cell_of_byte[address];
    if (cell)
        return cell->address == address && cell->digits == digits ? cell : NULL;
    for (guint i = 0; i < digits; i++)
        if (decoder->cell_of_byte[address + i])
            return NULL;
    cell = g_new0(Cell, 1);
    *cell = (Cell){.address = address, .digits = digits};
    g_ptr_array_add(decoder->cells, cell);
    for (guint i = 0; i < digits; i++)
        decoder->cell_of_byte[address + i] = cell;
    return cell;
}

static Number number_at(Machine *m, guint address, guint shape_code)
{
    Shape shape = shape_of_byte(shape_code);
    return (Number){cell_for(m, address, shape.digits), shape.digits, shape.decimals};
}

static Number operand_number(Machine *m, Instruction instruction, OpCode number, OpCode all)
{
    if (instruction.op == all)
        return (Number){&m->decoder->zero, 0, 0};
    return instruction.op == number ? number_at(m, instruction.w, instruction.a) : (Number){0};
}

/* An exact result has at most `digits` digits, `decimals` of them after the point. */
static gboolean aim(Target *target, Number field, guint digits, guint decimals,
                    gboolean half_adjust)
{
    guint up = field.decimals > decimals ? field.decimals - decimals : 0;
    guint down = decimals - MIN(decimals, field.decimals);
    if (!field.cell || digits + up > SAFE_DIGITS || down > SAFE_DIGITS)
        return FALSE;
    gint64 divisor = decimal_power(down);
    *target = (Target){field.cell, decimal_power(up), half_adjust ? divisor / 2 : 0, divisor,
                       decimal_power(field.digits)};
    return TRUE;
}

/* Scales A to `a_decimals` places and B to `b_decimals`, and gives the most digits that either
 * then has. */
static guint align(Act *act, Number a, guint a_decimals, Number b, guint b_decimals)
{
    guint digits = MAX(a.digits + a_decimals - a.decimals, b.digits + b_decimals - b.decimals);
    if (digits <= SAFE_DIGITS) {
        act->a_scale = decimal_power(a_decimals - a.decimals);
        act->b_scale = decimal_power(b_decimals - b.decimals);
    }
    return digits;
}

static gboolean decode_sum(Act *act, Number a, Number b, Number result, Instruction op)
{
    guint decimals = MAX(a.decimals, b.decimals);
    guint digits = align(act, a, decimals, b, decimals);
    act->kind = ACT_ADD;
    if (op.op == OP_SUB || op.op == OP_SUBH)
        act->b_scale = -act->b_scale;
    return aim(&act->result, result, digits, decimals, op.op == OP_ADDH || op.op == OP_SUBH);
}

/* A half-adjusted quotient is taken to one more place. */
static gboolean decode_quotient(Act *act, Number a, Number b, Number result, Instruction op)
{
    guint places = result.decimals + (op.op == OP_DIVH);
    guint decimals = MAX(a.decimals, b.decimals + places);
    guint digits = align(act, a, decimals, b, decimals - places);
    act->kind = ACT_DIVIDE;
    return aim(&act->result, result, digits, places, op.op == OP_DIVH);
}

static gboolean decode_remainder(Machine *m, Act *act, Number a, Number b, Instruction rem,
                                 Instruction division)
{
    Number result = number_at(m, division.w, division.a);
    Number remainder = number_at(m, DECIMAL_REGISTER(R_REMAINDER) + 1, DECIMAL_MAX_DIGITS << 4);
    Shape shape = shape_of_byte(rem.a);
    guint decimals = MAX(a.decimals, b.decimals + result.decimals);
    if (division.op != OP_DIV || rem.w != result.decimals || remainder.cell == a.cell ||
        remainder.cell == b.cell || !decode_quotient(act, a, b, result, division))
        return FALSE;
    act->instructions++;
    return aim(&act->remainder, (Number){remainder.cell, shape.digits, shape.decimals},
               align(act, a, decimals, b, decimals - result.decimals), decimals, FALSE);
}

static gboolean decode_numeric(Machine *m, Act *act)
{
    const guint8 *code = bytes_at(m, act->address);
    Instruction op = instruction_decode(code + 2 * INSTRUCTION_SIZE);
    act->second = instruction_decode(code + INSTRUCTION_SIZE);
    act->instructions = 3;
    Number a = operand_number(m, act->first, OP_NUMA, OP_ALLA);
    Number b = operand_number(m, act->second, OP_NUMB, OP_ALLB);
    if (!a.cell || !b.cell || a.digits + b.digits == 0)
        return FALSE;
    act->a = a.cell;
    act->b = b.cell;
    guint decimals = MAX(a.decimals, b.decimals);
    switch (op.op) {
    case OP_ADD:
    case OP_ADDH:
    case OP_SUB:
    case OP_SUBH:
        return decode_sum(act, a, b, number_at(m, op.w, op.a), op);
    case OP_MUL:
    case OP_MULH:
        act->kind = ACT_MULTIPLY;
        return aim(&act->result, number_at(m, op.w, op.a), a.digits + b.digits,
                   a.decimals + b.decimals, op.op == OP_MULH);
    case OP_DIV:
    case OP_DIVH:
        return decode_quotient(act, a, b, number_at(m, op.w, op.a), op);
    case OP_REM:
        return decode_remainder(m, act, a, b, op, instruction_decode(code + 3 * INSTRUCTION_SIZE));
    case OP_CMP:
        act->kind = ACT_COMPARE;
        return align(act, a, decimals, b, decimals) <= SAFE_DIGITS;
    default:
        return FALSE;
    }
}

static gboolean decode_act(Machine *m, Act *act)
{
    switch (act->first.op) {
    case OP_NUMA:
    case OP_ALLA:
        return decode_numeric(m, act);
    case OP_CALL:
        return act->first.a == 0;
    case OP_JMP:
    case OP_JON:
    case OP_JOFF:
    case OP_JC:
    case OP_RET:
    case OP_SETON:
    case OP_SETOF:
    case OP_SETC:
        return TRUE;
    default:
        return FALSE;
    }
}

void decode(Machine *m, guint address)
{
    Decoder *decoder = m->decoder;
    Act *act = &decoder->acts[address / INSTRUCTION_SIZE];
    *act = (Act){ACT_CONTROL, address, 1, instruction_decode(bytes_at(m, address)), .a_scale = 1};
    if (!decode_act(m, act) || !lies_in(m, address, act->instructions * INSTRUCTION_SIZE, TRUE))
        *act = (Act){.kind = ACT_SLOWLY, .address = address};
    g_ptr_array_add(decoder->decoded, act);
    memset(decoder->is_decoded + address / INSTRUCTION_SIZE, TRUE, act->instructions);
    decoder->low = MIN(decoder->low, address);
    decoder->high = MAX(decoder->high, address + act->instructions * INSTRUCTION_SIZE);
}
