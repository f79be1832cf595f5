/* What the enter and diagnostic phases make of sound source. */
#include "tests/compiler/compiling.h"

#include "compiler/messages.h"

static const Field *field_of(const Compilation *compilation, const char *record, guint index)
{
    return program_find_symbol(compilation->program, record)->record->fields->pdata[index];
}

static const Action *action_of(const Field *field, guint index)
{
    assert_true(index < field->actions->len);
    return &g_array_index(field->actions, Action, index);
}

static void assert_place(const Field *field, guint position, guint width)
{
    assert_int_equal(field->position, position);
    assert_int_equal(field->width, width);
}

static void fields_follow_each_other_at_their_widths(G_GNUC_UNUSED void **state)
{
    g_autoptr(Compilation) compilation =
        compile_cleanly("     ZJ  TEST\n"
                        "     Z 1 REC        E\n"
                        "     A          F SCREEN        80          DEVICE(CRT)\n"
                        "     A          R REC\n"
                        "     A            SIGNED         3S\n"
                        "     A            WORK           9   W\n"
                        "     A            SHOWN          7  2O      EDTCDE(A)\n"
                        "     A                                  3 79'WRAPS'\n"
                        "     A            AFTER          1\n"
                        "     A          F OUT         1024          DEVICE(DISK D1)\n"
                        "     A          R ROW\n"
                        "     A            PACKED         6P\n"
                        "     A            BINARY         5B\n"
                        "     A            SIGNED          S     1001\n");

    assert_place(field_of(compilation, "REC", 0), 80, 4);
    assert_int_equal(field_of(compilation, "REC", 1)->width, 0);
    assert_place(field_of(compilation, "REC", 2), 84, 11);
    assert_place(field_of(compilation, "REC", 4), 243, 1);
    assert_place(field_of(compilation, "ROW", 0), 0, 4);
    assert_place(field_of(compilation, "ROW", 1), 4, 4);
    assert_place(field_of(compilation, "ROW", 2), 1000, 3);
}

static void storage_is_in_order_of_appearance(G_GNUC_UNUSED void **state)
{
    static const char *const fields[] = {"LATE", "KEYED", "RESULT", "CODE", "KEPT"};
    static const char *const literals[] = {"'B'", "'A'", "1.0", "1"};
    g_autoptr(Compilation) compilation = compile_cleanly(
        "     ZJ  TEST                                         STATUS(CODE)\n"
        "     Z 1 REC        E\n"
        "     A          F SCREEN        80          DEVICE(CRT)\n"
        "     A          R REC\n"
        "     A            LATE                      INSERT('B')\n"
        "     A            KEYED          1          AUXST(KEPT) PMT(A) RANGE('A' X'C2')\n"
        "     C           MAIN      BEGSR\n"
        "     C           1.0       ADD  1         RESULT  30\n"
        "     C                     MOVE +1        LATE    1\n"
        "     C                     ENDSR\n");
    const Program *program = compilation->program;

    assert_int_equal(program->fields->len, G_N_ELEMENTS(fields));
    for (guint i = 0; i < G_N_ELEMENTS(fields); i++)
        assert_string_equal(((Symbol *)program->fields->pdata[i])->name, fields[i]);
    assert_int_equal(program->literals->len, G_N_ELEMENTS(literals));
    for (guint i = 0; i < G_N_ELEMENTS(literals); i++)
        assert_string_equal(((Literal *)program->literals->pdata[i])->text, literals[i]);
}

static void continuation_keeps_or_drops_leading_blanks(G_GNUC_UNUSED void **state)
{
    g_autoptr(Compilation) compilation =
        compile_cleanly("     ZJ  TEST\n"
                        "     Z 1 REC        E\n"
                        "     A          F SCREEN        80          DEVICE(CRT)\n"
                        "     A          R REC\n"
                        "     A            N              3  0       PMT(one +\n"
                        "     A* A comment may stand between.\n"
                        "     A                                         two-\n"
                        "     A                                        three) INSERT(N + +\n"
                        "     A                                      2)\n"
                        "     A                                      'IT''S'\n");

    assert_string_equal(field_of(compilation, "REC", 0)->prompt->text, "'one two  three'");
    assert_int_equal(action_of(field_of(compilation, "REC", 0), 0)->expression->len, 2);
    assert_int_equal(field_of(compilation, "REC", 1)->length, 4);
}

static void actions_are_sorted_and_keep_their_conditions(G_GNUC_UNUSED void **state)
{
    g_autoptr(Compilation) compilation =
        compile_cleanly("     ZJ  TEST\n"
                        "     Z 1 REC        E\n"
                        "     A          F SCREEN        80          DEVICE(CRT)\n"
                        "     A          R REC                       DSPATR(UL)\n"
                        "     A  20        N              3  0       TADD DSPATR(HI)\n"
                        "     A                                      ERROR(01) SETON(20)\n"
                        "     A N21                                  ERROR(02) COMP(GT 5 21)\n"
                        "     A                               I      'X' DSPATR(CA RI)\n");
    const Field *field = field_of(compilation, "REC", 0),
                *literal = field_of(compilation, "REC", 1);

    assert_int_equal(action_of(field, 0)->indicator, 21);
    assert_int_equal(action_of(field, 1)->kind, ACTION_SETON);
    assert_int_equal(action_of(field, 2)->condition.number, 20);
    assert_true(action_of(field, 3)->condition.negated);
    assert_string_equal(action_of(field, 4)->operands[0].symbol->name, "*TOT1");
    assert_int_equal(field->attributes, ATTRIBUTE_UNDERLINE | ATTRIBUTE_BRIGHT);
    assert_null(literal->literal);
    assert_int_equal(action_of(literal, 0)->kind, ACTION_INSERT);
    assert_int_equal(literal->attributes, ATTRIBUTE_REVERSE);
}

