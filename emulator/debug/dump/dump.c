/* Taking a dump, and reading its bytes safely. */
#include "emulator/debug/dump/dump.h"

#include <string.h>

Dump *dump_new(DumpReason reason)
{
    Dump *dump = g_rc_box_new0(Dump);
    dump->reason = reason;
    dump->ours = TRUE;
    dump->notes = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < IOB_COUNT; i++)
        dump->records[i] = -1;
    return dump;
}

/* A routine has no source line of its own, so it takes that of the call that led there. */
static guint current_line(const Dump *dump)
{
    guint line = module_line_at(dump->module, dump->address);
    for (guint i = 0; i < dump->call_count && !line; i++)
        line = module_line_at(dump->module, dump->calls[i]);
    return line;
}

static void take_place(Dump *dump, const Machine *machine)
{
    const Ending *ending = machine_ending(machine);
    dump->call_count = machine_calls(machine, dump->calls);
    dump->trail_length = machine_trail(machine, dump->trail);
    dump->time = machine_time(machine);
    if (ending && ending->code) {
        dump->reason = DUMP_ABNORMAL;
        dump->code = ending->code;
        dump->message = g_strdup(ending->message);
        dump->address = ending->address;
        dump->line = ending->line;
    } else {
        dump->address = machine_instruction_address(machine);
        dump->line = dump->reason == DUMP_JOB_ENDED ? 0 : current_line(dump);
    }
}

Dump *dump_of_partition(Module *module, const guint8 *bytes)
{
    Dump *dump = dump_new(DUMP_TAKEN);
    dump->module = module_ref(module);
    dump->codepage = module->codepage;
    dump->size = module->image->len;
    memcpy(dump->bytes, bytes, dump->size);
    memset(dump->known, TRUE, dump->size);
    return dump;
}

Dump *dump_take(const Machine *machine, gboolean stopped)
{
    Dump *dump = dump_of_partition(machine_module(machine), machine_partition(machine));
    if (machine_ending(machine))
        dump->reason = stopped ? DUMP_STOPPED : DUMP_JOB_ENDED;
    machine_screen(machine, &dump->screen);
    take_place(dump, machine);
    for (guint i = 0; i < IOB_COUNT; i++) {
        const DataSet *set = machine_data_set(machine, i);
        if (set)
            dump->records[i] = (int)dataset_count(set);
    }
    return dump;
}

Dump *dump_ref(Dump *dump)
{
    return g_rc_box_acquire(dump);
}

static void dump_clear(gpointer data)
{
    Dump *dump = data;
    g_clear_pointer(&dump->module, module_unref);
    g_free(dump->message);
    g_ptr_array_unref(dump->notes);
}

void dump_unref(Dump *dump)
{
    g_rc_box_release_full(dump, dump_clear);
}

gboolean dump_has(const Dump *dump, guint address, guint length)
{
    return address < dump->size && length <= dump->size - address &&
           !memchr(dump->known + address, FALSE, length);
}

guint dump_byte(const Dump *dump, guint address)
{
    return dump_has(dump, address, 1) ? dump->bytes[address] : 0;
}

guint dump_word(const Dump *dump, guint address)
{
    return dump_has(dump, address, 2) ? read_word(dump->bytes + address) : 0;
}

guint dump_long(const Dump *dump, guint address)
{
    return dump_has(dump, address, 4) ? read_long(dump->bytes + address) : 0;
}

guint dump_register(const Dump *dump, guint number)
{
    return dump_word(dump, BINARY_REGISTER(number));
}

gboolean dump_indicator(const Dump *dump, guint number)
{
    return (dump_byte(dump, INDICATOR_BYTE(number)) & INDICATOR_BIT(number)) != 0;
}

char *dump_text(const Dump *dump, guint address, guint length)
{
    if (!dump_has(dump, address, length))
        return NULL;
    return codepage_trimmed_text(&dump->codepage, dump->bytes + address, length);
}
