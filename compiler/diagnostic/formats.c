/* Format lines, the tests under them, and review lines. */
#include "compiler/diagnostic/steps.h"

#include <string.h>

/* Where the next test line goes. */
typedef struct {
    GArray *selections;   /* NULL before the first format */
    const Format *format; /* NULL under a review line */
    Selection *group;     /* the AND group being read, or NULL */
    const Word *id;       /* the group's, once it has been seen */
    gboolean faulty;      /* a line of the group could not be read */
} Tests;

static Format *format_with_id(const Program *program, const char *id)
{
    for (guint i = 0; i < program->formats->len; i++) {
        Format *format = program->formats->pdata[i];
        if (strcmp(format->id, id) == 0)
            return format;
    }
    return NULL;
}

static gboolean is_format_id(const char *id)
{
    if (id[0] >= '1' && id[0] <= '9')
        return id[1] == '\0';
    return g_ascii_isupper(id[0]) && g_ascii_isdigit(id[1]);
}

/* A line with an ID or a name can only be meant as an entry format, whatever column 21 says. */
static gboolean is_entry_format(const Statement *statement)
{
    char mode = statement_code(statement, ENTRY_Z_MODE);

    return statement->kind == LINE_FORMAT &&
           (mode == 'E' || (mode == ' ' && (statement_entry(statement, ENTRY_Z_FORMAT_ID) ||
                                            statement_entry(statement, ENTRY_Z_NAME))));
}

static void declare_format(Context *context, Statement *statement)
{
    const Word *id = statement_entry(statement, ENTRY_Z_FORMAT_ID);
    const Format *other = id ? format_with_id(context->program, id->text) : NULL;
    Format *format = program_add_format(context->program);

    statement->format = format;
    format->span = statement_span(statement, ENTRY_Z_NAME);
    if (!id)
        report(context, MESSAGE_FORMAT_ID, statement_span(statement, ENTRY_Z_FORMAT_ID),
               "a format needs an ID in columns 8-9: 1 to 9, or A0 to Z9");
    else if (!is_format_id(id->text))
        report(context, MESSAGE_FORMAT_ID, id->span,
               "%s is not a format ID; write 1 to 9, or a letter and a digit", id->text);
    else if (other)
        report(context, MESSAGE_FORMAT_ID, id->span,
               "format %s is already on line %u; give this one another ID", id->text,
               other->span.line);
    else
        g_strlcpy(format->id, id->text, sizeof format->id);
}

static const char *format_list(Context *context)
{
    g_autoptr(GString) list = g_string_new(NULL);

    for (guint i = 0; i < context->program->formats->len; i++)
        g_string_append_printf(list, "%s%s", i ? ", " : "",
                               ((Format *)context->program->formats->pdata[i])->id);
    return phrase(context, "%s", list->len ? list->str : "none");
}

static gboolean has_no_transaction_file(const Context *context)
{
    return !context->program->job.transaction_file && !context->transaction_file_unknown;
}

/* NULL is format 0, or a mistake. */
static Format *find_format(Context *context, const Word *id)
{
    Format *format = format_with_id(context->program, id->text);

    if (strcmp(id->text, "0") == 0) {
        if (has_no_transaction_file(context))
            report(
                context, MESSAGE_TRANSACTION_FILE, id->span,
                "format 0 keys a whole record of the transaction file; add TFILE to the job line");
    } else if (!format && !context->garbled && !format_with_id(context->program, "")) {
        if (g_hash_table_add(context->excused, (char *)phrase(context, "format %s", id->text)))
            report(context, MESSAGE_UNKNOWN_FORMAT, id->span,
                   "there is no format %s; the job's formats are: %s", id->text,
                   format_list(context));
    }
    return format;
}

