/* The assign phase: literals, named fields, logical file name blocks, tables, and the tables that
 * lead to them, in the manual's order. */
#include "compiler/object/plan.h"

#include <string.h>

static guint8 initial_byte(const Symbol *symbol)
{
    return symbol->decimals == NOT_NUMERIC ? EBCDIC_BLANK : EBCDIC_ZERO;
}

static guint reserved_address(const char *name)
{
    static const struct {
        const char *name;
        guint offset;
    } dates[] = {
        {"UDATE", DATE_WHOLE}, {"UDAY", DATE_DAY}, {"UMONTH", DATE_MONTH}, {"UYEAR", DATE_YEAR}};
    for (guint i = 0; i < G_N_ELEMENTS(dates); i++)
        if (g_str_equal(name, dates[i].name))
            return DECIMAL_REGISTER(R_DATE) + dates[i].offset;
    return DECIMAL_REGISTER(R_TOTAL + name[strlen("*TOT")] - '1') + 1;
}

static void assign_literals(ObjectProgram *object)
{
    Assembler *code = &object->code;
    const GPtrArray *literals = object->program->literals;
    begin_area(code, AREA_LITERALS, NULL);
    for (guint i = 0; i < literals->len; i++) {
        Literal *literal = literals->pdata[i];
        begin_origin(code, ORIGIN_STORAGE, literal->span);
        literal->address = put_bytes(code, literal->bytes, literal->length);
        literal->number = i + 1;
    }
}

static void assign_fields(ObjectProgram *object)
{
    Assembler *code = &object->code;
    const Program *program = object->program;
    begin_area(code, AREA_NAMED_FIELDS, NULL);
    for (guint i = 0; i < program->fields->len; i++) {
        Symbol *symbol = program->fields->pdata[i];
        begin_origin(code, ORIGIN_STORAGE, symbol->defined);
        symbol->address = reserve(code, symbol->length, initial_byte(symbol));
    }
    for (guint i = 0; i < program->symbols->len; i++) {
        Symbol *symbol = program->symbols->pdata[i];
        if (symbol->reserved)
            symbol->address = reserved_address(symbol->name);
    }
}

static void set_text(ObjectProgram *object, gsize at, gsize length, const char *text)
{
    guint8 bytes[NAME_BLOCK_SIZE];
    codepage_fill(object->codepage, bytes, length, text);
    set_bytes(&object->code, at, bytes, length);
}

/* A diskette drive's code is its address, as in the manual's dump. The others are ours. */
static const char *device_code(const File *file)
{
    static const char *const drives[] = {"4000", "4400", "4800", "4C00"};
    static const char *const devices[] = {
        [DEVICE_CRT] = "CRT",   [DEVICE_PRINTER] = "P1",    [DEVICE_MREAD] = "MSR",
        [DEVICE_COMM] = "COMM", [DEVICE_COMM3270] = "3270",
    };
    return file->device == DEVICE_DISK ? drives[file->drive - 1] : devices[file->device];
}

static void set_extra(Assembler *code, const FilePlan *plan)
{
    const Operand *logon = &plan->file->logon;
    gsize extra = plan->name_block + NAME_BLOCK_EXTRA;
    if (logon->kind != OPERAND_NONE) {
        guint length = logon->literal ? logon->literal->length : logon->symbol->length;
        set_byte(code, plan->name_block + NAME_BLOCK_LOGON_LENGTH, MIN(length, G_MAXUINT8));
        set_word(code, extra, logon->literal ? logon->literal->address : logon->symbol->address);
    } else if (plan->file->device == DEVICE_PRINTER) {
        set_word(code, extra, plan->file->overflow_indicator);
    } else {
        set_address(code, extra, plan->key);
    }
}

static void assign_name_block(ObjectProgram *object, FilePlan *plan)
{
    Assembler *code = &object->code;
    const File *file = plan->file;
    const Job *job = &object->program->job;
    begin_area(code, AREA_NAME_BLOCK, file->symbol->name);
    begin_origin(code, ORIGIN_STORAGE, file->symbol->defined);
    gsize block = plan->name_block = reserve(code, NAME_BLOCK_SIZE, 0);
    file->symbol->address = block;
    set_text(object, block + NAME_BLOCK_NAME, MAX_DATA_SET_NAME, file->data_set);
    set_text(object, block + NAME_BLOCK_DEVICE, NAME_BLOCK_ROUTINE - NAME_BLOCK_DEVICE,
             device_code(file));
    set_address(code, block + NAME_BLOCK_ROUTINE,
                routine_address(management_routine(object, plan)));
    set_address(code, block + NAME_BLOCK_BUFFER, plan->buffer);
    set_byte(code, block + NAME_BLOCK_FLAGS,
             (file == job->transaction_file ? FILE_TRANSACTION : 0) |
                 (file == job->copy_file ? FILE_COPY : 0) | (file->key ? FILE_RANDOM : 0));
    set_extra(code, plan);
}

