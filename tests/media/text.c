/* Text files in the forms that people keep them in. */
#include "emulator/media/text.h"
#include "tests/media/scratch.h"

#include <string.h>
#include <unistd.h>

#define JOB "     ZJ  CAFÉ"
#define FIELD "00020A            NAME          10"
#define NOTE "     A* added"
#define SOURCE JOB "\n" FIELD "\n"
#define EDITED JOB "\n" NOTE "\n" FIELD "\n"

typedef struct {
    const char *charset, *start, *line_end, *end;
    int width;
} Form;

static const Form forms[] = {
    {"UTF-8", "", "\n", "", 0},
    {"UTF-8", "", "\r\n", "", 0},
    {"UTF-8", "", "\r", "", 0},
    {"UTF-8", "\uFEFF", "\r\n", "", 0},
    {"UTF-8", "", "\r\n", "\x1A\x1A", 0},
    {"UTF-8", "", "\n", "", 80},
    {"UTF-8", "", "", "", 80},
    {"UTF-16LE", "\uFEFF", "\r\n", "", 0},
    {"UTF-16BE", "\uFEFF", "\n", "\x1A", 0},
    {"UTF-16LE", "", "\r\n", "", 0},
    {"UTF-16BE", "", "\n", "", 0},
    {"UTF-32LE", "\uFEFF", "\n", "", 0},
    {"ISO-8859-1", "", "\r\n", "\x1A", 0},
    {"ISO-8859-1", "", "", "", 80},
    {"IBM037", "", "", "", 80},
    {"IBM037", "", "\xC2\x85", "", 0},
    {"IBM037", "", "\r\n", "", 80},
};

static GBytes *in_form(const Form *form, const char *text)
{
    g_autoptr(GString) out = g_string_new(form->start);
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    for (char **line = lines; line[1]; line++)
        g_string_append_printf(out, "%s%*s%s", *line,
                               MAX(form->width - (int)g_utf8_strlen(*line, -1), 0), "",
                               form->line_end);
    g_string_append(out, form->end);
    gsize size;
    char *bytes = g_convert(out->str, -1, form->charset, "UTF-8", NULL, &size, NULL);
    return g_bytes_new_take(bytes, size);
}

static TextFile *decode(GBytes *bytes)
{
    GError *error = NULL;
    TextFile *file = text_file_decode(bytes, "f", page_037(), &error);
    assert_no_failure(&error);
    return file;
}

static TextFile *decode_text(const char *text)
{
    g_autoptr(GBytes) bytes = g_bytes_new(text, strlen(text));
    return decode(bytes);
}

static void assert_encodes(const TextFile *file, const char *text, GBytes *expected)
{
    g_autoptr(GBytes) bytes = text_file_encode(file, text, NULL);
    assert_non_null(bytes);
    assert_int_equal(g_bytes_get_size(bytes), g_bytes_get_size(expected));
    assert_true(g_bytes_equal(bytes, expected));
}

