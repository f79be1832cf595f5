/* Decodes the bytes of each kind of area. Nothing of ours is applied to a real 5280's dump. */
#include "emulator/debug/dump/cell.h"

#include "emulator/arch/texts.h"
#include "emulator/debug/dump/walk.h"

#include <stdlib.h>
#include <string.h>

#define TEXT_RUN 40
#define HEX_RUN 16
#define FLAGS_PREFIX "Flags: "

/* A cell in the making. */
typedef struct {
    const DumpMap *map;
    const Dump *dump;
    const DumpArea *area;
    guint address, offset; /* of the byte asked about */
    DumpCell *cell;
} Decoder;

char *dump_hex(const Dump *dump, guint address, guint length)
{
    if (!dump_has(dump, address, length))
        return g_strdup("unknown");
    return hex_literal(dump->bytes + address, length);
}

char *dump_value(const Dump *dump, guint address, guint length, int decimals)
{
    if (!dump_has(dump, address, length) || (decimals >= 0 && length > DECIMAL_MAX_DIGITS))
        return dump_hex(dump, address, length);
    g_autofree char *text = value_text(&dump->codepage, dump->bytes + address, length,
                                       MIN(decimals, DECIMAL_MAX_DECIMALS));
    return decimals == NOT_NUMERIC ? g_strconcat("|", text, "|", NULL) : g_steal_pointer(&text);
}

static char *symbol_name(const ModuleSymbol *symbol, guint address)
{
    if (symbol->kind != SYMBOL_TABLE)
        return g_strdup(symbol->name);
    return g_strdup_printf("%s(%u)", symbol->name,
                           (address - symbol->address) / symbol->length + 1);
}

char *dump_place(const DumpMap *map, guint address)
{
    const Module *module = map->dump->module;
    const ModuleSymbol *symbol = module ? module_field_at(module, address) : NULL;
    const DumpArea *area = dump_map_area_at(map, address);
    if (symbol)
        return symbol_name(symbol, address);
    if (!area)
        return g_strdup(address < map->limit ? "no located area" : "outside the partition");
    if (area->address == address)
        return g_strdup(area->name);
    return g_strdup_printf("%s + %02X", area->name, address - area->address);
}

/* Sets the cell's extent, within its area, and its name. */
G_GNUC_PRINTF(4, 5)
static void span(const Decoder *d, guint address, guint length, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    d->cell->name = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    d->cell->address = MAX(address, d->area->address);
    d->cell->length = MIN(address + length, d->area->address + d->area->length) - d->cell->address;
}

/* The start of the entry that holds the byte, where all are `size` long. */
static guint entry_start(const Decoder *d, guint size)
{
    return d->address - d->offset % size;
}

static void show_as(const Decoder *d, int decimals)
{
    d->cell->value = dump_value(d->dump, d->cell->address, d->cell->length, decimals);
}

static void decode_run(const Decoder *d, gboolean text)
{
    guint size = text ? TEXT_RUN : HEX_RUN;
    guint first = d->offset - d->offset % size;
    span(d, entry_start(d, size), size, "%s %u-%u", text ? "Positions" : "Bytes", first + 1,
         MIN(first + size, d->area->length));
    if (text)
        show_as(d, NOT_NUMERIC);
}

static void decode_indicators(const Decoder *d)
{
    guint first = (d->address - REGISTERS) * 8;
    span(d, d->address, 1, "I%u-I%u", first, first + 7);
    GString *on = g_string_new(NULL);
    for (guint bit = 0; bit < 8; bit++) {
        const char *meaning = dump_meaning(d->dump, indicator_meaning(first + bit));
        d->cell->bits[bit] =
            g_strdup_printf("I%u%s%s", first + bit, meaning ? " " : "", meaning ? meaning : "");
        if (dump_indicator(d->dump, first + bit))
            g_string_append_printf(on, "I%u ", first + bit);
    }
    g_string_append(on, on->len ? "on" : "all off");
    d->cell->value = g_string_free(on, FALSE);
}

static void decode_register(const Decoder *d, gboolean binary)
{
    guint size = binary ? 2 : DECIMAL_REGISTER_SIZE;
    guint number = (d->address - REGISTERS) / size % BINARY_REGISTER_COUNT;
    const char *meaning = binary          ? dump_meaning(d->dump, binary_register_meaning(number))
                          : d->dump->ours ? decimal_register_meaning(number)
                                          : NULL;
    span(d, d->address - (d->address - REGISTERS) % size, size, "%s%u%s%s", binary ? "BR" : "R",
         number, meaning ? " " : "", meaning ? meaning : "");
    if (!binary && meaning && number >= R_TOTAL)
        d->cell->value = dump_value(d->dump, d->cell->address + 1, size - 1, 0);
    else if (!binary && meaning)
        show_as(d, NOT_NUMERIC);
}

