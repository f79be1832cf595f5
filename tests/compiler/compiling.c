#include "tests/compiler/compiling.h"

#include <string.h>

Compilation *compile_in_page(const char *source, guint codepage)
{
    CodePage page;

    assert_true(codepage_init(&page, codepage, NULL));
    return compile(source, &(CompileOptions){.source_name = "test.derpg", .codepage = &page});
}

Compilation *compile_text(const char *source)
{
    return compile_in_page(source, CODEPAGE_DEFAULT);
}

const Diagnostic *diagnostic_at(const Compilation *compilation, guint index)
{
    assert_true(index < compilation->diagnostics->len);
    return &g_array_index(compilation->diagnostics, Diagnostic, index);
}

Compilation *compile_cleanly(const char *source)
{
    Compilation *compilation = compile_text(source);

    for (guint i = 0; i < compilation->diagnostics->len; i++)
        print_error("%.20s, line %u: %s\n", source, diagnostic_at(compilation, i)->span.line,
                    diagnostic_at(compilation, i)->message);
    assert_int_equal(compilation->diagnostics->len, 0);
    return compilation;
}

char *project_text(const char *path)
{
    g_autofree char *full = g_build_filename(PROJECT_ROOT, path, NULL);
    char *text = NULL;

    assert_true(g_file_get_contents(full, &text, NULL, NULL));
    return text;
}

GStrv language_examples(void)
{
    g_autofree char *page = project_text("docs/language.md");
    g_auto(GStrv) parts = g_strsplit(page, "```derpg\n", -1);

    for (char **part = parts + 1; *part; part++)
        (*part)[strstr(*part, "```") - *part] = '\0';
    return g_strdupv(parts + 1);
}

void assert_contains(const char *text, const char *part)
{
    if (!strstr(text, part))
        fail_msg("\"%s\" is missing from:\n%.2000s", part, text);
}
