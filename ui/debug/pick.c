#include "ui/debug/pick.h"

#include "emulator/debug/statements.h"
#include "emulator/debug/view.h"

#define MOST_LINKS 8

Pick pick_line(guint line)
{
    return (Pick){.line = line, .whole_line = TRUE};
}

Pick pick_indicator(guint number)
{
    Pick pick = {REGISTERS + number / 8, 1, .is_indicator = TRUE, .indicator = number};
    g_snprintf(pick.reference, sizeof pick.reference, "%%I%02u", number);
    return pick;
}

Pick pick_binary_register(guint number)
{
    Pick pick = {.address = BINARY_REGISTER(number), .length = 2};
    g_snprintf(pick.reference, sizeof pick.reference, "%%BR%u", number);
    return pick;
}

Pick pick_decimal_register(guint number)
{
    Pick pick = {.address = DECIMAL_REGISTER(number), .length = DECIMAL_REGISTER_SIZE};
    g_snprintf(pick.reference, sizeof pick.reference, "%%R%u", number);
    return pick;
}

Pick pick_bytes(const Module *module, guint address, guint length)
{
    if (address >= module->image->len)
        return (Pick){0};
    Pick pick = {address, MIN(length, module->image->len - address),
                 .line = module_line_at(module, address)};
    g_snprintf(pick.reference, sizeof pick.reference, "V'%04X'%%XL%u", address, pick.length);
    return pick;
}

Pick pick_symbol(const ModuleSymbol *symbol, guint entry)
{
    Pick pick = {symbol->address, symbol->length, .line = symbol->line};
    g_strlcpy(pick.reference, symbol->name, sizeof pick.reference);
    if (entry) {
        pick.address += (entry - 1) * symbol->length;
        g_snprintf(pick.reference, sizeof pick.reference, "%s(%u)", symbol->name, entry);
    } else if (symbol->kind == SYMBOL_TABLE) {
        pick.length *= symbol->entries;
    }
    return pick;
}

static Pick with_line(Pick pick, guint line)
{
    pick.line = line;
    pick.whole_line = TRUE;
    return pick;
}

Pick pick_source(const Module *module, const Program *program, guint line, guint column)
{
    const Reference *reference = program_reference_at(program, line, column);
    if (reference && !reference->symbol)
        return with_line(pick_indicator(reference->indicator), line);
    const ModuleSymbol *symbol =
        reference ? module_find_symbol(module, reference->symbol->name) : NULL;
    if (symbol && (symbol->kind == SYMBOL_FIELD || symbol->kind == SYMBOL_TABLE))
        return with_line(pick_symbol(symbol, 0), line);
    return pick_line(line);
}

static const ModuleSymbol *screen_field_symbol(const Module *module, guint origin)
{
    if (origin + SCREEN_FIELD_SIZE > module->image->len)
        return NULL;
    const guint8 *entry = module->image->data + origin;
    return entry[FIELD_FLAGS] & FIELD_IS_LITERAL
               ? NULL
               : module_field_at(module, read_word(entry + FIELD_NAME));
}

Pick pick_screen_field(const Module *module, guint origin)
{
    const ModuleSymbol *symbol = screen_field_symbol(module, origin);
    return with_line(symbol ? pick_symbol(symbol, 0) : (Pick){0}, module_line_at(module, origin));
}

void pick_light(const Pick *pick, const Module *module, guint8 lit[PARTITION_LIMIT])
{
    memset(lit, 0, PARTITION_LIMIT);
    memset(lit + pick->address, 1, pick->length);
    for (guint i = 0; pick->whole_line && pick->line && i < module->origins->len; i++) {
        const ModuleOrigin *origin = &g_array_index(module->origins, ModuleOrigin, i);
        if (origin->span.line == pick->line)
            memset(lit + origin->address, 1, origin->length);
    }
}

static const ModuleSymbol *field_of(const Pick *pick, const Module *module)
{
    return pick->length && !pick->is_indicator ? module_field_at(module, pick->address) : NULL;
}

gboolean pick_lights_screen_field(const Pick *pick, const Module *module, guint origin)
{
    const ModuleSymbol *field = field_of(pick, module);
    return (pick->line && module_line_at(module, origin) == pick->line) ||
           (field && screen_field_symbol(module, origin) == field);
}