static gboolean decode_symbol(const Decoder *d)
{
    const Module *module = d->dump->module;
    const ModuleSymbol *symbol = module ? module_field_at(module, d->address) : NULL;
    if (!symbol)
        return FALSE;
    g_autofree char *name = symbol_name(symbol, d->address);
    span(d, d->address - (d->address - symbol->address) % symbol->length, symbol->length, "%s",
         name);
    show_as(d, symbol->decimals);
    return TRUE;
}

static void decode_table_entry(const Decoder *d)
{
    guint size = dump_byte(d->dump, d->area->pointer + DIRECTORY_LENGTH) + 1 +
                 dump_byte(d->dump, d->area->pointer + DIRECTORY_BYPASS);
    span(d, entry_start(d, size), size, "Entry %u", d->offset / size + 1);
    show_as(d, NOT_NUMERIC);
}

static const ModuleOrigin *origin_of(const Decoder *d)
{
    return d->dump->module ? module_origin_at(d->dump->module, d->address) : NULL;
}

static void decode_literal(const Decoder *d)
{
    const ModuleOrigin *origin = origin_of(d);
    const DumpArea *table = d->area->from;
    guint start = origin ? origin->address : 0;
    guint end = origin ? start + origin->length : d->area->address + d->area->length;
    for (guint at = 0; !origin && table && at + 2 <= table->length; at += 2) {
        guint literal = dump_word(d->dump, table->address + at);
        start = literal <= d->address ? MAX(start, literal) : start;
        end = literal > d->address ? MIN(end, literal) : end;
    }
    span(d, start, end - start, "Literal");
    show_as(d, NOT_NUMERIC);
}

/* A meaning such as "Flags: 80 error, 40 end of file; repeat count" names its bits. */
static char *decode_flags(const Decoder *d, const char *meaning)
{
    g_auto(GStrv) parts = g_strsplit_set(meaning + strlen(FLAGS_PREFIX), ",;", -1);
    g_autofree char *hex = dump_hex(d->dump, d->cell->address, 1);
    GString *text = g_string_new(hex);
    const char *separator = ": ";
    guint byte = dump_byte(d->dump, d->cell->address);
    for (char **part = parts; *part; part++) {
        char *rest;
        guint mask = strtoul(g_strstrip(*part), &rest, 16);
        if (mask == 0 || mask > 0x80) {
            g_string_append_printf(text, "%s%s %u", separator, *part, byte & FORMAT_REPEAT);
            continue;
        }
        d->cell->bits[7 - g_bit_nth_lsf(mask, -1)] = g_strdup(rest + 1);
        if (byte & mask) {
            g_string_append_printf(text, "%s%s", separator, rest + 1);
            separator = ", ";
        }
    }
    return g_string_free(text, FALSE);
}

static gboolean row_is_text(AreaKind kind, const LayoutRow *row)
{
    return kind == AREA_STATUS_LINE || row->length > 4 ||
           (kind == AREA_NAME_BLOCK && row->offset == NAME_BLOCK_DEVICE) ||
           (kind == AREA_FORMAT_TABLE && row->offset == FORMAT_ID) ||
           (kind == AREA_CONTROL_BLOCK && row->offset == CONTROL_DATE_ORDER);
}

/* The run of bytes between two rows. It stays within its entry. */
static void decode_gap(const Decoder *d, guint entry, guint size, const char *prefix)
{
    AreaKind kind = d->area->kind;
    guint start = d->offset;
    guint end = d->offset + 1;
    while (start > entry && !dump_layout_row(d->dump, kind, start - 1))
        start--;
    while (end < entry + size && !dump_layout_row(d->dump, kind, end))
        end++;
    start += (d->offset - start) / HEX_RUN * HEX_RUN;
    const char *name = kind == AREA_STATUS_LINE ? "Display control"
                       : d->dump->ours          ? "Not used"
                                                : "Not described in the DE/RPG manual";
    span(d, d->area->address + start, MIN(end - start, HEX_RUN), "%s%s", prefix, name);
}

