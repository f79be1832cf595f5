/* %DISASSEMBLE. Each goes on where the last one ended, and the first starts where the job is. */
#include "emulator/debug/state.h"

guint append_instruction(GString *full, GString *brief, const View *view, guint address)
{
    Instruction instruction = instruction_decode(view->bytes + address);
    g_autofree char *text = instruction_text(instruction, view->module);
    guint length = instruction_length(instruction);
    g_string_append_printf(brief, "%04X  %s\n", address, text);
    g_string_append_printf(full, "       %04X  ", address);
    append_hex(full, view->bytes + address, INSTRUCTION_SIZE);
    g_string_append_printf(full, "  %s%s\n", text,
                           instruction_info(instruction.op) ? "" : "  INVALID OPCODE");
    for (guint at = address + INSTRUCTION_SIZE;
         at < address + length && view_has(view, at, INSTRUCTION_SIZE); at += INSTRUCTION_SIZE) {
        g_string_append_printf(full, "       %04X  ", at);
        append_hex(full, view->bytes + at, INSTRUCTION_SIZE);
        g_string_append(full, "  (parameters)\n");
    }
    return length;
}

/* Other bytes are decoded too, but under a heading, so that they are not taken for instructions. */
static void append_heading(GString *text, const View *view, guint address, const ModuleArea **last)
{
    const ModuleArea *area = view->module ? module_area_at(view->module, address) : NULL;
    if (area && area != *last && !area_info(area->kind)->is_code)
        g_string_append_printf(text, "       %s, which is not code:\n",
                               area_info(area->kind)->name);
    *last = area;
}

/* Gives the address after the last. */
static guint disassemble(Debugger *d, const View *view, guint address, guint count)
{
    g_autoptr(GString) full = g_string_new(NULL);
    g_autoptr(GString) brief = g_string_new(NULL);
    const ModuleArea *area = NULL;
    for (guint shown = 0; count > 0 && view_has(view, address, INSTRUCTION_SIZE); count--) {
        append_heading(full, view, address, &area);
        guint line = view->module ? module_line_at(view->module, address) : 0;
        g_autofree char *source =
            line && line != shown ? module_source_line(view->module, line) : NULL;
        if (source)
            g_string_append_printf(full, "%5u  %s\n", line, source);
        shown = line;
        address += append_instruction(full, brief, view, address);
    }
    put_lines(d, &d->output.media[OUTPUT_DISASSEMBLE], SAID_RESULT, full->str, brief->str);
    return address;
}

gboolean aid_disassemble(Reader *r)
{
    Debugger *d = r->debugger;
    guint count = d->disassembly_count;
    Value start = {.from = r->command_start, .address = d->disassembly_address};
    if (!read_repeat_count(r, &count))
        return FALSE;
    if (read_token(r, "FROM")) {
        if (!expect_code_address(r, &start))
            return FALSE;
    } else if (d->disassembled && d->disassembled->bytes) {
        start.view = d->disassembled;
    } else if ((start.view = expect_view(r, &(Qualification){.base = r->scope.base}, start.from))) {
        start.address = read_word(start.view->bytes + PARTITION_INSTRUCTION);
    }
    if (!start.view || !expect_command_end(r))
        return FALSE;
    if (r->checking)
        return TRUE;
    if (start.view->dump && !start.view->dump->ours)
        return reader_fail(r, start.from, "this is a real 5280's code, whose op codes are unknown");
    if (!view_has(start.view, start.address, INSTRUCTION_SIZE))
        return reader_fail(r, start.from, "there is no instruction at %04X", start.address);
    d->disassembly_count = count;
    d->disassembly_address = disassemble(d, start.view, start.address, count);
    d->disassembled = start.view;
    return TRUE;
}
