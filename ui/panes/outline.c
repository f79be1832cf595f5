/* The outline: formats, files, subroutines and indicators. */
#include "ui/panes/places.h"

#include "emulator/arch/registers.h"
#include "ui/editor/uses.h"

/* Takes over the detail. */
static Place *add(GArray *places, guint depth, const char *title, char *detail, SourceSpan span)
{
    Place place = {.depth = depth, .title = g_strdup(title), .span = span};
    place.detail = detail;
    g_array_append_val(places, place);
    return &g_array_index(places, Place, places->len - 1);
}

static void add_formats(GArray *places, const Program *program)
{
    for (guint i = 0; i < program->formats->len; i++) {
        const Format *format = program->formats->pdata[i];
        const Symbol *name = format->record ? format->record->symbol : format->subroutine;
        g_autofree char *title = g_strdup_printf("%-2s %s", format->id, name ? name->name : "");
        add(places, 1, title, format->next ? g_strdup_printf("→ %s", format->next->id) : NULL,
            format->span);
    }
}

static char *size_text(guint length, int decimals)
{
    return decimals == NOT_NUMERIC ? g_strdup_printf("%u", length)
                                   : g_strdup_printf("%u,%d", length, decimals);
}

static char *device_text(const File *file)
{
    static const char *const names[] = {
        [DEVICE_NONE] = "tables",  [DEVICE_CRT] = "CRT",   [DEVICE_PRINTER] = "printer",
        [DEVICE_MREAD] = "stripe", [DEVICE_COMM] = "line", [DEVICE_COMM3270] = "3270",
    };
    return file->device == DEVICE_DISK ? g_strdup_printf("disk D%u", file->drive)
                                       : g_strdup(names[file->device]);
}

static void add_record(GArray *places, const Record *record)
{
    add(places, 2, record->symbol->name, NULL, record->symbol->defined)->folded = TRUE;
    for (guint i = 0; i < record->fields->len; i++) {
        const Field *field = record->fields->pdata[i];
        if (field->symbol)
            add(places, 3, field->symbol->name, size_text(field->length, field->decimals),
                field->span);
    }
}

static void add_files(GArray *places, const Program *program)
{
    for (guint i = 0; i < program->files->len; i++) {
        const File *file = program->files->pdata[i];
        add(places, 1, file->symbol->name, device_text(file), file->symbol->defined);
        for (guint j = 0; j < file->records->len; j++)
            add_record(places, file->records->pdata[j]);
        for (guint j = 0; j < file->tables->len; j++) {
            const Symbol *table = file->tables->pdata[j];
            add(places, 2, table->name, size_text(table->length, table->decimals), table->defined);
        }
    }
}

static void add_subroutines(GArray *places, const Program *program)
{
    for (guint i = 0; i < program->symbols->len; i++) {
        const Symbol *symbol = program->symbols->pdata[i];
        if (symbol->kind == SYMBOL_SUBROUTINE)
            add(places, 1, symbol->name, NULL, symbol->defined);
    }
}

static void add_indicator(GArray *places, guint number, const GPtrArray *uses)
{
    g_autofree char *title = g_strdup_printf("%02u", number);
    Place *place =
        add(places, 1, title, g_strdup_printf("%u use%s", uses->len, uses->len == 1 ? "" : "s"),
            (SourceSpan){0});
    place->folded = TRUE;
    for (guint i = 0; i < uses->len; i++) {
        const Reference *use = uses->pdata[i];
        add(places, 2, reference_role(use), g_strdup_printf("line %u", use->span.line), use->span);
    }
}

static void add_indicators(GArray *places, const Program *program)
{
    GPtrArray *uses[USER_INDICATOR_LAST + 1] = {0};
    for (guint i = 0; i < program->references->len; i++) {
        Reference *use = &g_array_index(program->references, Reference, i);
        if (use->symbol || use->indicator > USER_INDICATOR_LAST)
            continue;
        if (!uses[use->indicator])
            uses[use->indicator] = g_ptr_array_new();
        g_ptr_array_add(uses[use->indicator], use);
    }
    for (guint number = 0; number <= USER_INDICATOR_LAST; number++) {
        g_autoptr(GPtrArray) found = uses[number];
        if (found)
            add_indicator(places, number, found);
    }
}

GArray *places_of_outline(const Compilation *compilation)
{
    static const struct {
        const char *title;
        void (*fill)(GArray *places, const Program *program);
    } sections[] = {
        {"Formats", add_formats},
        {"Files", add_files},
        {"Subroutines", add_subroutines},
        {"Indicators", add_indicators},
    };
    GArray *places = places_new();
    for (gsize i = 0; i < G_N_ELEMENTS(sections); i++) {
        guint heading = places->len;
        add(places, 0, sections[i].title, NULL, (SourceSpan){0})->style = "is-heading";
        sections[i].fill(places, compilation->program);
        if (places->len == heading + 1)
            g_array_remove_index(places, heading);
    }
    return places;
}
