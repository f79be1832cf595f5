/* Starts a map from the module or the fixed addresses, has the pointers walked, and then gives each
 * area its name and says how it was found. */
#include "emulator/debug/dump/walk.h"

#include <stdlib.h>
#include <string.h>

static void area_free(gpointer data)
{
    DumpArea *area = data;
    g_free(area->name);
    g_free(area->owner);
    g_free(area->found_by);
    g_free(area);
}

DumpArea *map_add(DumpMap *map, AreaKind kind, guint address, guint length)
{
    DumpArea *area = g_new(DumpArea, 1);
    *area = (DumpArea){.kind = kind, .address = address, .length = length, .exact = TRUE};
    g_ptr_array_add(map->areas, area);
    return area;
}

static void add_module_areas(DumpMap *map, const Module *module)
{
    for (guint i = 0; i < module->areas->len; i++) {
        const ModuleArea *known = &g_array_index(module->areas, ModuleArea, i);
        if (known->length == 0)
            continue;
        DumpArea *area = map_add(map, known->kind, known->address, known->length);
        area->owner = g_strdup(known->name);
        area->line = module_line_at(module, known->address);
    }
}

/* The manual starts all three kinds of register at 0100. In our own dumps no two areas overlap, so
 * each has the bytes that the one before does not reach. */
static void add_fixed_areas(DumpMap *map)
{
    guint indicators_end = REGISTERS + INDICATOR_COUNT / 8;
    guint binary_end = BINARY_REGISTER(BINARY_REGISTER_COUNT);
    guint binary = map->dump->ours ? indicators_end : REGISTERS;
    guint decimal = map->dump->ours ? binary_end : REGISTERS;
    map_add(map, AREA_PARTITION_IOB, PARTITION_IOB, PARTITION_IOB_SIZE);
    map_add(map, AREA_LOGICAL_IO_TABLE, LOGICAL_IO_TABLE, KEYBOARD_IOB - LOGICAL_IO_TABLE);
    map_add(map, AREA_KEYBOARD_IOB, KEYBOARD_IOB, KEYBOARD_IOB_SIZE);
    map_add(map, AREA_INDICATORS, REGISTERS, indicators_end - REGISTERS);
    map_add(map, AREA_BINARY_REGISTERS, binary, binary_end - binary);
    map_add(map, AREA_DECIMAL_REGISTERS, decimal, OBJECT_PROGRAM - decimal);
    if (map->limit == map->dump->size)
        map_add(map, AREA_WORK, map->limit - WORK_SIZE, WORK_SIZE);
}

/* A printout reaches the partition's end if it stops one work area after the stack. */
static gboolean reaches_end(const Dump *dump)
{
    guint top = dump_register(dump, BR_STACK);
    return dump->module ||
           (dump->size % PARTITION_PAGE == 0 && top >= OBJECT_PROGRAM &&
            top + WORK_SIZE <= dump->size && top + WORK_SIZE + STACK_SIZE >= dump->size);
}

static int by_address(gconstpointer a, gconstpointer b)
{
    return (int)(*(DumpArea *const *)a)->address - (int)(*(DumpArea *const *)b)->address;
}

/* The order of the object program tells what two of the gaps are. */
static void fill_gaps(DumpMap *map)
{
    guint count = map->areas->len;
    guint end = 0;
    AreaKind before = AREA_UNLOCATED;
    for (guint i = 0; i <= count && end < map->dump->size; i++) {
        const DumpArea *next = i < count ? map->areas->pdata[i] : NULL;
        guint start = next ? MIN(next->address, map->dump->size) : map->dump->size;
        AreaKind after = next ? next->kind : AREA_UNLOCATED;
        AreaKind kind = AREA_UNLOCATED;
        if (after == AREA_STACK && start - end < PARTITION_PAGE)
            kind = AREA_FREE;
        else if (after == AREA_NAME_BLOCK && (before == AREA_LITERALS || end == OBJECT_PROGRAM))
            kind = AREA_NAMED_FIELDS;
        if (start > end)
            map_add(map, kind, end, start - end);
        end = next ? MAX(end, next->address + next->length) : end;
        before = after;
    }
}

/* Naming */

