/* Makes, searches and frees the parts of a program. */
#include "compiler/program.h"

static GArray *array_new(guint element_size, GDestroyNotify clear)
{
    GArray *array = g_array_new(FALSE, TRUE, element_size);

    g_array_set_clear_func(array, clear);
    return array;
}

static void symbol_free(gpointer data)
{
    Symbol *symbol = data;

    g_clear_pointer(&symbol->contents, g_byte_array_unref);
    g_free(symbol->name);
    g_free(symbol);
}

static void literal_free(gpointer data)
{
    Literal *literal = data;

    g_free(literal->text);
    g_free(literal->bytes);
    g_free(literal);
}

static void action_clear(gpointer data)
{
    g_clear_pointer(&((Action *)data)->expression, g_array_unref);
}

static void field_free(gpointer data)
{
    Field *field = data;

    g_array_unref(field->actions);
    g_free(field->shift);
    g_free(field);
}

static void record_free(gpointer data)
{
    Record *record = data;

    g_ptr_array_unref(record->fields);
    g_array_unref(record->ids);
    g_array_unref(record->set_on);
    g_array_unref(record->set_off);
    g_free(record);
}

static void file_free(gpointer data)
{
    File *file = data;

    g_ptr_array_unref(file->records);
    g_ptr_array_unref(file->tables);
    g_free(file->data_set);
    g_free(file->translation);
    g_free(file);
}

static void selection_clear(gpointer data)
{
    g_array_unref(((Selection *)data)->tests);
}

static void format_free(gpointer data)
{
    Format *format = data;

    g_array_unref(format->selections);
    g_free(format->next_job);
    g_free(format);
}

static void calculation_free(gpointer data)
{
    Calculation *calculation = data;

    g_clear_pointer(&calculation->conditions, g_array_unref);
    g_free(calculation);
}

Program *program_new(void)
{
    Program *program = g_new0(Program, 1);

    program->job = (Job){.name = g_strdup(""), .date_order = "MDY", .display_rows = 6};
    program->formats = g_ptr_array_new_with_free_func(format_free);
    program->reviews = array_new(sizeof(Selection), selection_clear);
    program->files = g_ptr_array_new_with_free_func(file_free);
    program->calculations = g_ptr_array_new_with_free_func(calculation_free);
    program->symbols = g_ptr_array_new_with_free_func(symbol_free);
    program->fields = g_ptr_array_new();
    program->literals = g_ptr_array_new_with_free_func(literal_free);
    program->self_checks = g_ptr_array_new_with_free_func(g_free);
    program->references = array_new(sizeof(Reference), NULL);
    program->names = g_hash_table_new(g_str_hash, g_str_equal);
    return program;
}

void program_free(Program *program)
{
    g_hash_table_unref(program->names);
    g_array_unref(program->references);
    g_ptr_array_unref(program->self_checks);
    g_ptr_array_unref(program->literals);
    g_ptr_array_unref(program->fields);
    g_ptr_array_unref(program->symbols);
    g_ptr_array_unref(program->calculations);
    g_ptr_array_unref(program->files);
    g_array_unref(program->reviews);
    g_ptr_array_unref(program->formats);
    g_free(program->collating);
    g_free(program->job.name);
    g_free(program);
}

Symbol *program_find_symbol(const Program *program, const char *name)
{
    return g_hash_table_lookup(program->names, name);
}

const Reference *program_reference_at(const Program *program, guint line, guint column)
{
    for (guint i = 0; i < program->references->len; i++) {
        const Reference *reference = &g_array_index(program->references, Reference, i);
        SourceSpan span = reference->span;
        if (span.line == line && column >= span.column && column < span.column + span.width)
            return reference;
    }
    return NULL;
}

Symbol *program_add_symbol(Program *program, const char *name, SymbolKind kind, SourceSpan span)
{
    Symbol *symbol = g_new(Symbol, 1);

    *symbol = (Symbol){.name = g_strdup(name),
                       .kind = kind,
                       .serial = program->symbols->len,
                       .defined = span,
                       .decimals = NOT_NUMERIC};
    g_ptr_array_add(program->symbols, symbol);
    if (!g_hash_table_contains(program->names, name))
        g_hash_table_insert(program->names, symbol->name, symbol);
    return symbol;
}

File *program_add_file(Program *program, Symbol *symbol)
{
    File *file = g_new0(File, 1);

    file->symbol = symbol;
    file->data_set = g_strdup(symbol->name);
    file->records = g_ptr_array_new_with_free_func(record_free);
    file->tables = g_ptr_array_new();
    file->form_length = 66;
    file->overflow_line = 60;
    symbol->file = file;
    g_ptr_array_add(program->files, file);
    return file;
}

Record *file_add_record(File *file, Symbol *symbol)
{
    Record *record = g_new0(Record, 1);

    record->symbol = symbol;
    record->file = file;
    record->fields = g_ptr_array_new_with_free_func(field_free);
    record->ids = array_new(sizeof(RecordId), NULL);
    record->set_on = array_new(sizeof(guint), NULL);
    record->set_off = array_new(sizeof(guint), NULL);
    record->skip_before = record->space_before = NO_MOVEMENT;
    record->skip_after = record->space_after = NO_MOVEMENT;
    symbol->file = file;
    symbol->record = record;
    g_ptr_array_add(file->records, record);
    return record;
}

Field *record_add_field(Record *record)
{
    Field *field = g_new(Field, 1);

    *field = (Field){.decimals = NOT_NUMERIC,
                     .type = ' ',
                     .usage = 'I',
                     .actions = array_new(sizeof(Action), action_clear)};
    g_ptr_array_add(record->fields, field);
    return field;
}

Format *program_add_format(Program *program)
{
    Format *format = g_new(Format, 1);

    *format = (Format){.repeat = 1,
                       .start_row = PROMPT_ROW,
                       .clear_rows = CLEAR_ALL_ROWS,
                       .selections = array_new(sizeof(Selection), selection_clear)};
    g_ptr_array_add(program->formats, format);
    return format;
}

Selection *selections_add(GArray *selections, SourceSpan span)
{
    Selection selection = {.span = span, .tests = array_new(sizeof(PositionTest), NULL)};

    g_array_append_val(selections, selection);
    return &g_array_index(selections, Selection, selections->len - 1);
}

const Action *field_action(const Field *field, ActionKind kind)
{
    for (guint i = 0; i < field->actions->len; i++)
        if (g_array_index(field->actions, Action, i).kind == kind)
            return &g_array_index(field->actions, Action, i);
    return NULL;
}

gboolean field_is_input(const Field *field)
{
    return field->usage == 'I' || field->usage == 'B';
}

gboolean operation_reads(Operation operation)
{
    return operation == OPERATION_READ || operation == OPERATION_READP ||
           operation == OPERATION_CHAIN;
}

guint record_keyed_length(const Record *record)
{
    guint length = 0;

    for (guint i = 0; i < record->fields->len; i++) {
        const Field *field = record->fields->pdata[i];
        if (field_is_input(field))
            length += field->length;
    }
    return length;
}

const char *symbol_kind_name(SymbolKind kind)
{
    static const char *const names[] = {
        [SYMBOL_FIELD] = "field",   [SYMBOL_TABLE] = "table",           [SYMBOL_FILE] = "file",
        [SYMBOL_RECORD] = "record", [SYMBOL_SUBROUTINE] = "subroutine", [SYMBOL_TAG] = "tag",
    };
    return names[kind];
}

int span_compare(SourceSpan a, SourceSpan b)
{
    return a.line != b.line ? (int)a.line - (int)b.line : (int)a.column - (int)b.column;
}
