/* The sheets of fields and tables, and of registers. */
#include "ui/debug/topic.h"

#include "emulator/debug/value.h"

#define MOST_HEX_BYTES 32

enum {
    ITEM_FIELD,
    ITEM_TABLE,
    ITEM_ENTRY,
    ITEM_BINARY,
    ITEM_DECIMAL,
    ITEM_BINARY_HEADING,
    ITEM_DECIMAL_HEADING,
};

static char *hex_of(const guint8 *bytes, guint length)
{
    GString *text = g_string_new(NULL);
    append_hex(text, bytes, MIN(length, MOST_HEX_BYTES));
    return g_string_free(g_string_append(text, length > MOST_HEX_BYTES ? "…" : ""), FALSE);
}

static char *shown_value(const Module *module, const guint8 *bytes, guint length, int decimals)
{
    g_autofree char *text = value_text(&module->codepage, bytes, length, decimals);
    return decimals == NOT_NUMERIC ? g_strconcat("|", text, "|", NULL) : g_steal_pointer(&text);
}

/* Fields and tables */

static const ModuleSymbol *symbol_at(const Module *module, guint index)
{
    return &g_array_index(module->symbols, ModuleSymbol, index);
}

static void list_plain_fields(const Module *module, GArray *items, gboolean reserved)
{
    for (guint i = 0; i < module->symbols->len; i++) {
        const ModuleSymbol *symbol = symbol_at(module, i);
        if (symbol->kind == SYMBOL_FIELD && (symbol->line == 0) == reserved)
            add_item(items, (Item){ITEM_FIELD, i, symbol->address, .length = symbol->length});
    }
}

static void list_fields(DerpgDebuggee *debuggee, GArray *items)
{
    const Module *module = derpg_debuggee_get_module(debuggee);
    list_plain_fields(module, items, FALSE);
    list_plain_fields(module, items, TRUE);
    for (guint i = 0; i < module->symbols->len; i++) {
        const ModuleSymbol *table = symbol_at(module, i);
        if (table->kind != SYMBOL_TABLE)
            continue;
        add_item(items, (Item){ITEM_TABLE, .number = i});
        for (guint entry = 0; entry < table->entries; entry++)
            add_item(items, (Item){ITEM_ENTRY, i, table->address + entry * table->length,
                                   .length = table->length});
    }
}

static void describe_field(DerpgDebuggee *debuggee, const Item *item, Row *row)
{
    const Module *module = derpg_debuggee_get_module(debuggee);
    const ModuleSymbol *symbol = symbol_at(module, item->number);
    const guint8 *bytes = derpg_debuggee_get_bytes(debuggee) + item->address;
    row->pick = pick_symbol(symbol, item->kind == ITEM_ENTRY
                                        ? (item->address - symbol->address) / symbol->length + 1
                                        : 0);
    row->has_stop = derpg_debuggee_find_watch(debuggee, &row->pick) != 0;
    if (item->kind == ITEM_TABLE) {
        row->heading = g_strdup_printf("%s, a table of %u", symbol->name, symbol->entries);
        return;
    }
    row->is_editable = row->has_link = TRUE;
    row->link = row->pick;
    row->cells[0] = g_strdup(row->pick.reference);
    row->cells[1] = shown_value(module, bytes, item->length, symbol->decimals);
    if (derpg_debuggee_has_changed(debuggee, item->address, item->length))
        row->cells[2] =
            shown_value(module, derpg_debuggee_get_earlier_bytes(debuggee) + item->address,
                        item->length, symbol->decimals);
    row->cells[3] = symbol->decimals == NOT_NUMERIC
                        ? g_strdup_printf("%u", item->length)
                        : g_strdup_printf("%u,%d", item->length, symbol->decimals);
    row->cells[4] = g_strdup_printf("%04X", item->address);
    g_autofree char *hex = hex_of(bytes, item->length);
    row->tip = g_strdup_printf("%s\nX'%s'", row->cells[1], hex);
}

