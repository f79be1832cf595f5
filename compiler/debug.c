#include "compiler/debug.h"

#include "compiler/enter/statement.h"

#include <gio/gio.h>
#include <string.h>

#define BYTES_TO_A_ROW 16
#define TEXT_WORD 4

static const char *const phase_names[] = {"enter",    "diagnostic", "assign", "preassemble",
                                          "assemble", "object",     "end"};

/* In the order of the manual's compression codes, 0 to 6. */
typedef enum {
    COMPRESSION_Z,
    COMPRESSION_A,
    COMPRESSION_C,
    COMPRESSION_TABLE,
    COMPRESSION_ERROR,
    COMPRESSION_DEBUG,
    COMPRESSION_MODULE,
    COMPRESSION_COUNT
} Compression;

static const char *const compression_names[] = {"Z", "A", "C", "table", "error", "debug", "module"};

typedef struct {
    char code;
    Phase first, last;
    guint lower, upper; /* addresses for D, lines for C */
    guint types;        /* 1 << Compression */
} DebugFunction;

static int find_name(const char *const *names, guint count, const char *name)
{
    for (guint i = 0; i < count; i++) {
        if (g_ascii_strcasecmp(names[i], name) == 0)
            return (int)i;
    }
    return -1;
}

static gboolean read_phases(const char *text, DebugFunction *function)
{
    g_auto(GStrv) names = g_strsplit(text, "-", 2);

    if (!names[0])
        return FALSE;

    int first = find_name(phase_names, G_N_ELEMENTS(phase_names), names[0]);
    int last = names[1] ? find_name(phase_names, G_N_ELEMENTS(phase_names), names[1]) : first;
    function->first = first;
    function->last = last;
    return first >= 0 && last >= first;
}

static gboolean read_limits(const char *text, DebugFunction *function)
{
    g_auto(GStrv) limits = g_strsplit(text, "-", 2);
    guint base = function->code == 'D' ? 16 : 10;
    guint64 lower = 0, upper = 0;

    if (!strchr("DC", function->code) ||
        !g_ascii_string_to_unsigned(limits[0], base, 0, G_MAXINT, &lower, NULL) ||
        !g_ascii_string_to_unsigned(limits[1], base, lower, G_MAXINT, &upper, NULL))
        return FALSE;
    function->lower = lower;
    function->upper = upper;
    return TRUE;
}

static gboolean read_type(const char *text, DebugFunction *function)
{
    int type = text[0] >= '0' && text[0] < '0' + COMPRESSION_COUNT && !text[1]
                   ? text[0] - '0'
                   : find_name(compression_names, COMPRESSION_COUNT, text);

    function->types = type < 0 ? 0 : 1U << type;
    return function->code == 'C' && type >= 0;
}

static gboolean read_function(const char *spec, DebugFunction *function)
{
    g_auto(GStrv) parts = g_strsplit(spec, ":", -1);
    guint count = g_strv_length(parts);

    *function =
        (DebugFunction){.code = g_ascii_toupper(spec[0]), .upper = G_MAXINT, .types = G_MAXUINT};
    if (count < 2 || count > 4 || strlen(parts[0]) != 1 || !strchr("HDCT", function->code) ||
        !read_phases(parts[1], function))
        return FALSE;
    for (guint i = 2; i < count; i++) {
        if (!(strchr(parts[i], '-') ? read_limits : read_type)(parts[i], function))
            return FALSE;
    }
    return TRUE;
}

gboolean compile_check_debug_function(const char *spec, GError **error)
{
    DebugFunction function;

    if (read_function(spec, &function))
        return TRUE;
    g_set_error(error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT,
                "%s is not a debug function. Write H:PHASE to halt, D:PHASES[:FROM-TO] to dump "
                "storage (addresses in hex), "
                "C:PHASES[:FROM-TO][:TYPE] to dump compressions (source lines), or T:PHASES to "
                "dump object text. "
                "PHASES is one of enter, diagnostic, assign, preassemble, assemble, object and "
                "end, or two with a hyphen between. "
                "TYPE is 0-6, or Z, A, C, table, error, debug or module",
                spec);
    return FALSE;
}

static void dump_storage(const DebugPoint *point, const DebugFunction *function, GString *output)
{
    guint end = point->text ? MIN(point->text->len, function->upper + 1) : 0;

    if (function->lower >= end)
        g_string_append(output, "No storage is assigned there yet\n");
    for (guint address = function->lower; address < end; address += BYTES_TO_A_ROW) {
        guint count = MIN(end - address, BYTES_TO_A_ROW);
        const guint8 *bytes = point->text->data + address;
        g_string_append_printf(output, "%04X ", address);
        for (guint i = 0; i < BYTES_TO_A_ROW; i++) {
            g_string_append(output, i % TEXT_WORD ? "" : " ");
            if (i < count)
                g_string_append_printf(output, "%02X", bytes[i]);
            else
                g_string_append(output, "  ");
        }
        g_string_append(output, "  *");
        for (guint i = 0; i < count; i++)
            g_string_append_unichar(output, ebcdic_is_control(bytes[i])
                                                ? '.'
                                                : point->context->codepage->characters[bytes[i]]);
        g_string_append(output, "*\n");
    }
}

