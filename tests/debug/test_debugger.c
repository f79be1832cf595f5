/* The debugger as the workbench uses it. */
#include "tests/debug/rig.h"

#include <string.h>

#define DISCOUNT "examples/discount/discount.derpg"
#define ORDERS "examples/orders/orders.derpg"
#define ONE_ORDER "10041105<Enter>P5004<FieldExit>N<Enter>"

static const char endless[] = "     ZJ  SPIN\n"
                              "     Z 1 MAIN       E                                 EOJ\n"
                              "     C           MAIN      BEGSR\n"
                              "     C           AGAIN     TAG\n"
                              "     C                     ADD  1         N       90\n"
                              "     C                     GOTO AGAIN\n"
                              "     C                     ENDSR\n";

static void test_steps_go_into_over_and_out(void **state G_GNUC_UNUSED)
{
    g_autoptr(Rig) rig = rig_new(job_from_file(DISCOUNT));
    static const struct {
        Go how;
        guint line;
    } steps[] = {{GO_OVER, 38}, {GO_OVER, 40}, {GO_STEP, 41}, {GO_STEP, 42}, {GO_STEP, 54},
                 {GO_STEP, 55}, {GO_OUT, 43},  {GO_BACK, 59}, {GO_OVER, 43}, {GO_REVERSE, 7}};
    for (guint i = 0; i < G_N_ELEMENTS(steps); i++)
        assert_int_equal(rig_go(rig, steps[i].how), steps[i].line);
    assert_int_equal(debugger_standstill(rig->debugger)->reason, REASON_START);
    rig_go(rig, GO_INSTRUCTION);
    assert_int_equal(debugger_now(rig->debugger), 1);
    rig_do(rig, "%STEP 4");
    assert_int_equal(rig_go(rig, GO_OVER), 43);
    assert_int_equal(debugger_line_count(rig->debugger, 58), 1);
    assert_int_equal(debugger_line_count(rig->debugger, 59), 1);
}

static void test_a_loop_runs_in_slices_and_pauses(void **state G_GNUC_UNUSED)
{
    g_autoptr(Rig) rig = rig_new(job_from_text(endless));
    debugger_go(rig->debugger, GO_RESUME);
    while (debugger_now(rig->debugger) < 100000)
        assert_int_equal(debugger_advance(rig->debugger), DEBUG_RUNNING);
    debugger_execute(rig->debugger, "%WHO N");
    while (debugger_advance(rig->debugger) == DEBUG_SEEKING)
        continue;
    assert_int_equal(debugger_state(rig->debugger), DEBUG_RUNNING);
    assert_int_equal(debugger_last_change(rig->debugger)->line, 5);
    debugger_pause(rig->debugger);
    assert_int_equal(rig_settle(rig), DEBUG_STOPPED);
    assert_int_equal(debugger_standstill(rig->debugger)->reason, REASON_PAUSE);
    assert_in_range(debugger_standstill(rig->debugger)->line, 5, 6);

    guint64 now = debugger_now(rig->debugger);
    debugger_execute(rig->debugger, "%WHO I77");
    debugger_pause(rig->debugger);
    assert_int_equal(debugger_state(rig->debugger), DEBUG_STOPPED);
    assert_int_equal(debugger_now(rig->debugger), now);
    assert_null(debugger_last_change(rig->debugger));
}

static void test_a_loop_with_no_statement_pauses_too(void **state G_GNUC_UNUSED)
{
    g_autoptr(Rig) rig = rig_new(job_from_text(endless));
    rig_do(rig, "%MOVE X'0200' INTO %PC->; %MOVE %PC INTO %PC->.2");
    debugger_go(rig->debugger, GO_RESUME);
    assert_int_equal(debugger_advance(rig->debugger), DEBUG_RUNNING);
    debugger_pause(rig->debugger);
    assert_int_equal(rig_settle(rig), DEBUG_STOPPED);
}