static char *file_of_iob(const DumpMap *map, const DumpArea *iob)
{
    const DumpArea *block = dump_map_child(map, iob, AREA_NAME_BLOCK);
    char *name = block ? dump_text(map->dump, block->address, MAX_DATA_SET_NAME) : NULL;
    if (name && g_regex_match_simple("^[ -~]+$", name, 0, 0))
        return name;
    g_free(name);
    switch (iob->pointer) {
    case BINARY_REGISTER(BR_TRANSACTION_IOB):
        return g_strdup("TFILE");
    case BINARY_REGISTER(BR_PRINT_IOB):
        return g_strdup("PRTFILE");
    case BINARY_REGISTER(BR_COPY_IOB):
        return g_strdup("CFILE");
    default:
        return iob->iob_number ? g_strdup_printf("file %u", iob->iob_number) : NULL;
    }
}

static char *find_owner(const DumpMap *map, const DumpArea *area)
{
    const DumpArea *from = area->from;
    if (area->kind == AREA_IOB)
        return file_of_iob(map, area);
    if (from && from->kind == AREA_IOB)
        return file_of_iob(map, from);
    return from && area->kind == AREA_NAME_BLOCK ? g_strdup("the CRT") : NULL;
}

static char *routine_name(const DumpArea *area)
{
    const char *description = routine_description(routine_named(area->owner));
    if (description)
        return g_strdup_printf("%s %s", area->owner, description);
    gboolean manages = area->from && area->from->kind == AREA_NAME_BLOCK;
    return g_strdup(manages ? "I/O management subroutine" : area_info(AREA_ROUTINE)->name);
}

static char *make_name(const DumpMap *map, const DumpArea *area)
{
    if (area->kind == AREA_UNLOCATED)
        return g_strdup("Object program");
    const char *name = area_info(area->kind)->name;
    guint offset = area->from ? area->pointer - area->from->address : 0;
    if (area->kind == AREA_ROUTINE)
        return routine_name(area);
    if (area->kind == AREA_NAMED_FIELDS && area->pointer && !map->dump->module)
        return g_strdup("Dup/store area");
    if (area->kind == AREA_EXIT_TABLE && area->from)
        return g_strconcat(name,
                           offset == CONTROL_FORWARD_EXITS    ? ""
                           : offset == CONTROL_BACKWARD_EXITS ? " (backward)"
                                                              : " (fill)",
                           NULL);
    if (area->kind == AREA_PHYSICAL_BUFFER && area->from &&
        dump_word(map->dump, area->from->address + IOB_SECOND_PHYSICAL))
        name = offset == IOB_PHYSICAL ? "Physical buffer 1" : "Physical buffer 2";
    if (!area->owner && area->kind == AREA_USER_TABLE)
        return g_strdup_printf("%s %u", name, offset / DIRECTORY_SIZE + 1);
    if (!area->owner && (area->kind == AREA_SCREEN_FORMAT || area->kind == AREA_EDIT_FORMAT))
        return g_strdup_printf("%s %u", name, offset / 2);
    if (!area->owner)
        return g_strdup(name);
    if (area->kind == AREA_IOB)
        return g_strdup_printf("%c%s IOB", g_ascii_toupper(area->owner[0]), area->owner + 1);
    return g_strdup_printf("%s for %s", name, area->owner);
}

static char *pointer_place(const DumpArea *area)
{
    const DumpArea *from = area->from;
    if (!from)
        return g_strdup_printf("BR%u%s", (area->pointer - REGISTERS) / 2,
                               area->iob_number ? " and logical I/O table" : "");
    const Layout *layout = area_layout(from->kind);
    guint offset = area->pointer - from->address;
    if (!layout || from->kind == AREA_LOGICAL_IO_TABLE || from->kind == AREA_DUP_TABLE ||
        from->kind == AREA_TABLE_DIRECTORY)
        return g_strdup(from->name);
    return g_strdup_printf("%s hex displacement %02X", from->name, offset % layout->size);
}

static char *how_found(const DumpMap *map, const DumpArea *area)
{
    if (area->pointer) {
        g_autofree char *place = pointer_place(area);
        gboolean wild = map->pointers[area->pointer] == POINTER_WILD;
        return g_strconcat(wild ? "Source listing, since this is wild: " : "", place, NULL);
    }
    if (area->address < OBJECT_PROGRAM && area->kind <= AREA_DECIMAL_REGISTERS)
        return g_strdup_printf("Relative address hex %04X", MIN(area->address, REGISTERS));
    if (area->kind == AREA_WORK)
        return g_strdup("Last 256 bytes of the partition");
    gboolean listed = map->dump->module && area->kind != AREA_FREE;
    return g_strdup(listed ? "Source listing" : "The space between other areas");
}

