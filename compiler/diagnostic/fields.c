/* Field, key and literal lines: what each holds, and where it stands in its record. */
#include "compiler/diagnostic/steps.h"

#include <string.h>

/* How far the record being laid out has got. */
typedef struct {
    const Record *record;
    guint next;    /* the position after the last field */
    gboolean lost; /* a mistake has hidden that position */
    const Field *key;
} Layout;

static void settle_name(Context *context, const Statement *statement, Field *field)
{
    const Word *name = statement_entry(statement, ENTRY_A_NAME);

    if (!name || statement_entry(statement, ENTRY_A_LENGTH))
        return;
    field->symbol = find_symbol(context, name, KIND(FIELD), 0);
    if (field->symbol) {
        field->length = field->symbol->length;
        field->decimals = field->symbol->decimals;
    }
}

/* A literal that is keyed or has a name is an INSERT, which the keywords' step adds. */
static void settle_literal(Context *context, const Statement *statement, Field *field)
{
    const Word *name = statement_entry(statement, ENTRY_A_NAME),
               *length = statement_entry(statement, ENTRY_A_LENGTH);
    gboolean inserts = statement->file->device == DEVICE_CRT && (name || field->usage != 'O');
    Literal *literal = read_literal(context, &statement->literal);

    if (!literal)
        return;
    if (!name && !length)
        field->length = literal->length;
    if (inserts)
        return;
    if (name && !statement->file->faulty)
        report(context, MESSAGE_CONFLICT, statement->literal.span,
               "this line has both the name %s and a literal; give each a line of its own",
               name->text);
    else if (length && field->length &&
             (field->length != literal->length || field->decimals != NOT_NUMERIC))
        report(context, MESSAGE_CONFLICT, length->span,
               "the literal is %s, not %s; leave its length blank",
               size_phrase(context, (Size){literal->length, NOT_NUMERIC}),
               size_phrase(context, (Size){field->length, field->decimals}));
    field->literal = literal;
}

static void settle_usage(Context *context, const Statement *statement, Field *field)
{
    const Word *usage = statement_entry(statement, ENTRY_A_USAGE);
    const File *file = statement->file;

    field->usage = statement->literal.text ? 'O' : 'I';
    if (usage && file->device == DEVICE_CRT)
        field->usage = usage->text[0];
    else if (usage && usage->text[0] == 'W' && !file->faulty)
        report(context, MESSAGE_NO_EFFECT, usage->span,
               "usage W has no effect in %s: the field still takes its place in the record",
               device_phrase(file->device));
}

static void check_identity(Context *context, const Statement *statement)
{
    if (statement_entry(statement, ENTRY_A_NAME) || statement->literal.text ||
        statement->doubtful || statement->file->faulty)
        return;
    if (statement->file->device != DEVICE_CRT)
        report(context, MESSAGE_MISSING_ENTRY, statement_span(statement, ENTRY_A_NAME),
               "a field of %s needs a name in columns 19-26, or a literal; to leave a gap, give "
               "the next field its position",
               device_phrase(statement->file->device));
    else if (!statement_entry(statement, ENTRY_A_LENGTH))
        report(context, MESSAGE_MISSING_ENTRY, statement_span(statement, ENTRY_A_LENGTH),
               "this field needs a name in columns 19-26, a length in columns 30-34, or a literal");
}

static void settle_type(Context *context, const Statement *statement, Field *field)
{
    Device device = statement->file->device;
    SourceSpan span = statement_span(statement, ENTRY_A_DATA_TYPE);
    gboolean compact = field->type == 'P' || field->type == 'B';

    field->encoding = field->decimals == NOT_NUMERIC ? ENCODING_CHARACTER : ENCODING_ZONED;
    if (field->type == ' ' || field->length == 0 || statement->file->faulty)
        return;
    if (strchr("SPB", field->type) && field->decimals == NOT_NUMERIC)
        report(context, MESSAGE_WRONG_TYPE, span,
               "data type %c is for a number, but this field is character data", field->type);
    else if (compact && device != DEVICE_DISK && device != DEVICE_COMM && device != DEVICE_COMM3270)
        report(context, MESSAGE_WRONG_DEVICE, span,
               "data type %c is for diskette and line records, not for %s; leave column 35 blank",
               field->type, device_phrase(device));
    else if (field->type == 'B' && field->length > BINARY_MAX_DIGITS)
        report(context, MESSAGE_BAD_SIZE, span,
               "a binary field has at most %d digits, not %u; use P for more", BINARY_MAX_DIGITS,
               field->length);
    else if (compact)
        field->encoding = field->type == 'P' ? ENCODING_PACKED : ENCODING_BINARY;
    else if (field->literal || (device != DEVICE_CRT && field->type != 'S'))
        report(context, MESSAGE_NO_EFFECT, span,
               "data type %c says which keys a CRT field accepts, and has no effect here",
               field->type);
}

static guint field_width(const Context *context, const Field *field, Device device)
{
    if (field->length == 0 || field->usage == 'W')
        return 0;
    if (field->edit.code)
        return edit_width(field->edit, (Shape){field->length, field->decimals},
                          &context->program->job.marks);
    return encoding_size(field->encoding, field->length) +
           (device == DEVICE_CRT && field->type == 'S');
}