const Topic fields_topic = {
    .title = "Fields",
    .empty_text = "The program has no named fields",
    .columns = {{"Name", 11, COLUMN_FIXED_PITCH},
                {"Value", 24, COLUMN_FIXED_PITCH | COLUMN_VALUE | COLUMN_GROWS},
                {"Was", 12, COLUMN_FIXED_PITCH | COLUMN_DIM | COLUMN_GROWS},
                {"Size", 4, COLUMN_FIXED_PITCH | COLUMN_DIM | COLUMN_RIGHT},
                {"At", 5, COLUMN_FIXED_PITCH | COLUMN_LINK}},
    .list = list_fields,
    .describe = describe_field,
};

/* Registers. R0-R15 are the binary registers' own bytes, and are not listed again. */

#define FIRST_OWN_DECIMAL_REGISTER (2 * BINARY_REGISTER_COUNT / DECIMAL_REGISTER_SIZE)

static void list_binary_registers(GArray *items, gboolean with_meaning)
{
    for (guint n = 0; n < BINARY_REGISTER_COUNT; n++)
        if ((binary_register_meaning(n) != NULL) == with_meaning)
            add_item(items, (Item){ITEM_BINARY, n, BINARY_REGISTER(n), .length = 2});
}

static void list_registers(DerpgDebuggee *debuggee G_GNUC_UNUSED, GArray *items)
{
    list_binary_registers(items, TRUE);
    add_item(items, (Item){.kind = ITEM_DECIMAL_HEADING});
    for (guint n = FIRST_OWN_DECIMAL_REGISTER; n < DECIMAL_REGISTER_COUNT; n++)
        add_item(items,
                 (Item){ITEM_DECIMAL, n, DECIMAL_REGISTER(n), .length = DECIMAL_REGISTER_SIZE});
    add_item(items, (Item){.kind = ITEM_BINARY_HEADING});
    list_binary_registers(items, FALSE);
}

static void describe_binary_register(DerpgDebuggee *debuggee, const Item *item, Row *row)
{
    const Module *module = derpg_debuggee_get_module(debuggee);
    guint value = read_word(derpg_debuggee_get_bytes(debuggee) + item->address);
    gboolean points = value && binary_register_is_address(item->number);
    g_autofree char *target = points ? address_title(module, value) : NULL;
    row->pick = pick_binary_register(item->number);
    row->link = pick_bytes(module, value, 1);
    row->has_link = points && row->link.length;
    row->cells[1] = g_strdup_printf("%04X", value);
    row->cells[2] = points ? g_strconcat("→ ", target, NULL) : g_strdup_printf("%u", value);
    row->cells[3] = g_strdup(binary_register_meaning(item->number));
}

static void describe_decimal_register(DerpgDebuggee *debuggee, const Item *item, Row *row)
{
    row->pick = pick_decimal_register(item->number);
    row->cells[2] =
        debugger_value(derpg_debuggee_get_debugger(debuggee), row->pick.reference, NULL);
    g_autofree char *end =
        hex_of(derpg_debuggee_get_bytes(debuggee) + item->address + item->length - 2, 2);
    row->cells[1] = g_strconcat("…", end, NULL);
    row->cells[3] = g_strdup(decimal_register_meaning(item->number));
}

static void describe_register(DerpgDebuggee *debuggee, const Item *item, Row *row)
{
    if (!item->length) {
        row->heading =
            g_strdup(item->kind == ITEM_DECIMAL_HEADING ? "Decimal registers"
                                                        : "Binary registers with no set meaning");
        return;
    }
    (item->kind == ITEM_BINARY ? describe_binary_register : describe_decimal_register)(debuggee,
                                                                                       item, row);
    row->cells[0] = g_strdup(row->pick.reference + 1);
    row->tip = g_strjoin("\n", row->cells[2] ? row->cells[2] : "", row->cells[3], NULL);
    row->is_editable = TRUE;
    row->has_stop = derpg_debuggee_find_watch(debuggee, &row->pick) != 0;
}

const Topic registers_topic = {
    .title = "Registers",
    .columns = {{"Name", 5, COLUMN_FIXED_PITCH},
                {"Hex", 5, COLUMN_FIXED_PITCH | COLUMN_VALUE},
                {"Value", 24, COLUMN_LINK | COLUMN_GROWS},
                {"Meaning", 28, COLUMN_DIM | COLUMN_GROWS}},
    .list = list_registers,
    .describe = describe_register,
};
