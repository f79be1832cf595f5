/* The job line. */
#include "compiler/diagnostic/steps.h"

#include <string.h>

#define EDIT_MARK_COUNT 5
#define MOST_BETWEEN_DELETED 255

static File *read_job_file(Context *context, const Keyword *keyword, Device device,
                           ReferenceKind how)
{
    const Symbol *symbol = find_symbol(context, keyword->parameters, KIND(FILE), how);
    File *file = symbol ? symbol->file : NULL;

    if (!file || file->faulty)
        return NULL;
    if (file->device == device && file->tables->len == 0)
        return file;
    report(context, MESSAGE_WRONG_DEVICE, keyword->parameters->span, "%s needs %s, but %s is %s",
           keyword->info->name, device_phrase(device), symbol->name,
           device_phrase(file->tables->len ? DEVICE_NONE : file->device));
    return NULL;
}

static void read_edit_marks(Context *context, const Keyword *keyword, EditMarks *marks)
{
    const Word *word = keyword->parameters;
    gboolean quoted = word->text[0] == '\'' && g_utf8_strlen(word->text, -1) == EDIT_MARK_COUNT + 2;
    guint8 bytes[MAX_FIELD_LENGTH];
    guint length =
        encode_text(context, quoted ? unquoted(context, word) : word->text, word->span, bytes);

    if (length == EDIT_MARK_COUNT)
        *marks = (EditMarks){{bytes[0], bytes[1]}, bytes[2], bytes[3], bytes[4]};
    else if (length > 0)
        report(context, MESSAGE_BAD_PARAMETER, word->span,
               "EDITC takes 5 characters, not %u: two for the currency, then the point, thousands "
               "and date marks, as in EDITC($ .,/)",
               length);
}

static void read_shared(Context *context, const Keyword *keyword)
{
    gboolean hands_on = keyword->info->id == KEYWORD_SHARE;

    for (guint i = 0; i < keyword->count; i++) {
        Symbol *field = read_name(context, &keyword->parameters[i], KIND(FIELD),
                                  hands_on ? REFERENCE_USES : REFERENCE_CHANGES)
                            .symbol;
        if (field)
            *(hands_on ? &field->handed_on : &field->taken_over) = TRUE;
    }
}

static void read_job_keyword(Context *context, const Keyword *keyword, Job *job)
{
    switch (keyword->info->id) {
    case KEYWORD_TFILE:
        job->transaction_file = read_job_file(context, keyword, DEVICE_DISK, REFERENCE_CHANGES);
        if (keyword->count > 1)
            read_number(context, &keyword->parameters[1], "the records between deleted ones", 1,
                        MOST_BETWEEN_DELETED, &job->deleted_every);
        break;
    case KEYWORD_CFILE:
        job->copy_file = read_job_file(context, keyword, DEVICE_DISK, REFERENCE_USES);
        break;
    case KEYWORD_PRTFILE:
        job->print_file = read_job_file(context, keyword, DEVICE_PRINTER, REFERENCE_CHANGES);
        break;
    case KEYWORD_DATE:
        if (read_choice(context, keyword, 0) >= 0)
            g_strlcpy(job->date_order, keyword->parameters->text + 1, sizeof job->date_order);
        break;
    case KEYWORD_EDITC:
        read_edit_marks(context, keyword, &job->marks);
        break;
    case KEYWORD_ENTRATR:
        job->entry_attributes = read_attributes(context, keyword, 0);
        break;
    case KEYWORD_EXITATR:
        job->exit_attributes = read_attributes(context, keyword, 0);
        break;
    case KEYWORD_JOBOPT:
        for (guint i = 0; i < keyword->count; i++) {
            int choice = read_choice(context, keyword, i);
            job->no_prompts |= choice == 0;
            job->no_open |= choice == 1;
        }
        break;
    case KEYWORD_STATUS:
        job->status =
            read_name(context, keyword->parameters, KIND(FIELD), REFERENCE_CHANGES).symbol;
        break;
    default:
        read_shared(context, keyword);
    }
}

static void check_copy_file(Context *context, const Statement *statement, const Job *job)
{
    const Keyword *copy = statement_find_keyword(statement, KEYWORD_CFILE);

    if (!job->copy_file || context->transaction_file_unknown)
        return;
    if (!job->transaction_file)
        report(context, MESSAGE_TRANSACTION_FILE, copy->span,
               "CFILE copies records into the transaction file; add TFILE to the job line");
    else if (job->copy_file == job->transaction_file)
        report(context, MESSAGE_CONFLICT, copy->span,
               "%s is the transaction file; CFILE needs another to copy from",
               job->copy_file->symbol->name);
}

static void read_job(Context *context, const Statement *statement, Job *job)
{
    const Word *name = statement_entry(statement, ENTRY_Z_JOB_NAME);

    job->span = statement_span(statement, ENTRY_Z_JOB_NAME);
    if (!name) {
        report(context, MESSAGE_MISSING_ENTRY, job->span, "the job needs a name in columns 10-17");
    } else if (!is_name(context, name->text)) {
        report_bad_name(context, name);
    } else {
        g_free(job->name);
        job->name = g_strdup(name->text);
    }
    for (guint i = 0; i < statement_keyword_count(statement); i++)
        read_job_keyword(context, statement_keyword(statement, i), job);
    context->transaction_file_unknown =
        !job->transaction_file && (statement->doubtful || statement->faulty ||
                                   statement_find_keyword(statement, KEYWORD_TFILE));
    check_copy_file(context, statement, job);
}

static void check_marks(Context *context)
{
    for (guint i = 0; i < context->a_statements->len && !context->transaction_file_unknown; i++) {
        const Statement *statement = context->a_statements->pdata[i];
        const File *file = statement->file;
        if (statement->kind != LINE_FILE || file == context->program->job.transaction_file ||
            !(file->mark || file->verify_mark))
            continue;
        const Keyword *keyword =
            statement_find_keyword(statement, file->mark ? KEYWORD_MARK : KEYWORD_VMARK);
        report(context, MESSAGE_NO_EFFECT, keyword->span,
               "%s has no effect on %s; only the job's TFILE is marked", keyword->info->name,
               file->symbol->name);
    }
}

void diagnose_job(Context *context)
{
    Job *job = &context->program->job;
    GPtrArray *statements = context->z_statements;
    const Statement *found = NULL;

    job->marks = (EditMarks){{EBCDIC_DOLLAR, EBCDIC_BLANK},
                             EBCDIC_POINT,
                             EBCDIC_COMMA,
                             codepage_byte(context->codepage, '/')};
    context->transaction_file_unknown = TRUE;
    for (guint i = 0; i < statements->len; i++) {
        const Statement *statement = statements->pdata[i];
        SourceSpan span = statement_span(statement, ENTRY_Z_JOB);
        if (statement->kind != LINE_JOB)
            continue;
        if (found) {
            report(context, MESSAGE_JOB_LINE, span,
                   "the job line is on line %u, and a program has one; remove this J", found->line);
            continue;
        }
        if (i > 0)
            report(context, MESSAGE_JOB_LINE, span,
                   "the job line must come before the formats; move it above line %u",
                   ((Statement *)statements->pdata[0])->line);
        found = statement;
        read_job(context, statement, job);
    }
    if (!found && !context->garbled) {
        guint line = statements->len ? ((Statement *)statements->pdata[0])->line : 1;
        report(
            context, MESSAGE_JOB_LINE, (SourceSpan){line, FORM_TYPE_COLUMN, 2},
            "a program starts with its job line: ZJ in columns 6-7, and its name in columns 10-17");
    }
    check_marks(context);
}
