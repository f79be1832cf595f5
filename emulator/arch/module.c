/* A module's life, and the look-ups from a name or an address. */
#include "emulator/arch/module.h"

#include "emulator/arch/texts.h"

#include <string.h>

static void clear_symbol(gpointer symbol)
{
    g_free(((ModuleSymbol *)symbol)->name);
}

static void clear_area(gpointer area)
{
    g_free(((ModuleArea *)area)->name);
}

Module *module_new(void)
{
    Module *module = g_atomic_rc_box_new0(Module);
    module->image = g_byte_array_new();
    module->symbols = g_array_new(FALSE, TRUE, sizeof(ModuleSymbol));
    module->areas = g_array_new(FALSE, TRUE, sizeof(ModuleArea));
    module->origins = g_array_new(FALSE, TRUE, sizeof(ModuleOrigin));
    g_array_set_clear_func(module->symbols, clear_symbol);
    g_array_set_clear_func(module->areas, clear_area);
    return module;
}

Module *module_ref(Module *module)
{
    return g_atomic_rc_box_acquire(module);
}

static void clear_module(gpointer data)
{
    Module *module = data;
    g_free(module->name);
    g_free(module->source_name);
    g_free(module->source);
    g_byte_array_unref(module->image);
    g_array_unref(module->symbols);
    g_array_unref(module->areas);
    g_array_unref(module->origins);
}

void module_unref(Module *module)
{
    g_atomic_rc_box_release_full(module, clear_module);
}

const ModuleSymbol *module_find_symbol(const Module *module, const char *name)
{
    for (guint i = 0; i < module->symbols->len; i++) {
        const ModuleSymbol *symbol = &g_array_index(module->symbols, ModuleSymbol, i);
        if (g_ascii_strcasecmp(symbol->name, name) == 0)
            return symbol;
    }
    return NULL;
}

/* Orders an address against a range of bytes, which it equals if it lies within. */
static int compare_range(guint address, guint start, guint length)
{
    return address < start ? -1 : address - start >= length;
}

const ModuleSymbol *module_field_at(const Module *module, guint address)
{
    for (guint i = 0; i < module->symbols->len; i++) {
        const ModuleSymbol *symbol = &g_array_index(module->symbols, ModuleSymbol, i);
        guint entries = symbol->kind == SYMBOL_TABLE ? symbol->entries : 1;
        if ((symbol->kind == SYMBOL_FIELD || symbol->kind == SYMBOL_TABLE) &&
            compare_range(address, symbol->address, symbol->length * entries) == 0)
            return symbol;
    }
    return NULL;
}

static int compare_area(const void *address, const void *item)
{
    const ModuleArea *area = item;
    return compare_range(*(const guint *)address, area->address, area->length);
}

static int compare_origin(const void *address, const void *item)
{
    const ModuleOrigin *origin = item;
    return compare_range(*(const guint *)address, origin->address, origin->length);
}

static const void *search(GArray *array, guint address, GCompareFunc compare)
{
    if (array->len == 0)
        return NULL;
    return bsearch(&address, array->data, array->len, g_array_get_element_size(array), compare);
}

const ModuleArea *module_area_at(const Module *module, guint address)
{
    return search(module->areas, address, compare_area);
}

const ModuleOrigin *module_origin_at(const Module *module, guint address)
{
    return search(module->origins, address, compare_origin);
}

guint module_line_at(const Module *module, guint address)
{
    const ModuleOrigin *origin = module_origin_at(module, address);
    return origin ? origin->span.line : 0;
}

char *module_line_text(const Module *module, guint line)
{
    const char *text = line ? module->source : NULL;
    for (; text && line > 1; line--) {
        text = strchr(text, '\n');
        text = text ? text + 1 : NULL;
    }
    return text ? g_strchomp(g_strndup(text, strcspn(text, "\n"))) : NULL;
}

char *value_text(const CodePage *codepage, const guint8 *bytes, guint length, int decimals)
{
    if (decimals == NOT_NUMERIC)
        return codepage_text(codepage, bytes, length);
    Decimal value = {.decimals = (guint)decimals};
    if (decimal_read(ENCODING_ZONED, bytes, length, &value.units))
        return decimal_text(value);
    return hex_literal(bytes, length);
}

char *module_value_text(const Module *module, const ModuleSymbol *symbol, guint entry,
                        const guint8 *partition)
{
    gsize offset = symbol->kind == SYMBOL_TABLE && entry ? (gsize)(entry - 1) * symbol->length : 0;
    return value_text(&module->codepage, partition + symbol->address + offset, symbol->length,
                      symbol->decimals);
}
