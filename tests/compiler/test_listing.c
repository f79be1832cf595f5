/* The listing and the debug functions. */
#include "tests/compiler/compiling.h"

#include <string.h>

static const char source[] = "     ZJ  TEST                                         TFILE(OUT)\n"
                             "     Z 1 REC        E\n"
                             "     A          F SCREEN         5          DEVICE(CRT)\n"
                             "     A          R REC\n"
                             "     A                                  1  1'PRICE'\n"
                             "     A            PRICE          5  2   2  1COMP(GT 9 20)\n"
                             "     A          F OUT            5          DEVICE(DISK D1)\n";

static void the_listing_has_every_section(G_GNUC_UNUSED void **state)
{
    static const char *const parts[] = {
        "DE/RPG COMPILER",
        "00004      A          R REC\n",
        "* 02F0  'PRICE'\n",
        "* 02F5  9\n",
        "* 02F6  PRICE\n",
        "*00005  1068\n",
        "*001 error appeared",
        "DE W*1068 CRT field is in the prompt line\n",
        "RG99 - ",
        "Z-spec driver entry point\n",
        "Program entry point\n",
        "Is the program length.\n",
        "* PRICE     field       5,2          6DC\n",
        "* REC       record                   2 4D\n",
        "* 20        indicator                6C\n",
    };
    g_autoptr(Compilation) compilation = compile_text(source);
    g_autofree char *listing = compilation_listing(compilation);
    const char *rest = listing;

    for (guint i = 0; i < G_N_ELEMENTS(parts); i++) {
        assert_contains(rest, parts[i]);
        rest = strstr(rest, parts[i]);
    }
}

static void a_fault_of_form_stands_under_its_line(G_GNUC_UNUSED void **state)
{
    g_autofree char *faulty = g_strconcat(source, "     A          R 9TH\n", NULL);
    g_autoptr(Compilation) compilation = compile_text(faulty);
    g_autofree char *listing = compilation_listing(compilation);

    assert_contains(listing, "00008      A          R 9TH\n"
                             "*****                   ^^^\n"
                             "***** E 1014 9TH is not a name");
    assert_null(strstr(listing, "OBJECT PROGRAM MAP"));
}

static Compilation *compile_with(const char *function)
{
    CodePage page;

    assert_true(codepage_init(&page, CODEPAGE_DEFAULT, NULL));
    assert_true(compile_check_debug_function(function, NULL));
    return compile(source,
                   &(CompileOptions){"test.derpg", &page, (const char *[]){function, NULL}});
}

static void a_halt_leaves_no_module(G_GNUC_UNUSED void **state)
{
    g_autoptr(Compilation) compilation = compile_with("H:assemble");

    assert_null(compilation->module);
    assert_int_equal(compilation->error_count, 0);
    assert_string_equal(compilation->debug_output->str, "* HALT before assemble\n");
}

static void storage_is_dumped_between_its_limits(G_GNUC_UNUSED void **state)
{
    g_autoptr(Compilation) compilation = compile_with("D:end:2F0-2F5");

    assert_non_null(compilation->module);
    assert_string_equal(
        compilation->debug_output->str,
        "* STORAGE before end\n02F0  D7D9C9C3 C5F9                        *PRICE9*\n");
}

static void compressions_are_chosen_by_type_and_line(G_GNUC_UNUSED void **state)
{
    g_autoptr(Compilation) named = compile_with("C:diagnostic:2-4:A"),
                           coded = compile_with("c:DIAGNOSTIC:1:2-4");

    assert_string_equal(named->debug_output->str,
                        "* COMPRESSIONS before diagnostic\n"
                        "00003 file line; name type F; name SCREEN; length 5; DEVICE(CRT)\n"
                        "00004 record line; name type R; name REC\n");
    assert_string_equal(coded->debug_output->str, named->debug_output->str);
}

static void text_is_dumped_before_each_phase_of_a_range(G_GNUC_UNUSED void **state)
{
    g_autoptr(Compilation) compilation = compile_with("T:assign-preassemble");

    assert_contains(
        compilation->debug_output->str,
        "before assign\nThere is no object text yet\n* OBJECT TEXT before preassemble\n");
    assert_contains(compilation->debug_output->str, "02F0  D7D9C9C3");
}

static void a_malformed_function_is_refused(G_GNUC_UNUSED void **state)
{
    static const char *const specs[] = {
        "",          "H",       "H:",      "X:enter", "H:link", "H:object-enter", "H:enter:1-2",
        "D:end:5-1", "D:end:A", "C:end:7", "C:end:-", "C:end:"};

    for (guint i = 0; i < G_N_ELEMENTS(specs); i++) {
        g_autoptr(GError) error = NULL;
        assert_false(compile_check_debug_function(specs[i], &error));
        assert_contains(error->message, "H:PHASE");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_listing_has_every_section),
        cmocka_unit_test(a_fault_of_form_stands_under_its_line),
        cmocka_unit_test(a_halt_leaves_no_module),
        cmocka_unit_test(storage_is_dumped_between_its_limits),
        cmocka_unit_test(compressions_are_chosen_by_type_and_line),
        cmocka_unit_test(text_is_dumped_before_each_phase_of_a_range),
        cmocka_unit_test(a_malformed_function_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