static void table_data_is_split_and_padded(G_GNUC_UNUSED void **state)
{
    g_autoptr(Compilation) compilation =
        compile_cleanly("     ZJ  TEST\n"
                        "     Z 1 REC        E\n"
                        "     A          F SCREEN        80          DEVICE(CRT)\n"
                        "     A          R REC\n"
                        "     A          F TABLES         4          NUMENT(5)\n"
                        "     A          T RATE           2  0\n"
                        "     A          T CODE           2\n"
                        "**\n"
                        " 5a\n"
                        "\n"
                        "1JBC\n");
    const GByteArray *rates = program_find_symbol(compilation->program, "RATE")->contents;

    assert_int_equal(rates->len, 6);
    assert_memory_equal(rates->data, "\xF0\xF5\xF0\xF0\xF1\xD1", 6);
    assert_memory_equal(program_find_symbol(compilation->program, "CODE")->contents->data,
                        "\x81\x40\x40\x40\xC2\xC3", 6);
}

static void national_characters_follow_the_code_page(G_GNUC_UNUSED void **state)
{
    const char *source = "     ZJ  TEST\n"
                         "     Z 1 REC        E\n"
                         "     A          F SCREEN        80          DEVICE(CRT)\n"
                         "     A          R REC\n"
                         "     A            blåbær         3  0       ADD(BLÅBÆR)\n";
    g_autoptr(Compilation) danish = compile_in_page(source, 277), american = compile_text(source);

    assert_int_equal(danish->diagnostics->len, 0);
    assert_int_equal(program_find_symbol(danish->program, "BLÅBÆR")->length, 3);
    assert_int_equal(diagnostic_at(american, 0)->code, MESSAGE_BAD_NAME);
}

static void assert_reference(const Program *program, SourceSpan span, const char *name,
                             ReferenceKind kinds)
{
    const Reference *reference =
        program_reference_at(program, span.line, span.column + span.width - 1);

    assert_non_null(reference);
    assert_memory_equal(&reference->span, &span, sizeof span);
    assert_string_equal(reference->symbol ? reference->symbol->name : "indicator", name);
    assert_int_equal(reference->kinds, kinds);
}

static void each_use_is_recorded_even_among_errors(G_GNUC_UNUSED void **state)
{
    g_autoptr(Compilation) compilation =
        compile_text("     ZJ  TEST\n"
                     "     Z 1 MAIN       E\n"
                     "     A          F TABLES         3          NUMENT(5)\n"
                     "     A          T  TAB           3  0\n"
                     "     C           MAIN      BEGSR\n"
                     "     C  N20                Z-ADDTAB,I     I       10 20\n"
                     "     C                     GOTO NONE\n");
    const Program *program = compilation->program;

    assert_int_equal(compilation->error_count, 3);
    assert_reference(program, (SourceSpan){2, 10, 4}, "MAIN", REFERENCE_USES);
    assert_reference(program, (SourceSpan){4, 20, 3}, "TAB", REFERENCE_DEFINES);
    assert_reference(program, (SourceSpan){6, 10, 2}, "indicator", REFERENCE_USES);
    assert_reference(program, (SourceSpan){6, 33, 3}, "TAB", REFERENCE_USES);
    assert_reference(program, (SourceSpan){6, 37, 1}, "I", REFERENCE_USES);
    assert_reference(program, (SourceSpan){6, 43, 1}, "I", REFERENCE_DEFINES | REFERENCE_CHANGES);
    assert_reference(program, (SourceSpan){6, 54, 2}, "indicator", REFERENCE_CHANGES);
    assert_null(program_reference_at(program, 6, 36));
}

static void the_limits_are_exact(G_GNUC_UNUSED void **state)
{
    static const struct {
        const char *line;
        guint most;
    } limits[] = {
        {"     A          R R%03u\n", MAX_RECORDS - 1},
        {"     A          F F%03u          10          DEVICE(DISK D1)\n", MAX_DEVICE_FILES},
    };

    for (guint i = 0; i < G_N_ELEMENTS(limits); i++) {
        g_autoptr(GString) source =
            g_string_new("     ZJ  TEST\n"
                         "     Z 1 REC        E\n"
                         "     A          F SCREEN        80          DEVICE(CRT)\n"
                         "     A          R REC\n");
        for (guint n = 0; n < limits[i].most; n++)
            g_string_append_printf(source, limits[i].line, n);
        compilation_free(compile_cleanly(source->str));
        g_string_append_printf(source, limits[i].line, limits[i].most);

        g_autoptr(Compilation) compilation = compile_text(source->str);
        assert_int_equal(compilation->diagnostics->len, 1);
        assert_int_equal(diagnostic_at(compilation, 0)->code, MESSAGE_LIMIT);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fields_follow_each_other_at_their_widths),
        cmocka_unit_test(storage_is_in_order_of_appearance),
        cmocka_unit_test(continuation_keeps_or_drops_leading_blanks),
        cmocka_unit_test(actions_are_sorted_and_keep_their_conditions),
        cmocka_unit_test(table_data_is_split_and_padded),
        cmocka_unit_test(national_characters_follow_the_code_page),
        cmocka_unit_test(each_use_is_recorded_even_among_errors),
        cmocka_unit_test(the_limits_are_exact),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
