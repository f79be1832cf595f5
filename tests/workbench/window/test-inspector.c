/* The debugger's panes, and the selection that links them. */
#include "tests/workbench/window/debugging.h"
#include "ui/crt/crt.h"
#include "ui/debug/indicators.h"
#include "ui/debug/memory-map.h"
#include "ui/debug/pick-bar.h"
#include "ui/dump/hex-view.h"

static DerpgDebuggee *debuggee(void)
{
    return derpg_pane_get_debuggee(harness_find(window, DERPG_TYPE_PICK_BAR));
}

static guint address_of(const char *name)
{
    return module_find_symbol(derpg_debuggee_get_module(debuggee()), name)->address;
}

static gboolean line_is_lit(guint line)
{
    const GArray *spans = derpg_buffer_get_highlights(buffer());
    for (guint i = 0; i < spans->len; i++)
        if (g_array_index(spans, SourceSpan, i).line == line)
            return TRUE;
    return FALSE;
}

/* The choice is remembered, so it is taken back for the tests that follow. */
static void show_inspector(void)
{
    harness_keys("ctrl+shift+i");
    WAIT_UNTIL(harness_find(window, DERPG_TYPE_PICK_BAR));
    g_object_set(derpg_application_get_settings(application), "debugger-when-narrow", FALSE, NULL);
}

static void fields_show_what_changed_and_can_be_changed(void **state G_GNUC_UNUSED)
{
    run_sums_to(LINE_ADD);
    DerpgSheet *fields = open_pane("Fields", DERPG_TYPE_SHEET);
    assert_null(harness_find(window, DERPG_TYPE_INDICATORS));
    harness_keys("F10");
    WAIT_UNTIL(find_row(fields, "SUM\t1\t0\t3,0") >= 0);
    assert_true(find_row(fields, "N\t1\t\t3,0") >= 0);
    click_cell(fields, "SUM", 1);
    harness_keys("Return");
    WAIT_UNTIL(focus_is_in(GTK_TYPE_POPOVER));
    harness_type("4 4\n");
    WAIT_UNTIL(harness_find_text(window, "expected one value"));
    harness_keys("ctrl+a");
    harness_type("-40\n");
    WAIT_UNTIL(find_row(fields, "SUM\t-40\t1") >= 0 && !focus_is_in(GTK_TYPE_POPOVER));
    harness_keys("F5");
    WAIT_UNTIL(value_is("N", "+2"));
    assert_non_null(strstr(machine_printed(derpg_session_get_machine(session()))->str, "04}"));
}

static void a_running_job_refuses_a_change(void **state G_GNUC_UNUSED)
{
    open_program("spin.derpg", spinning_program);
    harness_keys("F5");
    WAIT_UNTIL(session());
    show_inspector();
    DerpgSheet *fields = open_pane("Fields", DERPG_TYPE_SHEET);
    click_cell(fields, "N\t", 1);
    harness_keys("F2");
    WAIT_UNTIL(harness_find_text(window, "Pause the job to change a value"));
}

static void an_indicator_leads_to_its_lines_and_turns_over(void **state G_GNUC_UNUSED)
{
    run_sums_to(LINE_LOOP);
    DerpgIndicators *lamps = open_pane("Indicators", DERPG_TYPE_INDICATORS);
    click_bounds(lamps, derpg_indicators_get_bounds(lamps, 20));
    WAIT_UNTIL(harness_find_text(window, "set on 11 · tested on 12"));
    assert_true(line_is_lit(LINE_COMPARE) && line_is_lit(LINE_LOOP));
    harness_keys("space");
    WAIT_UNTIL(harness_find_text(window, "I20 = OFF"));
    harness_keys("F5");
    WAIT_UNTIL(derpg_session_has_ended(session()));
    assert_true(value_is("N", "+1"));
}

static void a_watch_stops_and_who_finds_the_line(void **state G_GNUC_UNUSED)
{
    run_sums_to(LINE_COUNT);
    click_cell(open_pane("Fields", DERPG_TYPE_SHEET), "SUM", 0);
    harness_keys("ctrl+shift+w F5");
    WAIT_UNTIL(harness_find_text(window, "A watched value changed: SUMS is paused at line 15"));
    DerpgSheet *stops = open_pane("Stops", DERPG_TYPE_SHEET);
    click_cell(stops, "Watch\t%ON %WRITE(SUM)\t1", 3);
    WAIT_UNTIL(derpg_sheet_count_rows(stops) == 1);

    harness_keys("F5");
    WAIT_UNTIL(paused_line() == LINE_COUNT);
    harness_click_text("Who Changed This?");
    WAIT_UNTIL(harness_find_text(window, "SUM CHANGED AT SRC_REF: 15, FROM +0 TO +1"));
    harness_click_text("Go There");
    WAIT_UNTIL(paused_line() == LINE_ADD);
    assert_true(value_is("SUM", "+0"));
    assert_int_equal(debugger_standstill(debugger())->address, address_of("ADDUP"));
}

