/* The partition is the program's only memory, laid out as the manual says. */
#include "emulator/arch/codes.h"
#include "tests/machine/job.h"

#include <string.h>

#define TOTALS "tests/machine/programs/totals.derpg"
#define EVERYTHING "tests/machine/programs/everything.derpg"

static const char sum[] = "     ZJ  SUM\n"
                          "     Z 1 MAIN       E                                 EOJ\n"
                          "     C           MAIN      BEGSR\n"
                          "     C           7         ADD  5         N       30\n"
                          "     C                     ENDSR\n";

static guint word(const TestJob *job, guint address)
{
    return read_word(machine_partition(job->machine) + address);
}

static guint binary_register(const TestJob *job, guint number)
{
    return word(job, BINARY_REGISTER(number));
}

static void patch(TestJob *job, guint address, guint8 byte)
{
    assert_true(machine_patch(job->machine, address, &byte, 1));
}

static char *text_at(const TestJob *job, guint address, guint length)
{
    return codepage_trimmed_text(&job->module->codepage, machine_partition(job->machine) + address,
                                 length);
}

static void assert_text_at(const TestJob *job, guint address, const char *expected)
{
    g_autofree char *text = text_at(job, address, strlen(expected));
    assert_string_equal(text, expected);
}

static char *routines_of(const Module *module)
{
    GString *names = g_string_new(NULL);
    for (guint i = 0; i < module->areas->len; i++)
        if (g_array_index(module->areas, ModuleArea, i).kind == AREA_ROUTINE)
            g_string_append_printf(names, "%s ", g_array_index(module->areas, ModuleArea, i).name);
    return g_strchomp(g_string_free(names, FALSE));
}

static void test_only_the_needed_routines_are_there(void **state G_GNUC_UNUSED)
{
    g_autoptr(TestJob) batch = job_from_text(sum);
    g_autoptr(TestJob) entry = job_from_file(TOTALS);
    g_autofree char *few = routines_of(batch->module);
    g_autofree char *more = routines_of(entry->module);
    assert_string_equal(few, "RG99");
    assert_string_equal(more, "RG99 RG80 RG81 RG84 RG86 RG01");
}

static void test_areas_cover_the_partition_in_order(void **state G_GNUC_UNUSED)
{
    g_autoptr(TestJob) job = job_from_file(EVERYTHING);
    const GArray *areas = job->module->areas;
    guint end = 0;
    for (guint i = 0; i < areas->len; i++) {
        const ModuleArea *area = &g_array_index(areas, ModuleArea, i);
        assert_int_equal(area->address, end);
        assert_true(area->length > 0);
        if (area_info(area->kind)->is_code)
            assert_int_equal(area->address % INSTRUCTION_SIZE, 0);
        end += area->length;
    }
    assert_int_equal(end, job->module->image->len);
    assert_int_equal(module_area_at(job->module, OBJECT_PROGRAM)->kind, AREA_LITERALS);
    assert_int_equal(module_area_at(job->module, end - WORK_SIZE - 1)->kind, AREA_STACK);
}

static void test_all_code_disassembles(void **state G_GNUC_UNUSED)
{
    g_autoptr(TestJob) job = job_from_file(EVERYTHING);
    for (guint i = 0; i < job->module->areas->len; i++) {
        const ModuleArea *area = &g_array_index(job->module->areas, ModuleArea, i);
        guint at = area->address;
        while (area_info(area->kind)->is_code && at < area->address + area->length) {
            Instruction instruction = instruction_decode(job->module->image->data + at);
            assert_non_null(instruction_effect(instruction));
            at += instruction_length(instruction);
        }
    }
}

