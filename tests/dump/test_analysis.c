/* What is found in our own dumps. */
#include "emulator/debug/dump/lookup.h"
#include "tests/dump/dumps.h"

#include <string.h>

#define HEAD                                                      \
    "     ZJ  TEST\n"                                             \
    "     Z 1 MAIN       E                                 EOJ\n" \
    "     A          F CODES          2          NUMENT(3)\n"     \
    "     A          T TAB            2  0\n"                     \
    "     C           MAIN      BEGSR\n"

static char *explained(Dump *dump)
{
    g_autoptr(DumpMap) map = dump_map_new(dump);
    g_autoptr(Explanation) explanation = dump_explain(map);
    return explanation_text(explanation);
}

static Dump *dump_of_program(const char *source)
{
    g_autoptr(TestJob) job = job_from_text(source);
    job_start(job, MODE_ENTER);
    job_settle(job);
    return dump_take(job->machine, FALSE);
}

static guint address_of(const Dump *dump, const char *name)
{
    return module_find_symbol(dump->module, name)->address;
}

static void every_byte_has_an_area_and_a_cell(void **state G_GNUC_UNUSED)
{
    Dump *(*const makers[])(void) = {freight_dump, orders_dump};
    for (guint i = 0; i < 2 * G_N_ELEMENTS(makers); i++) {
        g_autoptr(Dump) whole = makers[i / 2]();
        g_autoptr(Dump) dump = i % 2 ? printed_copy(whole) : dump_ref(whole);
        g_autoptr(DumpMap) map = dump_map_new(dump);
        assert_true(dump->ours);
        assert_int_equal(map->wild->len, 0);
        assert_tiled(map);
        assert_explained(map);
    }
}

static void areas_are_found_as_the_manual_finds_them(void **state G_GNUC_UNUSED)
{
    g_autoptr(Dump) dump = orders_dump();
    g_autoptr(DumpMap) map = dump_map_new(dump);
    guint iob = dump_register(dump, BR_TRANSACTION_IOB);
    assert_area(map, "Partition control block", dump_register(dump, BR_CONTROL_BLOCK), "BR37");
    assert_area(map, "ORDERS IOB", iob, "BR40 and logical I/O table");
    assert_area(map, "Logical file name block for ORDERS", address_of(dump, "ORDERS"),
                "ORDERS IOB hex displacement 14");
    assert_area(map, "Physical buffer 2 for ORDERS", dump_word(dump, iob + IOB_SECOND_PHYSICAL),
                "ORDERS IOB hex displacement 20");
    assert_area(map, "User data table for YESNO", address_of(dump, "YESNO"), "Table directory");
    assert_area(map, "Main microprocessor work area", dump->size - 256,
                "Last 256 bytes of the partition");
}

static void the_record_buffers_are_named_by_their_turn(void **state G_GNUC_UNUSED)
{
    g_autoptr(Dump) dump = orders_dump();
    g_autoptr(DumpMap) map = dump_map_new(dump);
    guint current = dump_register(dump, BR_CURRENT);
    assert_int_not_equal(module_area_at(dump->module, current)->kind, AREA_BUFFER_CURRENT);
    assert_area(map, "Logical buffer current", current, "BR47");
    g_autofree char *previous =
        dump_text(dump, area_named(map, "Logical buffer previous")->address, 9);
    assert_string_equal(previous, "H10041105");
}

static void the_bytes_alone_give_the_same_places(void **state G_GNUC_UNUSED)
{
    g_autoptr(Dump) dump = orders_dump();
    g_autoptr(Dump) printed = printed_copy(dump);
    g_autoptr(DumpMap) named = dump_map_new(dump);
    g_autoptr(DumpMap) bare = dump_map_new(printed);
    guint compared = 0;
    for (guint i = 0; i < bare->areas->len; i++) {
        const DumpArea *found = bare->areas->pdata[i];
        const DumpArea *known = dump_map_area_at(named, found->address);
        if (!found->pointer || !found->exact)
            continue;
        assert_int_equal(found->kind, known->kind);
        assert_int_equal(found->address, known->address);
        assert_int_equal(found->length, known->length);
        compared++;
    }
    assert_true(compared > 30);
}

