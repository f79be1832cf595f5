/* Defines every name before any is looked for, since a name may be used above its definition. */
#include "compiler/diagnostic/steps.h"

#include <string.h>

#define INDEX_DIGITS 4

/* The file and the record that the next A line falls under. */
typedef struct {
    File *file;
    Record *record;
    gboolean orphaned; /* the lack of one has been reported */
} Parents;

static Size checked_size(Context *context, const Statement *statement, EntryId length_id,
                         EntryId decimals_id, int implied_decimals)
{
    int length = statement_number(statement, length_id, 0);
    Size size = {length, statement_number(statement, decimals_id, implied_decimals)};
    SourceSpan span = statement_span(statement, length_id);

    if (statement->faulty)
        return (Size){0, NOT_NUMERIC};
    if (size.decimals == NOT_NUMERIC && (length < 1 || length > MAX_FIELD_LENGTH))
        report(context, MESSAGE_BAD_SIZE, span, "a character field has 1 to %d characters, not %d",
               MAX_FIELD_LENGTH, length);
    else if (size.decimals != NOT_NUMERIC && (length < 1 || length > DECIMAL_MAX_DIGITS))
        report(context, MESSAGE_BAD_SIZE, span, "a numeric field has 1 to %d digits, not %d",
               DECIMAL_MAX_DIGITS, length);
    else if (size.decimals > length)
        report(context, MESSAGE_BAD_SIZE, statement_span(statement, decimals_id),
               "%d decimals do not fit in %d digit%s; the length counts the decimals too",
               size.decimals, length, plural(length));
    else
        return size;
    return (Size){0, NOT_NUMERIC};
}

/* Whether a statement defines its field, as opposed to naming one that is defined elsewhere. */
static gboolean has_size(Context *context, const Statement *statement, EntryId length_id,
                         EntryId decimals_id, const Word *name)
{
    const Word *decimals = statement_entry(statement, decimals_id);
    const FormEntry *length = form_entry(length_id);

    if (statement_entry(statement, length_id))
        return TRUE;
    if (decimals) {
        report(context, MESSAGE_MISSING_ENTRY, decimals->span,
               "decimal positions need a length in columns %u-%u; give both or neither",
               length->first, length->last);
        spoil_line(context, statement->line);
        if (name)
            excuse_name(context, name->text);
    }
    return FALSE;
}

static Symbol *define_line_name(Context *context, const Statement *statement, EntryId id,
                                SymbolKind kind)
{
    return define_name(context, statement_entry(statement, id), statement_span(statement, id),
                       kind);
}

static void report_orphan(Context *context, const Statement *statement, Parents *parents,
                          SymbolKind parent)
{
    const Word *name = statement_entry(statement, ENTRY_A_NAME);

    if (!parents->orphaned && !context->garbled)
        report(context, MESSAGE_NO_PARENT,
               name ? name->span : statement_span(statement, ENTRY_A_NAME_TYPE),
               "this %s has no %s line above it; add one with %c in column 17",
               line_kind_name(statement->kind), symbol_kind_name(parent),
               parent == SYMBOL_FILE ? 'F' : 'R');
    context->lost_names[parent] += !parents->orphaned;
    parents->orphaned = TRUE;
    if (name)
        excuse_name(context, name->text);
    for (guint i = 0; i < statement_keyword_count(statement); i++)
        keyword_excuse(context, statement_keyword(statement, i));
}

static void declare_table(Context *context, Statement *statement, File *file)
{
    Symbol *table = define_line_name(context, statement, ENTRY_A_NAME, SYMBOL_TABLE);

    if (statement_entry(statement, ENTRY_A_LENGTH)) {
        Size size = checked_size(context, statement, ENTRY_A_LENGTH, ENTRY_A_DECIMALS, NOT_NUMERIC);
        table->length = size.length;
        table->decimals = size.decimals;
    } else {
        report(context, MESSAGE_MISSING_ENTRY, statement_span(statement, ENTRY_A_LENGTH),
               "a table needs the length of its entries in columns 30-34");
    }
    table->file = file;
    g_ptr_array_add(file->tables, table);
    statement->symbol = table;
}