static void name_areas(DumpMap *map)
{
    for (guint i = 0; i < map->areas->len; i++) {
        DumpArea *area = map->areas->pdata[i];
        if (!map->dump->module)
            area->owner = find_owner(map, area);
        else if (!area->pointer && area->kind >= AREA_BUFFER_PREVIOUS &&
                 area->kind <= AREA_BUFFER_NEXT)
            area->kind = AREA_LOGICAL_BUFFER; /* its register is wild, so its turn is not known */
        area->name = make_name(map, area);
    }
    for (guint i = 0; i < map->areas->len; i++) {
        DumpArea *area = map->areas->pdata[i];
        area->found_by = how_found(map, area);
    }
}

DumpMap *dump_map_new(Dump *dump)
{
    DumpMap *map = g_rc_box_new0(DumpMap);
    map->dump = dump_ref(dump);
    map->areas = g_ptr_array_new_with_free_func(area_free);
    map->wild = g_array_new(FALSE, FALSE, sizeof(guint));
    map->limit = reaches_end(dump) ? dump->size : PARTITION_LIMIT;
    if (dump->module)
        add_module_areas(map, dump->module);
    else
        add_fixed_areas(map);
    walk_pointers(map);
    g_ptr_array_sort(map->areas, by_address);
    if (dump->ours && !dump->module) {
        fill_gaps(map);
        g_ptr_array_sort(map->areas, by_address);
    }
    name_areas(map);
    return map;
}

DumpMap *dump_map_ref(DumpMap *map)
{
    return g_rc_box_acquire(map);
}

static void map_clear(gpointer data)
{
    DumpMap *map = data;
    dump_unref(map->dump);
    g_ptr_array_unref(map->areas);
    g_array_unref(map->wild);
}

void dump_map_unref(DumpMap *map)
{
    g_rc_box_release_full(map, map_clear);
}

/* Asking */

guint dump_map_extent(const DumpMap *map)
{
    guint extent = map->dump->size;
    for (guint i = 0; i < map->areas->len; i++) {
        const DumpArea *area = map->areas->pdata[i];
        extent = MAX(extent, area->address + area->length);
    }
    return extent;
}

const DumpArea *dump_map_area_at(const DumpMap *map, guint address)
{
    const DumpArea *shortest = NULL;
    for (guint i = 0; i < map->areas->len; i++) {
        const DumpArea *area = map->areas->pdata[i];
        if (address - area->address < area->length &&
            (!shortest || area->length < shortest->length))
            shortest = area;
    }
    return shortest;
}

const DumpArea *dump_map_child(const DumpMap *map, const DumpArea *from, AreaKind kind)
{
    for (guint i = 0; i < map->areas->len; i++) {
        const DumpArea *area = map->areas->pdata[i];
        if (area->kind == kind && (!from || area->from == from))
            return area;
    }
    return NULL;
}

const DumpArea *dump_map_first(const DumpMap *map, AreaKind kind)
{
    return dump_map_child(map, NULL, kind);
}

gboolean dump_area_is_code(const DumpArea *area)
{
    return area->kind != AREA_UNLOCATED && area_info(area->kind)->is_code;
}

const char *dump_area_presence(const DumpMap *map, const DumpArea *area)
{
    if (dump_has(map->dump, area->address, area->length))
        return "all";
    return memchr(map->dump->known + area->address, TRUE, area->length) ? "part" : "none";
}

const LayoutRow *dump_layout_row(const Dump *dump, AreaKind kind, guint offset)
{
    if (kind == AREA_KEYBOARD_IOB && offset - IOB_REQUEST < 2)
        kind = AREA_IOB; /* the one row that every IOB has */
    const LayoutRow *row = kind == AREA_UNLOCATED ? NULL : layout_row_at(kind, offset);
    return row && (dump->ours || !row->ours) ? row : NULL;
}

const char *dump_meaning(const Dump *dump, const char *meaning)
{
    return meaning && (dump->ours || !g_str_has_suffix(meaning, "(ours)")) ? meaning : NULL;
}