static void a_line_leads_to_its_code_and_back(void **state G_GNUC_UNUSED)
{
    run_sums_to(LINE_COUNT);
    DerpgSheet *code = open_pane("Code", DERPG_TYPE_SHEET);
    put_cursor(LINE_ADD, 6);
    assert_true(derpg_debuggee_is_lit(debuggee(), address_of("ADDUP"), 1));
    assert_false(derpg_debuggee_is_lit(debuggee(), address_of("MAIN"), 1));
    click_cell(code, "CMP", 2);
    WAIT_UNTIL(cursor_line() == LINE_COMPARE);
    harness_keys("Return F5");
    WAIT_UNTIL(paused_line() == LINE_COMPARE);
}

static void a_pointer_leads_to_its_bytes(void **state G_GNUC_UNUSED)
{
    run_sums_to(LINE_WRITE);
    guint target =
        read_word(derpg_debuggee_get_bytes(debuggee()) + BINARY_REGISTER(BR_CONTROL_BLOCK));
    click_cell(open_pane("Registers", DERPG_TYPE_SHEET), "→ Partition control block", 2);
    WAIT_UNTIL(harness_find(window, DERPG_TYPE_HEX_VIEW));
    assert_int_equal(derpg_hex_view_get_selection(harness_find(window, DERPG_TYPE_HEX_VIEW), NULL),
                     target);
}

static void calls_and_trace_tell_the_way_here(void **state G_GNUC_UNUSED)
{
    run_sums_to(LINE_ADD);
    DerpgSheet *calls = open_pane("Calls", DERPG_TYPE_SHEET);
    assert_int_equal(find_row(calls, "ADDUP\t15"), 0);
    assert_int_equal(find_row(calls, "MAIN\t9"), 1);
    click_cell(open_pane("Trace", DERPG_TYPE_SHEET), "2\tMAIN\t8", 3);
    harness_keys("Return");
    WAIT_UNTIL(paused_line() == LINE_COUNT);
}

static void a_field_on_the_crt_leads_to_its_line_and_bytes(void **state G_GNUC_UNUSED)
{
    run_parts();
    harness_type("ABC12\nDEF");
    show_inspector();
    DerpgSheet *files = open_pane("Files", DERPG_TYPE_SHEET);
    WAIT_UNTIL(find_row(files, "PARTS · open · 1 record") == 0);
    DerpgCrt *crt = harness_find(window, DERPG_TYPE_CRT);
    graphene_rect_t cell;
    assert_true(derpg_crt_get_cell_bounds(crt, 3, 11, &cell));
    click_bounds(crt, cell);
    WAIT_UNTIL(harness_find_text(window, "CODE = |DEF|"));
    assert_true(line_is_lit(7));
    assert_true(derpg_debuggee_is_lit(debuggee(), address_of("CODE"), 1));
}

static void the_map_glows_fades_and_traces_only_on_show(void **state G_GNUC_UNUSED)
{
    run_sums_to(LINE_ADD);
    assert_false(debugger_probe(debugger())->tracing);
    DerpgMemoryMap *map = open_pane("Map", DERPG_TYPE_MEMORY_MAP);
    const Glow *glow = derpg_memory_map_get_glow(map);
    assert_false(derpg_memory_map_is_fading(map));
    harness_keys("F10");
    WAIT_UNTIL(glow->heat[GLOW_WRITTEN][address_of("SUM")]);
    assert_true(glow->heat[GLOW_READ][address_of("N")] &&
                glow->heat[GLOW_RUN][address_of("ADDUP")]);
    assert_false(glow->heat[GLOW_WRITTEN][address_of("N")] ||
                 glow->heat[GLOW_RUN][address_of("MAIN")]);
    WAIT_UNTIL(!derpg_memory_map_is_fading(map));

    click_bounds(map, derpg_memory_map_get_bounds(map, address_of("MAIN") + 1));
    WAIT_UNTIL(cursor_line() == LINE_COUNT);
    open_pane("Fields", DERPG_TYPE_SHEET);
    assert_false(debugger_probe(debugger())->tracing);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        WINDOW_TEST(fields_show_what_changed_and_can_be_changed),
        WINDOW_TEST(a_running_job_refuses_a_change),
        WINDOW_TEST(an_indicator_leads_to_its_lines_and_turns_over),
        WINDOW_TEST(a_watch_stops_and_who_finds_the_line),
        WINDOW_TEST(a_line_leads_to_its_code_and_back),
        WINDOW_TEST(a_pointer_leads_to_its_bytes),
        WINDOW_TEST(calls_and_trace_tell_the_way_here),
        WINDOW_TEST(a_field_on_the_crt_leads_to_its_line_and_bytes),
        WINDOW_TEST(the_map_glows_fades_and_traces_only_on_show),
    };
    fixture_start();
    return cmocka_run_group_tests(tests, NULL, NULL);
}