/* The References to its indicator or field, as a new array. */
static GPtrArray *references_to(const Pick *pick, const Module *module, const Program *program)
{
    const ModuleSymbol *field = field_of(pick, module);
    GPtrArray *found = g_ptr_array_new();
    for (guint i = 0; i < program->references->len; i++) {
        Reference *reference = &g_array_index(program->references, Reference, i);
        if (reference->symbol ? field && g_str_equal(reference->symbol->name, field->name)
                              : pick->is_indicator && reference->indicator == pick->indicator)
            g_ptr_array_add(found, reference);
    }
    return found;
}

GArray *pick_spans(const Pick *pick, const Module *module, const Program *program)
{
    GArray *spans = g_array_new(FALSE, FALSE, sizeof(SourceSpan));
    g_autoptr(GPtrArray) references = references_to(pick, module, program);
    gboolean has_line = FALSE;
    for (guint i = 0; i < references->len; i++) {
        SourceSpan span = ((const Reference *)references->pdata[i])->span;
        gboolean leads = !has_line && span.line == pick->line;
        g_array_insert_val(spans, leads ? 0 : spans->len, span);
        has_line |= leads;
    }
    const ModuleOrigin *origin = pick->length ? module_origin_at(module, pick->address) : NULL;
    SourceSpan own = origin && origin->span.line == pick->line && origin->span.width
                         ? origin->span
                         : (SourceSpan){pick->line, 6, 75};
    if (pick->line && !has_line)
        g_array_prepend_val(spans, own);
    return spans;
}

static void add_part(GString *markup, const char *text)
{
    g_autofree char *escaped = g_markup_escape_text(text ? text : "", -1);
    if (*escaped)
        g_string_append_printf(markup, "%s%s", markup->len ? " · " : "", escaped);
}

static void add_link(GString *markup, guint line)
{
    g_string_append_printf(markup, " <a href='line:%u'>%u</a>", line, line);
}

static void add_links(GString *markup, const char *label, const GPtrArray *references,
                      ReferenceKind kind)
{
    guint count = 0;
    guint last = 0;
    for (guint i = 0; i < references->len; i++) {
        const Reference *reference = references->pdata[i];
        if (!(reference->kinds & kind) || reference->span.line == last)
            continue;
        last = reference->span.line;
        if (count++ == 0)
            add_part(markup, label);
        else if (count <= MOST_LINKS)
            g_string_append_c(markup, ',');
        if (count <= MOST_LINKS)
            add_link(markup, last);
    }
    if (count > MOST_LINKS)
        g_string_append_printf(markup, " and %u more", count - MOST_LINKS);
}

char *address_title(const Module *module, guint address)
{
    char *title = view_describe(&(View){.module = module}, address);
    return title ? title : g_strdup("Outside the partition");
}

static char *meaning_of(const Pick *pick, const Module *module)
{
    guint offset = pick->address - REGISTERS;
    if (pick->is_indicator)
        return g_strdup(
            pick->indicator - 1 < USER_INDICATOR_LAST ? NULL : indicator_meaning(pick->indicator));
    if (g_str_has_prefix(pick->reference, "%BR"))
        return g_strdup(binary_register_meaning(offset / 2));
    if (g_str_has_prefix(pick->reference, "%R"))
        return g_strdup(decimal_register_meaning(offset / DECIMAL_REGISTER_SIZE));
    if (g_str_has_prefix(pick->reference, "V'"))
        return address_title(module, pick->address);
    return pick->length ? NULL : module_source_line(module, pick->line);
}

char *pick_explain(const Pick *pick, const Module *module, const Program *program)
{
    GString *markup = g_string_new(NULL);
    g_autofree char *meaning = meaning_of(pick, module);
    g_autoptr(GPtrArray) references = references_to(pick, module, program);
    add_part(markup, meaning);
    add_links(markup, "defined on", references, REFERENCE_DEFINES);
    add_links(markup, pick->is_indicator ? "set on" : "changed on", references, REFERENCE_CHANGES);
    add_links(markup, pick->is_indicator ? "tested on" : "used on", references, REFERENCE_USES);
    if (!references->len && pick->length && pick->line) {
        add_part(markup, "from line");
        add_link(markup, pick->line);
    }
    if (!markup->len && pick->is_indicator)
        add_part(markup, "The program does not use it");
    return g_string_free(markup, FALSE);
}
