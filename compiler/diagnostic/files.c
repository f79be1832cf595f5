/* File, record and table lines. */
#include "compiler/diagnostic/steps.h"

#include <string.h>

#define PRINTER_COLUMNS 132
#define LONGEST_FORM 255
#define MOST_SPACING 99
#define MOST_RECORDS_ALLOCATED 999999

/* How much the program has of each thing that is limited. */
typedef struct {
    const File *crt;
    guint device_files, crt_records, other_records, tables;
} Census;

const char *device_phrase(Device device)
{
    static const char *const phrases[] = {
        [DEVICE_NONE] = "a file of tables",    [DEVICE_CRT] = "a CRT file",
        [DEVICE_DISK] = "a DISK file",         [DEVICE_PRINTER] = "a PRINTER file",
        [DEVICE_MREAD] = "an MREAD file",      [DEVICE_COMM] = "a COMM file",
        [DEVICE_COMM3270] = "a COMM3270 file",
    };
    return phrases[device];
}

gboolean keyword_suits_device(Context *context, const Keyword *keyword, const File *file)
{
    guint devices = keyword->info->devices;

    if (devices & 1U << file->device)
        return TRUE;
    if (!file->faulty)
        report(context, MESSAGE_WRONG_DEVICE, keyword->span, "%s is for %s, but %s is %s",
               keyword->info->name, device_phrase(g_bit_nth_lsf(devices, DEVICE_NONE)),
               file->symbol->name, device_phrase(file->device));
    return FALSE;
}

Attribute read_attributes(Context *context, const Keyword *keyword, Attribute defaults)
{
    Attribute attributes = 0;

    /* The choices are in the order of Attribute's bits, with CA after them. */
    for (guint i = 0; i < keyword->count; i++) {
        int choice = read_choice(context, keyword, i);
        if (choice >= 0 && 1U << choice > ATTRIBUTE_UNDERLINE)
            defaults = 0;
        else if (choice >= 0)
            attributes |= 1U << choice;
    }
    return defaults | attributes;
}

static void read_device(Context *context, const Keyword *keyword, File *file)
{
    int choice = read_choice(context, keyword, 0);
    const Word *unit = keyword->count > 1 ? &keyword->parameters[1] : NULL;

    file->faulty |= choice < 0;
    file->device = DEVICE_CRT + choice;
    if (file->device == DEVICE_DISK && !unit)
        report(context, MESSAGE_MISSING_ENTRY, keyword->span,
               "a diskette file needs its drive, as in DEVICE(DISK D1)");
    else if (file->device == DEVICE_DISK)
        read_drive(context, unit, &file->drive);
    else if (unit && file->device == DEVICE_PRINTER && strcmp(unit->text, "P1") != 0)
        report(context, MESSAGE_BAD_PARAMETER, unit->span, "the printer is P1, not %s", unit->text);
    else if (unit && file->device != DEVICE_PRINTER && choice >= 0)
        report(context, MESSAGE_BAD_PARAMETER, unit->span,
               "DEVICE(%s) takes nothing more; remove %s", keyword->parameters[0].text, unit->text);
}

static void settle_device(Context *context, const Statement *statement, File *file)
{
    const Keyword *device = statement_find_keyword(statement, KEYWORD_DEVICE);
    gboolean doubtful = statement->doubtful || statement->faulty;

    if (device) {
        read_device(context, device, file);
    } else if (file->tables->len == 0 || doubtful) {
        if (!doubtful && !file->faulty && !context->garbled)
            report(context, MESSAGE_MISSING_ENTRY, file->symbol->defined,
                   "%s needs a device, such as DEVICE(CRT) or DEVICE(DISK D1), or else table lines "
                   "under it",
                   file->symbol->name);
        file->faulty = TRUE;
    }
}

static guint tables_length(const File *file)
{
    guint length = 0;

    for (guint i = 0; i < file->tables->len; i++)
        length += ((Symbol *)file->tables->pdata[i])->length;
    return length;
}

static guint default_record_length(const File *file)
{
    switch (file->device) {
    case DEVICE_NONE:
        return tables_length(file);
    case DEVICE_PRINTER:
        return PRINTER_COLUMNS;
    case DEVICE_COMM3270:
        return COMM3270_RECORD_LENGTH;
    default:
        return 0;
    }
}

/* After a mistake the length stays 0, which nothing is checked against. */
static void settle_record_length(Context *context, const Statement *statement, File *file)
{
    int most = file->device == DEVICE_COMM3270 || file->faulty ? COMM3270_RECORD_LENGTH
                                                               : MAX_RECORD_LENGTH;
    int length = statement_number(statement, ENTRY_A_LENGTH, (int)default_record_length(file));
    SourceSpan span = statement_span(statement, ENTRY_A_LENGTH);

    if (statement->faulty)
        return;
    if (!statement_entry(statement, ENTRY_A_LENGTH) && length == 0) {
        if (file->device != DEVICE_NONE)
            report(context, MESSAGE_MISSING_ENTRY, span,
                   "%s needs its record length in columns 30-34", file->symbol->name);
    } else if (length < 1 || length > most) {
        report(context, MESSAGE_BAD_SIZE, span, "a record has 1 to %d positions, not %d", most,
               length);
    } else {
        file->record_length = length;
        file->symbol->length = length;
    }
}

