/* Pairs the areas of two dumps, and compares them cell by cell. */
#include "emulator/debug/dump/diff.h"

#include <string.h>

#define LOOSE_RUN 16

typedef struct {
    const DumpMap *first, *second;
    GPtrArray *changes;
} Comparison;

static void change_free(gpointer data)
{
    DumpChange *change = data;
    g_free(change->area);
    g_free(change->name);
    g_free(change->before);
    g_free(change->after);
    g_free(change);
}

char *dump_change_text(const DumpChange *change)
{
    return g_strdup_printf("%s => %s", change->before ? change->before : "absent",
                           change->after ? change->after : "absent");
}

static void add(const Comparison *c, const char *area, const char *name, guint address,
                guint length, const char *before, const char *after)
{
    DumpChange *change = g_new(DumpChange, 1);
    *change = (DumpChange){g_strdup(area), g_strdup(name),   address,
                           length,         g_strdup(before), g_strdup(after)};
    g_ptr_array_add(c->changes, change);
}

static gboolean differ(const Comparison *c, guint in_first, guint in_second, guint length)
{
    const Dump *a = c->first->dump;
    const Dump *b = c->second->dump;
    return dump_has(a, in_first, length) && dump_has(b, in_second, length) &&
           memcmp(a->bytes + in_first, b->bytes + in_second, length) != 0;
}

static void add_bytes(const Comparison *c, const char *area, const char *name, guint in_first,
                      guint in_second, guint length)
{
    g_autofree char *before = dump_hex(c->first->dump, in_first, length);
    g_autofree char *after = dump_hex(c->second->dump, in_second, length);
    add(c, area, name, in_second, length, before, after);
}

static void compare_indicators(const Comparison *c, const DumpArea *area, const DumpCell *cell)
{
    for (guint bit = 0; bit < 8; bit++) {
        guint number = (cell->address - REGISTERS) * 8 + bit;
        gboolean on = dump_indicator(c->second->dump, number);
        if (on != dump_indicator(c->first->dump, number))
            add(c, area->name, cell->bits[bit], cell->address, 1, on ? "OFF" : "ON",
                on ? "ON" : "OFF");
    }
}

static void compare_cells(const Comparison *c, const DumpArea *a, const DumpArea *b)
{
    guint common = MIN(a->length, b->length);
    for (guint offset = 0; offset < common; offset++) {
        if (!differ(c, a->address + offset, b->address + offset, 1) ||
            dump_map_area_at(c->second, b->address + offset)->length < b->length)
            continue;
        g_autoptr(DumpCell) before = dump_cell_at(c->first, a, a->address + offset);
        g_autoptr(DumpCell) after = dump_cell_at(c->second, b, b->address + offset);
        guint start = after->address - b->address;
        if (b->kind == AREA_INDICATORS && after->bits[0])
            compare_indicators(c, b, after);
        else if (g_str_equal(before->value, after->value)) /* as a blank and a zero are */
            add_bytes(c, b->name, after->name, a->address + start, after->address, after->length);
        else
            add(c, b->name, after->name, after->address, after->length, before->value,
                after->value);
        offset = start + after->length - 1;
    }
    if (a->length != b->length && a->exact && b->exact) {
        g_autofree char *before = g_strdup_printf("%u", a->length);
        g_autofree char *after = g_strdup_printf("%u", b->length);
        add(c, b->name, "Length", b->address, b->length, before, after);
    }
}

static gboolean is_named_field(const ModuleSymbol *symbol)
{
    return symbol && symbol->kind == SYMBOL_FIELD && symbol->address >= OBJECT_PROGRAM;
}

static char *field_value(const Dump *dump, const ModuleSymbol *field)
{
    return is_named_field(field) ? dump_value(dump, field->address, field->length, field->decimals)
                                 : NULL;
}