static void test_a_statement_disassembles_with_its_names(void **state G_GNUC_UNUSED)
{
    static const char *const expected[] = {"NUMA   1.0,02F0", "NUMB   1.0,02F1",
                                           "ADD    3.0,02F2 N", "RET"};
    g_autoptr(TestJob) job = job_from_text(sum);
    for (guint i = 0; i < G_N_ELEMENTS(expected); i++) {
        guint at = job_address(job, "MAIN") + i * INSTRUCTION_SIZE;
        g_autofree char *text =
            instruction_text(instruction_decode(job->module->image->data + at), job->module);
        assert_string_equal(text, expected[i]);
        assert_int_equal(module_line_at(job->module, at), i < 3 ? 4 : 5);
    }
}

static void test_a_patched_literal_or_op_code_changes_the_run(void **state G_GNUC_UNUSED)
{
    g_autoptr(TestJob) job = job_from_text(sum);
    job_start(job, MODE_ENTER);
    patch(job, OBJECT_PROGRAM, 0xF9);
    patch(job, job_address(job, "MAIN") + 2 * INSTRUCTION_SIZE, OP_MUL);
    job_settle(job);
    assert_value(job, "N", "45");
}

static void test_a_bad_op_code_ends_the_job_at_its_line(void **state G_GNUC_UNUSED)
{
    g_autoptr(TestJob) job = job_from_text(sum);
    job_start(job, MODE_ENTER);
    patch(job, job_address(job, "MAIN"), 0xEE);
    assert_int_equal(job_settle(job), MACHINE_ENDED);
    assert_int_equal(machine_ending(job->machine)->code, CODE_BAD_INSTRUCTION);
    assert_int_equal(machine_ending(job->machine)->line, 4);
}

static void test_a_patched_screen_format_changes_the_keyboard(void **state G_GNUC_UNUSED)
{
    g_autoptr(TestJob) job = job_from_file(TOTALS);
    job_start(job, MODE_ENTER);
    patch(job, job_address(job, "LINE") + SCREEN_HEAD_SIZE + FIELD_TYPE, ebcdic_from_ascii('D'));
    job_type(job, "A");
    assert_int_equal(g_array_index(machine_errors(job->machine), OperatorError, 0).code,
                     CODE_DIGITS_ONLY);
}

static void test_the_record_buffers_rotate(void **state G_GNUC_UNUSED)
{
    g_autoptr(TestJob) job = job_from_file(TOTALS);
    job_start(job, MODE_ENTER);
    job_settle(job);
    guint first = binary_register(job, BR_CURRENT);
    job_type(job, "A1232<Enter>");
    assert_int_equal(binary_register(job, BR_PREVIOUS), first);
    assert_text_at(job, first, "1232A");
    assert_int_equal(binary_register(job, BR_CURRENT_NUMBER_LOW), 2);
    assert_true(machine_indicator(job->machine, I_ENTER));

    job_type(job, "<Home>");
    assert_int_equal(binary_register(job, BR_CURRENT), first);
    assert_true(machine_indicator(job->machine, I_UPDATE));
    assert_false(machine_indicator(job->machine, I_ENTER));
    assert_text_at(job, binary_register(job, BR_STATUS_LINE) + STATUS_RECORD, "00001");
}

static void test_the_manuals_pointers_lead_to_the_file(void **state G_GNUC_UNUSED)
{
    g_autoptr(TestJob) job = job_from_file(TOTALS);
    job_start(job, MODE_ENTER);
    job_settle(job);
    guint iob = binary_register(job, BR_TRANSACTION_IOB);
    assert_int_equal(word(job, LOGICAL_IO_TABLE + LOGICAL_IO_SIZE + LOGICAL_IO_IOB), iob);
    assert_text_at(job, word(job, iob + IOB_NAME_BLOCK), "OUT");
    assert_int_equal(word(job, binary_register(job, BR_CONTROL_BLOCK) + CONTROL_RECORD_LENGTH), 8);
    assert_int_equal(binary_register(job, BR_FORMAT),
                     binary_register(job, BR_FORMAT_TABLE) + FORMAT_SIZE);
    assert_text_at(job, PARTITION_NAME, "TOTALS");
}

