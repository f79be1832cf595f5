/* What the Z-specifications become: the format control table, the driver that goes from format to
 * format, the review tests, and the code that starts and ends the job. */
#include "compiler/object/values.h"

/* The labels of one format's code. */
typedef struct {
    Address tests, ending, job_name;
} FormatLabels;

static const Format *format_at(const ObjectProgram *object, guint number)
{
    return object->formats->pdata[number];
}

static void build_format(ObjectProgram *object, guint number, const FormatLabels *labels)
{
    Assembler *code = &object->code;
    const Format *format = format_at(object, number);
    guint flags = format->subroutine ? FORMAT_CALCULATES
                  : format->writes   ? 0
                                     : FORMAT_WRITES_NOTHING;
    if (number + 1 == object->formats->len)
        flags |= FORMAT_IS_LAST;
    begin_origin(code, ORIGIN_STORAGE, format->span);
    gsize entry = reserve(code, FORMAT_SIZE, 0);
    set_byte(code, entry + FORMAT_FLAGS, flags | format->repeat);
    set_byte(code, entry + FORMAT_ID, ebcdic_from_ascii(format->id[0]));
    set_byte(code, entry + FORMAT_ID + 1, ebcdic_from_ascii(format->id[1]));
    if (format->subroutine) {
        set_address(code, entry + FORMAT_ENTRY, symbol_plan(object, format->subroutine)->label);
    } else {
        set_byte(code, entry + FORMAT_SCREEN, record_plan(object, format->record)->number);
        set_word(code, entry + FORMAT_ENTRY, record_plan(object, format->record)->exits);
    }
    set_address(code, entry + FORMAT_TESTS, labels->tests);
    set_byte(code, entry + FORMAT_START_ROW, format->start_row);
    set_byte(code, entry + FORMAT_CLEAR_ROWS, format->clear_rows);
}

static void put_string_of(ObjectProgram *object, const Record *record)
{
    put_address(&object->code, record ? record_plan(object, record)->string : absolute(0));
}

static void build_tables(ObjectProgram *object, const FormatLabels *labels)
{
    begin_area(&object->code, AREA_FORMAT_TABLE, NULL);
    for (guint i = 0; i < object->formats->len; i++)
        build_format(object, i, &labels[i]);
    begin_area(&object->code, AREA_FORMAT_WRITE_TABLE, NULL);
    for (guint i = 0; i < object->formats->len; i++) {
        begin_origin(&object->code, ORIGIN_STORAGE, format_at(object, i)->span);
        put_string_of(object, format_at(object, i)->record);
        put_string_of(object, format_at(object, i)->written);
    }
}

/* NULL is format 0, or the end of a job that has no transaction file. */
static void choose_format(ObjectProgram *object, const Format *format)
{
    guint number = 0;
    if (!format && !object->program->job.transaction_file) {
        emit_at(&object->code, OP_JMP, 0, area_address(AREA_TERMINATION));
        return;
    }
    g_ptr_array_find(object->formats, format, &number);
    emit_at(&object->code, OP_LDR, BR_FORMAT,
            displaced(area_address(AREA_FORMAT_TABLE), number * FORMAT_SIZE));
    emit(&object->code, OP_LDR, BR_REPEAT, format_at(object, number)->repeat);
}

static void try_selections(ObjectProgram *object, const GArray *selections, gboolean reviewing)
{
    Assembler *code = &object->code;
    for (guint s = 0; selections && s < selections->len; s++) {
        const Selection *selection = &g_array_index(selections, Selection, s);
        const Format *format = selection->format;
        Address failed = new_label(code);
        begin_origin(code, ORIGIN_STATEMENT, selection->span);
        for (guint i = 0; i < selection->tests->len; i++) {
            const PositionTest *test = &g_array_index(selection->tests, PositionTest, i);
            if (test->span.line != selection->span.line)
                begin_origin(code, ORIGIN_CODE, test->span);
            emit(code, OP_CMPP, test->byte, test->position);
            emit_at(code, OP_JC, test->equal ? CONDITION_HIGH | CONDITION_LOW : CONDITION_EQUAL,
                    failed);
        }
        choose_format(object, reviewing && format && !format->writes ? NULL : format);
        emit(code, OP_RET, 0, 0);
        place(code, failed);
    }
}