static void read_display_size(Context *context, const Keyword *keyword)
{
    static const Choice heights[] = {{"6", NULL}, {"12", NULL}, {"24", NULL}, {0}};
    const Word *rows = &keyword->parameters[0], *columns = &keyword->parameters[1];
    const Choice *height = choice_find(heights, rows->text);

    context->program->job.display_rows = height ? 6U << (height - heights) : SCREEN_MAX_ROWS;
    if (!height)
        report(context, MESSAGE_BAD_PARAMETER, rows->span, "a display has %s rows, not %s",
               choices_phrase(context, heights), rows->text);
    else if (strcmp(columns->text, G_STRINGIFY(SCREEN_COLUMNS)) != 0)
        report(context, MESSAGE_BAD_PARAMETER, columns->span, "a display has %d columns, not %s",
               SCREEN_COLUMNS, columns->text);
}

static void read_form(Context *context, const Keyword *keyword, File *file)
{
    if (!read_number(context, keyword->parameters, "the form's length", 1, LONGEST_FORM,
                     &file->form_length))
        file->form_length = LONGEST_FORM;
    file->overflow_line = MIN(file->overflow_line, file->form_length);
    if (keyword->count > 1)
        read_number(context, &keyword->parameters[1], "the overflow line", 1, file->form_length,
                    &file->overflow_line);
    if (keyword->count > 2)
        file->overflow_indicator =
            read_indicator(context, &keyword->parameters[2], REFERENCE_CHANGES);
}

static void check_index(Context *context, const Keyword *keyword)
{
    for (guint i = 0; i < keyword->count; i++) {
        g_autofree char *name = NULL;
        guint storage = 0;
        if (i == 0 && (keyword->count == 2 || g_ascii_isdigit(keyword->parameters[0].text[0])))
            read_number(context, keyword->parameters, "the index's storage", 1, G_MAXUINT16,
                        &storage);
        else
            read_file_name(context, &keyword->parameters[i], &name);
    }
}

static void read_mark(Context *context, const Keyword *keyword, File *file)
{
    guint *mark = keyword->info->id == KEYWORD_MARK ? &file->mark : &file->verify_mark;

    if (read_position(context, keyword->parameters, file->record_length, mark) &&
        file->mark == file->verify_mark)
        report(context, MESSAGE_CONFLICT, keyword->span,
               "MARK and VMARK both name position %u; each needs its own", *mark);
}

static void read_file_keyword(Context *context, const Keyword *keyword, File *file)
{
    switch (keyword->info->id) {
    case KEYWORD_DSPSIZ:
        read_display_size(context, keyword);
        break;
    case KEYWORD_LABEL:
        read_file_name(context, keyword->parameters, &file->data_set);
        break;
    case KEYWORD_NUMENT:
        read_number(context, keyword->parameters, "NUMENT", 1,
                    file->tables->len ? MAX_TABLE_ENTRIES : MOST_RECORDS_ALLOCATED, &file->entries);
        break;
    case KEYWORD_BLKING:
        for (guint i = 0; i < keyword->count; i++)
            read_choice(context, keyword, i);
        break;
    case KEYWORD_INDEX:
        check_index(context, keyword);
        break;
    case KEYWORD_FORM:
        read_form(context, keyword, file);
        break;
    case KEYWORD_LOGON:
        file->logon = is_quoted(keyword->parameters->text)
                          ? read_value(context, keyword->parameters, REFERENCE_USES)
                          : read_name(context, keyword->parameters, KIND(FIELD), REFERENCE_USES);
        require_data(context, &file->logon, DATA_CHARACTER, "LOGON");
        break;
    case KEYWORD_MARK:
    case KEYWORD_VMARK:
        read_mark(context, keyword, file);
        break;
    default:
        break;
    }
}

static void check_tables(Context *context, const Statement *statement, const File *file)
{
    const Symbol *first = file->tables->pdata[0],
                 *last = file->tables->pdata[file->tables->len - 1];

    if (file->faulty)
        return;
    if (file->records->len > 0 || (file->device != DEVICE_NONE && file->device != DEVICE_DISK))
        report(context, MESSAGE_WRONG_DEVICE, first->defined,
               "%s cannot be part of %s; tables need a file line of their own, with NUMENT, no "
               "records, and DEVICE(DISK) or no device",
               first->name, file->symbol->name);
    else if (!statement_find_keyword(statement, KEYWORD_NUMENT) && !statement->doubtful)
        report(context, MESSAGE_MISSING_ENTRY, file->symbol->defined,
               "%s holds tables, so it needs NUMENT(n) for their number of entries",
               file->symbol->name);
    else if (file->record_length && tables_length(file) > file->record_length)
        report(context, MESSAGE_PAST_RECORD, last->defined,
               "the entries of %s's tables take %u positions, but its records have %u",
               file->symbol->name, tables_length(file), file->record_length);
}