static void compare_field(const Comparison *c, const char *area, const char *name)
{
    const ModuleSymbol *a = module_find_symbol(c->first->dump->module, name);
    const ModuleSymbol *b = module_find_symbol(c->second->dump->module, name);
    g_autofree char *before = field_value(c->first->dump, a);
    g_autofree char *after = field_value(c->second->dump, b);
    if (g_strcmp0(before, after) != 0)
        add(c, area, name, (after ? b : a)->address, (after ? b : a)->length, before, after);
    else if (a->length == b->length && differ(c, a->address, b->address, a->length))
        add_bytes(c, area, name, a->address, b->address, a->length);
}

static void compare_fields(const Comparison *c, const char *area)
{
    const Module *first = c->first->dump->module;
    const Module *second = c->second->dump->module;
    for (guint i = 0; i < second->symbols->len; i++) {
        const ModuleSymbol *field = &g_array_index(second->symbols, ModuleSymbol, i);
        if (is_named_field(field) && module_find_symbol(second, field->name) == field)
            compare_field(c, area, field->name);
    }
    for (guint i = 0; i < first->symbols->len; i++) {
        const ModuleSymbol *field = &g_array_index(first->symbols, ModuleSymbol, i);
        if (is_named_field(field) && module_find_symbol(first, field->name) == field &&
            !is_named_field(module_find_symbol(second, field->name)))
            compare_field(c, area, field->name);
    }
}

/* Takes the first area of that name out of the list. */
static const DumpArea *take_partner(GPtrArray *unpaired, const DumpArea *area)
{
    for (guint i = 0; i < unpaired->len; i++)
        if (g_str_equal(((const DumpArea *)unpaired->pdata[i])->name, area->name))
            return g_ptr_array_remove_index(unpaired, i);
    return NULL;
}

static void add_lone_area(const Comparison *c, const DumpArea *area, gboolean in_first)
{
    g_autofree char *size = g_strdup_printf("%u bytes", area->length);
    add(c, area->name, "The whole area", area->address, area->length, in_first ? size : NULL,
        in_first ? NULL : size);
}

static void compare_areas(const Comparison *c)
{
    g_autoptr(GPtrArray) unpaired = g_ptr_array_new();
    g_ptr_array_extend(unpaired, c->first->areas, NULL, NULL);
    gboolean by_name = c->first->dump->module && c->second->dump->module;
    for (guint i = 0; i < c->second->areas->len; i++) {
        const DumpArea *area = c->second->areas->pdata[i];
        const DumpArea *partner = take_partner(unpaired, area);
        if (!partner)
            add_lone_area(c, area, FALSE);
        else if (area->kind == AREA_NAMED_FIELDS && by_name)
            compare_fields(c, area->name);
        else
            compare_cells(c, partner, area);
    }
    for (guint i = 0; i < unpaired->len; i++)
        add_lone_area(c, unpaired->pdata[i], TRUE);
}

static gboolean is_loose_change(const Comparison *c, guint address)
{
    return differ(c, address, address, 1) && !dump_map_area_at(c->second, address);
}

static void compare_loose_bytes(const Comparison *c)
{
    for (guint address = 0; address < c->second->dump->size; address++) {
        guint length = 0;
        while (length < LOOSE_RUN && is_loose_change(c, address + length))
            length++;
        if (length) {
            add_bytes(c, "No located area", "Bytes", address, address, length);
            address += length - 1;
        }
    }
}

/* A printout of ours is read with the other dump's module, if it is of the same program. */
static DumpMap *comparable(DumpMap *map, const Dump *other)
{
    const Dump *dump = map->dump;
    if (dump->module || !dump->ours || !other->module || dump->size != other->size ||
        memcmp(dump->bytes, other->bytes, PARTITION_INSTRUCTION) != 0)
        return dump_map_ref(map);
    g_autoptr(Dump) named = dump_of_partition(other->module, dump->bytes);
    memcpy(named->known, dump->known, dump->size);
    return dump_map_new(named);
}

GPtrArray *dump_diff(DumpMap *first, DumpMap *second)
{
    g_autoptr(DumpMap) a = comparable(first, second->dump);
    g_autoptr(DumpMap) b = comparable(second, first->dump);
    Comparison comparison = {a, b, g_ptr_array_new_with_free_func(change_free)};
    compare_areas(&comparison);
    compare_loose_bytes(&comparison);
    return comparison.changes;
}
