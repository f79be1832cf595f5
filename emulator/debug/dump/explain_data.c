/* What the job's data was: indicators, files, tables, fields, and the data entry driver's state. */
#include "emulator/arch/codes.h"
#include "emulator/debug/dump/facts.h"

/* Names the lines whose instructions can set it on. */
static void tell_setters(const Module *module, Fact *fact, guint number)
{
    guint last = 0;
    for (guint i = 0; i < module->origins->len; i++) {
        const ModuleOrigin *origin = &g_array_index(module->origins, ModuleOrigin, i);
        guint end = origin->kind == ORIGIN_STORAGE ? 0 : origin->address + origin->length;
        for (guint at = origin->address;
             at + INSTRUCTION_SIZE <= end && origin->span.line != last;) {
            Instruction instruction = instruction_decode(module->image->data + at);
            if ((instruction.op == OP_SETON && instruction.a == number) ||
                (instruction.op == OP_SETC && instruction.w == number)) {
                g_string_append_printf(fact->text, last ? ", %u" : "; can be set at line %u",
                                       origin->span.line);
                last = origin->span.line;
            }
            at += instruction_length(instruction);
        }
    }
}

static void explain_indicators(Explanation *explanation)
{
    const Dump *dump = explanation->map->dump;
    for (guint number = 0; number < INDICATOR_COUNT; number++) {
        if (!dump_indicator(dump, number))
            continue;
        g_autofree char *name = g_strdup_printf("I%u", number);
        const char *meaning = dump_meaning(dump, indicator_meaning(number));
        gboolean own = number >= 1 && number <= USER_INDICATOR_LAST;
        Fact *fact = fact_add(explanation, own ? TOPIC_INDICATORS : TOPIC_SYSTEM_INDICATORS, name,
                              INDICATOR_BYTE(number), 0);
        g_string_append(fact->text, meaning ? meaning : "on");
        if (own && dump->module)
            tell_setters(dump->module, fact, number);
        json_object_set_int_member(fact->data, "number", number);
    }
}

/* Files */

/* Adds to the fact's last line. */
G_GNUC_PRINTF(2, 3) static void say(Fact *fact, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (fact->text->len && format[0] != '\n')
        g_string_append(fact->text, ", ");
    g_string_append_vprintf(fact->text, format + (format[0] == '\n' && !fact->text->len),
                            arguments);
    va_end(arguments);
}

static void tell_name_block(const Dump *dump, Fact *fact, guint block)
{
    static const struct {
        guint flag;
        const char *key, *words;
    } flags[] = {
        {FILE_TRANSACTION, "transaction", "the transaction file"},
        {FILE_COPY, "copy", "the copy file"},
        {FILE_AT_END, "end_of_file", "at end of file"},
        {FILE_NOT_FOUND, "not_found", "record not found"},
        {FILE_ERROR, "error", "in error"},
    };
    g_autofree char *data_set = dump_text(dump, block + NAME_BLOCK_NAME, MAX_DATA_SET_NAME);
    g_autofree char *device = dump_text(dump, block + NAME_BLOCK_DEVICE, 4);
    if (!data_set || !device || !dump_has(dump, block, NAME_BLOCK_SIZE))
        return;
    say(fact, "Device %s", device);
    if (!g_str_equal(data_set, fact->name))
        say(fact, "data set %s", data_set);
    json_object_set_string_member(fact->data, "data_set", data_set);
    json_object_set_string_member(fact->data, "device", device);
    for (guint i = 0; i < G_N_ELEMENTS(flags); i++) {
        gboolean on = (dump_byte(dump, block + NAME_BLOCK_FLAGS) & flags[i].flag) != 0;
        json_object_set_boolean_member(fact->data, flags[i].key, on);
        if (on)
            say(fact, "%s", flags[i].words);
    }
    guint code = dump_word(dump, block + NAME_BLOCK_ERROR);
    g_autofree char *digits = g_strdup_printf(dump->ours ? "%04u" : "%04X", code);
    if (code) {
        say(fact, "code %s", digits);
        json_object_set_string_member(fact->data, "code", digits);
    }
}