static void declare_field(Context *context, Statement *statement, Record *record)
{
    const Word *name = statement_entry(statement, ENTRY_A_NAME);
    Field *field = record_add_field(record);

    statement->field = field;
    field->type = statement_code(statement, ENTRY_A_DATA_TYPE);
    field->span = name                      ? name->span
                  : statement->literal.text ? statement->literal.span
                                            : statement_span(statement, ENTRY_A_LENGTH);
    if (!has_size(context, statement, ENTRY_A_LENGTH, ENTRY_A_DECIMALS, name))
        return;

    Size size = checked_size(context, statement, ENTRY_A_LENGTH, ENTRY_A_DECIMALS,
                             strchr("SPB", field->type) ? 0 : NOT_NUMERIC);
    field->length = size.length;
    field->decimals = size.decimals;
    if (name)
        field->symbol = define_field(context, name, size);
}

static void declare_a_line(Context *context, Statement *statement, Parents *parents)
{
    if (statement->kind == LINE_FILE) {
        Symbol *symbol = define_line_name(context, statement, ENTRY_A_NAME, SYMBOL_FILE);
        *parents = (Parents){program_add_file(context->program, symbol), NULL, FALSE};
    } else if (!parents->file) {
        report_orphan(context, statement, parents, SYMBOL_FILE);
        return;
    } else if (statement->kind == LINE_RECORD) {
        Symbol *symbol = define_line_name(context, statement, ENTRY_A_NAME, SYMBOL_RECORD);
        parents->record = file_add_record(parents->file, symbol);
    } else if (statement->kind == LINE_TABLE) {
        declare_table(context, statement, parents->file);
    } else if (!parents->record) {
        report_orphan(context, statement, parents, SYMBOL_RECORD);
        parents->file->faulty = TRUE;
        return;
    } else {
        declare_field(context, statement, parents->record);
    }
    statement->file = parents->file;
    statement->record = parents->record;
}

static void declare_result(Context *context, const Statement *statement)
{
    const Word *result = statement_entry(statement, ENTRY_C_RESULT);

    if (!has_size(context, statement, ENTRY_C_LENGTH, ENTRY_C_DECIMALS, result))
        return;
    if (!result || strchr(result->text, ',')) {
        report(context, MESSAGE_UNWANTED_ENTRY, statement_span(statement, ENTRY_C_LENGTH),
               "a length defines a field, but columns 43-48 name none");
        spoil_line(context, statement->line);
        return;
    }

    guint errors = context->error_count;
    define_field(context, result,
                 checked_size(context, statement, ENTRY_C_LENGTH, ENTRY_C_DECIMALS, NOT_NUMERIC));
    if (context->error_count > errors)
        spoil_line(context, statement->line);
}

static void declare_c_line(Context *context, Statement *statement, Symbol **subroutine)
{
    const Word *name = statement_entry(statement, ENTRY_C_OPERATION);
    const OperationInfo *info = name ? operation_find(name->text) : NULL;
    Takes takes = info ? info->factor1.takes : TAKES_NOTHING;

    if (takes == TAKES_NEW_SUBROUTINE) {
        statement->symbol =
            define_line_name(context, statement, ENTRY_C_FACTOR_1, SYMBOL_SUBROUTINE);
        *subroutine = statement->symbol;
    } else if (takes == TAKES_NEW_TAG &&
               (!info->factor1.optional || statement_entry(statement, ENTRY_C_FACTOR_1))) {
        statement->symbol = define_line_name(context, statement, ENTRY_C_FACTOR_1, SYMBOL_TAG);
        statement->symbol->subroutine = *subroutine;
    }
    if (info && info->operation == OPERATION_ENDSR) {
        context->lost_names[SYMBOL_SUBROUTINE] += *subroutine == NULL;
        *subroutine = NULL;
    }
    declare_result(context, statement);
}

static void define_if_new(Context *context, const Word *name, Size size)
{
    if (is_name(context, name->text) && !peek_symbol(context, name->text))
        define_field(context, name, size);
}