/* Runs after each record, and leaves the format for the next in BR52. */
static void write_format_tests(ObjectProgram *object, const Format *format,
                               const FormatLabels *labels)
{
    Assembler *code = &object->code;
    Address advance = new_label(code);
    Address done = new_label(code);
    begin_origin(code, ORIGIN_STATEMENT, format->span);
    place(code, labels->tests);
    emit_at(code, OP_JON, I_NEXT_FORMAT, advance);
    try_selections(object, format->selections, FALSE);
    begin_origin(code, ORIGIN_CODE, format->span);
    if (format->repeat == REPEAT_UNTIL_LEFT) {
        emit(code, OP_RET, 0, 0);
    } else {
        emit(code, OP_ADDR, BR_REPEAT, G_MAXUINT16);
        emit_at(code, OP_JC, CONDITION_HIGH, done);
    }
    place(code, advance);
    if (format->ends_job)
        emit_at(code, OP_JMP, 0, labels->ending);
    else if (format == &object->format_zero)
        choose_format(object, format_at(object, 1));
    else
        choose_format(object, format->next);
    place(code, done);
    emit(code, OP_RET, 0, 0);
}

static void call_through_format(Assembler *code, guint offset)
{
    emit(code, OP_LDW, BR_ROUTINE, BR_FORMAT << 8 | offset);
    emit(code, OP_CALLR, BR_ROUTINE, 0);
}

static void find_next_record(Assembler *code)
{
    Address chosen = new_label(code);
    emit(code, OP_SVC, SERVICE_POSITION, 0);
    emit_at(code, OP_JON, I_END_OF_REVIEW, area_address(AREA_TERMINATION));
    emit_at(code, OP_JON, I_FORMAT_CHOSEN, chosen);
    emit_at(code, OP_CALL, 0, area_address(AREA_REVIEW_TESTS));
    place(code, chosen);
}

static void run_format(ObjectProgram *object)
{
    Assembler *code = &object->code;
    Address keyed = new_label(code);
    Address written = new_label(code);
    Address done = new_label(code);
    emit(code, OP_LDW, BR_TEST_BITS, BR_FORMAT << 8 | FORMAT_FLAGS);
    emit_at(code, OP_JOFF, I_CALCULATION, keyed);
    emit(code, OP_SVC, SERVICE_CLEAR, 0);
    call_through_format(code, FORMAT_ENTRY);
    emit_at(code, OP_JMP, 0, done);
    place(code, keyed);
    if (object->needs[RG_CRT]) {
        emit_at(code, OP_JOFF, I_WRITE_NO, written);
        emit_request(object, IO_WRITE_NO, NULL, absolute(0), NULL);
        emit_at(code, OP_JMP, 0, done);
    }
    place(code, written);
    if (object->program->job.transaction_file) {
        emit(code, OP_SVC, SERVICE_RECORD, 0);
        emit(code, OP_SVC, SERVICE_DRIVE, 0);
    }
    place(code, done);
}

static void write_driver(ObjectProgram *object, const FormatLabels *labels)
{
    Assembler *code = &object->code;
    Address next = new_label(code);
    begin_area(code, AREA_Z_DRIVER, NULL);
    choose_format(object, format_at(object, 1));
    place(code, next);
    emit(code, OP_SETOF, I_NEXT_FORMAT, 0);
    emit(code, OP_SETOF, I_SELECT_FORMAT, 0);
    if (object->program->job.transaction_file)
        find_next_record(code);
    run_format(object);
    emit_at(code, OP_JON, I_SELECT_FORMAT, next);
    call_through_format(code, FORMAT_TESTS);
    emit_at(code, OP_JMP, 0, next);
    for (guint i = 0; i < object->formats->len; i++)
        write_format_tests(object, format_at(object, i), &labels[i]);
}

static void write_review_tests(ObjectProgram *object)
{
    const GArray *reviews = object->program->reviews;
    const Format *otherwise = NULL;
    begin_area(&object->code, AREA_REVIEW_TESTS, NULL);
    try_selections(object, reviews, TRUE);
    end_origin(&object->code);
    for (guint i = 1; reviews->len == 0 && !otherwise && i < object->formats->len; i++)
        if (format_at(object, i)->writes)
            otherwise = format_at(object, i);
    choose_format(object, otherwise);
    emit(&object->code, OP_RET, 0, 0);
}

