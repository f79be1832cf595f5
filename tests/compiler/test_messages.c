/* Each file in messages/ holds programs, each under a line that starts with ===. Under a source
 * line stand the messages that it must draw, each on a line that starts with an exclamation mark
 * and points at its columns. When a file differs, what the compiler said is saved in the working
 * folder for comparison. */
#include "tests/compiler/compiling.h"

#include "compiler/messages.h"

#include <string.h>

static const char *const files[] = {"calculations.txt", "data.txt",  "enter.txt",
                                    "formats.txt",      "names.txt", "records.txt"};

static void append_messages(GString *out, const Compilation *compilation, guint line)
{
    for (guint i = 0; i < compilation->diagnostics->len; i++) {
        const Diagnostic *diagnostic = diagnostic_at(compilation, i);
        if (diagnostic->span.line != line)
            continue;
        g_string_append_c(out, '!');
        for (guint column = 2; column < diagnostic->span.column + diagnostic->span.width; column++)
            g_string_append_c(out, column < diagnostic->span.column ? ' ' : '^');
        /* This one's figures move with every change to the object code. */
        gboolean varies = diagnostic->code == MESSAGE_TOO_LARGE;
        g_string_append_printf(out, " %u %s\n", diagnostic->code,
                               varies ? "..." : diagnostic->message);
    }
}

static void append_program(GString *out, GPtrArray *lines)
{
    g_autoptr(GString) source = g_string_new(NULL);

    for (guint i = 0; i < lines->len; i++)
        g_string_append_printf(source, "%s\n", (char *)lines->pdata[i]);

    g_autoptr(Compilation) compilation = compile_text(source->str);
    for (guint i = 0; i < MAX(lines->len, 1); i++) {
        if (i < lines->len)
            g_string_append_printf(out, "%s\n", (char *)lines->pdata[i]);
        append_messages(out, compilation, i + 1);
    }
    assert_true((compilation->module == NULL) == (compilation->error_count > 0));
    g_ptr_array_set_size(lines, 0);
}

static char *annotate(const char *text)
{
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    g_autoptr(GPtrArray) program = g_ptr_array_new();
    GString *out = g_string_new(NULL);

    for (char **line = lines; line[0] && line[1]; line++) {
        if (g_str_has_prefix(*line, "===")) {
            if (line > lines)
                append_program(out, program);
            g_string_append_printf(out, "%s\n", *line);
        } else if (**line != '!') {
            g_ptr_array_add(program, *line);
        }
    }
    append_program(out, program);
    return g_string_free(out, FALSE);
}

static char *read_cases(const char *name)
{
    g_autofree char *path = g_build_filename("tests/compiler/messages", name, NULL);

    return project_text(path);
}

static void each_mistake_draws_its_message(G_GNUC_UNUSED void **state)
{
    guint differing = 0;

    for (guint i = 0; i < G_N_ELEMENTS(files); i++) {
        g_autofree char *expected = read_cases(files[i]);
        g_autofree char *found = annotate(expected);
        if (strcmp(expected, found) == 0)
            continue;
        print_error("%s differs; see the copy in the working folder\n", files[i]);
        g_file_set_contents(files[i], found, -1, NULL);
        differing++;
    }
    assert_int_equal(differing, 0);
}

static void every_message_is_provoked(G_GNUC_UNUSED void **state)
{
    g_autoptr(GString) cases = g_string_new(NULL);

    for (guint i = 0; i < G_N_ELEMENTS(files); i++) {
        g_autofree char *text = read_cases(files[i]);
        g_string_append(cases, text);
    }
    for (const MessageInfo *info = message_table(); info->code; info++) {
        g_autofree char *mark = g_strdup_printf("^ %u ", info->code);
        assert_contains(cases->str, mark);
    }
}

static void the_page_lists_every_message_and_no_other(G_GNUC_UNUSED void **state)
{
    g_autofree char *page = project_text("docs/messages.md");
    g_auto(GStrv) rows = g_regex_split_simple("^\\| \\d{4} \\|", page, G_REGEX_MULTILINE, 0);
    guint count = 0;

    for (const MessageInfo *info = message_table(); info->code; info++, count++) {
        g_autofree char *row =
            g_strdup_printf("| %u | %c | %s |", info->code,
                            info->severity == SEVERITY_ERROR ? 'E' : 'W', info->title);
        assert_contains(page, row);
    }
    assert_int_equal(g_strv_length(rows) - 1, count);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_mistake_draws_its_message),
        cmocka_unit_test(every_message_is_provoked),
        cmocka_unit_test(the_page_lists_every_message_and_no_other),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
