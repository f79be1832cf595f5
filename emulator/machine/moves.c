/* The instructions that copy bytes, digits and bits. */
#include "emulator/machine/datum.h"

/* As in RPG, a number takes digits only. It takes its sign from the source's last zone, unless a
 * short source goes to its left end. */
static void keep_digits(guint8 *moved, guint length, gboolean takes_sign, guint8 source_last)
{
    for (guint i = 0; i < length; i++)
        moved[i] |= EBCDIC_ZERO;
    if (takes_sign && has_minus_zone(source_last))
        moved[length - 1] = with_minus_zone(moved[length - 1]);
}

void do_move(Machine *m, Instruction instruction)
{
    Datum source = operand_a(m);
    guint room = instruction.a + 1U;
    guint8 bytes[MAX_FIELD_LENGTH];
    guint length = source.form == FORM_ALL ? room : source.length;
    if (source.form == FORM_ALL)
        memset(bytes, source.repeated, room);
    else
        memcpy(bytes, bytes_of(m, source), length);

    guint moved = MIN(length, room);
    gboolean to_right = instruction.op == OP_MOVE || instruction.op == OP_MOVEN;
    guint8 *from = to_right ? bytes + length - moved : bytes;
    guint target = effective_address(m, instruction.w);
    if (instruction.op == OP_MOVEN || instruction.op == OP_MOVELN)
        keep_digits(from, moved, to_right || moved == room, bytes[length - 1]);
    store_bytes(m, to_right ? target + room - moved : target, from, moved);
    if (instruction.op == OP_MOVEP)
        store_fill(m, target + moved, EBCDIC_BLANK, room - moved);
}

void do_move_array(Machine *m, guint target_end)
{
    Datum source = operand_a(m);
    guint target = br(m, BR_B);
    guint length = (guint16)(target_end - target);
    if (source.form == FORM_ALL) {
        store_fill(m, target, source.repeated, length);
    } else {
        source.length = length = MIN(length, (guint16)(br(m, BR_INDEX) - source.address));
        store_bytes(m, target, bytes_of(m, source), length);
    }
    set_br(m, BR_B, target + length - 1);
}

void do_bits(Machine *m, Instruction instruction)
{
    Datum a = operand_a(m);
    guint mask = a.form == FORM_ALL ? a.repeated : *bytes_of(m, a);
    guint address = effective_address(m, instruction.w);
    guint on = byte_at(m, address) & mask;
    if (instruction.op != OP_TESTB)
        store_bits(m, address, mask, instruction.op == OP_BITON);
    else
        set_condition(m, !mask        ? 0
                         : !on        ? CONDITION_HIGH
                         : on == mask ? CONDITION_EQUAL
                                      : CONDITION_LOW);
}

void do_sequence(Machine *m, Instruction instruction)
{
    Datum a = operand_a(m);
    guint history = effective_address(m, instruction.w);
    guint depth = byte_at(m, history);
    guint top = history + 1;
    guint older = (SEQUENCE_DEPTH - 1) * a.length;
    if (instruction.op == OP_PUSH) {
        store_bytes(m, top + a.length, bytes_at(m, top), older);
        store_bytes(m, top, bytes_of(m, a), a.length);
        store_byte(m, history, MIN(depth + 1, SEQUENCE_DEPTH));
    } else if (depth && memcmp(bytes_at(m, top), bytes_of(m, a), a.length) == 0) {
        store_bytes(m, top, bytes_at(m, top + a.length), older);
        store_byte(m, history, depth - 1);
    }
}
