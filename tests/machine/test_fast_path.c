/* The fast path leaves the very state that single instructions do, on seeded random programs. */
#include "tests/machine/job.h"

#define FIELDS 8
#define LINES 30
#define PROGRAMS 300

static guint pick(GRand *random, guint count)
{
    return (guint)g_rand_int_range(random, 0, (gint32)count);
}

static void add_line(GString *source, const char *condition, const char *factor1,
                     const char *operation, const char *factor2, const char *rest)
{
    g_string_append_printf(source, "     C  %-9s%-10s%-5s%-10s%s\n", condition, factor1, operation,
                           factor2, rest);
}

static char *random_operand(GRand *random)
{
    if (pick(random, 3))
        return g_strdup_printf("F%u", pick(random, FIELDS));
    return decimal_text((Decimal){g_rand_int_range(random, -99999, 99999) | 1, pick(random, 5)});
}

static void define_fields(GString *source, GRand *random)
{
    for (guint i = 0; i < FIELDS; i++) {
        guint digits = 1 + pick(random, DECIMAL_MAX_DIGITS);
        g_autofree char *rest =
            g_strdup_printf("F%-5u%3u%u", i, digits, pick(random, MIN(digits, 6) + 1));
        add_line(source, "", "", "Z-ADD", "7654321.25", rest);
    }
}

/* Only a literal divides, so that the program runs on. */
static void add_random_line(GString *source, GRand *random)
{
    static const char *const operations[] = {"ADD", "SUB", "MULT", "DIV", "Z-SUB", "COMP", "MOVE"};
    static const char *const conditions[] = {"", "", "", " 01", "N02"};
    const char *operation = operations[pick(random, G_N_ELEMENTS(operations))];
    const char *condition = conditions[pick(random, G_N_ELEMENTS(conditions))];
    g_autofree char *a = random_operand(random);
    g_autofree char *b = random_operand(random);
    gboolean half_adjust = pick(random, 3) == 0;
    g_autofree char *rest =
        g_strdup_printf("F%-9u%c0102", pick(random, FIELDS), half_adjust ? 'H' : ' ');
    g_autofree char *field = g_strdup_printf("F%u", pick(random, FIELDS));
    if (g_str_equal(operation, "COMP"))
        add_line(source, condition, a, operation, b, "           0102");
    else if (g_str_equal(operation, "MOVE"))
        add_line(source, condition, "", operation, b, field);
    else if (g_str_equal(operation, "DIV"))
        add_line(source, "", a, operation, pick(random, 2) ? "-3.7" : "97", rest);
    else
        add_line(source, condition, operation[0] == 'Z' ? "" : a, operation, b, rest);
    if (g_str_equal(operation, "DIV") && !half_adjust)
        add_line(source, "", "", "MVR", "", field);
}

static char *random_program(GRand *random)
{
    GString *source = g_string_new("     ZJ  RANDOM\n     Z 1 MAIN       E\n");
    add_line(source, "", "MAIN", "BEGSR", "", "");
    define_fields(source, random);
    add_line(source, "", "AGAIN", "TAG", "", "");
    add_line(source, "", "", "EXSR", "WORK", "");
    add_line(source, "", "", "GOTO", "AGAIN", "");
    add_line(source, "", "", "ENDSR", "", "");
    add_line(source, "", "WORK", "BEGSR", "", "");
    for (guint i = 0; i < LINES; i++)
        add_random_line(source, random);
    add_line(source, "", "", "ENDSR", "", "");
    return g_string_free(source, FALSE);
}

static void assert_same_state(const TestJob *fast, const TestJob *slow)
{
    guint fast_trail[TRAIL_LENGTH];
    guint slow_trail[TRAIL_LENGTH];
    assert_int_equal(machine_time(fast->machine), machine_time(slow->machine));
    assert_memory_equal(machine_partition(fast->machine), machine_partition(slow->machine),
                        fast->module->image->len);
    guint length = machine_trail(fast->machine, fast_trail);
    assert_int_equal(machine_trail(slow->machine, slow_trail), length);
    assert_memory_equal(fast_trail, slow_trail, length * sizeof(guint));
}

/* A probe that watches keeps a machine off the fast path. Now and then the code or a field is
 * patched, which the fast path must notice. */
static void test_both_paths_agree(void **state G_GNUC_UNUSED)
{
    for (guint seed = 0; seed < PROGRAMS; seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        g_autofree char *source = random_program(random);
        g_autoptr(TestJob) fast = job_from_text(source);
        g_autoptr(TestJob) slow = job_from_text(source);
        g_autofree Probe *probes = g_new0(Probe, 2);
        probes[1].watching = TRUE;
        job_start(fast, MODE_ENTER);
        job_start(slow, MODE_ENTER);
        machine_attach(fast->machine, &probes[0]);
        machine_attach(slow->machine, &probes[1]);
        for (guint slice = 0; slice < 20; slice++) {
            guint instructions = 1 + pick(random, 600);
            assert_int_equal(machine_run(fast->machine, instructions),
                             machine_run(slow->machine, instructions));
            assert_same_state(fast, slow);
            guint8 byte = (guint8)pick(random, 256);
            guint address = job_address(fast, pick(random, 2) ? "WORK" : "F0") + pick(random, 60);
            if (slice >= 12) {
                machine_patch(fast->machine, address, &byte, 1);
                machine_patch(slow->machine, address, &byte, 1);
            }
        }
        assert_memory_equal(probes[0].counts, probes[1].counts, sizeof probes->counts);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_both_paths_agree)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
