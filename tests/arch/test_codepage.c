/* Code pages. */
#include "emulator/arch/codepage.h"
#include "tests/arch/unit.h"

#include <string.h>

static CodePage page_of(guint number)
{
    CodePage page;
    assert_true(codepage_init(&page, number, NULL));
    return page;
}

static void every_byte_has_a_character_of_its_own(G_GNUC_UNUSED void **state)
{
    for (const guint *number = codepage_numbers(); *number; number++) {
        CodePage page = page_of(*number);
        for (int byte = 0; byte < 256; byte++) {
            assert_int_equal(codepage_byte(&page, page.characters[byte]), byte);
            assert_false(g_unichar_iscntrl(page.characters[byte]));
            if (byte < EBCDIC_BLANK || byte == 0xFF)
                assert_int_equal(page.characters[byte], 0x2800 + byte);
        }
    }
}

static void letters_and_digits_are_the_same_in_every_page(G_GNUC_UNUSED void **state)
{
    for (const guint *number = codepage_numbers(); *number; number++) {
        CodePage page = page_of(*number);
        for (const char *c = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789 "; *c; c++) {
            assert_int_equal(codepage_byte(&page, *c), ebcdic_from_ascii(*c));
            assert_int_equal(ebcdic_to_ascii(ebcdic_from_ascii(*c)), *c);
        }
    }
}

static void national_characters_follow_the_page(G_GNUC_UNUSED void **state)
{
    static const struct {
        guint number;
        const char *text;
    } cases[] = {{37, "$#@"}, {273, "$#§"}, {277, "ÅÆØ"}, {278, "ÅÄÖ"}, {285, "£#@"}, {297, "$£à"}};
    static const guint8 bytes[] = {EBCDIC_DOLLAR, EBCDIC_HASH, EBCDIC_AT, EBCDIC_BLANK};
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        CodePage page = page_of(cases[i].number);
        g_autofree char *text = codepage_trimmed_text(&page, bytes, sizeof bytes);
        assert_string_equal(text, cases[i].text);
    }
}

static void a_character_outside_the_page_has_no_byte(G_GNUC_UNUSED void **state)
{
    CodePage page = page_of(CODEPAGE_DEFAULT);
    assert_int_equal(codepage_byte(&page, '\n'), -1);
    assert_int_equal(codepage_byte(&page, 0x28C1), -1);
    guint8 bytes[4];
    codepage_fill(&page, bytes, sizeof bytes, "A€b");
    assert_memory_equal(bytes, "\xC1\x6F\x82\x40", sizeof bytes);
}

static void an_unknown_page_is_refused_with_the_known_ones(G_GNUC_UNUSED void **state)
{
    CodePage page;
    g_autoptr(GError) error = NULL;
    assert_false(codepage_init(&page, 1252, &error));
    assert_non_null(strstr(error->message, "no code page 1252; use one of 037, 273"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_byte_has_a_character_of_its_own),
        cmocka_unit_test(letters_and_digits_are_the_same_in_every_page),
        cmocka_unit_test(national_characters_follow_the_page),
        cmocka_unit_test(a_character_outside_the_page_has_no_byte),
        cmocka_unit_test(an_unknown_page_is_refused_with_the_known_ones),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