static void refuse_entries(Context *context, const Statement *statement, EntryId first,
                           EntryId last, const char *reason)
{
    for (EntryId id = first; id <= last; id++) {
        const Word *word = statement_entry(statement, id);
        if (word) {
            report(context, MESSAGE_UNWANTED_ENTRY, word->span, "remove the %s %s: %s",
                   form_entry(id)->name, word->text, reason);
            return;
        }
    }
}

static void read_shown(Context *context, const Statement *statement, Format *format)
{
    const Word *name = statement_entry(statement, ENTRY_Z_NAME);

    if (!name) {
        report(context, MESSAGE_MISSING_ENTRY, format->span,
               "a format needs a CRT record or a subroutine in columns 10-17");
        return;
    }

    Symbol *symbol = find_symbol(context, name, KIND(RECORD) | KIND(SUBROUTINE), REFERENCE_USES);
    if (symbol && symbol->kind == SYMBOL_SUBROUTINE)
        format->subroutine = symbol;
    else if (symbol && symbol->file->device == DEVICE_CRT)
        format->record = symbol->record;
    else if (symbol && !symbol->file->faulty)
        report(context, MESSAGE_WRONG_DEVICE, name->span,
               "a format shows a CRT record, but %s is in %s", name->text,
               device_phrase(symbol->file->device));
}

static void read_write(Context *context, const Keyword *keyword, Format *format)
{
    const Word *name = keyword->parameters;
    const File *file = context->program->job.transaction_file;

    format->writes = FALSE;
    if (choice_find(keyword->info->choices, name->text))
        return;

    const Symbol *symbol = find_symbol(context, name, KIND(RECORD), REFERENCE_CHANGES);
    if (!symbol || context->transaction_file_unknown)
        return;
    if (format->subroutine) {
        report(context, MESSAGE_CONFLICT, keyword->span,
               "a format that runs a subroutine writes nothing; use the WRITE operation in %s",
               format->subroutine->name);
    } else if (!file) {
        report(context, MESSAGE_TRANSACTION_FILE, keyword->span,
               "WRITE needs a transaction file; add TFILE(%s) to the job line",
               symbol->file->symbol->name);
    } else if (symbol->file != file) {
        report(context, MESSAGE_TRANSACTION_FILE, name->span,
               "%s is a record of %s, but keyed records go to the transaction file %s", name->text,
               symbol->file->symbol->name, file->symbol->name);
    } else {
        format->writes = TRUE;
        format->written = symbol->record;
    }
}

static void read_end_of_job(Context *context, const Keyword *keyword, Format *format)
{
    const Word *parameters = keyword->parameters;
    guint count = keyword->count;

    format->ends_job = TRUE;
    if (count == 0)
        return;
    if (parameters[0].text[0] != '\'') {
        report(context, MESSAGE_BAD_PARAMETER, parameters[0].span,
               "EOJ starts with the next job's name in quotes, as in EOJ('NEXT'), not with %s",
               parameters[0].text);
        return;
    }
    read_file_name(context, parameters, &format->next_job);
    if (count == 3 || (count == 2 && parameters[1].text[0] == '*'))
        format->pass_statistics = read_choice(context, keyword, --count) == 0;
    if (count == 2)
        read_drive(context, &parameters[1], &format->next_job_drive);
}

static void read_format_keyword(Context *context, const Keyword *keyword, Format *format)
{
    guint rows = context->program->job.display_rows;

    switch (keyword->info->id) {
    case KEYWORD_WRITE:
        read_write(context, keyword, format);
        break;
    case KEYWORD_SLNO:
        read_number(context, keyword->parameters, "SLNO's row", 1, rows, &format->start_row);
        break;
    case KEYWORD_CLRL:
        if (choice_find(keyword->info->choices, keyword->parameters->text))
            format->clear_rows = 0;
        else
            read_number(context, keyword->parameters, "CLRL, if not *NO,", 1, rows,
                        &format->clear_rows);
        break;
    default:
        read_end_of_job(context, keyword, format);
    }
}