static void decode_row(const Decoder *d, const Layout *layout)
{
    gboolean in_head = d->offset < layout->start;
    guint index = in_head ? 0 : (d->offset - layout->start) / layout->size;
    guint entry = in_head ? 0 : layout->start + index * layout->size;
    gboolean numbered = !in_head && (layout->start || d->area->length > layout->size);
    gboolean from_zero =
        d->area->kind == AREA_LOGICAL_IO_TABLE || d->area->kind == AREA_FORMAT_TABLE;
    g_autofree char *prefix =
        numbered ? g_strdup_printf("Entry %u: ", index + !from_zero) : g_strdup("");
    const LayoutRow *row = dump_layout_row(d->dump, d->area->kind, d->offset);
    if (!row) {
        decode_gap(d, entry, layout->size, prefix);
        return;
    }
    gboolean flags = g_str_has_prefix(row->meaning, FLAGS_PREFIX);
    span(d, d->area->address + entry + row->offset, row->length, "%s%s", prefix,
         flags ? "Flags" : row->meaning);
    if (flags)
        d->cell->value = decode_flags(d, row->meaning);
    else if (row_is_text(d->area->kind, row))
        show_as(d, NOT_NUMERIC);
}

/* Instructions and commands vary in length, so they are counted off from a known start. */
static guint known_start(const Decoder *d)
{
    const ModuleOrigin *origin = origin_of(d);
    return MAX(origin ? origin->address : 0, d->area->address);
}

static void decode_parameters(const Decoder *d, guint call)
{
    guint block = call + INSTRUCTION_SIZE;
    guint length = instruction_length(instruction_decode(d->dump->bytes + call)) - INSTRUCTION_SIZE;
    const char *operation = io_code_name(dump_byte(d->dump, block + REQUEST_CODE));
    if (length != REQUEST_SIZE || !operation) {
        span(d, block, length, "Parameters of the call");
        return;
    }
    span(d, block, length, "I/O driver parameter block");
    d->cell->value = g_strdup_printf(
        "%s on IOB %u; control string %04X; indicators: not found %u, error %u, end of file %u",
        operation, dump_byte(d->dump, block + REQUEST_IOB),
        dump_word(d->dump, block + REQUEST_STRING), dump_byte(d->dump, block + REQUEST_NOT_FOUND),
        dump_byte(d->dump, block + REQUEST_ERROR), dump_byte(d->dump, block + REQUEST_END));
}

/* Some effects are worded as a variation on that of an op code before. */
static char *whole_effect(Instruction instruction)
{
    const char *effect = instruction_effect(instruction);
    const char *first = effect;
    while (first && g_str_has_prefix(first, "The same"))
        first = instruction_effect((Instruction){.op = --instruction.op});
    if (first == effect)
        return g_strdup(effect ? effect : "No instruction");
    return g_strconcat(first, ". ", effect, NULL);
}

static void decode_instruction(const Decoder *d)
{
    guint at = known_start(d);
    Instruction instruction = instruction_decode(d->dump->bytes + at);
    while (at + instruction_length(instruction) <= d->address) {
        at += instruction_length(instruction);
        instruction = instruction_decode(d->dump->bytes + at);
    }
    if (d->address >= at + INSTRUCTION_SIZE) {
        decode_parameters(d, at);
        return;
    }
    const InstructionInfo *info = instruction_info(instruction.op);
    g_autofree char *effect = whole_effect(instruction);
    span(d, at, INSTRUCTION_SIZE, "%s", effect);
    d->cell->value = instruction_text(instruction, d->dump->module);
    if (info && (info->w == USE_CODE || info->w == USE_DATA) &&
        instruction.w >= BINARY_REGISTER_COUNT) {
        d->cell->pointer = instruction.w < d->map->limit ? POINTER_SOUND : POINTER_WILD;
        d->cell->target = instruction.w;
    }
}

static void decode_command(const Decoder *d)
{
    static const struct {
        guint length;
        const char *name;
    } commands[] = {
        {1, "No command"},
        [COMMAND_NOOP] = {1, "Continue"},
        [COMMAND_BEGIN_FILE] = {1, "Begin file"},
        [COMMAND_END_FILE] = {1, "End file"},
        [COMMAND_BEGIN_RECORD] = {3, "Begin record"},
        [COMMAND_END_RECORD] = {1, "End record"},
        [COMMAND_EXECUTE] = {1, "Execute the transfer"},
        [COMMAND_RECORD_ID] = {4, "Record identifier and position"},
        [COMMAND_SCREEN] = {4, "Screen format number and exit displacement"},
        [COMMAND_FORMAT] = {2, "Edit format number"},
        [COMMAND_SPACE] = {2, "Space lines"},
        [COMMAND_SKIP] = {2, "Skip to line"},
        [COMMAND_SET_ON] = {2, "Set indicator on"},
        [COMMAND_SET_OFF] = {2, "Set indicator off"},
    };
    for (guint at = d->area->address; !d->cell->name;) {
        guint code = d->dump->bytes[at] < G_N_ELEMENTS(commands) ? d->dump->bytes[at] : 0;
        if (d->address < at + commands[code].length)
            span(d, at, commands[code].length, "%s", commands[code].name);
        at += commands[code].length;
    }
}