static void an_abnormal_end_is_explained(void **state G_GNUC_UNUSED)
{
    g_autoptr(Dump) dump = freight_dump();
    g_autofree char *text = explained(dump);
    assert_holds(text, "ended abnormally with 9201 at line 51");
    assert_holds(text, "  COST    206.55 (the dividend)\n  CARTNS  0 (the divisor)\n");
    assert_holds(text, "line 47: EXSR SHARE\n  MAIN");
    assert_holds(text, "  I20  on; can be set at line 45\n");
    assert_holds(text, "Last operation: READ at line 33\n");
    assert_holds(text, "Record 4: |D4104 FLYWHEEL");
    assert_holds(text, "Last found: entry 3, |SOUTH|");
}

static void each_fault_names_its_operands(void **state G_GNUC_UNUSED)
{
    static const char *const cases[][2] = {
        {HEAD "     C                     Z-ADD4         I       10\n"
              "     C                     Z-ADDTAB,I     N       20\n"
              "     C                     ENDSR\n",
         "  I  4 (the index)\n"},
        {HEAD "     C                     MOVE '.'       N       10\n"
              "     C                     BITON'4567'    C       1\n"
              "     C                     MOVE C         N\n"
              "     C           N         ADD  1         M       20\n"
              "     C                     ENDSR\n",
         ", which is not a number (operand A)"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Dump) dump = dump_of_program(cases[i][0]);
        g_autofree char *text = explained(dump);
        assert_holds(text, cases[i][1]);
    }
}

static void a_full_stack_is_not_wild(void **state G_GNUC_UNUSED)
{
    g_autoptr(Dump) dump = dump_of_program(HEAD "     C                     EXSR MAIN\n"
                                                "     C                     ENDSR\n");
    g_autoptr(Dump) printed = printed_copy(dump);
    assert_int_equal(dump->call_count, STACK_ENTRIES);
    for (int i = 0; i < 2; i++) {
        g_autoptr(DumpMap) map = dump_map_new(i ? printed : dump);
        assert_int_equal(map->wild->len, 0);
        assert_area(map, "Partition subroutine stack", dump->size - 512, "BR18");
    }
}

static void flags_are_decoded_to_their_bits(void **state G_GNUC_UNUSED)
{
    g_autoptr(Dump) dump = orders_dump();
    g_autoptr(DumpMap) map = dump_map_new(dump);
    const DumpArea *block = area_named(map, "Logical file name block for ORDERS");
    g_autoptr(DumpCell) flags = dump_cell_at(map, block, block->address + NAME_BLOCK_FLAGS);
    g_autoptr(DumpCell) buffer = dump_cell_at(map, block, block->address + NAME_BLOCK_BUFFER + 1);
    assert_holds(flags->value, "X'09': TFILE");
    assert_string_equal(flags->bits[1], "end of file");
    assert_int_equal(buffer->pointer, POINTER_SOUND);
    assert_int_equal(buffer->target, area_named(map, "Logical buffer for ORDERS")->address);
}

static void a_wild_pointer_spoils_nothing_else(void **state G_GNUC_UNUSED)
{
    const guint wild_values[] = {0xFFF0, 0x0300, 0};
    for (guint i = 0; i < G_N_ELEMENTS(wild_values); i++) {
        g_autoptr(Dump) dump = freight_dump();
        guint block = dump_register(dump, BR_CONTROL_BLOCK);
        write_word(dump->bytes + BINARY_REGISTER(BR_CONTROL_BLOCK), wild_values[i]);
        g_autoptr(DumpMap) map = dump_map_new(dump);
        g_autofree char *text = explained(dump);
        assert_int_equal(map->wild->len, 1);
        assert_area(map, "Partition control block", block,
                    "Source listing, since this is wild: BR37");
        assert_string_equal(area_named(map, "EXFMT buffer")->found_by,
                            "Partition control block hex displacement 24");
        assert_holds(text, "Wild pointers\n  BR37 Partition control block");
    }
}