/* RG99's parameters: the next job's name, its drive, and whether the statistics are passed. */
static void call_end_of_job(Assembler *code, Address name, guint drive, gboolean pass)
{
    emit_at(code, OP_CALL, 1, routine_address(RG_END_OF_JOB));
    put_address(code, name);
    put_byte(code, drive);
    put_byte(code, pass);
}

static void write_termination(ObjectProgram *object, const FormatLabels *labels)
{
    Assembler *code = &object->code;
    begin_area(code, AREA_TERMINATION, NULL);
    call_end_of_job(code, absolute(0), 0, FALSE);
    for (guint i = 0; i < object->formats->len; i++) {
        const Format *format = format_at(object, i);
        if (!format->ends_job)
            continue;
        begin_origin(code, ORIGIN_CODE, format->span);
        place(code, labels[i].ending);
        call_end_of_job(code, labels[i].job_name, format->next_job_drive, format->pass_statistics);
    }
}

static void open_file(ObjectProgram *object, const FilePlan *plan)
{
    const File *file = plan->file;
    const Job *job = &object->program->job;
    begin_origin(&object->code, ORIGIN_CODE, file->symbol->defined);
    if (file->tables->len)
        emit(&object->code, OP_SVC, SERVICE_TABLES, plan->number);
    if (plan->used && plan->number && !job->no_open && file != job->transaction_file)
        emit_request(object, IO_OPEN, plan, plan->string, NULL);
}

/* The transaction file is opened last, so that Replace mode clears it only if the job can run. */
static void write_initialization(ObjectProgram *object)
{
    Assembler *code = &object->code;
    const File *transaction_file = object->program->job.transaction_file;
    begin_area(code, AREA_INITIALIZATION, NULL);
    begin_origin(code, ORIGIN_CODE, object->program->job.span);
    emit_at(code, OP_LDR, BR_STACK, area_address(AREA_STACK));
    emit(code, OP_SVC, SERVICE_START, 0);
    if (object->needs[RG_BUFFERS])
        emit_at(code, OP_CALL, 0, routine_address(RG_BUFFERS));
    for (guint i = 0; i < object->files->len; i++)
        open_file(object, object->files->pdata[i]);
    if (transaction_file) {
        begin_origin(code, ORIGIN_CODE, transaction_file->symbol->defined);
        emit(code, OP_SVC, SERVICE_ASK, 0);
        emit(code, OP_SVC, SERVICE_DRIVE, 0);
        emit(code, OP_SVC, SERVICE_MODE, 0);
    }
    end_origin(code);
    emit_at(code, OP_JMP, 0, area_address(AREA_Z_DRIVER));
}

/* Each is a length and the name. */
static void build_job_names(ObjectProgram *object, const FormatLabels *labels)
{
    Assembler *code = &object->code;
    begin_area(code, AREA_JOB_NAMES, NULL);
    for (guint i = 0; i < object->formats->len; i++) {
        const Format *format = format_at(object, i);
        if (!format->next_job)
            continue;
        guint8 name[G_MAXUINT8];
        gsize length = MIN((gsize)g_utf8_strlen(format->next_job, -1), sizeof name);
        codepage_fill(object->codepage, name, length, format->next_job);
        begin_origin(code, ORIGIN_STORAGE, format->span);
        place(code, labels[i].job_name);
        put_byte(code, length);
        put_bytes(code, name, length);
    }
}

void lay_down_job(ObjectProgram *object)
{
    Assembler *code = &object->code;
    g_autofree FormatLabels *labels = g_new0(FormatLabels, object->formats->len);
    for (guint i = 0; i < object->formats->len; i++) {
        labels[i].tests = new_label(code);
        labels[i].ending = new_label(code);
        labels[i].job_name = new_label(code);
    }
    build_tables(object, labels);
    lay_down_control_block(object);
    write_driver(object, labels);
    if (object->program->job.transaction_file)
        write_review_tests(object);
    write_termination(object, labels);
    write_initialization(object);
    build_job_names(object, labels);
}