static Size field_size(Context *context, const Statement *statement)
{
    const Word *name = statement_entry(statement, ENTRY_A_NAME);
    const Symbol *symbol = name ? peek_symbol(context, name->text) : NULL;

    if (symbol && symbol->kind == SYMBOL_FIELD)
        return (Size){symbol->length, symbol->decimals};
    return (Size){statement->field->length, statement->field->decimals};
}

static void declare_by_keywords(Context *context, const Statement *statement)
{
    for (guint i = 0; i < statement_keyword_count(statement); i++) {
        const Keyword *keyword = statement_keyword(statement, i);
        KeywordId id = keyword->info->id;
        gboolean searches = id == KEYWORD_LOOK || id == KEYWORD_RANGET || id == KEYWORD_SUBST;
        if (id == KEYWORD_STATUS)
            define_field(context, keyword->parameters, (Size){INDEX_DIGITS, 0});
        else if (id == KEYWORD_AUXST && statement->field)
            define_if_new(context, keyword->parameters, field_size(context, statement));
        else if (searches && keyword->count == keyword->info->most)
            define_if_new(context, &keyword->parameters[keyword->count - 1],
                          (Size){INDEX_DIGITS, 0});
    }
}

void declare_names(Context *context)
{
    Parents parents = {0};
    Symbol *subroutine = NULL;

    define_totals(context);
    for (guint i = 0; i < context->a_statements->len; i++)
        declare_a_line(context, context->a_statements->pdata[i], &parents);
    for (guint i = 0; i < context->c_statements->len; i++)
        declare_c_line(context, context->c_statements->pdata[i], &subroutine);
    for (guint i = 0; i < context->z_statements->len; i++)
        declare_by_keywords(context, context->z_statements->pdata[i]);
    for (guint i = 0; i < context->a_statements->len; i++)
        declare_by_keywords(context, context->a_statements->pdata[i]);
}

static void list_field(Program *program, Symbol *symbol, gboolean *listed)
{
    if (!symbol || symbol->kind != SYMBOL_FIELD || symbol->reserved || listed[symbol->serial])
        return;
    listed[symbol->serial] = TRUE;
    g_ptr_array_add(program->fields, symbol);
}

/* Flags, by serial, the records that a calculation reads. */
static gboolean *find_read_records(const Program *program)
{
    gboolean *read = g_new0(gboolean, program->symbols->len);

    for (guint i = 0; i < program->calculations->len; i++) {
        const Calculation *calculation = program->calculations->pdata[i];
        const Symbol *source = calculation->factor2.symbol;
        if (source && operation_reads(calculation->operation))
            read[source->serial] = TRUE;
    }
    return read;
}

static ReferenceKind field_line_reference(const Statement *statement, const gboolean *read)
{
    const Field *field = statement->field;
    gboolean changed =
        read[statement->record->symbol->serial] || read[statement->file->symbol->serial];

    if (statement->file->device == DEVICE_CRT)
        changed = field_is_input(field) || statement->literal.text ||
                  statement_find_keyword(statement, KEYWORD_INSERT);
    return changed ? REFERENCE_CHANGES : REFERENCE_USES;
}

void list_fields(Context *context)
{
    Program *program = context->program;
    g_autofree gboolean *listed = g_new0(gboolean, program->symbols->len);
    g_autofree gboolean *read = find_read_records(program);

    for (guint i = 0; i < context->a_statements->len; i++) {
        const Statement *statement = context->a_statements->pdata[i];
        const Field *field = statement->field;
        if (field && field->symbol) {
            list_field(program, field->symbol, listed);
            note_reference(context, field->symbol, field->span,
                           field_line_reference(statement, read));
        }
    }
    for (guint i = 0; i < program->calculations->len; i++)
        list_field(program, ((Calculation *)program->calculations->pdata[i])->result.symbol,
                   listed);
    for (guint i = 0; i < program->symbols->len; i++)
        list_field(program, program->symbols->pdata[i], listed);
}
