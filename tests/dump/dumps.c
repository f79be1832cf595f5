#include "tests/dump/dumps.h"

#include "emulator/debug/dump/printed.h"

#include <string.h>

Dump *freight_dump(void)
{
    g_autoptr(TestJob) job = job_from_file("examples/freight/freight.derpg");
    job_start(job, MODE_ENTER);
    assert_int_equal(job_settle(job), MACHINE_ENDED);
    return dump_take(job->machine, FALSE);
}

Dump *orders_dump(void)
{
    g_autoptr(TestJob) job = job_from_file("examples/orders/orders.derpg");
    job_start(job, MODE_ENTER);
    assert_int_equal(job_type(job, "10041105<Enter>P500"), MACHINE_WAITING);
    return dump_take(job->machine, FALSE);
}

Dump *dump_of_text(const char *text)
{
    g_autoptr(GBytes) bytes = g_bytes_new(text, strlen(text));
    g_autoptr(GError) error = NULL;
    Dump *dump = dump_parse(bytes, "text", 0, &error);
    if (!dump)
        fail_msg("%s", error->message);
    return dump;
}

Dump *printed_copy(const Dump *dump)
{
    g_autofree char *text = printed_text(dump);
    return dump_of_text(text);
}

const DumpArea *area_named(const DumpMap *map, const char *name)
{
    for (guint i = 0; i < map->areas->len; i++)
        if (g_str_equal(((const DumpArea *)map->areas->pdata[i])->name, name))
            return map->areas->pdata[i];
    fail_msg("there is no area \"%s\"", name);
    abort();
}

void assert_area(const DumpMap *map, const char *name, guint address, const char *found_by)
{
    assert_int_equal(area_named(map, name)->address, address);
    assert_string_equal(area_named(map, name)->found_by, found_by);
}

void assert_holds(const char *text, const char *part)
{
    if (!strstr(text, part))
        fail_msg("\"%s\" is not in:\n%s", part, text);
}

void assert_tiled(const DumpMap *map)
{
    guint end = 0;
    for (guint i = 0; i < map->areas->len; i++) {
        const DumpArea *area = map->areas->pdata[i];
        assert_int_equal(area->address, end);
        end += area->length;
    }
    assert_int_equal(end, map->dump->size);
}

static void assert_cells_cover(const DumpMap *map, const DumpArea *area)
{
    assert_true(area->length > 0 && area->address + area->length <= PARTITION_LIMIT);
    assert_true(*area->name && *area->found_by && g_utf8_validate(area->name, -1, NULL));
    guint at = area->address;
    while (at < area->address + area->length) {
        g_autoptr(DumpCell) cell = dump_cell_at(map, area, at);
        if (cell->address > at || cell->address + cell->length <= at)
            fail_msg("the cell \"%s\" of %s does not hold %04X", cell->name, area->name, at);
        assert_true(*cell->name && g_utf8_validate(cell->value, -1, NULL));
        at = cell->address + cell->length;
    }
    assert_int_equal(at, area->address + area->length);
}

void assert_explained(DumpMap *map)
{
    for (guint i = 0; i < map->areas->len; i++)
        assert_cells_cover(map, map->areas->pdata[i]);
    g_autoptr(Explanation) explanation = dump_explain(map);
    g_autofree char *text = explanation_text(explanation);
    g_autofree char *json = explanation_json(explanation);
    g_autoptr(JsonNode) root = json_file_parse(json, strlen(json), NULL);
    assert_true(g_utf8_validate(text, -1, NULL));
    assert_non_null(root);
}