static void count(Context *context, guint *counter, guint most, const char *things,
                  const Symbol *symbol)
{
    if (++*counter == most + 1)
        report(context, MESSAGE_LIMIT, symbol->defined,
               "%s is one too many: a program may have %u %s", symbol->name, most, things);
}

static void diagnose_file(Context *context, const Statement *statement, Census *census)
{
    File *file = statement->file;

    settle_device(context, statement, file);
    settle_record_length(context, statement, file);
    /* DSPSIZ may be what was lost, and the largest display draws no further message. */
    if (file->device == DEVICE_CRT && statement->doubtful)
        context->program->job.display_rows = SCREEN_MAX_ROWS;
    for (guint i = 0; i < statement_keyword_count(statement); i++) {
        if (keyword_suits_device(context, statement_keyword(statement, i), file))
            read_file_keyword(context, statement_keyword(statement, i), file);
    }
    if (file->tables->len > 0)
        check_tables(context, statement, file);

    if (file->device == DEVICE_CRT && census->crt)
        report(context, MESSAGE_LIMIT, file->symbol->defined,
               "a program has one CRT file; put these records under %s on line %u",
               census->crt->symbol->name, census->crt->symbol->defined.line);
    else if (file->device == DEVICE_CRT)
        census->crt = file;
    else if (file->device != DEVICE_NONE)
        count(context, &census->device_files, MAX_DEVICE_FILES, "files on devices besides the CRT",
              file->symbol);
}

static void read_record_id(Context *context, const Keyword *keyword, Record *record)
{
    RecordId id = {0};

    if (!read_position(context, keyword->parameters, record->file->record_length, &id.position) ||
        !read_character(context, &keyword->parameters[1], &id.byte))
        return;
    id.position--;
    for (guint i = 0; i < record->ids->len; i++) {
        if (g_array_index(record->ids, RecordId, i).position == id.position)
            report(context, MESSAGE_CONFLICT, keyword->span,
                   "position %u already has a RECID; all of a record's must match, so each needs "
                   "its own position",
                   id.position + 1);
    }
    g_array_append_val(record->ids, id);
}

static void read_movement(Context *context, const Keyword *keyword, const Record *record,
                          int *movement)
{
    gboolean skips = keyword->info->id == KEYWORD_SKIPB || keyword->info->id == KEYWORD_SKIPA;
    guint number = 0;

    if (read_number(context, keyword->parameters, skips ? "the line to skip to" : "the spacing",
                    skips, skips ? record->file->form_length : MOST_SPACING, &number))
        *movement = (int)number;
}

static void read_record_keyword(Context *context, const Keyword *keyword, Record *record)
{
    guint indicator = 0;

    switch (keyword->info->id) {
    case KEYWORD_RECID:
        read_record_id(context, keyword, record);
        break;
    case KEYWORD_SKIPB:
        read_movement(context, keyword, record, &record->skip_before);
        break;
    case KEYWORD_SPACEB:
        read_movement(context, keyword, record, &record->space_before);
        break;
    case KEYWORD_SKIPA:
        read_movement(context, keyword, record, &record->skip_after);
        break;
    case KEYWORD_SPACEA:
        read_movement(context, keyword, record, &record->space_after);
        break;
    case KEYWORD_DSPATR:
        record->attributes = read_attributes(context, keyword, record->attributes);
        break;
    default:
        indicator = read_indicator(context, keyword->parameters, REFERENCE_CHANGES);
        g_array_append_val(keyword->info->id == KEYWORD_SETON ? record->set_on : record->set_off,
                           indicator);
    }
}

static void diagnose_record(Context *context, const Statement *statement, Census *census)
{
    Record *record = statement->record;
    Device device = record->file->device;

    for (guint i = 0; i < statement_keyword_count(statement); i++) {
        if (keyword_suits_device(context, statement_keyword(statement, i), record->file))
            read_record_keyword(context, statement_keyword(statement, i), record);
    }
    if (device == DEVICE_PRINTER && MAX(record->skip_before, record->space_before) == NO_MOVEMENT &&
        MAX(record->skip_after, record->space_after) == NO_MOVEMENT)
        record->space_after = 1;
    if (device == DEVICE_CRT)
        count(context, &census->crt_records, MAX_RECORDS, "CRT records", record->symbol);
    else
        count(context, &census->other_records, MAX_RECORDS, "records besides the CRT's",
              record->symbol);
}

void diagnose_files(Context *context)
{
    Census census = {0};

    for (guint i = 0; i < context->a_statements->len; i++) {
        const Statement *statement = context->a_statements->pdata[i];
        if (!statement->file)
            continue;
        if (statement->kind == LINE_FILE)
            diagnose_file(context, statement, &census);
        else if (statement->kind == LINE_RECORD)
            diagnose_record(context, statement, &census);
        else if (statement->kind == LINE_TABLE)
            count(context, &census.tables, MAX_TABLES, "tables", statement->symbol);
    }
}
