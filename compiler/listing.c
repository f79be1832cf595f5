/* The listing: the sections of the manual's Figure 3, and then a cross-reference. */
#include "compiler/messages.h"

#include <string.h>

#define MARGIN "      "
#define LISTING_WIDTH 100
#define REFERENCES_COLUMN 43

static const Diagnostic *diagnostic_at(const Compilation *compilation, guint index)
{
    return &g_array_index(compilation->diagnostics, Diagnostic, index);
}

static char severity_letter(Severity severity)
{
    return severity == SEVERITY_WARNING ? 'W' : 'E';
}

static void list_error_under(GString *listing, const Diagnostic *diagnostic)
{
    g_string_append_printf(listing, "***** %*s", (int)diagnostic->span.column - 1, "");
    for (guint i = 0; i < diagnostic->span.width; i++)
        g_string_append_c(listing, '^');
    g_string_append_printf(listing, "\n***** %c %u %s\n", severity_letter(diagnostic->severity),
                           diagnostic->code, diagnostic->message);
}

static void list_source(GString *listing, const Compilation *compilation)
{
    guint next = 0, line = 1;

    for (const char *text = compilation->source; *text; line++) {
        int size = (int)strcspn(text, "\n");
        g_string_append_printf(listing, "%05u%s", line, size ? " " : "");
        g_string_append_len(listing, text, size);
        g_string_append_c(listing, '\n');
        text += size + (text[size] == '\n');
        for (; next < compilation->diagnostics->len &&
               diagnostic_at(compilation, next)->span.line <= line;
             next++) {
            if (diagnostic_at(compilation, next)->code < MESSAGE_PROMPT_LINE)
                list_error_under(listing, diagnostic_at(compilation, next));
        }
    }
}

static void list_addresses(GString *listing, const Program *program)
{
    g_string_append(listing, MARGIN "*\n" MARGIN "* ADDR  CONSTANT\n");
    for (guint i = 0; i < program->literals->len; i++) {
        const Literal *literal = program->literals->pdata[i];
        g_string_append_printf(listing, MARGIN "* %04X  %s\n", literal->address, literal->text);
    }
    g_string_append(listing, MARGIN "*\n" MARGIN "* ADDR  NAME\n");
    for (guint i = 0; i < program->fields->len; i++) {
        const Symbol *field = program->fields->pdata[i];
        g_string_append_printf(listing, MARGIN "* %04X  %s\n", field->address, field->name);
    }
    for (guint i = 0; i < program->symbols->len; i++) {
        const Symbol *table = program->symbols->pdata[i];
        if (table->kind == SYMBOL_TABLE)
            g_string_append_printf(listing, MARGIN "* %04X  %s\n", table->address, table->name);
    }
}

static void list_message_text(GString *listing, const Compilation *compilation,
                              const MessageInfo *info)
{
    gboolean first = TRUE;

    for (guint i = 0; i < compilation->diagnostics->len; i++) {
        const Diagnostic *diagnostic = diagnostic_at(compilation, i);
        if (diagnostic->code != info->code)
            continue;
        if (first)
            g_string_append_printf(listing, "  DE %c*%u %s\n", severity_letter(info->severity),
                                   info->code, info->title);
        g_string_append_printf(listing, MARGIN "*       line %u, column %u: %s\n",
                               diagnostic->span.line, diagnostic->span.column, diagnostic->message);
        first = FALSE;
    }
}

static void list_errors(GString *listing, const Compilation *compilation)
{
    guint count = compilation->diagnostics->len;

    if (count > 0)
        g_string_append(listing, MARGIN "*\n" MARGIN "*LINE   ERROR\n");
    for (guint i = 0; i < count; i++)
        g_string_append_printf(listing, MARGIN "*%05u  %u\n",
                               diagnostic_at(compilation, i)->span.line,
                               diagnostic_at(compilation, i)->code);
    g_string_append_printf(listing, MARGIN "*\n" MARGIN "*%03u error%s appeared in this program\n",
                           count, count == 1 ? "" : "s");
    if (count > 0)
        g_string_append(listing, MARGIN "*\n" MARGIN "*ERROR MESSAGE TEXT\n");
    for (const MessageInfo *info = message_table(); info->code; info++)
        list_message_text(listing, compilation, info);
}

static void list_entry_point(GString *listing, const Module *module, AreaKind kind,
                             const char *name)
{
    for (guint i = 0; i < module->areas->len; i++) {
        const ModuleArea *area = &g_array_index(module->areas, ModuleArea, i);
        if (area->kind == kind) {
            g_string_append_printf(listing, MARGIN "*%04X   %s entry point\n", area->address, name);
            return;
        }
    }
}