static void tell_operation(const Dump *dump, Fact *fact, const DumpArea *iob)
{
    guint request = dump_word(dump, iob->address + IOB_REQUEST);
    const char *operation = request ? io_code_name(dump_byte(dump, request + REQUEST_CODE)) : NULL;
    guint line = dump->module ? module_line_at(dump->module, request) : 0;
    if (!operation)
        return;
    say(fact, line ? "\nLast operation: %s at line %u" : "\nLast operation: %s", operation, line);
    json_object_set_string_member(fact->data, "last_operation", operation);
    if (line)
        json_object_set_int_member(fact->data, "last_operation_line", line);
}

static void tell_record(const DumpMap *map, Fact *fact, const DumpArea *iob)
{
    const Dump *dump = map->dump;
    gboolean keyed = iob->pointer == BINARY_REGISTER(BR_TRANSACTION_IOB);
    const DumpArea *buffer = keyed ? dump_map_first(map, AREA_BUFFER_CURRENT)
                                   : dump_map_child(map, iob, AREA_LOGICAL_BUFFER);
    guint number = keyed        ? dump_long(dump, BINARY_REGISTER(BR_CURRENT_NUMBER))
                   : dump->ours ? dump_long(dump, iob->address + IOB_CURRENT)
                                : 0;
    g_autofree char *record =
        buffer && buffer->exact ? dump_text(dump, buffer->address, buffer->length) : NULL;
    if (number) {
        say(fact, "\nRecord %u", number);
        json_object_set_int_member(fact->data, "record_number", number);
    }
    if (number && dump->records[iob->iob_number % IOB_COUNT] >= (int)number)
        g_string_append_printf(fact->text, " of %d", dump->records[iob->iob_number % IOB_COUNT]);
    if (record && *record)
        g_string_append_printf(fact->text, "%s: |%s|", number ? "" : "\nRecord", record);
    if (record)
        json_object_set_string_member(fact->data, "record", record);
}

static void explain_file(Explanation *explanation, const DumpArea *iob)
{
    const DumpMap *map = explanation->map;
    const Dump *dump = map->dump;
    const DumpArea *block = dump_map_child(map, iob, AREA_NAME_BLOCK);
    if (iob->kind == AREA_KEYBOARD_IOB && !block)
        return;
    const DumpArea *named = iob->kind == AREA_IOB ? iob : block;
    Fact *fact = fact_add(explanation, TOPIC_FILES, named->owner ? named->owner : named->name,
                          iob->address, named->line);
    if (block)
        tell_name_block(dump, fact, block->address);
    if (!dump_has(dump, iob->address, iob->length)) {
        say(fact, "its IOB at %04X is not in the dump", iob->address);
    } else if (dump->ours && iob->kind == AREA_IOB) {
        gboolean open = (dump_byte(dump, iob->address + IOB_FLAGS) & IOB_OPEN) != 0;
        say(fact, open ? "open" : "closed");
        json_object_set_boolean_member(fact->data, "open", open);
    }
    if (dump->ours)
        tell_operation(dump, fact, iob);
    tell_record(map, fact, iob);
}

/* Tables */

static void tell_last_found(const DumpMap *map, Fact *fact, const DumpArea *table, guint size)
{
    const Dump *dump = map->dump;
    const DumpArea *results = dump_map_first(map, AREA_TABLE_RESULTS);
    guint index = (table->pointer - table->from->address) / DIRECTORY_SIZE;
    guint result = results ? results->address + index * RESULT_SIZE : 0;
    if (!results || !dump_has(dump, result, RESULT_SIZE))
        return;
    guint found = dump_word(dump, result + RESULT_FOUND);
    guint decimals = dump_byte(dump, result + RESULT_DECIMALS);
    if (!found || found * size > table->length) {
        say(fact, found ? "\nLast found: entry %u, which it does not have" : "none found yet",
            found);
        json_object_set_null_member(fact->data, "last_found");
        return;
    }
    g_autofree char *value = dump_value(dump, table->address + (found - 1) * size, size,
                                        decimals == DECIMALS_NONE ? NOT_NUMERIC : (int)decimals);
    say(fact, "\nLast found: entry %u, %s", found, value);
    json_object_set_int_member(fact->data, "last_found", found);
    fact_set_value(fact, value);
}

