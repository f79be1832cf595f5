/* Checks each CRT record against the display. Where a record stands depends on the SLNO of every
 * format that leads to it, so the formats' rows are first carried along the calls. */
#include "compiler/diagnostic/steps.h"

#define DISPLAY_POSITIONS (SCREEN_MAX_ROWS * SCREEN_COLUMNS)

/* What is known of a subroutine or CRT record. */
typedef struct {
    guint32 start_rows; /* a bit for each row at which line 1 may stand while it runs */
    const Call *wait;   /* an EXFMT that a subroutine reaches, or NULL */
} Reach;

static gboolean follow_call(Reach *reaches, const Call *call)
{
    Reach *caller = &reaches[call->caller->serial], *called = &reaches[call->called->serial];
    const Call *wait = call->waits ? call : called->wait;
    gboolean changed = (caller->start_rows & ~called->start_rows) != 0;

    called->start_rows |= caller->start_rows;
    if (wait && !caller->wait && call->caller->kind == SYMBOL_SUBROUTINE) {
        caller->wait = wait;
        changed = TRUE;
    }
    return changed;
}

static Reach *find_reaches(const Context *context)
{
    const Program *program = context->program;
    Reach *reaches = g_new0(Reach, program->symbols->len);

    for (guint i = 0; i < program->formats->len; i++) {
        const Format *format = program->formats->pdata[i];
        const Symbol *first = format->record ? format->record->symbol : format->subroutine;
        if (first)
            reaches[first->serial].start_rows |= 1U << format->start_row;
    }
    for (gboolean changed = TRUE; changed;) {
        changed = FALSE;
        for (guint i = 0; i < context->calls->len; i++)
            changed |= follow_call(reaches, &g_array_index(context->calls, Call, i));
    }
    return reaches;
}

static void check_waits(Context *context, const Reach *reaches)
{
    for (guint i = 0; i < context->calls->len; i++) {
        const Call *call = &g_array_index(context->calls, Call, i);
        const Call *wait = reaches[call->called->serial].wait;
        if (wait && call->caller->kind == SYMBOL_RECORD)
            report(context, MESSAGE_NESTED_EXFMT, call->span,
                   "%s leads to the EXFMT on line %u, but one record cannot be keyed while another "
                   "is; run it from a format instead",
                   call->called->name, wait->span.line);
    }
}

/* Returns whether the field is on the display. */
static gboolean check_rows(Context *context, const Field *field, guint32 start_rows)
{
    guint rows = context->program->job.display_rows;
    guint first_line = field->position / SCREEN_COLUMNS,
          last_line = (field->position + field->width - 1) / SCREEN_COLUMNS;
    guint highest = g_bit_nth_lsf(start_rows, -1), lowest = g_bit_nth_msf(start_rows, -1);

    if (lowest + last_line > rows) {
        report(context, MESSAGE_OFF_DISPLAY, field->span,
               "this field reaches row %u (line %u of a format that starts on row %u), but the "
               "display has %u rows; move it up%s",
               lowest + last_line, last_line + 1, lowest, rows,
               rows < SCREEN_MAX_ROWS ? ", or give the CRT file a larger DSPSIZ" : "");
        return FALSE;
    }
    if (highest + first_line == STATUS_ROW)
        report(context, MESSAGE_OFF_DISPLAY, field->span,
               "with SLNO(1), line 1 is the status line; put this field on a later line");
    else if (highest + first_line == PROMPT_ROW)
        report(context, MESSAGE_PROMPT_LINE, field->span,
               "CRT field is in the prompt line (row 2), where a prompt replaces it; line %u is "
               "the first below",
               first_line + 2);
    return TRUE;
}

static void check_overlap(Context *context, const Field *field, const Field **owners)
{
    const Field *other = NULL;

    for (guint position = field->position; position < field->position + field->width; position++) {
        other = other ? other : owners[position];
        owners[position] = field;
    }
    if (other) {
        guint after = other->position + other->width;
        report(context, MESSAGE_OVERLAP, field->span,
               "this field overlaps the one on line %u; the first free place after that is line "
               "%u, position %u",
               other->span.line, after / SCREEN_COLUMNS + 1, after % SCREEN_COLUMNS + 1);
    }
}

static void check_record(Context *context, const Record *record, guint32 start_rows)
{
    const Field *owners[DISPLAY_POSITIONS] = {0};
    guint keyed = record_keyed_length(record), length = record->file->record_length;

    for (guint i = 0; i < record->fields->len; i++) {
        const Field *field = record->fields->pdata[i];
        if (field->width == 0)
            continue;
        if (!check_rows(context, field, start_rows ? start_rows : 1U << PROMPT_ROW))
            return; /* one larger DSPSIZ may mend the rest too */
        check_overlap(context, field, owners);
    }
    if (keyed > MAX_RECORD_LENGTH)
        report(context, MESSAGE_LIMIT, record->symbol->defined,
               "the keyed fields of %s take %u positions, but a record has at most %d",
               record->symbol->name, keyed, MAX_RECORD_LENGTH);
    else if (length && keyed > length)
        report(context, MESSAGE_LONG_CRT_RECORD, record->symbol->defined,
               "the keyed fields of %s take %u positions, but the CRT file's length is %u; raise "
               "it on line %u",
               record->symbol->name, keyed, length, record->file->symbol->defined.line);
}

void diagnose_screens(Context *context)
{
    g_autofree Reach *reaches = find_reaches(context);

    check_waits(context, reaches);
    for (guint i = 0; i < context->program->files->len; i++) {
        const File *file = context->program->files->pdata[i];
        for (guint j = 0; file->device == DEVICE_CRT && j < file->records->len; j++) {
            const Record *record = file->records->pdata[j];
            check_record(context, record, reaches[record->symbol->serial].start_rows);
        }
    }
}