static void list_map(GString *listing, const Module *module)
{
    guint length = module->image->len;

    g_string_append(listing,
                    MARGIN "*\n" MARGIN "*       OBJECT PROGRAM MAP\n" MARGIN
                           "*ROUTINE ENTRY POINTS\n" MARGIN "*EP     RTN    DESCRIPTION\n");
    for (guint i = 0; i < module->areas->len; i++) {
        const ModuleArea *area = &g_array_index(module->areas, ModuleArea, i);
        if (area->kind == AREA_ROUTINE)
            g_string_append_printf(listing, MARGIN "*%04X   %s - %s\n", area->address, area->name,
                                   routine_description(routine_named(area->name)));
    }
    g_string_append(listing, MARGIN "*\n");
    list_entry_point(listing, module, AREA_Z_DRIVER, "Z-spec driver");
    list_entry_point(listing, module, AREA_INITIALIZATION, "Program");
    g_string_append_printf(listing, MARGIN "*%2u,%03u Is the program length.\n", length / 1000,
                           length % 1000);
}

/* Names by the alphabet, then indicators by number. The sort is stable, so lines stay in order. */
static int compare_subjects(gconstpointer first, gconstpointer second)
{
    const Reference *a = first, *b = second;

    if (!a->symbol || !b->symbol)
        return (int)a->indicator - (int)b->indicator;

    int order = strcmp(a->symbol->name, b->symbol->name);
    return order ? order : (int)a->symbol->serial - (int)b->symbol->serial;
}

static char *describe_size(const Symbol *symbol)
{
    if (!symbol || symbol->length == 0)
        return g_strdup("");

    g_autofree char *decimals =
        symbol->decimals == NOT_NUMERIC ? g_strdup("") : g_strdup_printf(",%d", symbol->decimals);
    if (symbol->kind == SYMBOL_TABLE)
        return g_strdup_printf("%u x %u%s", symbol->file->entries, symbol->length, decimals);
    return g_strdup_printf("%u%s", symbol->length, decimals);
}

static void list_subject(GString *listing, const Reference *references, guint count)
{
    const Symbol *symbol = references->symbol;
    g_autofree char *name =
        symbol ? g_strdup(symbol->name) : g_strdup_printf("%02u", references->indicator);
    g_autofree char *size = describe_size(symbol);
    guint column = REFERENCES_COLUMN;

    g_string_append_printf(listing, MARGIN "* %s%*s %-11s %-12s", name,
                           MAX(9 - (int)g_utf8_strlen(name, -1), 0), "",
                           symbol ? symbol_kind_name(symbol->kind) : "indicator", size);
    for (guint i = 0; i < count; i++) {
        ReferenceKind kinds = references[i].kinds;
        char mention[24];
        int width =
            g_snprintf(mention, sizeof mention, " %u%s%s", references[i].span.line,
                       kinds & REFERENCE_DEFINES ? "D" : "", kinds & REFERENCE_CHANGES ? "C" : "");
        if (column + width > LISTING_WIDTH) {
            g_string_append_printf(listing, "\n%-*s", REFERENCES_COLUMN - 1, MARGIN "*");
            column = REFERENCES_COLUMN;
        }
        g_string_append(listing, mention);
        column += width;
    }
    g_string_append_c(listing, '\n');
}

static void list_cross_reference(GString *listing, const Program *program)
{
    g_autoptr(GArray) sorted = g_array_copy(program->references);

    g_array_sort(sorted, compare_subjects);
    g_string_append(
        listing,
        MARGIN "*\n" MARGIN "*       CROSS-REFERENCE\n" MARGIN
               "* NAME      KIND        SIZE         LINES (D defined, C changed, else used)\n");
    for (guint first = 0, end = 0; first < sorted->len; first = end) {
        const Reference *references = &g_array_index(sorted, Reference, first);
        while (end < sorted->len &&
               compare_subjects(references, &g_array_index(sorted, Reference, end)) == 0)
            end++;
        list_subject(listing, references, end - first);
    }
}

char *compilation_listing(const Compilation *compilation)
{
    GString *listing = g_string_new(MARGIN "DE/RPG COMPILER " DERPG_VERSION "\n");

    g_string_append_printf(listing, MARGIN "* Source file: %s\n",
                           compilation->source_name ? compilation->source_name : "");
    list_source(listing, compilation);
    if (compilation->module)
        list_addresses(listing, compilation->program);
    list_errors(listing, compilation);
    if (compilation->module)
        list_map(listing, compilation->module);
    if (compilation->program->references->len > 0)
        list_cross_reference(listing, compilation->program);
    return g_string_free(listing, FALSE);
}
