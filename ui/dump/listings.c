#include "ui/dump/listings.h"

static GListStore *children_of(DerpgDumpRow *row)
{
    if (!row->children)
        row->children = g_list_store_new(DERPG_TYPE_DUMP_ROW);
    return row->children;
}

/* The area that it stands under, or NULL. */
static const DumpArea *holder_of(const DumpMap *map, const DumpArea *area)
{
    return area->from || !area->pointer ? area->from : dump_map_first(map, AREA_BINARY_REGISTERS);
}

static void add_area(GListStore *rows, const DumpMap *map, const DumpArea *area)
{
    DerpgDumpRow *row = dump_row_add(rows, area->address, area->length, area->name, NULL);
    row->area = area;
    if (area->pointer && map->pointers[area->pointer] == POINTER_WILD)
        row->style = "wild";
    else if (g_str_equal(dump_area_presence(map, area), "none"))
        row->style = "faint";
    for (guint i = 0; i < map->areas->len; i++)
        if (holder_of(map, map->areas->pdata[i]) == area)
            add_area(children_of(row), map, map->areas->pdata[i]);
}

static gboolean is_fixed(const DumpArea *area)
{
    return area->address < OBJECT_PROGRAM || area->kind == AREA_WORK;
}

GListStore *rows_of_areas(const DumpMap *map)
{
    GListStore *rows = g_list_store_new(DERPG_TYPE_DUMP_ROW);
    DerpgDumpRow *rest = NULL;
    for (guint i = 0; i < map->areas->len; i++) {
        const DumpArea *area = map->areas->pdata[i];
        if (!holder_of(map, area) && is_fixed(area))
            add_area(rows, map, area);
    }
    for (guint i = 0; i < map->areas->len; i++) {
        const DumpArea *area = map->areas->pdata[i];
        if (holder_of(map, area) || is_fixed(area))
            continue;
        if (!rest) {
            rest = dump_row_add(rows, NO_ADDRESS, 0,
                                map->dump->module ? "From the source listing" : "The rest", NULL);
            rest->style = "heading";
        }
        add_area(children_of(rest), map, area);
    }
    return rows;
}

/* Each is drawn as IBM's manuals draw it: "..1. ....". */
static void add_bits(DerpgDumpRow *row, const Dump *dump, const DumpCell *cell)
{
    for (guint bit = 0; bit < 8 && dump_has(dump, cell->address, 1); bit++) {
        if (!cell->bits[bit])
            continue;
        gboolean on = (dump_byte(dump, cell->address) & 0x80 >> bit) != 0;
        DerpgDumpRow *child =
            dump_row_add(children_of(row), cell->address, 1, cell->bits[bit], NULL);
        g_free(child->margin);
        child->margin = g_strdup(".... ....");
        child->margin[bit + bit / 4] = on ? '1' : '0';
        child->style = on ? "set" : "faint";
    }
}

GListStore *rows_of_cells(const DumpMap *map, const DumpArea *area)
{
    GListStore *rows = g_list_store_new(DERPG_TYPE_DUMP_ROW);
    for (guint at = area ? area->address : 0; area && at < area->address + area->length;) {
        g_autoptr(DumpCell) cell = dump_cell_at(map, area, at);
        DerpgDumpRow *row =
            dump_row_add(rows, cell->address, cell->length, cell->name, cell->value);
        if (cell->pointer == POINTER_WILD)
            row->style = "wild";
        else if (cell->pointer == POINTER_SOUND)
            row->target = cell->target;
        add_bits(row, map->dump, cell);
        at = cell->address + cell->length;
    }
    return rows;
}

GListStore *rows_of_changes(const GPtrArray *changes)
{
    GListStore *rows = g_list_store_new(DERPG_TYPE_DUMP_ROW);
    DerpgDumpRow *heading = NULL;
    for (guint i = 0; i < changes->len; i++) {
        const DumpChange *change = changes->pdata[i];
        g_autofree char *detail = dump_change_text(change);
        if (!heading || !g_str_equal(heading->title, change->area)) {
            heading = dump_row_add(rows, NO_ADDRESS, 0, change->area, NULL);
            heading->style = "heading";
        }
        dump_row_add(children_of(heading), change->after ? change->address : NO_ADDRESS,
                     change->after ? change->length : 0, change->name, detail);
    }
    return rows;
}

/* A line that has both storage and code leads to its code. */
GListStore *rows_of_source(const Dump *dump)
{
    GListStore *rows = g_list_store_new(DERPG_TYPE_DUMP_ROW);
    g_auto(GStrv) lines = g_strsplit(dump->module ? dump->module->source : "", "\n", -1);
    g_autoptr(GPtrArray) by_line = g_ptr_array_new();
    for (guint i = 0; lines[i] && (lines[i + 1] || *lines[i]); i++) {
        DerpgDumpRow *row = dump_row_add(rows, NO_ADDRESS, 0, lines[i], NULL);
        row->margin = g_strdup_printf("%4u", i + 1);
        row->style = i + 1 == dump->line ? (dump->code ? "wild" : "set") : NULL;
        g_ptr_array_add(by_line, row);
    }
    for (guint i = 0; dump->module && i < dump->module->origins->len; i++) {
        const ModuleOrigin *origin = &g_array_index(dump->module->origins, ModuleOrigin, i);
        guint index = origin->span.line - 1;
        DerpgDumpRow *row = index < by_line->len ? by_line->pdata[index] : NULL;
        if (row && (!row->length || origin->kind == ORIGIN_STATEMENT)) {
            row->address = origin->address;
            row->length = origin->length;
        } else if (row && origin->kind == ORIGIN_CODE &&
                   origin->address == row->address + row->length) {
            row->length += origin->length;
        }
    }
    return rows;
}

static void append_step(GString *markup, const DumpMap *map, const DumpArea *area)
{
    if (area->from) {
        append_step(markup, map, area->from);
        g_string_append(markup, " → ");
    }
    g_autofree char *name = g_markup_escape_text(area->name, -1);
    g_autofree char *found_by = g_markup_escape_text(area->found_by, -1);
    const char *wild =
        area->pointer && map->pointers[area->pointer] == POINTER_WILD ? " (wild)" : "";
    if (area->from)
        g_string_append_printf(markup, "<a href='%X'>+%02X</a>%s", area->pointer,
                               area->pointer - area->from->address, wild);
    else if (area->pointer)
        g_string_append_printf(markup, "<a href='%X'>%s</a>", area->pointer, found_by);
    else
        g_string_append(markup, found_by);
    g_string_append_printf(markup, ": %s", name);
}

char *markup_of_chain(const DumpMap *map, const DumpArea *area)
{
    GString *markup = g_string_new(NULL);
    append_step(markup, map, area);
    return g_string_free(markup, FALSE);
}
