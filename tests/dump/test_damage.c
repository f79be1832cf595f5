/* Seeded properties: whatever has happened to a dump, the analysis ends and keeps its promises. */
#include "emulator/debug/dump/printed.h"
#include "tests/dump/dumps.h"

#include <string.h>

#define SEEDS 120

static guint below(GRand *random, guint limit)
{
    return (guint)g_rand_int_range(random, 0, (int)limit);
}

/* Chance alone seldom hits a pointer, or leaves one that looks right. */
static void overwrite(Dump *dump, const DumpMap *sound, GRand *random)
{
    for (guint count = 1U << below(random, 12); count > 0; count--) {
        guint at = below(random, dump->size - 1);
        gboolean aimed = g_rand_boolean(random);
        while (aimed && at > 0 && sound->pointers[at] == POINTER_NONE)
            at--;
        if (aimed)
            write_word(dump->bytes + at,
                       below(random, g_rand_boolean(random) ? dump->size : PARTITION_LIMIT));
        else
            dump->bytes[at] = below(random, 256);
    }
}

static void check(Dump *dump, DumpMap *sound)
{
    g_autoptr(DumpMap) map = dump_map_new(dump);
    g_autoptr(GPtrArray) changes = dump_diff(sound, map);
    g_autoptr(GPtrArray) none = dump_diff(map, map);
    assert_explained(map);
    assert_int_equal(none->len, 0);
    if (!dump->module)
        return;
    assert_tiled(map);
    assert_int_equal(changes->len > 0, memcmp(dump->bytes, sound->dump->bytes, dump->size) != 0);
}

static void random_partition_bytes_are_survived(void **state G_GNUC_UNUSED)
{
    g_autoptr(Dump) freight = freight_dump();
    g_autoptr(Dump) orders = orders_dump();
    for (guint seed = 0; seed < SEEDS; seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        g_autoptr(DumpMap) sound = dump_map_new(seed % 2 ? freight : orders);
        g_autofree char *text = dump_file_text(sound->dump);
        g_autoptr(Dump) dump = dump_of_text(text);
        overwrite(dump, sound, random);
        check(dump, sound);

        /* The same bytes with no module, then with lines missing, and then as a real 5280's. */
        g_autoptr(Dump) printed = printed_copy(dump);
        check(printed, sound);
        for (guint line = 0; line < printed->size; line += PRINTED_LINE_BYTES)
            if (below(random, 4) == 0)
                memset(printed->known + line, FALSE, PRINTED_LINE_BYTES);
        printed->ours = seed % 4 < 2;
        check(printed, sound);
    }
}

static void damaged_files_give_a_message_or_an_analysis(void **state G_GNUC_UNUSED)
{
    g_autoptr(Dump) whole = freight_dump();
    g_autofree char *file = dump_file_text(whole);
    g_autofree char *printed = printed_text(whole);
    guint opened = 0;
    for (guint seed = 0; seed < 4 * SEEDS; seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        g_autofree char *text = g_strdup(seed % 4 ? file : printed);
        guint length = strlen(text);
        for (guint count = 1 + below(random, 4); count > 0; count--) {
            char *at = text + below(random, length);
            *at = g_ascii_isdigit(*at) ? '0' + below(random, 10) : below(random, 128);
        }
        g_autoptr(GBytes) bytes = g_bytes_new(text, seed % 5 ? length : below(random, length));
        g_autoptr(GError) error = NULL;
        g_autoptr(Dump) dump = dump_parse(bytes, "damaged", 0, &error);
        g_autoptr(DumpMap) map = dump ? dump_map_new(dump) : NULL;
        if (dump)
            assert_explained(map);
        else
            assert_holds(error->message, "damaged");
        opened += dump != NULL;
    }
    assert_in_range(opened, SEEDS / 2, 4 * SEEDS - 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_partition_bytes_are_survived),
        cmocka_unit_test(damaged_files_give_a_message_or_an_analysis),
    };
    g_log_set_always_fatal(G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