static void assert_saved_as(const char *original, const char *text, const char *expected)
{
    g_autoptr(TextFile) file = decode_text(original);
    g_autoptr(GBytes) bytes = text_file_encode(file, text, NULL);
    g_autofree char *saved = g_strndup(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
    assert_string_equal(saved, expected);
}

static void assert_reads(const char *original, const char *expected)
{
    g_autoptr(TextFile) file = decode_text(original);
    assert_string_equal(text_file_text(file), expected);
}

static void each_form_is_read_and_kept(void **state G_GNUC_UNUSED)
{
    for (const Form *form = forms; form < forms + G_N_ELEMENTS(forms); form++) {
        g_autoptr(GBytes) before = in_form(form, SOURCE), after = in_form(form, EDITED);
        g_autoptr(TextFile) file = decode(before);
        assert_string_equal(text_file_text(file), SOURCE);
        assert_encodes(file, SOURCE, before);
        assert_encodes(file, EDITED, after);
    }
}

static void a_member_is_read_and_kept_in_each_form(void **state G_GNUC_UNUSED)
{
    for (guint i = 0; i < G_N_ELEMENTS(forms); i++) {
        Form form = forms[i];
        form.width += form.width ? 12 : 0;
        g_autoptr(GBytes) before = in_form(&form, "000100830412" JOB "\n000200830501" FIELD "\n");
        g_autoptr(GBytes) after =
            in_form(&form, "000100830412" JOB "\n000101000000" NOTE "\n000200830501" FIELD "\n");
        g_autoptr(TextFile) file = decode(before);
        assert_string_equal(text_file_text(file), SOURCE);
        assert_encodes(file, EDITED, after);
    }
}

static void a_members_lines_keep_their_prefixes(void **state G_GNUC_UNUSED)
{
    const char *member = "000001800101     A* a\n000002800102     A* b\n000003800103     A* c\n";
    assert_saved_as(member, "     A* a\n     A* c\n",
                    "000001800101     A* a\n000003800103     A* c\n");
    assert_saved_as(member, "     A* a\n     A* B\n     A* c",
                    "000001800101     A* a\n000002800102     A* B\n000003800103     A* c");
    assert_saved_as(member, "\n     A* a\n", "000001000000\n000002800101     A* a\n");
}

static void other_text_keeps_its_digits_and_blanks(void **state G_GNUC_UNUSED)
{
    const char *keys = "123456789012345678<Enter>\n123456789012345678<Enter>\n";
    assert_reads(keys, keys);
    g_autofree char *padded = g_strdup_printf("%-80s\n%-80s\n", "ONE<Enter>", "TWO<Enter>");
    assert_reads(padded, padded);
    g_autofree char *long_line = g_strdup_printf("%-80s%80s", "ONE<Enter>", "TWO<Enter>");
    assert_reads(long_line, long_line);
}

static void small_and_odd_files(void **state G_GNUC_UNUSED)
{
    assert_reads("", "");
    assert_reads("\x1A", "");
    assert_reads("CAFE\u0301\n", "CAFÉ\n");
    g_autofree char *cards = g_strdup_printf("%-80s%-80s\r\n", FIELD, NOTE);
    assert_reads(cards, FIELD "\n" NOTE "\n");
    assert_reads("\uFEFF", "");
    assert_reads("\x93\x41\x94 \x80", "“A” €");
    assert_reads("\xC4\xD6\xDC\xC4\xD6\xDC\xC4\xD6\xDC\n", "ÄÖÜÄÖÜÄÖÜ\n");
    assert_reads("A\r\nB\nC\rD", "A\nB\nC\nD");
    assert_saved_as("A\r\nB\nC\r\nD", "A\nB\nC\nD", "A\r\nB\nC\r\nD");
    assert_saved_as("A\r\nB\nC\r\nD", "A\nB\nE", "A\r\nB\r\nE");
}

static void assert_refused(const char *bytes, gsize size, const char *message)
{
    g_autoptr(GBytes) file = g_bytes_new_static(bytes, size);
    GError *error = NULL;
    assert_null(text_file_decode(file, "f", page_037(), &error));
    assert_failure(&error, MEDIA_ERROR_UNUSABLE, message);
}

static void what_is_not_text_is_refused(void **state G_GNUC_UNUSED)
{
    assert_refused("\177ELF\2\1\1\0\0\0\0\0\0\0\0\0", 16, "f: this is a binary file");
    assert_refused("\xFF\xFE\x41\0\x42", 5, "UTF-16LE but is damaged");
    assert_refused("é\né\xE9\n", 7, "f:2: byte E9 is not UTF-8");

    write_text("big", "");
    assert_int_equal(truncate("big", TEXT_FILE_LIMIT + 1), 0);
    GError *error = NULL;
    assert_null(text_file_read("big", page_037(), &error));
    assert_failure(&error, MEDIA_ERROR_UNUSABLE, "big: the file is over the limit of 16 MB");
}

static void a_form_refuses_what_it_cannot_hold(void **state G_GNUC_UNUSED)
{
    GError *error = NULL;
    write_text("f", "\xE9\r\n");
    g_autoptr(TextFile) latin = text_file_read("f", page_037(), NULL);
    assert_false(text_file_save(latin, "é\nAΩ\n", &error));
    assert_failure(&error, MEDIA_ERROR_UNUSABLE,
                   "f:2: this file is in Windows-1252, which cannot hold 'Ω'");
    assert_file("f", "\xE9\r\n");
    assert_true(text_file_save(latin, "é\nü\n", NULL));
    assert_file("f", "\xE9\r\n\xFC\r\n");

    g_autoptr(GBytes) bytes = in_form(&(Form){"IBM037", "", "", "", 80}, SOURCE);
    g_autoptr(TextFile) cards = decode(bytes);
    g_autofree char *wide = g_strdup_printf("\n%81s\n", "X");
    assert_null(text_file_encode(cards, wide, &error));
    assert_failure(&error, MEDIA_ERROR_RECORD_LENGTH, "f:2: the line has 81 columns");
}

static void any_bytes_are_refused_or_given_back(void **state G_GNUC_UNUSED)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (guint round = 0; round < 4000; round++) {
        g_autoptr(GBytes) sound = in_form(&forms[round % G_N_ELEMENTS(forms)],
                                          round % 2 ? EDITED : "000100830412" JOB "\n");
        gsize size = g_bytes_get_size(sound);
        guint8 *spoilt = g_memdup2(g_bytes_get_data(sound, NULL), size);
        for (guint i = 0; i < 1 + round % 3; i++)
            spoilt[g_rand_int(random) % size] = g_rand_int(random);
        g_autoptr(GBytes) bytes = g_bytes_new_take(spoilt, size - (round % 5 == 0));
        g_autoptr(TextFile) file = text_file_decode(bytes, "f", page_037(), NULL);
        if (!file)
            continue;
        assert_true(g_utf8_validate(text_file_text(file), -1, NULL));
        assert_encodes(file, text_file_text(file), bytes);
        g_autoptr(GBytes) edited = text_file_encode(file, NOTE "\n", NULL);
        assert_non_null(edited);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_form_is_read_and_kept),
        cmocka_unit_test(a_member_is_read_and_kept_in_each_form),
        cmocka_unit_test(a_members_lines_keep_their_prefixes),
        cmocka_unit_test(other_text_keeps_its_digits_and_blanks),
        cmocka_unit_test(small_and_odd_files),
        SCRATCH_TEST(what_is_not_text_is_refused),
        SCRATCH_TEST(a_form_refuses_what_it_cannot_hold),
        cmocka_unit_test(any_bytes_are_refused_or_given_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
