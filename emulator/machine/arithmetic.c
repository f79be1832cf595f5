/* The decimal instructions, self-checks, and the expressions of RG84. */
#include "emulator/arch/rational.h"
#include "emulator/arch/self_check.h"
#include "emulator/machine/datum.h"

static gboolean can_divide(Machine *m, Decimal divisor)
{
    if (divisor.units)
        return TRUE;
    g_autofree char *a = describe_datum(m, operand_a(m));
    g_autofree char *b = describe_datum(m, operand_b(m));
    end_abnormally(m, CODE_DIVIDE_BY_ZERO, "%s was to be divided by %s", a, b);
    return FALSE;
}

void do_arithmetic(Machine *m, Instruction instruction)
{
    Decimal a = number_of(m, operand_a(m));
    Decimal b = number_of(m, operand_b(m));
    Datum target = number_datum(effective_address(m, instruction.w), instruction.a);
    Shape shape = {target.length, target.decimals};
    gboolean half_adjust = (instruction.op - OP_ADD) % 2;
    gint64 result = 0;
    switch (instruction.op - half_adjust) {
    case OP_ADD:
        result = decimal_add(a, b, shape, half_adjust);
        break;
    case OP_SUB:
        result = decimal_add(a, (Decimal){-b.units, b.decimals}, shape, half_adjust);
        break;
    case OP_MUL:
        result = decimal_multiply(a, b, shape, half_adjust);
        break;
    default:
        if (can_divide(m, b))
            result = decimal_divide(a, b, shape, half_adjust);
    }
    store_number(m, target, result);
    set_condition(m, condition_of(result));
}

void do_remainder(Machine *m, Instruction instruction)
{
    Decimal a = number_of(m, operand_a(m));
    Decimal b = number_of(m, operand_b(m));
    Datum whole = number_datum(DECIMAL_REGISTER(R_REMAINDER) + 1, DECIMAL_MAX_DIGITS << 4);
    if (can_divide(m, b))
        store_number(m, whole,
                     decimal_remainder(a, b, MIN(instruction.w, DECIMAL_MAX_DECIMALS),
                                       shape_of_byte(instruction.a)));
}

/* The table is the modulus, whether digits are added, a count and the weights. */
void do_self_check(Machine *m, Instruction instruction)
{
    Datum field = operand_a(m);
    guint table = effective_address(m, instruction.w);
    guint modulus = byte_at(m, table);
    guint weights = word_at(m, table + 2);
    if (!modulus || !weights || !field.length) {
        end_abnormally(m, CODE_BAD_INSTRUCTION, "%04X is not a self-check table", table);
        return;
    }
    int digit = self_check_digit(bytes_of(m, field), field.length - 1, modulus,
                                 bytes_at(m, table + 4), weights, (gboolean)byte_at(m, table + 1));
    guint last = field.address + field.length - 1;
    gboolean negative = field.form == FORM_NUMBER && has_minus_zone(byte_at(m, last));
    if (instruction.op == OP_GEN && digit >= 0)
        store_byte(m, last, negative ? with_minus_zone((guint)digit) : EBCDIC_ZERO | (guint)digit);
    set_condition(m, (int)(byte_at(m, last) & 0x0F) == digit ? CONDITION_EQUAL : CONDITION_LOW);
}

static Datum term_datum(Machine *m, guint term)
{
    if (!byte_at(m, term + TERM_SHAPE))
        return (Datum){.form = FORM_ALL, .repeated = EBCDIC_ZERO};
    Datum datum = number_datum(word_at(m, term + TERM_ADDRESS), byte_at(m, term + TERM_SHAPE));
    if (word_at(m, term + TERM_INDEX)) {
        Table table = table_at(m, byte_at(m, term + TERM_TABLE));
        Datum index =
            number_datum(word_at(m, term + TERM_INDEX), byte_at(m, term + TERM_INDEX_SHAPE));
        datum.address = table_entry(&table, checked_index(m, &table, index)).address;
    }
    return datum;
}

static void report_zero_divisor(Machine *m, const ExpressionTerm *terms, const Datum *data,
                                guint count)
{
    for (guint i = 0; i < count; i++) {
        if (terms[i].sign != '/' || terms[i].value.units)
            continue;
        g_autofree char *divisor = describe_datum(m, data[i]);
        end_abnormally(m, CODE_DIVIDE_BY_ZERO, "the expression divides by %s", divisor);
    }
}

void serve_evaluate(Machine *m)
{
    guint parameters = br(m, BR_PARAMETERS);
    guint terms_count = CLAMP(word_at(m, parameters + 2), 1, MAX_EXPRESSION_TERMS);
    ExpressionTerm terms[MAX_EXPRESSION_TERMS];
    Datum data[MAX_EXPRESSION_TERMS];
    for (guint i = 0; i < terms_count; i++) {
        guint term = parameters + INSTRUCTION_SIZE + i * TERM_SIZE;
        char sign = (char)byte_at(m, term + TERM_SIGN);
        data[i] = term_datum(m, term);
        terms[i].sign = (char)(i && sign && strchr("-*/", sign) ? sign : '+');
        terms[i].value = number_of(m, data[i]);
    }
    Datum a = operand_a(m);
    Shape shape = {MIN(a.length, DECIMAL_MAX_DIGITS), a.decimals};
    gint64 units = 0;
    int order = 0;
    gboolean stores = word_at(m, parameters) != 0;
    if (stores ? !expression_value(terms, terms_count, shape, &units)
               : !expression_compare(number_of(m, a), terms, terms_count, &order))
        report_zero_divisor(m, terms, data, terms_count);
    else if (stores)
        store_number(m, a, units);
    else
        set_condition(m, condition_of(order));
}