static void test_breakpoints_are_commands(void **state G_GNUC_UNUSED)
{
    g_autoptr(Rig) rig = rig_new(job_from_file(DISCOUNT));
    g_autoptr(GError) error = NULL;
    assert_true(debugger_break_at(rig->debugger, 46, NULL, NULL));
    assert_true(debugger_break_at(rig->debugger, 46, "BILLNO EQ 303", NULL));
    assert_false(debugger_break_at(rig->debugger, 46, "I20): %SET ON INTO I01; %STOP> \"", NULL));
    assert_false(debugger_break_at(rig->debugger, 2, NULL, &error));
    assert_string_equal(error->message, "no code runs for line 2 of test.derpg");
    assert_string_equal(rig->said->str, "");
    assert_int_equal(debugger_stop_count(rig->debugger), 1);
    assert_int_equal(rig_go(rig, GO_RESUME), 46);
    const Stop *stop = debugger_stop(rig->debugger, 0);
    assert_string_equal(stop->command, "%INSERT S'46' <(BILLNO EQ 303): %STOP>");
    assert_string_equal(stop->condition, "BILLNO EQ 303");
    assert_int_equal(stop->line, 46);
    assert_int_equal(stop->hits, 1);
    assert_int_equal(debugger_standstill(rig->debugger)->stop, stop->number);
    assert_int_equal(debugger_line_count(rig->debugger, 46), 2);
    debugger_remove_stop(rig->debugger, stop->number);
    rig_go(rig, GO_RESUME);
    assert_int_equal(debugger_standstill(rig->debugger)->reason, REASON_END);
    assert_int_equal(module_breakpoint_line(rig->job->module, 39), 40);
    assert_int_equal(module_breakpoint_line(rig->job->module, 53), 54);
    assert_int_equal(module_breakpoint_line(rig->job->module, 52), 0);
}

static void test_what_is_typed_into_a_cell_stays_a_value(void **state G_GNUC_UNUSED)
{
    g_autoptr(Rig) rig = rig_new(job_from_file(DISCOUNT));
    assert_true(debugger_set_value(rig->debugger, "NAME", "it's; %RESUME", NULL));
    assert_shown(rig, "NAME%L14", "|it's; %RESUME |");
    assert_true(debugger_set_value(rig->debugger, "GROSS", "-.5", NULL));
    assert_shown(rig, "GROSS", "-0.50");
    assert_true(debugger_set_value(rig->debugger, "I20", "on", NULL));
    assert_shown(rig, "I20", "ON");
    assert_false(debugger_set_value(rig->debugger, "GROSS", "1 INTO NET; %SET 2", NULL));
    assert_shown(rig, "NET", "+0.00");
}

static guint marks_of(const Rig *rig, MarkKind kind, guint64 *last)
{
    const GArray *marks = debugger_marks(rig->debugger);
    guint count = 0;
    for (guint i = 0; i < marks->len; i++) {
        if (g_array_index(marks, Mark, i).kind == kind) {
            *last = g_array_index(marks, Mark, i).moment;
            count++;
        }
    }
    return count;
}

static void test_the_timeline_is_marked(void **state G_GNUC_UNUSED)
{
    g_autoptr(Rig) rig = rig_new(job_from_file(ORDERS));
    guint64 moment = 0;
    Screen screen;
    assert_int_equal(rig_do(rig, "%RESUME"), DEBUG_WAITING);
    rig_type(rig, "X<Reset>" ONE_ORDER);
    assert_int_equal(marks_of(rig, MARK_KEY, &moment), 19);
    assert_int_equal(marks_of(rig, MARK_WRITE, &moment), 2);
    assert_int_equal(marks_of(rig, MARK_ERROR, &moment), 1);
    rig_go_to(rig, moment);
    machine_screen(rig->job->machine, &screen);
    assert_true(screen.locked);
}

static void test_keys_typed_ahead_are_marked_as_if_typed_singly(void **state G_GNUC_UNUSED)
{
    g_autoptr(Rig) singly = rig_new(job_from_file(ORDERS));
    g_autoptr(Rig) ahead = rig_new(job_from_file(ORDERS));
    rig_do(singly, "%RESUME");
    rig_type(singly, "X<Reset>" ONE_ORDER);
    rig_do(ahead, "%KEYS 'X<Reset>" ONE_ORDER "'; %RESUME");
    for (MarkKind kind = MARK_KEY; kind <= MARK_WRITE; kind++) {
        guint64 expected = 0, last = 0;
        assert_int_equal(marks_of(ahead, kind, &last), marks_of(singly, kind, &expected));
        assert_int_equal(last, expected);
    }
}

static void test_a_key_in_the_past_asks_before_it_takes_records_back(void **state G_GNUC_UNUSED)
{
    g_autoptr(Rig) rig = rig_new(job_from_file(ORDERS));
    rig_do(rig, "%RESUME");
    rig_type(rig, ONE_ORDER);
    guint64 between = debugger_now(rig->debugger);
    rig_type(rig, ONE_ORDER);
    guint64 present = debugger_now(rig->debugger);
    rig_go_to(rig, between);
    assert_int_equal(debugger_records_at_stake(rig->debugger), 2);
    assert_int_equal(rig_type(rig, "7"), DEBUG_ASKING);
    assert_non_null(strstr(debugger_question(rig->debugger), "2 WRITTEN RECORDS"));
    debugger_answer(rig->debugger, FALSE);
    assert_int_equal(debugger_present(rig->debugger), present);
    rig_type(rig, "7");
    rig_do(rig, "Y");
    rig_do(rig, "%RESUME");
    rig_type(rig, "7777101<Enter>");
    debugger_halt(rig->debugger);
    g_autofree char *records = job_data_set(rig->job, "ORDERS");
    assert_true(g_regex_match_simple("^H10041.*\nD10041.*\nH77777101.*\n$", records, 0, 0));
}