static void check_fit(Context *context, const Statement *statement, const Format *format)
{
    const File *file = context->program->job.transaction_file;

    if (!format->record || !format->writes || format->written || statement->doubtful ||
        !file->record_length)
        return;

    guint length = record_keyed_length(format->record);
    if (length > file->record_length)
        report(context, MESSAGE_TRANSACTION_FILE, format->span,
               "the keyed fields of %s take %u positions, but the records of %s have %u; lengthen "
               "those on line %u",
               format->record->symbol->name, length, file->symbol->name, file->record_length,
               file->symbol->defined.line);
}

static void diagnose_format(Context *context, const Statement *statement)
{
    Format *format = statement->format;
    const Word *next = statement_entry(statement, ENTRY_Z_NEXT_ID);
    char repeat = statement_code(statement, ENTRY_Z_REPEAT);

    if (!statement_entry(statement, ENTRY_Z_MODE))
        report(context, MESSAGE_MISSING_ENTRY, statement_span(statement, ENTRY_Z_MODE),
               "an entry format needs E in column 21");
    refuse_entries(context, statement, ENTRY_Z_AND, ENTRY_Z_CHARACTER,
                   "a test goes on a line of its own under the format");
    read_shown(context, statement, format);
    format->repeat = repeat == 'N' ? REPEAT_UNTIL_LEFT : repeat == ' ' ? 1 : repeat - '0';
    format->next = next ? find_format(context, next) : NULL;
    format->writes = format->record && context->program->job.transaction_file;
    for (guint i = 0; i < statement_keyword_count(statement); i++)
        read_format_keyword(context, statement_keyword(statement, i), format);
    if (next && format->ends_job)
        report(context, MESSAGE_NO_EFFECT, next->span,
               "format %s never follows, because EOJ ends the job first; remove one of them",
               next->text);
    check_fit(context, statement, format);
}

/* The length of the record that a test looks at, or 0 if a mistake hides it. */
static guint tested_length(const Context *context, const Format *format)
{
    const File *file = context->program->job.transaction_file;

    if (!format || format->writes)
        return file ? file->record_length : 0;
    return format->record && context->error_count == 0 ? MAX(record_keyed_length(format->record), 1)
                                                       : 0;
}

static void read_test(Context *context, const Statement *statement, const Tests *tests)
{
    const Word *position = statement_entry(statement, ENTRY_Z_POSITION),
               *character = statement_entry(statement, ENTRY_Z_CHARACTER);
    PositionTest test = {.equal = statement_code(statement, ENTRY_Z_TEST) != 'N'};
    gboolean optional =
        statement_code(statement, ENTRY_Z_MODE) == 'R' && !statement_entry(statement, ENTRY_Z_AND);

    if (optional && !position && !character && !statement_entry(statement, ENTRY_Z_TEST))
        return;
    if (!position || !character) {
        report(context, MESSAGE_MISSING_ENTRY,
               statement_span(statement, position ? ENTRY_Z_CHARACTER : ENTRY_Z_POSITION),
               "a test needs a position such as *POS1 in columns 23-30, and a character such as "
               "'A' in columns 35-37");
    } else if (read_position(context, position, tested_length(context, tests->format),
                             &test.position) &&
               read_character(context, character, &test.byte)) {
        test.span =
            (SourceSpan){statement->line, position->span.column,
                         character->span.column + character->span.width - position->span.column};
        test.position--;
        g_array_append_val(tests->group->tests, test);
    }
}

static void read_choice_of_format(Context *context, const Word *id, Tests *tests)
{
    if (tests->id) {
        if (strcmp(id->text, tests->id->text) != 0)
            report(context, MESSAGE_CONFLICT, id->span,
                   "these ANDed tests already pick format %s on line %u; a group picks one",
                   tests->id->text, tests->id->span.line);
        return;
    }

    Format *format = find_format(context, id);
    tests->id = id;
    tests->group->format = format;
    if (!tests->format && format && format->subroutine)
        report(context, MESSAGE_TRANSACTION_FILE, id->span,
               "format %s runs a subroutine, so it cannot show an existing record; pick one with a "
               "CRT record",
               id->text);
}

