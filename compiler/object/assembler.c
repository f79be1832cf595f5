#include "compiler/object/assembler.h"

#include <string.h>

typedef struct {
    gsize at;
    Address address;
} Fixup;

void assembler_init(Assembler *code)
{
    *code = (Assembler){
        .module = module_new(),
        .labels = g_array_new(FALSE, TRUE, sizeof(guint)),
        .fixups = g_array_new(FALSE, FALSE, sizeof(Fixup)),
    };
    g_array_set_size(code->labels, routine_address(ROUTINE_LIMIT).label);
}

void assembler_clear(Assembler *code)
{
    module_unref(code->module);
    g_array_unref(code->labels);
    g_array_unref(code->fixups);
}

Address new_label(Assembler *code)
{
    g_array_set_size(code->labels, code->labels->len + 1);
    return (Address){code->labels->len - 1, 0};
}

void place(Assembler *code, Address label)
{
    g_array_index(code->labels, guint, label.label) = (guint)code->here;
}

guint resolve(const Assembler *code, Address address)
{
    return g_array_index(code->labels, guint, address.label) + address.offset;
}

static void drop_empty_area(Assembler *code)
{
    GArray *areas = code->module->areas;
    if (areas->len && g_array_index(areas, ModuleArea, areas->len - 1).length == 0)
        g_array_set_size(areas, areas->len - 1);
}

void assembler_link(Assembler *code)
{
    drop_empty_area(code);
    for (guint i = 0; i < code->fixups->len; i++) {
        const Fixup *fixup = &g_array_index(code->fixups, Fixup, i);
        set_word(code, fixup->at, resolve(code, fixup->address));
    }
}

static void open_area(Assembler *code, AreaKind kind, const char *name)
{
    drop_empty_area(code);
    if (code->area_sizes[kind] == 0)
        place(code, area_address(kind));
    ModuleArea area = {(guint)code->here, 0, kind, g_strdup(name)};
    g_array_append_val(code->module->areas, area);
    code->area = kind;
}

void begin_area(Assembler *code, AreaKind kind, const char *name)
{
    end_origin(code);
    if (area_info(kind)->is_code && code->here % INSTRUCTION_SIZE) {
        open_area(code, AREA_FREE, NULL);
        reserve(code, INSTRUCTION_SIZE - code->here % INSTRUCTION_SIZE, 0);
    }
    open_area(code, kind, name);
}

void begin_origin(Assembler *code, OriginKind kind, SourceSpan span)
{
    code->span = span;
    code->origin_kind = kind;
    code->origin_is_new = TRUE;
}

void end_origin(Assembler *code)
{
    code->span = (SourceSpan){0};
}

static void note_origin(Assembler *code, gsize length)
{
    GArray *origins = code->module->origins;
    if (code->span.line == 0 || length == 0)
        return;
    if (code->origin_is_new) {
        ModuleOrigin origin = {(guint)code->here, 0, code->origin_kind, code->span};
        g_array_append_val(origins, origin);
        code->origin_is_new = FALSE;
    }
    g_array_index(origins, ModuleOrigin, origins->len - 1).length += length;
}

gsize reserve(Assembler *code, gsize length, guint8 fill)
{
    GArray *areas = code->module->areas;
    gsize start = code->here;
    note_origin(code, length);
    g_array_index(areas, ModuleArea, areas->len - 1).length += length;
    code->area_sizes[code->area] += length;
    code->here += length;
    if (length && code->here <= PARTITION_LIMIT) {
        g_byte_array_set_size(code->module->image, (guint)code->here);
        memset(code->module->image->data + start, fill, length);
    }
    return start;
}

void set_bytes(Assembler *code, gsize at, const guint8 *bytes, gsize length)
{
    if (length && at + length <= code->module->image->len)
        memcpy(code->module->image->data + at, bytes, length);
}

void set_byte(Assembler *code, gsize at, guint value)
{
    set_bytes(code, at, &(guint8){(guint8)value}, 1);
}

void set_word(Assembler *code, gsize at, guint value)
{
    guint8 bytes[2];
    write_word(bytes, value);
    set_bytes(code, at, bytes, sizeof bytes);
}

void set_address(Assembler *code, gsize at, Address address)
{
    Fixup fixup = {at, address};
    if (address.label)
        g_array_append_val(code->fixups, fixup);
    else
        set_word(code, at, address.offset);
}

gsize put_bytes(Assembler *code, const guint8 *bytes, gsize length)
{
    gsize at = reserve(code, length, 0);
    set_bytes(code, at, bytes, length);
    return at;
}

void put_byte(Assembler *code, guint value)
{
    reserve(code, 1, (guint8)value);
}

void put_word(Assembler *code, guint value)
{
    set_word(code, reserve(code, 2, 0), value);
}

void put_address(Assembler *code, Address address)
{
    set_address(code, reserve(code, 2, 0), address);
}

void emit(Assembler *code, OpCode op, guint a, guint w)
{
    emit_at(code, op, a, absolute(w));
}

void emit_at(Assembler *code, OpCode op, guint a, Address w)
{
    const guint8 bytes[INSTRUCTION_SIZE] = {op, (guint8)a};
    set_address(code, put_bytes(code, bytes, sizeof bytes) + 2, w);
}
