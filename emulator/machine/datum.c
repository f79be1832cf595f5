/* Operands: finding, reading, comparing and describing them. */
#include "emulator/machine/datum.h"

Datum number_datum(guint address, guint shape)
{
    Shape size = shape_of_byte(shape);
    return (Datum){FORM_NUMBER, address, MAX(size.digits, 1), size.decimals, 0};
}

static Datum described_by(const Machine *m, guint address_register, guint form_register)
{
    guint address = br(m, address_register);
    guint size = br(m, form_register) & 0xFF;
    switch (br(m, form_register) >> 8) {
    case FORM_NUMBER:
        return number_datum(address, size);
    case FORM_ALL:
        return (Datum){.form = FORM_ALL, .repeated = (guint8)size};
    default:
        return (Datum){FORM_CHARACTERS, address, size + 1, 0, 0};
    }
}

Datum operand_a(const Machine *m)
{
    return described_by(m, BR_A, BR_A_FORM);
}

Datum operand_b(const Machine *m)
{
    return described_by(m, BR_B, BR_B_FORM);
}

guint effective_address(const Machine *m, guint w)
{
    return w < BINARY_REGISTER_COUNT ? br(m, w) : w;
}

const guint8 *bytes_of(Machine *m, Datum datum)
{
    if (datum.address + datum.length > m->size)
        end_abnormally(m, CODE_BAD_INSTRUCTION, "the operand at %04X lies outside the partition",
                       datum.address);
    else if (m->probe && m->probe->tracing)
        for (guint i = 0; i < datum.length; i++)
            m->probe->touches[datum.address + i] |= TOUCH_READ;
    return bytes_at(m, datum.address);
}

Decimal number_of(Machine *m, Datum datum)
{
    Decimal value = {0, datum.decimals};
    if (datum.form == FORM_ALL)
        return value;
    if (datum.length > DECIMAL_MAX_DIGITS ||
        !decimal_read(ENCODING_ZONED, bytes_of(m, datum), datum.length, &value.units)) {
        g_autofree char *text = describe_datum(m, datum);
        end_abnormally(m, CODE_BAD_DECIMAL, "%s is not a number", text);
        value.units = 0;
    }
    return value;
}

void store_number(Machine *m, Datum target, gint64 units)
{
    guint digits = MIN(target.length, DECIMAL_MAX_DIGITS);
    decimal_write(ENCODING_ZONED, store(m, target.address, digits), digits, units);
}

char *describe_datum(const Machine *m, Datum datum)
{
    if (datum.form == FORM_ALL)
        return g_strdup(datum.repeated == EBCDIC_BLANK ? "*BLANK" : "*ZERO");
    gboolean numeric = datum.form == FORM_NUMBER;
    const char *quote = numeric ? "" : "'";
    g_autofree char *value = value_text(&m->module->codepage, bytes_at(m, datum.address),
                                        datum.length, numeric ? (int)datum.decimals : NOT_NUMERIC);
    const ModuleSymbol *symbol = module_field_at(m->module, datum.address);
    if (!symbol)
        return g_strconcat(quote, value, quote, NULL);
    if (symbol->kind == SYMBOL_FIELD)
        return g_strconcat(symbol->name, " = ", quote, value, quote, NULL);
    return g_strdup_printf("%s,%u = %s%s%s", symbol->name,
                           (datum.address - symbol->address) / symbol->length + 1, quote, value,
                           quote);
}

static guint8 padded_byte(Datum datum, const guint8 *bytes, guint i)
{
    return i < datum.length ? bytes[i] : datum.form == FORM_ALL ? datum.repeated : EBCDIC_BLANK;
}

int compare_data(Machine *m, Datum a, Datum b, const guint8 *collating)
{
    if (a.form == FORM_NUMBER || b.form == FORM_NUMBER)
        return decimal_compare(number_of(m, a), number_of(m, b));
    const guint8 *a_bytes = bytes_of(m, a);
    const guint8 *b_bytes = bytes_of(m, b);
    guint length = MAX(a.length, b.length);
    for (guint i = 0; i < MAX(length, 1); i++) {
        guint8 left = padded_byte(a, a_bytes, i);
        guint8 right = padded_byte(b, b_bytes, i);
        int order = collating ? collating[left] - collating[right] : left - right;
        if (order)
            return order;
    }
    return 0;
}

const guint8 *collating_table(const Machine *m)
{
    guint address = control_word(m, CONTROL_COLLATING);
    return address ? bytes_at(m, address) : NULL;
}