/* Object text is what the compiler has put into the partition, so rows of zeros are left out. */
static void dump_text(const DebugPoint *point, GString *output)
{
    static const guint8 zeros[BYTES_TO_A_ROW];

    if (!point->text) {
        g_string_append(output, "There is no object text yet\n");
        return;
    }
    for (guint address = 0; address < point->text->len; address += BYTES_TO_A_ROW) {
        DebugFunction row = {.lower = address, .upper = address + BYTES_TO_A_ROW - 1};
        if (memcmp(point->text->data + address, zeros,
                   MIN(point->text->len - address, BYTES_TO_A_ROW)) != 0)
            dump_storage(point, &row, output);
    }
}

static gboolean covers_line(const DebugFunction *function, guint line)
{
    return function->lower == 0 || (line >= function->lower && line <= function->upper);
}

static void dump_statement(const Statement *statement, GString *output)
{
    g_string_append_printf(output, "%05u %s", statement->line, line_kind_name(statement->kind));
    for (EntryId id = 0; id < ENTRY_COUNT; id++) {
        if (statement_entry(statement, id))
            g_string_append_printf(output, "; %s %s", form_entry(id)->name,
                                   statement_entry(statement, id)->text);
    }
    if (statement->literal.text)
        g_string_append_printf(output, "; literal %s", statement->literal.text);
    for (guint i = 0; i < statement_keyword_count(statement); i++) {
        const Keyword *keyword = statement_keyword(statement, i);
        g_string_append_printf(output, "; %s", keyword->info->name);
        for (guint j = 0; j < keyword->count; j++)
            g_string_append_printf(output, "%c%s", j ? ' ' : '(', keyword->parameters[j].text);
        g_string_append(output, keyword->count ? ")" : "");
    }
    if (statement->field && statement->field->width)
        g_string_append_printf(output, "; offset %u, width %u", statement->field->position,
                               statement->field->width);
    if (statement->field && statement->field->symbol && statement->field->symbol->address)
        g_string_append_printf(output, "; address %04X", statement->field->symbol->address);
    g_string_append_c(output, '\n');
}

static void dump_compressions(const DebugPoint *point, const DebugFunction *function,
                              GString *output)
{
    const Context *context = point->context;
    const GPtrArray *forms[] = {context->z_statements, context->a_statements,
                                context->c_statements};

    for (Compression type = COMPRESSION_Z; type <= COMPRESSION_C; type++) {
        for (guint i = 0; function->types & 1U << type && i < forms[type]->len; i++) {
            const Statement *statement = forms[type]->pdata[i];
            if (covers_line(function, statement->line))
                dump_statement(statement, output);
        }
    }
    for (guint i = 0; function->types & 1U << COMPRESSION_TABLE && i < context->data_lines->len;
         i++) {
        const Word *line = &g_array_index(context->data_lines, Word, i);
        if (covers_line(function, line->span.line))
            g_string_append_printf(output, "%05u data; %s\n", line->span.line, line->text);
    }
    for (guint i = 0; function->types & 1U << COMPRESSION_ERROR && i < context->diagnostics->len;
         i++) {
        const Diagnostic *diagnostic = &g_array_index(context->diagnostics, Diagnostic, i);
        if (covers_line(function, diagnostic->span.line))
            g_string_append_printf(output, "%05u error; %u in column %u\n", diagnostic->span.line,
                                   diagnostic->code, diagnostic->span.column);
    }
    for (guint i = 0; function->types & 1U << COMPRESSION_DEBUG && point->functions[i]; i++)
        g_string_append_printf(output, "debug function; %s\n", point->functions[i]);
    for (Phase phase = PHASE_ENTER;
         function->types & 1U << COMPRESSION_MODULE && phase < point->phase; phase++)
        g_string_append_printf(output, "module; the %s phase has run\n", phase_names[phase]);
}

gboolean debug_functions_run(const DebugPoint *point, GString *output)
{
    const char *phase = phase_names[point->phase];
    gboolean halts = FALSE;

    for (guint i = 0; point->functions && point->functions[i]; i++) {
        DebugFunction function;
        if (!read_function(point->functions[i], &function) || point->phase < function.first ||
            point->phase > function.last)
            continue;
        halts |= function.code == 'H';
        if (function.code != 'H')
            g_string_append_printf(output, "* %s before %s\n",
                                   function.code == 'D'   ? "STORAGE"
                                   : function.code == 'C' ? "COMPRESSIONS"
                                                          : "OBJECT TEXT",
                                   phase);
        if (function.code == 'D')
            dump_storage(point, &function, output);
        else if (function.code == 'C')
            dump_compressions(point, &function, output);
        else if (function.code == 'T')
            dump_text(point, output);
    }
    if (halts)
        g_string_append_printf(output, "* HALT before %s\n", phase);
    return !halts;
}