/* Each of these two gives a position from 0, or -1 after a mistake. */
static int crt_location(Context *context, const Statement *statement)
{
    int line = statement_number(statement, ENTRY_A_LINE, -1),
        position = statement_number(statement, ENTRY_A_POSITION, -1);

    if (line < 0 || position < 0)
        report(context, MESSAGE_MISSING_ENTRY,
               statement_span(statement, line < 0 ? ENTRY_A_LINE : ENTRY_A_POSITION),
               "a CRT location needs both a line in columns 39-41 and a position in columns 42-44");
    else if (line < 1 || line > SCREEN_MAX_ROWS)
        report(context, MESSAGE_OFF_DISPLAY, statement_span(statement, ENTRY_A_LINE),
               "there is no line %d; a format's lines run from 1 to %u", line,
               context->program->job.display_rows - 1);
    else if (position < 1 || position > SCREEN_COLUMNS)
        report(context, MESSAGE_OFF_DISPLAY, statement_span(statement, ENTRY_A_POSITION),
               "there is no position %d; a line's positions run from 1 to %d", position,
               SCREEN_COLUMNS);
    else
        return (line - 1) * SCREEN_COLUMNS + position - 1;
    return -1;
}

static int record_location(Context *context, const Statement *statement)
{
    const Word *thousands = statement_entry(statement, ENTRY_A_LINE),
               *units = statement_entry(statement, ENTRY_A_POSITION);
    int position = statement_number(statement, ENTRY_A_LINE, 0) * 1000 +
                   statement_number(statement, ENTRY_A_POSITION, 0);

    if (thousands && (!units || units->span.width < 3))
        report(context, MESSAGE_UNWANTED_ENTRY, thousands->span,
               "only the CRT has lines; in %s, columns 39-44 hold one position, which ends in "
               "column 44",
               device_phrase(statement->file->device));
    else if (position < 1)
        report(context, MESSAGE_PAST_RECORD, units->span,
               "there is no position 0; a record's positions run from 1");
    else
        return position - 1;
    return -1;
}

static void place_field(Context *context, const Statement *statement, Field *field, Layout *layout)
{
    const File *file = statement->file;
    const Word *location = statement_entry(statement, ENTRY_A_LINE);

    location = location ? location : statement_entry(statement, ENTRY_A_POSITION);
    if (field->usage == 'W') {
        if (location)
            report(context, MESSAGE_NO_EFFECT, location->span,
                   "a work field is not shown, so its location has no effect");
        return;
    }
    if (location && !file->faulty) {
        int position = file->device == DEVICE_CRT ? crt_location(context, statement)
                                                  : record_location(context, statement);
        layout->lost = position < 0;
        layout->next = MAX(position, 0);
    }
    layout->lost |= statement->faulty || file->faulty;
    field->position = layout->next;
    field->width = layout->lost ? 0 : field_width(context, field, file->device);
    layout->next += field->width;
    if (file->device != DEVICE_CRT && field->width && file->record_length &&
        layout->next > file->record_length) {
        report(context, MESSAGE_PAST_RECORD, field->span,
               "this field takes positions %u-%u, but the records of %s end at %u; move it, or "
               "lengthen them on line %u",
               field->position + 1, layout->next, file->symbol->name, file->record_length,
               file->symbol->defined.line);
        layout->lost = TRUE;
    }
}

static gboolean keys_agree(const Field *a, const Field *b)
{
    return !a->width || !b->width ||
           (a->position == b->position && a->length == b->length && a->decimals == b->decimals &&
            a->encoding == b->encoding);
}

static void settle_key(Context *context, const Statement *statement, const Field *field,
                       Layout *layout)
{
    File *file = statement->file;
    SourceSpan span = statement_span(statement, ENTRY_A_NAME_TYPE);

    if (file->device != DEVICE_DISK) {
        if (!file->faulty)
            report(context, MESSAGE_BAD_KEY, span,
                   "only a DISK file has a key, and %s is %s; leave column 17 blank",
                   file->symbol->name, device_phrase(file->device));
    } else if (field->literal) {
        report(context, MESSAGE_BAD_KEY, span, "a key is a named field, not a literal");
    } else if (layout->key) {
        report(context, MESSAGE_BAD_KEY, span,
               "this record has its key on line %u; a record has one K field",
               layout->key->span.line);
    } else if (file->key && !keys_agree(file->key, field)) {
        report(context, MESSAGE_BAD_KEY, field->span,
               "the key on line %u is %s at position %u; each key of %s must have the same place, "
               "size and type",
               file->key->span.line,
               size_phrase(context, (Size){file->key->length, file->key->decimals}),
               file->key->position + 1, file->symbol->name);
    } else {
        layout->key = field;
        file->key = file->key ? file->key : field;
    }
}

static void diagnose_field(Context *context, const Statement *statement, Layout *layout)
{
    Field *field = statement->field;

    check_identity(context, statement);
    settle_name(context, statement, field);
    settle_usage(context, statement, field);
    if (statement->literal.text)
        settle_literal(context, statement, field);
    if (statement->file->device == DEVICE_CRT && field_is_input(field))
        check_changeable(context, field->symbol, field->span);
    settle_type(context, statement, field);
    diagnose_field_keywords(context, statement);
    place_field(context, statement, field, layout);
    if (statement_code(statement, ENTRY_A_NAME_TYPE) == 'K')
        settle_key(context, statement, field, layout);
}

void diagnose_fields(Context *context)
{
    Layout layout = {0};

    for (guint i = 0; i < context->a_statements->len; i++) {
        const Statement *statement = context->a_statements->pdata[i];
        if (!statement->field)
            continue;
        if (statement->record != layout.record)
            layout = (Layout){.record = statement->record,
                              .next = statement->file->device == DEVICE_CRT ? SCREEN_COLUMNS : 0};
        diagnose_field(context, statement, &layout);
    }
}
