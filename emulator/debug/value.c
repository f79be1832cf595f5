/* Values as numbers and as text. */
#include "emulator/debug/value.h"

#include <string.h>

Value number_value(gint64 units)
{
    return (Value){.type = TYPE_NUMBER, .length = 4, .number = {units, 0}};
}

const guint8 *value_bytes(const Value *value)
{
    return value->in_memory ? value->view->bytes + value->address : value->literal;
}

gboolean same_bytes(const Value *a, const Value *b)
{
    return a->address == b->address && a->length == b->length && a->bit == b->bit;
}

gboolean value_is_numeric(const Value *value)
{
    return value->type == TYPE_ZONED || value->type == TYPE_PACKED || value->type == TYPE_BINARY ||
           value->type == TYPE_NUMBER;
}

Value symbol_value(const View *view, const ModuleSymbol *symbol)
{
    gboolean is_table = symbol->kind == SYMBOL_TABLE;
    Value value = {.type = symbol->decimals == NOT_NUMERIC ? TYPE_CHARACTER : TYPE_ZONED,
                   .length = symbol->length * (is_table ? symbol->entries : 1),
                   .decimals = MAX(symbol->decimals, 0),
                   .view = view,
                   .in_memory = TRUE,
                   .address = symbol->address,
                   .table = is_table ? symbol : NULL};
    value.limit = value.address + value.length;
    g_strlcpy(value.name, symbol->name, sizeof value.name);
    return value;
}

Value value_entry(const Value *table, guint index)
{
    Value entry = *table;
    entry.table = NULL;
    entry.length = table->table->length;
    entry.address += (index - 1) * entry.length;
    entry.limit = entry.address + entry.length;
    g_snprintf(entry.name, sizeof entry.name, "%s(%u)", table->table->name, index);
    return entry;
}

static gint64 binary_units(const guint8 *bytes, guint length, gboolean is_signed)
{
    guint64 bits = is_signed && bytes[0] & 0x80 ? G_MAXUINT64 : 0;
    for (guint i = 0; i < length; i++)
        bits = bits << 8 | bytes[i];
    return (gint64)bits;
}

static gboolean number_in(const Value *value, const guint8 *bytes, Decimal *number)
{
    *number = (Decimal){0, value->decimals};
    switch (value->type) {
    case TYPE_NUMBER:
        *number = value->number;
        return TRUE;
    case TYPE_ZONED:
        return value->length <= LONGEST_ZONED &&
               decimal_read(ENCODING_ZONED, bytes, value->length, &number->units);
    case TYPE_PACKED:
        return value->length <= LONGEST_PACKED &&
               decimal_read(ENCODING_PACKED, bytes, 2 * value->length - 1, &number->units);
    case TYPE_HEX:
    case TYPE_BINARY:
        number->units = binary_units(bytes, value->length, value->type == TYPE_BINARY);
        return value->length < LONGEST_BINARY ||
               (value->length == LONGEST_BINARY &&
                ABS((double)number->units) < (double)decimal_power(LONGEST_ZONED));
    default:
        return FALSE;
    }
}

gboolean expect_numeric(Reader *r, const Value *value, Decimal *number)
{
    *number = (Decimal){1, 0};
    if (value->table)
        return reader_fail(r, value->from, "%s is a whole table; name an entry, as in %s(1)",
                           value->name, value->name);
    if (!value_is_numeric(value) && (value->type != TYPE_HEX || value->length > LONGEST_BINARY))
        return reader_fail(r, value->from, "this is not a number");
    return r->checking || number_in(value, value_bytes(value), number) ||
           reader_fail(r, value->from, "this holds no valid number; see its bytes with %%X");
}

gboolean expect_whole(Reader *r, const Value *value, gint64 *number)
{
    Decimal decimal;
    if (!expect_numeric(r, value, &decimal))
        return FALSE;
    *number = decimal.units / decimal_power(decimal.decimals);
    return decimal.units % decimal_power(decimal.decimals) == 0 ||
           reader_fail(r, value->from, "this is not a whole number");
}

char *value_shown(const Value *value, const guint8 *bytes, gunichar delimiter)
{
    GString *text = g_string_new(NULL);
    Decimal number;
    if (value->type == TYPE_INDICATOR) {
        g_string_append(text, bytes[0] & value->bit ? "ON" : "OFF");
    } else if (value->type == TYPE_CHARACTER) {
        g_string_append_unichar(text, delimiter);
        codepage_append(value->view->codepage, text, bytes, value->length);
        g_string_append_unichar(text, delimiter);
    } else if (value_is_numeric(value) && number_in(value, bytes, &number)) {
        g_autofree char *digits = decimal_text(number);
        g_string_printf(text, "%s%s", number.units < 0 ? "" : "+", digits);
    } else {
        g_autofree char *hex = hex_literal(bytes, value->length);
        g_string_append(text, hex);
    }
    return g_string_free(text, FALSE);
}