static void explain_table(Explanation *explanation, const DumpArea *table)
{
    const Dump *dump = explanation->map->dump;
    guint entry = table->pointer;
    Fact *fact = fact_add(explanation, TOPIC_TABLES, table->owner ? table->owner : table->name,
                          table->address, table->line);
    if (!table->from || !dump_has(dump, entry, DIRECTORY_SIZE))
        return;
    guint size = dump_byte(dump, entry + DIRECTORY_LENGTH) + 1;
    guint stride = size + dump_byte(dump, entry + DIRECTORY_BYPASS);
    guint entries = dump_word(dump, entry + DIRECTORY_ENTRIES);
    guint last = dump_word(dump, entry + DIRECTORY_LAST);
    guint used = last < table->address ? 0 : MIN((last - table->address) / stride + 1, entries);
    say(fact, "%u of %u entries in use, of length %u", used, entries, size);
    json_object_set_int_member(fact->data, "entries", entries);
    json_object_set_int_member(fact->data, "in_use", used);
    tell_last_found(explanation->map, fact, table, size);
}

/* The job */

static void add_count(Explanation *explanation, const char *name, guint address, guint64 count)
{
    g_autofree char *text = g_strdup_printf("%" G_GUINT64_FORMAT, count);
    if (count)
        fact_add_value(explanation, TOPIC_JOB, name, address, text);
}

static void explain_job(Explanation *explanation)
{
    const DumpMap *map = explanation->map;
    const Dump *dump = map->dump;
    const DumpArea *statistics = dump_map_first(map, AREA_STATISTICS);
    const DumpArea *formats = dump_map_first(map, AREA_FORMAT_TABLE);
    guint format = dump_register(dump, BR_FORMAT);
    for (guint mode = I_ENTER; mode <= I_RERUN; mode++)
        if (dump_indicator(dump, mode))
            fact_add_value(explanation, TOPIC_JOB, "Mode", INDICATOR_BYTE(mode),
                           indicator_meaning(mode));
    if (formats && format >= formats->address && (format - formats->address) % FORMAT_SIZE == 0) {
        g_autofree char *id = dump_text(dump, format + FORMAT_ID, 2);
        g_autofree char *entry = g_strdup_printf("entry %u of the format control table",
                                                 (format - formats->address) / FORMAT_SIZE);
        fact_add_value(explanation, TOPIC_JOB, "Current format", format,
                       id ? g_strchug(id) : entry);
    }
    guint error = dump->ours ? dump_word(dump, KEYBOARD_IOB + KEYBOARD_ERROR) : 0;
    if (error) {
        g_autofree char *text = g_strdup_printf("%04u %s", error, code_info(error)->text);
        fact_add_value(explanation, TOPIC_JOB, "Operator error", KEYBOARD_IOB + KEYBOARD_ERROR,
                       text);
    }
    const Layout *counters = area_layout(AREA_STATISTICS);
    for (guint i = 0; statistics && dump->ours && i < counters->count; i++) {
        guint at = statistics->address + counters->rows[i].offset;
        add_count(explanation, counters->rows[i].meaning, at, dump_long(dump, at));
    }
    add_count(explanation, "Instructions run", NO_ADDRESS, dump->time);
}

static void explain_fields(Explanation *explanation, const Module *module)
{
    for (guint i = 0; i < module->symbols->len; i++) {
        const ModuleSymbol *field = &g_array_index(module->symbols, ModuleSymbol, i);
        g_autofree char *value = field->kind != SYMBOL_FIELD
                                     ? NULL
                                     : dump_value(explanation->map->dump, field->address,
                                                  field->length, field->decimals);
        gboolean idle_total = field->name[0] == '*' && g_strcmp0(value, "0") == 0;
        if (value && !idle_total)
            fact_add_field(explanation, TOPIC_FIELDS, field->name, field->address, field->length,
                           field->decimals);
    }
}

void explain_data(Explanation *explanation)
{
    const DumpMap *map = explanation->map;
    explain_indicators(explanation);
    for (guint i = 0; i < map->areas->len; i++) {
        const DumpArea *area = map->areas->pdata[i];
        if (area->kind == AREA_IOB || area->kind == AREA_KEYBOARD_IOB)
            explain_file(explanation, area);
        else if (area->kind == AREA_USER_TABLE)
            explain_table(explanation, area);
    }
    explain_job(explanation);
    if (map->dump->module)
        explain_fields(explanation, map->dump->module);
}