static void close_group(Context *context, Tests *tests)
{
    if (tests->group && !tests->id && !tests->faulty)
        report(context, MESSAGE_MISSING_ENTRY,
               (SourceSpan){tests->group->span.line, form_entry(ENTRY_Z_NEXT_ID)->first, 2},
               "name the format that this line picks in columns 45-46");
    tests->group = NULL;
    tests->id = NULL;
    tests->faulty = FALSE;
}

static gboolean open_group(Context *context, const Statement *statement, Tests *tests)
{
    gboolean reviews = statement_code(statement, ENTRY_Z_MODE) == 'R';
    SourceSpan span = statement_span(
        statement, statement_entry(statement, ENTRY_Z_POSITION) ? ENTRY_Z_POSITION : ENTRY_Z_MODE);

    close_group(context, tests);
    if (reviews) {
        *tests = (Tests){.selections = context->program->reviews};
        if (has_no_transaction_file(context))
            report(context, MESSAGE_NO_EFFECT, span,
                   "a review line has no effect in a job with no TFILE");
    } else if (!tests->format || tests->format->subroutine) {
        if (!context->garbled)
            report(context, MESSAGE_STRAY_TEST, span,
                   "a test goes under an entry format that shows a record; a review line needs R "
                   "in column 21");
        return FALSE;
    }
    tests->group = selections_add(tests->selections, span);
    return TRUE;
}

static void diagnose_test_line(Context *context, const Statement *statement, Tests *tests)
{
    const Word *joined = statement_entry(statement, ENTRY_Z_AND),
               *id = statement_entry(statement, ENTRY_Z_NEXT_ID);
    gboolean reviews = statement_code(statement, ENTRY_Z_MODE) == 'R';

    if (joined && (!tests->group || (reviews && tests->format))) {
        if (context->error_count == 0)
            report(context, MESSAGE_STRAY_TEST, joined->span,
                   "A joins this test to the one above, but there is none; leave column 22 blank");
        return;
    }
    if (!joined && !open_group(context, statement, tests))
        return;
    refuse_entries(context, statement, ENTRY_Z_FORMAT_ID, ENTRY_Z_REPEAT,
                   "only an entry format has one");
    if (statement->keywords)
        report(context, MESSAGE_KEYWORD_LINE, statement_keyword(statement, 0)->span,
               "%s belongs on an entry format's line, not on a test or review line",
               statement_keyword(statement, 0)->info->name);
    tests->faulty |= statement->faulty;
    read_test(context, statement, tests);
    if (id)
        read_choice_of_format(context, id, tests);
}

/* Tests come last, since a review line may pick a format that is defined below it. */
void diagnose_formats(Context *context)
{
    GPtrArray *statements = context->z_statements;
    Tests tests = {0};

    for (guint i = 0; i < statements->len; i++) {
        if (is_entry_format(statements->pdata[i]))
            declare_format(context, statements->pdata[i]);
    }
    for (guint i = 0; i < statements->len; i++) {
        if (is_entry_format(statements->pdata[i]))
            diagnose_format(context, statements->pdata[i]);
    }
    for (guint i = 0; i < statements->len; i++) {
        const Statement *statement = statements->pdata[i];
        if (statement->format) {
            close_group(context, &tests);
            tests =
                (Tests){.selections = statement->format->selections, .format = statement->format};
        } else if (statement->kind == LINE_FORMAT) {
            diagnose_test_line(context, statement, &tests);
        }
    }
    close_group(context, &tests);
    if (context->program->formats->len == 0 && context->program->job.span.line && !context->garbled)
        report(context, MESSAGE_NO_FORMAT, context->program->job.span,
               "the job needs an entry format: a Z line with an ID in columns 8-9, a record or "
               "subroutine in 10-17, and E in 21");
}
