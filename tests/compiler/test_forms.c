/* The column, keyword and operation tables. */
#include "tests/compiler/compiling.h"

#include "compiler/forms/keywords.h"
#include "compiler/forms/operations.h"

#include <string.h>

static void lines_are_told_apart_by_their_columns(G_GNUC_UNUSED void **state)
{
    static const struct {
        const char *text;
        gboolean in_data;
        LineKind kind;
    } lines[] = {
        {"00010", FALSE, LINE_BLANK},
        {"\n     A", FALSE, LINE_BLANK},
        {"      * no form type", FALSE, LINE_COMMENT},
        {"**   A* a change mark", FALSE, LINE_COMMENT},
        {"ÅÆØ  zj", FALSE, LINE_JOB},
        {"     Z", FALSE, LINE_FORMAT},
        {"     A          F", FALSE, LINE_FILE},
        {"     A          r", FALSE, LINE_RECORD},
        {"     A          T", FALSE, LINE_TABLE},
        {"     A          K", FALSE, LINE_FIELD},
        {"     C", FALSE, LINE_CALCULATION},
        {"     H", FALSE, LINE_UNKNOWN},
        {"** CODES", FALSE, LINE_DATA_HEADER},
        {"**", TRUE, LINE_DATA_HEADER},
        {"***", TRUE, LINE_DATA},
        {"     C", TRUE, LINE_DATA},
    };

    for (guint i = 0; i < G_N_ELEMENTS(lines); i++)
        assert_int_equal(line_kind(lines[i].text, lines[i].in_data), lines[i].kind);
}

static void entries_are_in_order_and_reach_the_last_column(G_GNUC_UNUSED void **state)
{
    for (LineKind kind = LINE_JOB; kind <= LINE_CALCULATION; kind++) {
        guint last = FORM_TYPE_COLUMN;
        for (const FormEntry *entry = form_next_entry(kind, NULL); entry;
             entry = form_next_entry(kind, entry)) {
            assert_ptr_equal(form_entry(entry->id), entry);
            assert_in_range(entry->first, last + 1, entry->last);
            assert_in_range(strlen(entry->label), 1, entry->last - entry->first + 1);
            assert_ptr_equal(form_entry_at(kind, entry->last), entry);
            last = entry->last;
        }
        assert_int_equal(last, SOURCE_COLUMNS);
    }
    assert_null(form_entry_at(LINE_RECORD, 34));
    assert_null(form_next_entry(LINE_COMMENT, NULL));
}

static void keywords_and_operations_are_found_by_name(G_GNUC_UNUSED void **state)
{
    for (KeywordId id = 0; id < KEYWORD_COUNT; id++) {
        const KeywordInfo *info = keyword_info(id);
        assert_int_equal(keyword_find(info->name)->id, id);
        assert_true(g_str_has_prefix(info->syntax, info->name));
    }
    assert_int_equal(operation_find("cabGE")->test, CONDITION_HIGH | CONDITION_EQUAL);
    assert_null(operation_find(""));
    assert_null(keyword_find("CHEKC"));
}

static void a_keyword_area_splits_into_tokens(G_GNUC_UNUSED void **state)
{
    static const Token tokens[] = {
        {TOKEN_WORD, 0, 5},     {TOKEN_OPEN, 5, 6},    {TOKEN_QUOTED, 6, 12},
        {TOKEN_QUOTED, 13, 18}, {TOKEN_CLOSE, 18, 19}, {TOKEN_UNCLOSED, 20, 23},
        {TOKEN_END, 23, 23},
    };
    glong length = 0;
    g_autofree gunichar *text = g_utf8_to_ucs4_fast("RANGE('(''Å' X'C1') 'A)", -1, &length);
    Token token = {0};

    for (guint i = 0; i < G_N_ELEMENTS(tokens); i++) {
        token = keyword_token(text, length, token.end);
        assert_memory_equal(&token, &tokens[i], sizeof token);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lines_are_told_apart_by_their_columns),
        cmocka_unit_test(entries_are_in_order_and_reach_the_last_column),
        cmocka_unit_test(keywords_and_operations_are_found_by_name),
        cmocka_unit_test(a_keyword_area_splits_into_tokens),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
