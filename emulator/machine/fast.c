/* Runs decoded acts one after another, then writes back all that they stood for. */
#include "emulator/machine/decoder.h"

#define NO_ADDRESS G_MAXUINT

/* What is held outside the partition while acts run. */
typedef struct {
    guint8 *memory;
    Cell *in_use;
    guint condition;
    const Act *described; /* the last act that had operands */
} Run;

static gboolean load(Run *run, Cell *cell)
{
    if (!decimal_read(ENCODING_ZONED, run->memory + cell->address, cell->digits, &cell->units))
        return FALSE;
    cell->state = CELL_LOADED;
    cell->next_in_use = run->in_use;
    run->in_use = cell;
    return TRUE;
}

static inline gboolean have(Run *run, Cell *cell)
{
    return G_LIKELY(cell->state != CELL_EMPTY) || load(run, cell);
}

/* A narrow division is several times quicker on many processors. */
static inline gint64 divide(gint64 a, gint64 b)
{
    return ((guint64)a | (guint64)b) >> 32 ? a / b : (gint64)((guint32)a / (guint32)b);
}

static inline gint64 put(Run *run, const Target *target, gint64 units)
{
    Cell *cell = target->cell;
    units *= target->scale;
    if (target->divisor > 1)
        units = divide(units + (units < 0 ? -target->half : target->half), target->divisor);
    if (G_UNLIKELY(units >= target->limit || units <= -target->limit))
        units %= target->limit;
    if (G_UNLIKELY(cell->state == CELL_EMPTY)) {
        cell->next_in_use = run->in_use;
        run->in_use = cell;
    }
    cell->state = CELL_CHANGED;
    cell->units = units;
    return units;
}

/* FALSE, with nothing changed, if it is for the slow path. */
static inline gboolean calculate(Run *run, const Act *act)
{
    if (!have(run, act->a) || !have(run, act->b))
        return FALSE;
    gint64 a = act->a->units;
    gint64 b = act->b->units;
    gint64 result = 0;
    if (act->kind == ACT_ADD) {
        result = put(run, &act->result, a * act->a_scale + b * act->b_scale);
    } else if (act->kind == ACT_MULTIPLY) {
        result = put(run, &act->result, a * b);
    } else if (act->kind == ACT_COMPARE) {
        result = a * act->a_scale - b * act->b_scale;
    } else if (b) {
        gint64 quotient = divide(a * act->a_scale, b * act->b_scale);
        if (act->remainder.cell)
            put(run, &act->remainder, a * act->a_scale - quotient * b * act->b_scale);
        result = put(run, &act->result, quotient);
    } else {
        return FALSE;
    }
    run->condition = condition_of(result);
    run->described = act;
    return TRUE;
}

static inline void set_indicator(guint8 *memory, guint number, gboolean on)
{
    guint8 *byte = memory + INDICATOR_BYTE(number);
    guint bit = INDICATOR_BIT(number);
    *byte = (guint8)(on ? *byte | bit : *byte & ~bit);
}

static guint call_or_return(Machine *m, Instruction instruction, guint next)
{
    guint8 *pointer = m->memory + BINARY_REGISTER(BR_STACK);
    guint top = read_word(pointer) - (instruction.op == OP_RET ? 2 : 0);
    if (top - stack_base(m) > STACK_SIZE - 2)
        return NO_ADDRESS;
    write_word(pointer, instruction.op == OP_RET ? top : top + 2);
    if (instruction.op == OP_RET)
        return read_word(m->memory + top);
    write_word(m->memory + top, next);
    return instruction.w;
}