static void a_dump_file_gives_back_everything(void **state G_GNUC_UNUSED)
{
    g_autoptr(Dump) dump = orders_dump();
    g_autofree char *text = dump_file_text(dump);
    g_autoptr(Dump) again = dump_of_text(text);
    g_autofree char *before = explained(dump);
    g_autofree char *after = explained(again);
    assert_memory_equal(again->bytes, dump->bytes, dump->size);
    assert_memory_equal(again->trail, dump->trail, sizeof dump->trail);
    assert_string_equal(after, before);
    assert_int_equal(again->screen.cursor_column, dump->screen.cursor_column);
    for (guint i = 0; i < dump->screen.rows * SCREEN_COLUMNS; i++) {
        ScreenCell was = dump->screen.cells[i / SCREEN_COLUMNS][i % SCREEN_COLUMNS];
        ScreenCell is = again->screen.cells[i / SCREEN_COLUMNS][i % SCREEN_COLUMNS];
        assert_true(is.attributes == was.attributes && is.origin == was.origin);
    }
}

static void a_change_is_told_by_field_and_area(void **state G_GNUC_UNUSED)
{
    g_autoptr(Dump) first = freight_dump();
    g_autoptr(Dump) second = freight_dump();
    second->bytes[REGISTERS + 2] ^= 0x08;
    second->bytes[address_of(second, "CARTNS") + 2] = 0xF4;
    second->bytes[address_of(second, "WEIGHT")] = EBCDIC_BLANK;
    second->bytes[address_of(second, "RATES") + 3] = 0xF1;
    g_autoptr(Dump) printed = printed_copy(first);
    g_autoptr(DumpMap) after = dump_map_new(second);
    for (int i = 0; i < 2; i++) {
        g_autoptr(DumpMap) before = dump_map_new(i ? printed : first);
        g_autoptr(GPtrArray) changes = dump_diff(before, after);
        g_autoptr(GString) all = g_string_new(NULL);
        for (guint c = 0; c < changes->len; c++) {
            const DumpChange *change = changes->pdata[c];
            g_autofree char *text = dump_change_text(change);
            g_string_append_printf(all, "%s: %s\n", change->name, text);
        }
        assert_string_equal(all->str, "I20: ON => OFF\nWEIGHT: X'F0F8F5F0' => X'40F8F5F0'\n"
                                      "CARTNS: 0 => 4\nRATES(2): 0.31 => 1.31\n");
    }
}

static void places_are_looked_up_and_searched_for(void **state G_GNUC_UNUSED)
{
    g_autoptr(Dump) dump = freight_dump();
    g_autoptr(DumpMap) map = dump_map_new(dump);
    const struct {
        const char *text;
        guint address;
    } places[] = {
        {" 032e ", 0x32E},
        {"X'032E'", 0x32E},
        {"br47", 0x15E},
        {"I20", 0x102},
        {"R22", 0x260},
        {"each", address_of(dump, "EACH")},
        {"RATES(3)", address_of(dump, "RATES") + 6},
        {"status line", dump_register(dump, BR_STATUS_LINE)},
    };
    static const char *const nowhere[] = {"", "FFFF", "BR128", "RATES(5)", "RATES(0)", "(", "X'"};
    guint address;
    guint length;
    for (guint i = 0; i < G_N_ELEMENTS(places); i++) {
        assert_true(dump_map_resolve(map, places[i].text, &address));
        assert_int_equal(address, places[i].address);
    }
    for (guint i = 0; i < G_N_ELEMENTS(nowhere); i++)
        assert_false(dump_map_resolve(map, nowhere[i], &address));
    assert_true(dump_search(dump, "flywheel", dump->size - 1, &address, &length));
    assert_int_equal(address, address_of(dump, "GOODS"));
    assert_true(dump_search(dump, "x'C6D3 E8'", address + 1, &address, &length));
    assert_true(address > address_of(dump, "GOODS") && length == 3);
    assert_false(dump_search(dump, "X'C'", 0, &address, &length));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_byte_has_an_area_and_a_cell),
        cmocka_unit_test(areas_are_found_as_the_manual_finds_them),
        cmocka_unit_test(the_record_buffers_are_named_by_their_turn),
        cmocka_unit_test(the_bytes_alone_give_the_same_places),
        cmocka_unit_test(an_abnormal_end_is_explained),
        cmocka_unit_test(each_fault_names_its_operands),
        cmocka_unit_test(a_full_stack_is_not_wild),
        cmocka_unit_test(flags_are_decoded_to_their_bits),
        cmocka_unit_test(a_wild_pointer_spoils_nothing_else),
        cmocka_unit_test(a_dump_file_gives_back_everything),
        cmocka_unit_test(a_change_is_told_by_field_and_area),
        cmocka_unit_test(places_are_looked_up_and_searched_for),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
