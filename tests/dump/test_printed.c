/* The printed form, and partial printouts in the manner of a real 5280's, made up for these tests.
 */
#include "emulator/debug/dump/printed.h"
#include "tests/dump/dumps.h"

#include <string.h>

#define ZEROS " 00000000 00000000 00000000 00000000"
#define FIRST_LINE \
    "08300 0000  D7C1E8D9 D6D3D340 3F008000 00838300 12340080 80000000 06000203 07000000\n"

/* BR37 is 1500, BR40 is 2000, BR47 is 0640 and BR56 is 80. */
#define REGISTER_LINES                                                                      \
    "08440 0140  00000000 00000000 00001500 00000000 20000000 00000080 00000000 00000640\n" \
    "08460 0160  00000000 00000000 00000000 00000000 00500000 00000000 00000000 00000000\n"

static void the_form_is_that_of_the_manual(void **state G_GNUC_UNUSED)
{
    g_autoptr(Dump) dump = freight_dump();
    g_autofree char *text = printed_text(dump);
    g_autoptr(Dump) again = dump_of_text(text);
    assert_true(g_str_has_prefix(text, "00000 0000  C6D9C5C9 C7C8E340 00000000 00000000 "));
    assert_holds(text, "\n00200 0200  F0F0F0F0 F0F0F0F0 F0F0F0F0 F0F0F0F0 F0F0F0F0 F0F0F0F0 "
                       "F0F0F0F0 F0F0F0F0  *00000000000000000000000000000000*\n");
    assert_holds(text, " SAME AS ABOVE\n");
    assert_int_equal(again->size, dump->size);
    assert_int_equal(again->notes->len, 0);
    assert_true(dump_has(again, 0, dump->size));
    assert_memory_equal(again->bytes, dump->bytes, dump->size);
}

static void an_area_is_listed_without_its_bytes(void **state G_GNUC_UNUSED)
{
    g_autoptr(Dump) dump = dump_of_text(FIRST_LINE REGISTER_LINES);
    g_autoptr(DumpMap) map = dump_map_new(dump);
    const DumpArea *record = area_named(map, "Logical buffer current");
    g_autoptr(DumpCell) cell = dump_cell_at(map, record, record->address);
    assert_false(dump->ours);
    assert_int_equal(dump->base, 0x8300);
    assert_area(map, "Partition control block", 0x1500, "BR37");
    assert_area(map, "TFILE IOB", 0x2000, "BR40");
    assert_area(map, "Table directory", 0x600, "Partition IOB hex displacement 18");
    assert_int_equal(record->length, 80);
    assert_string_equal(dump_area_presence(map, record), "none");
    assert_string_equal(cell->value, "unknown");
    assert_int_equal(map->wild->len, 0);
    assert_explained(map);
}

static void nothing_of_ours_is_applied_to_a_real_dump(void **state G_GNUC_UNUSED)
{
    g_autoptr(Dump) dump = dump_of_text(
        FIRST_LINE REGISTER_LINES
        "08700 0400  40404040 40404040 40404040 40404040" ZEROS "\n"
        "08720 0420  00000000 00000000 00000000 08000000" ZEROS "\n"
        "08B00 0800  08000000 00000000 00000000 00000000" ZEROS "\n"
        "0A300 2000  80000000 00000000 00000000 09000A00 00000000 04000000 00000000 00000000\n");
    g_autoptr(DumpMap) map = dump_map_new(dump);
    const DumpArea *routine = area_named(map, "I/O management subroutine");
    g_autoptr(DumpCell) code = dump_cell_at(map, routine, 0x800);
    g_autoptr(DumpCell) flags = dump_cell_at(map, area_named(map, "TFILE IOB"), 0x2000);
    assert_string_equal(code->value, "X'08000000' (134217728)");
    assert_string_equal(flags->name, "Not described in the DE/RPG manual");
    assert_area(map, "Logical file name block for TFILE", 0x400, "TFILE IOB hex displacement 14");
    assert_null(dump_map_first(map, AREA_TABLE_RESULTS));
    assert_null(dump_map_first(map, AREA_TRANSLATION_TABLE));
}