static void assert_offers(const Rig *rig, const char *line, gsize start, const char *expected)
{
    gsize found = 0;
    g_auto(GStrv) offers = debugger_complete(rig->debugger, line, &found);
    g_autofree char *joined = g_strjoinv(" ", offers);
    assert_string_equal(joined, expected);
    assert_int_equal(found, start);
}

static void test_completion_knows_its_place(void **state G_GNUC_UNUSED)
{
    g_autoptr(Rig) rig = rig_new(job_from_file(DISCOUNT));
    assert_offers(rig, "%re", 0, "%REMOVE %RESUME %REVERSE");
    assert_offers(rig, "%D ra", 3, "RATE RATING");
    assert_offers(rig, "%ON %A", 4, "%ABNORM %ARTHCHK");
    assert_offers(rig, "%IN S'46' <(GR", 12, "GROSS");
    assert_offers(rig, "%IN S'46' <(I20): %ST", 18, "%STEP %STOP");
    assert_offers(rig, "%D *TOT9", 3, "*TOT9");
}

/* Commands with a word changed, dropped or added may be wrong, but never harm the debugger. */
static void test_mangled_commands_are_harmless(void **state G_GNUC_UNUSED)
{
    static const char *const lines[] = {
        "%D NAME . 2 %C %L2 , YESNO ( QTY + 1 ) , %@( BR47 -> ) , %L=( 9 * %0G ) , ORDERS ( 1 )",
        "%IN S'78' < A : ( QTY GT 1 AND NOT I53 ) : %D %. ; %WHO QTY ; %STOP > ONLY 2 S",
        "%ON %WRITE ( V'500' %XL9 ) < %SET 1 INTO QTY ; %IN GETITM < %REM %. > >",
        "%C2 %IO , %CALL IN ( S'1' : S'200' ) < %SD %NEST ; %T 2 >",
        "%SET -999999999999999999 INTO BR47 -> %FL8",
        "%MOVE X'FFFF' INTO BR18",
        "%SET 'É' INTO NAME",
        "%F ALL X'4%' IN V'0' %L300 ALIGN= 4",
        "%DA 3 FROM %PC ->",
        "%KEYS '10041105<Enter>P5004<FieldExit>N<Enter>'",
        "%REM %ON ; %BACK 9 ; %REVERSE ; %STEP 30 OUT",
        "%T 50 %INSTR",
        "%STEP 9",
        "%D %HLLOC( BR18 -> ) , %SCREEN , R15 %Z , BATCH %P",
        "Y",
    };
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (guint round = 0; round < 30; round++) {
        g_autoptr(Rig) rig = rig_new(job_from_file(ORDERS));
        for (guint i = 0; i < 200; i++) {
            g_auto(GStrv) words =
                g_strsplit(lines[g_rand_int(random) % G_N_ELEMENTS(lines)], " ", 0);
            g_auto(GStrv) other =
                g_strsplit(lines[g_rand_int(random) % G_N_ELEMENTS(lines)], " ", 0);
            char **changed = &words[g_rand_int(random) % g_strv_length(words)];
            const char *word = other[g_rand_int(random) % g_strv_length(other)];
            if (g_rand_boolean(random)) {
                char *old = *changed;
                *changed = g_strconcat(g_rand_boolean(random) ? old : "", i % 4 ? word : "", NULL);
                g_free(old);
            }
            g_autofree char *line = g_strjoinv(" ", words);
            debugger_execute(rig->debugger, line);
            debugger_advance(rig->debugger);
            debugger_pause(rig->debugger);
        }
        debugger_halt(rig->debugger);
        assert_shown(rig, "%L(NAME)", "+24");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_steps_go_into_over_and_out),
        cmocka_unit_test(test_a_loop_runs_in_slices_and_pauses),
        cmocka_unit_test(test_a_loop_with_no_statement_pauses_too),
        cmocka_unit_test(test_breakpoints_are_commands),
        cmocka_unit_test(test_what_is_typed_into_a_cell_stays_a_value),
        cmocka_unit_test(test_the_timeline_is_marked),
        cmocka_unit_test(test_keys_typed_ahead_are_marked_as_if_typed_singly),
        cmocka_unit_test(test_a_key_in_the_past_asks_before_it_takes_records_back),
        cmocka_unit_test(test_completion_knows_its_place),
        cmocka_unit_test(test_mangled_commands_are_harmless),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