static void assign_table(Assembler *code, Symbol *table)
{
    begin_area(code, AREA_USER_TABLE, table->name);
    begin_origin(code, ORIGIN_STORAGE, table->defined);
    table->address =
        reserve(code, (gsize)table->length * table->file->entries, initial_byte(table));
    if (table->contents)
        set_bytes(code, table->address, table->contents->data, table->contents->len);
}

/* A literal's length is the distance to the next entry, so one more entry ends the table. */
static void build_literal_table(ObjectProgram *object)
{
    Assembler *code = &object->code;
    const GPtrArray *literals = object->program->literals;
    guint end = OBJECT_PROGRAM;
    begin_area(code, AREA_LITERAL_TABLE, NULL);
    for (guint i = 0; i < literals->len; i++) {
        const Literal *literal = literals->pdata[i];
        put_word(code, literal->address);
        end = literal->address + literal->length;
    }
    put_word(code, end);
}

static void add_dup_entry(ObjectProgram *object, const Symbol *symbol, guint *count)
{
    if (!symbol || symbol_plan(object, symbol)->dup)
        return;
    symbol_plan(object, symbol)->dup = ++*count;
    gsize entry = reserve(&object->code, DUP_SIZE, 0);
    set_word(&object->code, entry + DUP_ADDRESS, symbol->address);
    set_byte(&object->code, entry + DUP_LENGTH, symbol->length - 1);
    set_byte(&object->code, entry + DUP_DECIMALS, decimals_byte(symbol->decimals));
}

static void build_dup_table(ObjectProgram *object)
{
    guint count = 0;
    begin_area(&object->code, AREA_DUP_TABLE, NULL);
    for (guint s = 0; s < object->screens->len; s++) {
        const GPtrArray *fields = ((RecordPlan *)object->screens->pdata[s])->record->fields;
        for (guint i = 0; i < fields->len; i++) {
            const Field *field = fields->pdata[i];
            const Action *store = field_action(field, ACTION_AUXST);
            add_dup_entry(object, field->dup_source, &count);
            add_dup_entry(object, store ? store->operands[0].symbol : NULL, &count);
        }
    }
}

static void build_directory(ObjectProgram *object)
{
    Assembler *code = &object->code;
    begin_area(code, AREA_TABLE_DIRECTORY, NULL);
    for (guint i = 0; i < object->tables->len; i++) {
        const Symbol *table = object->tables->pdata[i];
        guint supplied = table->contents ? table->contents->len : 0;
        begin_origin(code, ORIGIN_STORAGE, table->defined);
        gsize entry = reserve(code, DIRECTORY_SIZE, 0);
        set_word(code, entry + DIRECTORY_START, table->address);
        set_word(code, entry + DIRECTORY_LAST, table->address + supplied - table->length);
        set_byte(code, entry + DIRECTORY_LENGTH, table->length - 1);
        set_word(code, entry + DIRECTORY_ENTRIES, table->file->entries);
    }
    begin_area(code, AREA_TABLE_RESULTS, NULL);
    for (guint i = 0; i < object->tables->len; i++) {
        const Symbol *table = object->tables->pdata[i];
        begin_origin(code, ORIGIN_STORAGE, table->defined);
        set_byte(code, reserve(code, RESULT_SIZE, 0) + RESULT_DECIMALS,
                 decimals_byte(table->decimals));
    }
}

void lay_down_storage(ObjectProgram *object)
{
    assign_literals(object);
    assign_fields(object);
    for (guint i = 0; i < object->files->len; i++)
        assign_name_block(object, object->files->pdata[i]);
    for (guint i = 0; i < object->tables->len; i++)
        assign_table(&object->code, object->tables->pdata[i]);
    build_literal_table(object);
    build_dup_table(object);
    build_directory(object);
}