static void decode_stack(const Decoder *d)
{
    guint at = entry_start(d, 2);
    span(d, at, 2, at < dump_register(d->dump, BR_STACK) ? "Return address %u" : "Free entry %u",
         d->offset / 2 + 1);
}

static gboolean holds_text(AreaKind kind)
{
    return (kind >= AREA_BUFFER_PREVIOUS && kind <= AREA_EXFMT_BUFFER) ||
           kind == AREA_LOGICAL_BUFFER || kind == AREA_PHYSICAL_BUFFER || kind == AREA_INPUT_MASK ||
           kind == AREA_OUTPUT_MASK || kind == AREA_NAMED_FIELDS || kind == AREA_FIELD_VALUES ||
           kind == AREA_JOB_NAMES || kind == AREA_SHIFT_STRINGS;
}

static void decode(const Decoder *d)
{
    AreaKind kind = d->area->kind;
    const Layout *layout = kind == AREA_UNLOCATED ? NULL : area_layout(kind);
    if (kind == AREA_INDICATORS && d->address - REGISTERS < INDICATOR_COUNT / 8)
        decode_indicators(d);
    else if (kind == AREA_BINARY_REGISTERS || kind == AREA_DECIMAL_REGISTERS)
        decode_register(d, kind == AREA_BINARY_REGISTERS);
    else if ((kind == AREA_NAMED_FIELDS || kind == AREA_USER_TABLE) && decode_symbol(d))
        return;
    else if (kind == AREA_USER_TABLE)
        decode_table_entry(d);
    else if (kind == AREA_LITERALS)
        decode_literal(d);
    else if (layout)
        decode_row(d, layout);
    else if (area_is_address_table(kind))
        span(d, entry_start(d, 2), 2, "Entry %u", d->offset / 2 + 1);
    else if (dump_area_is_code(d->area) && d->dump->ours)
        decode_instruction(d);
    else if (kind == AREA_CONTROL_STRING)
        decode_command(d);
    else if (kind == AREA_STACK && d->dump->ours)
        decode_stack(d);
    else
        decode_run(d, holds_text(kind));
}

/* The value of a cell that no decoder gave one. */
static char *plain_value(const DumpMap *map, DumpCell *cell)
{
    g_autofree char *hex = dump_hex(map->dump, cell->address, cell->length);
    guint number = 0;
    for (guint i = 0; i < cell->length; i++)
        number = number << 8 | map->dump->bytes[cell->address + i];
    if (cell->length == 2 && map->pointers[cell->address] != POINTER_NONE) {
        g_autofree char *place = dump_place(map, number);
        cell->pointer = map->pointers[cell->address];
        cell->target = number;
        return g_strdup_printf(cell->pointer == POINTER_WILD ? "%s, wild: %s" : "%s \u2192 %s", hex,
                               place);
    }
    if (cell->length > 4 || cell->length == 3 || number < 10)
        return g_steal_pointer(&hex);
    return g_strdup_printf("%s (%u)", hex, number);
}

DumpCell *dump_cell_at(const DumpMap *map, const DumpArea *area, guint address)
{
    const Dump *dump = map->dump;
    DumpCell *cell = g_new0(DumpCell, 1);
    if (area)
        decode(&(Decoder){map, dump, area, address, address - area->address, cell});
    else
        *cell = (DumpCell){address, 1, .name = g_strdup("In no area that a pointer locates")};
    if (!dump_has(dump, cell->address, cell->length)) {
        g_free(cell->value);
        cell->value = g_strdup("unknown");
    } else if (!cell->value) {
        cell->value = plain_value(map, cell);
    }
    cell->line = dump->module ? module_line_at(dump->module, cell->address) : 0;
    return cell;
}

void dump_cell_free(DumpCell *cell)
{
    g_free(cell->name);
    g_free(cell->value);
    for (guint bit = 0; bit < G_N_ELEMENTS(cell->bits); bit++)
        g_free(cell->bits[bit]);
    g_free(cell);
}
