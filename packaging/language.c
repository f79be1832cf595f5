/* Prints the GtkSourceView language definition, by which other editors highlight DE/RPG. Its words
 * and columns come from the compiler's tables. */
#include "compiler/forms/keywords.h"
#include "compiler/forms/operations.h"

#include <stdio.h>

static const char opening[] =
    "<?xml version='1.0' encoding='UTF-8'?>\n"
    "<language id='derpg' name='DE/RPG' version='2.0' section='Source'>\n"
    "  <metadata>\n"
    "    <property name='mimetypes'>text/x-derpg</property>\n"
    "    <property name='globs'>*.derpg</property>\n"
    "  </metadata>\n"
    "  <styles>\n"
    "    <style id='comment' name='Comment' map-to='def:comment'/>\n"
    "    <style id='form' name='Form type' map-to='def:preprocessor'/>\n"
    "    <style id='keyword' name='Keyword' map-to='def:keyword'/>\n"
    "    <style id='literal' name='Literal' map-to='def:string'/>\n"
    "  </styles>\n"
    "  <default-regex-options case-sensitive='false'/>\n"
    "  <definitions>\n"
    "    <context id='derpg'>\n"
    "      <include>\n"
    "        <context style-ref='literal'><start>^\\*\\*(?!\\*)</start></context>\n";

static const char closing[] = "      </include>\n"
                              "    </context>\n"
                              "  </definitions>\n"
                              "</language>";

/* `line` is what the line must start with, and `pattern` what follows it and takes the style. */
static void print_rule(const char *style, const char *line, const char *pattern)
{
    printf("        <context style-ref='%s'><match>%s%s%s%s</match></context>\n", style,
           *line ? "(?&lt;=^" : "", line, *line ? ")" : "", pattern);
}

static char *calculation_up_to(EntryId entry)
{
    return g_strdup_printf(".{%d}C.{%u}", FORM_TYPE_COLUMN - 1,
                           form_entry(entry)->first - FORM_TYPE_COLUMN - 1);
}

int main(void)
{
    g_autoptr(GString) keywords = g_string_new("\\b(");
    g_autoptr(GString) operations = g_string_new("(");
    g_autofree char *margin = g_strdup_printf(".{%d}", FORM_TYPE_COLUMN - 1);
    g_autofree char *before_operation = calculation_up_to(ENTRY_C_OPERATION);
    g_autofree char *before_comment = calculation_up_to(ENTRY_C_COMMENT);
    const FormEntry *column = form_entry(ENTRY_C_OPERATION);
    for (KeywordId id = 0; id < KEYWORD_COUNT; id++)
        g_string_append_printf(keywords, "%s%s", id ? "|" : "", keyword_info(id)->name);
    for (const OperationInfo *info = operation_table(); info->name; info++)
        g_string_append_printf(operations, "%s%s%s", info == operation_table() ? "" : "|",
                               info->name,
                               strlen(info->name) > column->last - column->first ? "" : "\\b");

    fputs(opening, stdout);
    print_rule("comment", margin, ".\\*.*");
    print_rule("comment", before_comment, ".+");
    print_rule("form", margin, "[ZAC]");
    print_rule("keyword", before_operation, g_string_append(operations, ")")->str);
    print_rule("keyword", "", g_string_append(keywords, ")(?=\\()|\\bEOJ\\b")->str);
    print_rule("literal", "", "'[^']*'");
    puts(closing);
    return 0;
}