static void test_a_snapshot_and_the_log_repeat_the_past(void **state G_GNUC_UNUSED)
{
    g_autoptr(TestJob) job = job_from_file(EVERYTHING);
    guint size = job->module->image->len;
    job_start(job, MODE_ENTER);
    job_type(job, "AB<Enter>C");
    g_autoptr(Snapshot) early = machine_snapshot(job->machine);
    job_type(job, "D<Print><Enter>9<Reset>1A<Enter>");
    g_autoptr(Snapshot) late = machine_snapshot(job->machine);
    g_autofree guint8 *bytes = g_memdup2(machine_partition(job->machine), size);
    guint64 time = machine_time(job->machine);

    for (guint way = 0; way < 2; way++) {
        machine_restore(job->machine, early);
        assert_int_equal(machine_errors(job->machine)->len, 0);
        assert_string_equal(machine_printed(job->machine)->str, "");
        if (way)
            machine_restore(job->machine, late);
        job_settle(job);
        assert_memory_equal(machine_partition(job->machine), bytes, size);
        assert_int_equal(machine_time(job->machine), time);
        assert_int_equal(machine_errors(job->machine)->len, 1);
        assert_true(g_str_has_prefix(machine_printed(job->machine)->str, "TCD"));
    }
}

/* Whatever the bytes, the job waits, ends or runs on, and can be looked at. */
static void test_a_damaged_partition_cannot_harm_the_host(void **state G_GNUC_UNUSED)
{
    static const char *const programs[] = {EVERYTHING, "examples/orders/orders.derpg",
                                           "examples/report/report.derpg"};
    guint abnormal = 0;
    for (guint seed = 0; seed < 600; seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        g_autoptr(TestJob) job = job_from_file(programs[seed % G_N_ELEMENTS(programs)]);
        Screen screen;
        job_start(job, MODE_ENTER);
        for (guint n = 0; n < 150 && !machine_ending(job->machine); n++) {
            KeyPress press = random_press(random);
            machine_press(job->machine, &press);
            machine_run(job->machine, 60);
            patch(job, g_rand_int(random) % (job->module->image->len - WORK_SIZE),
                  (guint8)g_rand_int(random));
            machine_screen(job->machine, &screen);
            assert_in_range(screen.cursor_row, 1, screen.rows);
        }
        abnormal += machine_ending(job->machine) && machine_ending(job->machine)->code;
    }
    assert_true(abnormal > 0);
}

static void test_the_manual_lists_every_instruction_and_service(void **state G_GNUC_UNUSED)
{
    g_autofree char *manual = NULL;
    assert_true(g_file_get_contents(PROJECT_ROOT "/docs/machine.md", &manual, NULL, NULL));
#define X(mnemonic, code, a, w, effect) assert_non_null(strstr(manual, "`" #mnemonic "`"));
    INSTRUCTIONS(X)
#undef X
#define X(name, effect) assert_non_null(strstr(manual, "`" #name "`"));
    SERVICES(X)
#undef X
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_only_the_needed_routines_are_there),
        cmocka_unit_test(test_areas_cover_the_partition_in_order),
        cmocka_unit_test(test_all_code_disassembles),
        cmocka_unit_test(test_a_statement_disassembles_with_its_names),
        cmocka_unit_test(test_a_patched_literal_or_op_code_changes_the_run),
        cmocka_unit_test(test_a_bad_op_code_ends_the_job_at_its_line),
        cmocka_unit_test(test_a_patched_screen_format_changes_the_keyboard),
        cmocka_unit_test(test_the_record_buffers_rotate),
        cmocka_unit_test(test_the_manuals_pointers_lead_to_the_file),
        cmocka_unit_test(test_a_snapshot_and_the_log_repeat_the_past),
        cmocka_unit_test(test_a_damaged_partition_cannot_harm_the_host),
        cmocka_unit_test(test_the_manual_lists_every_instruction_and_service),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