static void tables_are_walked_as_far_as_they_make_sense(void **state G_GNUC_UNUSED)
{
    g_autoptr(Dump) dump = dump_of_text(
        FIRST_LINE "08900 0600  04000408 03000005 04140414 01000002 40404040 40404040 00000000 "
                   "00000000\n");
    g_autoptr(DumpMap) map = dump_map_new(dump);
    g_autoptr(Explanation) explanation = dump_explain(map);
    g_autofree char *text = explanation_text(explanation);
    assert_int_equal(area_named(map, "Table directory")->length, 2 * DIRECTORY_SIZE);
    assert_area(map, "User data table 2", 0x414, "Table directory");
    assert_int_equal(area_named(map, "User data table 1")->length, 20);
    assert_holds(text, "3 of 5 entries in use, of length 4\n");
}

static void folded_lines_are_unfolded(void **state G_GNUC_UNUSED)
{
    g_autoptr(Dump) dump = dump_of_text(FIRST_LINE "        LINES 08320 SAME AS ABOVE\n\f\n"
                                                   "\tlines 08340 through 08380 same as above\n");
    assert_int_equal(dump->notes->len, 0);
    assert_int_equal(dump->size, 0xA0);
    assert_int_equal(dump_word(dump, 0x90), 0x1234);
}

static void a_bad_line_is_reported_and_skipped(void **state G_GNUC_UNUSED)
{
    static const char *const cases[][2] = {
        {"08320 0020  0000O000 00000000 00000000 00000000" ZEROS, "eight words"},
        {"08320 0020 " ZEROS, "eight words"},
        {"08320 0020 " ZEROS ZEROS "0", "eight words"},
        {"08620 0020 " ZEROS ZEROS, "do not agree"},
        {"08321 0021 " ZEROS ZEROS, "multiple of hex 20"},
        {"08300 0000 " ZEROS ZEROS, "other bytes"},
        {"00020 " ZEROS ZEROS, "outside the partition"},
        {"LINES 08340 THROUGH 08360 SAME AS ABOVE", "is missing"},
        {"LINES 08320 THROUGH FFFE0 SAME AS ABOVE", "last address"},
        {"LINES 08320 THROUGH 08300 SAME AS ABOVE", "last address"},
        {"PAGE 2", "not a line of a dump"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text = g_strconcat(FIRST_LINE, cases[i][0], "\n" REGISTER_LINES, NULL);
        g_autoptr(Dump) dump = dump_of_text(text);
        assert_int_equal(dump->notes->len, 1);
        assert_holds(dump->notes->pdata[0], "line 2 is skipped");
        assert_holds(dump->notes->pdata[0], cases[i][1]);
        assert_false(dump_has(dump, 0x20, 1));
        assert_int_equal(dump_word(dump, PARTITION_INSTRUCTION), 0x1234);
        assert_int_equal(dump_register(dump, BR_CONTROL_BLOCK), 0x1500);
    }
}

static void a_misread_first_address_is_outvoted(void **state G_GNUC_UNUSED)
{
    g_autoptr(Dump) dump = dump_of_text("06300 0000 " ZEROS ZEROS "\n" REGISTER_LINES);
    assert_int_equal(dump->base, 0x8300);
    assert_false(dump_has(dump, 0, 1));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_form_is_that_of_the_manual),
        cmocka_unit_test(an_area_is_listed_without_its_bytes),
        cmocka_unit_test(nothing_of_ours_is_applied_to_a_real_dump),
        cmocka_unit_test(tables_are_walked_as_far_as_they_make_sense),
        cmocka_unit_test(folded_lines_are_unfolded),
        cmocka_unit_test(a_bad_line_is_reported_and_skipped),
        cmocka_unit_test(a_misread_first_address_is_outvoted),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