/* Gives the next address, or NO_ADDRESS if it is for the slow path. */
static inline guint control_flow(Machine *m, const Run *run, Instruction instruction, guint next)
{
    switch (instruction.op) {
    case OP_JC:
        return run->condition & instruction.a ? instruction.w : next;
    case OP_JON:
    case OP_JOFF:
        return is_on(m, instruction.a) == (instruction.op == OP_JON) ? instruction.w : next;
    case OP_JMP:
        return instruction.w;
    case OP_SETC:
        set_indicator(m->memory, instruction.w, (run->condition & instruction.a) != 0);
        return next;
    case OP_SETON:
    case OP_SETOF:
        set_indicator(m->memory, instruction.a, instruction.op == OP_SETON);
        return next;
    default:
        return call_or_return(m, instruction, next);
    }
}

static void write_operand(guint8 *memory, guint pair, Instruction instruction)
{
    gboolean all = instruction.op == OP_ALLA || instruction.op == OP_ALLB;
    write_word(memory + BINARY_REGISTER(pair), all ? 0 : instruction.w);
    write_word(memory + BINARY_REGISTER(pair + 1),
               (all ? FORM_ALL : FORM_NUMBER) << 8 | instruction.a);
}

static void write_back(const Run *run)
{
    for (Cell *cell = run->in_use; cell; cell = cell->next_in_use) {
        if (cell->state == CELL_CHANGED)
            decimal_write(ENCODING_ZONED, run->memory + cell->address, cell->digits, cell->units);
        cell->state = CELL_EMPTY;
    }
    if (run->described) {
        write_operand(run->memory, BR_A, run->described->first);
        write_operand(run->memory, BR_B, run->described->second);
    }
    run->memory[PARTITION_CONDITION] = (guint8)run->condition;
}

/* Only the last acts can still be in the trail. */
static void write_trail(State *state, const Act *const *recent, guint64 acts)
{
    guint64 time = state->time;
    state->instruction = recent[(acts - 1) % TRAIL_LENGTH]->address +
                         (recent[(acts - 1) % TRAIL_LENGTH]->instructions - 1) * INSTRUCTION_SIZE;
    while (acts-- > 0 && state->time - time < TRAIL_LENGTH) {
        const Act *act = recent[acts % TRAIL_LENGTH];
        for (guint i = act->instructions; i-- > 0 && state->time - time < TRAIL_LENGTH;)
            state->trail[--time % TRAIL_LENGTH] = (guint16)(act->address + i * INSTRUCTION_SIZE);
    }
}

static inline gboolean has_stop(const Probe *probe, const Act *act)
{
    for (guint i = 0; i < act->instructions; i++)
        if (probe->stops[act->address / INSTRUCTION_SIZE + i])
            return TRUE;
    return FALSE;
}

static inline const Act *act_at(Machine *m, guint address)
{
    if (G_UNLIKELY(address % INSTRUCTION_SIZE || address >= m->size))
        return NULL;
    const Act *act = &m->decoder->acts[address / INSTRUCTION_SIZE];
    if (G_UNLIKELY(act->kind == ACT_UNDECODED))
        decode(m, address);
    return act->kind == ACT_SLOWLY ? NULL : act;
}

void run_fast(Machine *m, guint64 until)
{
    Probe *probe = m->probe;
    Run run = {.memory = m->memory, .condition = m->memory[PARTITION_CONDITION]};
    const Act *recent[TRAIL_LENGTH];
    guint64 acts = 0;
    guint64 time = m->state.time;
    guint address = next_instruction(m);
    for (const Act *act = act_at(m, address); act; act = act_at(m, address)) {
        guint next = address + act->instructions * INSTRUCTION_SIZE;
        if (time + act->instructions > until || (probe && has_stop(probe, act)))
            break;
        if (act->kind == ACT_CONTROL)
            next = control_flow(m, &run, act->first, next);
        else if (!calculate(&run, act))
            break;
        if (next == NO_ADDRESS)
            break;
        for (guint i = 0; probe && i < act->instructions; i++)
            probe->counts[address / INSTRUCTION_SIZE + i]++;
        recent[acts++ % TRAIL_LENGTH] = act;
        time += act->instructions;
        address = next;
    }
    write_back(&run);
    jump(m, address);
    m->state.time = time;
    if (acts)
        write_trail(&m->state, recent, acts);
}
