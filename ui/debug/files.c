/* The sheet of files: each one's state from its IOB and name block, and its current record. */
#include "ui/debug/topic.h"

#define CHARACTERS_IN_ROW 50

enum {
    ITEM_FILE,       /* `address` is its IOB's, and `number` its count of records + 1, or 0 */
    ITEM_CHARACTERS, /* `number` is their place in the record, from 0 */
};

static const guint8 *name_block_of(const guint8 *bytes, guint iob)
{
    return bytes + read_word(bytes + iob + IOB_NAME_BLOCK);
}

static gboolean is_transaction_file(const guint8 *bytes, guint iob)
{
    return (name_block_of(bytes, iob)[NAME_BLOCK_FLAGS] & FILE_TRANSACTION) != 0;
}

static void list_record(DerpgDebuggee *debuggee, GArray *items, guint iob)
{
    const guint8 *bytes = derpg_debuggee_get_bytes(debuggee);
    guint length = read_word(bytes + iob + IOB_RECORD_LENGTH);
    guint buffer = read_word(
        bytes + (is_transaction_file(bytes, iob) ? BINARY_REGISTER(BR_CURRENT) : iob + IOB_BUFFER));
    if (!buffer || buffer + length > derpg_debuggee_get_module(debuggee)->image->len)
        return;
    for (guint at = 0; at < length; at += CHARACTERS_IN_ROW)
        add_item(items, (Item){ITEM_CHARACTERS, at, buffer + at,
                               .length = MIN(CHARACTERS_IN_ROW, length - at)});
}

static void list_files(DerpgDebuggee *debuggee, GArray *items)
{
    const Module *module = derpg_debuggee_get_module(debuggee);
    const Machine *machine = debugger_machine(derpg_debuggee_get_debugger(debuggee));
    for (guint n = 0; n < IOB_COUNT; n++) {
        guint iob = read_word(module->image->data + LOGICAL_IO_TABLE + n * LOGICAL_IO_SIZE +
                              LOGICAL_IO_IOB);
        const ModuleArea *area = module_area_at(module, iob);
        const DataSet *set = machine_data_set(machine, n);
        if (!area || area->kind != AREA_IOB || area->address != iob || !area->name)
            continue;
        add_item(items, (Item){ITEM_FILE, set ? dataset_count(set) + 1 : 0, .address = iob});
        list_record(debuggee, items, iob);
    }
}

static void append_position(GString *text, const guint8 *bytes, const Item *item)
{
    guint iob = item->address;
    guint current =
        read_long(bytes + (is_transaction_file(bytes, iob) ? BINARY_REGISTER(BR_CURRENT_NUMBER)
                                                           : iob + IOB_CURRENT));
    guint count = item->number - 1;
    if (item->number && current && current <= count)
        g_string_append_printf(text, " · record %u of %u", current, count);
    else if (item->number)
        g_string_append_printf(text, " · %u record%s", count, count == 1 ? "" : "s");
    else if (read_word(bytes + iob + IOB_FORM_LENGTH))
        g_string_append_printf(text, " · line %u", read_word(bytes + iob + IOB_LINE));
}

static void append_outcome(GString *text, const guint8 *bytes, guint iob)
{
    const guint8 *block = name_block_of(bytes, iob);
    guint request = read_word(bytes + iob + IOB_REQUEST);
    const char *operation = request ? io_code_name(bytes[request + REQUEST_CODE]) : NULL;
    if (operation)
        g_string_append_printf(text, " · last %s", operation);
    if (block[NAME_BLOCK_FLAGS] & FILE_AT_END)
        g_string_append(text, " · end of file");
    if (block[NAME_BLOCK_FLAGS] & FILE_NOT_FOUND)
        g_string_append(text, " · not found");
    if (block[NAME_BLOCK_FLAGS] & FILE_ERROR)
        g_string_append(text, " · error");
}

static void describe_file(DerpgDebuggee *debuggee, const Item *item, Row *row)
{
    const Module *module = derpg_debuggee_get_module(debuggee);
    const guint8 *bytes = derpg_debuggee_get_bytes(debuggee);
    if (item->kind == ITEM_FILE) {
        const char *name = module_area_at(module, item->address)->name;
        const ModuleSymbol *file = module_find_symbol(module, name);
        GString *text = g_string_new(name);
        g_string_append(text,
                        bytes[item->address + IOB_FLAGS] & IOB_OPEN ? " · open" : " · closed");
        append_position(text, bytes, item);
        append_outcome(text, bytes, item->address);
        row->heading = g_string_free(text, FALSE);
        row->pick = pick_bytes(module, item->address, IOB_SIZE);
        row->pick.line = file ? file->line : 0;
        return;
    }
    g_autofree char *text = codepage_text(&module->codepage, bytes + item->address, item->length);
    row->cells[0] = g_strdup_printf("%u-%u", item->number + 1, item->number + item->length);
    row->cells[1] = g_strconcat("|", text, "|", NULL);
    row->cells[2] = g_strdup_printf("%04X", item->address);
    row->pick = pick_bytes(module, item->address, item->length);
    g_snprintf(row->pick.reference, sizeof row->pick.reference, "V'%04X'%%CL%u", item->address,
               item->length);
    row->link = row->pick;
    row->has_link = row->is_editable = TRUE;
    row->has_stop = derpg_debuggee_find_watch(debuggee, &row->pick) != 0;
}

const Topic files_topic = {
    .title = "Files",
    .empty_text = "The program has no files but the CRT",
    .columns = {{"Positions", 8, COLUMN_FIXED_PITCH | COLUMN_DIM | COLUMN_RIGHT},
                {"Current Record", CHARACTERS_IN_ROW + 2,
                 COLUMN_FIXED_PITCH | COLUMN_VALUE | COLUMN_GROWS},
                {"At", 5, COLUMN_FIXED_PITCH | COLUMN_LINK}},
    .list = list_files,
    .describe = describe_file,
};
