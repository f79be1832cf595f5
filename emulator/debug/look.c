/* %DISPLAY and %SDUMP. The media come last in a command, so its lines are gathered first. */
#include "emulator/debug/state.h"

#include <string.h>

#define HEX_ROW 16 /* bytes */
#define LONGEST_HEX_VALUE 32
#define RECORDS_SHOWN 10

typedef struct {
    GString *full, *brief;
    const View *view; /* that the last lines came from */
} Lines;

static void lines_clear(Lines *lines)
{
    g_string_free(lines->full, TRUE);
    g_string_free(lines->brief, TRUE);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Lines, lines_clear)

static Lines lines_new(const Reader *r)
{
    return (Lines){g_string_new(NULL), g_string_new(NULL),
                   view_of_base(r->debugger, r->scope.base)};
}

static void add_text(Lines *lines, const char *text)
{
    g_string_append(lines->full, text);
    g_string_append(lines->brief, text);
}

G_GNUC_PRINTF(2, 3) static void add_line(Lines *lines, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    add_text(lines, text);
    add_text(lines, "\n");
}

/* Says whose lines follow, when they are not the base's or the last item's. */
static void turn_to(const Debugger *d, Lines *lines, const View *view)
{
    for (guint link = 0; view != lines->view && link < LINK_COUNT; link++)
        if (view == &d->dumps[link].view)
            g_string_append_printf(lines->full, "** D%u: %s **\n", link, d->dumps[link].path);
    if (view != lines->view && view->machine)
        g_string_append(lines->full, "** VM **\n");
    lines->view = view;
}

/* Values */

void append_hex_row(GString *text, const View *view, guint address, guint length)
{
    gsize start = text->len;
    for (guint i = 0; i < length; i++)
        g_string_append_printf(text, "%02X%s", view->bytes[address + i], i % 4 == 3 ? " " : "");
    g_string_append_printf(text, "%*s", (int)(start + HEX_ROW * 9 / 4 + 1 - text->len), "");
    for (guint i = 0; i < length; i++) {
        guint8 byte = view->bytes[address + i];
        g_string_append_unichar(text,
                                ebcdic_is_control(byte) ? '.' : view->codepage->characters[byte]);
    }
}

static void add_hex_rows(Lines *lines, const Value *value)
{
    add_line(lines, "%s =", value->name);
    for (guint offset = 0; offset < value->length; offset += HEX_ROW) {
        g_autoptr(GString) row = g_string_new(NULL);
        append_hex_row(row, value->view, value->address + offset,
                       MIN(HEX_ROW, value->length - offset));
        add_line(lines, "  %04X  %s", value->address + offset, g_strchomp(row->str));
    }
}

static void add_value(const Debugger *d, Lines *lines, const Value *value)
{
    if (value->table) {
        for (guint index = 1; index <= value->table->entries; index++) {
            Value entry = value_entry(value, index);
            add_value(d, lines, &entry);
        }
    } else if (value->in_memory && value->type == TYPE_HEX && value->length > LONGEST_HEX_VALUE) {
        add_hex_rows(lines, value);
    } else if (!value->name[0] && value->type == TYPE_CHARACTER) {
        g_autofree char *text = codepage_text(value->view->codepage, value->literal, value->length);
        add_line(lines, "%s", text);
    } else {
        g_autofree char *shown = value_shown(value, value_bytes(value), d->output.delimiter);
        add_line(lines, "%s%s%s", value->name, value->name[0] ? " = " : "", shown);
    }
}

/* Other things to show */

static gboolean expect_location(Reader *r, Lines *lines, gboolean in_source)
{
    Value value;
    gsize from = r->at - strlen(in_source ? "%HLLOC" : "%LOC");
    if (!expect_mark(r, "(") || !expect_value(r, &value))
        return FALSE;
    if (!value.in_memory && !value.is_address)
        return reader_fail(r, value.from, "this is nowhere in the partition");
    if (!expect_mark(r, ")"))
        return FALSE;
    const Module *module = value.view->module;
    const ModuleArea *area = module ? module_area_at(module, value.address) : NULL;
    Place place = {value.address, module ? module_line_at(module, value.address) : 0};
    g_autofree char *typed = reader_text_from(r, from);
    g_autofree char *name = g_ascii_strup(typed, -1);
    g_autofree char *where = place_text(value.view, place);
    g_autofree char *what = view_describe(value.view, value.address);
    if (!area)
        add_line(lines, "%s = V'%04X'", name, value.address);
    else if (!in_source || (!place.line && !area_info(area->kind)->is_code))
        add_line(lines, "%s = V'%04X', %s", name, value.address, what);
    else if (area_info(area->kind)->is_code)
        add_line(lines, "%s = %s", name, where);
    else
        add_line(lines, "%s = SRC_REF: %u, SOURCE: %s, %s", name, place.line, module->name, what);
    return TRUE;
}

static void add_screen(Lines *lines, const View *view)
{
    Screen screen;
    view_screen(view, &screen);
    for (guint row = 1; row <= screen.rows; row++) {
        g_autofree char *text = screen_row_text(&screen, row);
        add_line(lines, "%s", text);
    }
}

static void add_printed(Lines *lines, const View *view)
{
    g_auto(GStrv) pages = g_strsplit(machine_printed(view->machine)->str, "\f", -1);
    g_autofree char *text = g_strjoinv("\f\n", pages);
    add_text(lines, text);
}

static DataSet *data_set_of(const View *view, const ModuleSymbol *file)
{
    for (guint number = 1; number < IOB_COUNT; number++) {
        guint iob =
            read_word(view->bytes + LOGICAL_IO_TABLE + number * LOGICAL_IO_SIZE + LOGICAL_IO_IOB);
        if (iob && read_word(view->bytes + iob + IOB_NAME_BLOCK) == file->address)
            return machine_data_set(view->machine, number);
    }
    return NULL;
}

/* A file shows its last records, and FILE(n) any one. */
static gboolean expect_records(Reader *r, Lines *lines, const View *view, const ModuleSymbol *file)
{
    const DataSet *set = data_set_of(view, file);
    guint last = set ? dataset_count(set) : 0;
    guint first = last - MIN(last, RECORDS_SHOWN) + 1;
    gboolean is_one = read_mark(r, "(");
    if (is_one &&
        !(expect_number(r, "a record's number", 1, G_MAXINT, &first) && expect_mark(r, ")")))
        return FALSE;
    if (!set)
        add_line(lines, "%s HAS NO DATA SET OPEN", file->name);
    else if (!is_one || first > last)
        add_line(lines, "%s HAS %u RECORD%s", file->name, last, last == 1 ? "" : "S");
    for (guint number = first; number <= (is_one ? MIN(first, last) : last); number++) {
        const guint8 *record = dataset_record(set, number);
        Value shape = {.type = TYPE_CHARACTER, .view = view};
        shape.length = record ? ebcdic_trimmed_length(record, dataset_record_length(set)) : 0;
        g_autofree char *shown =
            record ? value_shown(&shape, record, r->debugger->output.delimiter) : NULL;
        const char *lack = dataset_check_readable(set, number, NULL) ? "DELETED" : "UNREADABLE";
        add_line(lines, "%s(%u) = %s", file->name, number, shown ? shown : lack);
    }
    return TRUE;
}

static const ModuleSymbol *read_file_name(Reader *r, const View *view)
{
    char name[LONGEST_NAME];
    gsize from = r->at;
    const ModuleSymbol *symbol =
        view->machine && read_identifier(r, name) ? module_find_symbol(view->module, name) : NULL;
    if (symbol && symbol->kind == SYMBOL_FILE &&
        !strchr("-'=", reader_peek(r) ? reader_peek(r) : ' '))
        return symbol;
    r->at = from;
    return NULL;
}

static gboolean expect_feed(Reader *r, Lines *lines)
{
    guint count = 1;
    if (read_mark(r, "(") && !(expect_number(r, "a count", 1, 255, &count) && expect_mark(r, ")")))
        return FALSE;
    while (count-- > 0)
        add_text(lines, "\n");
    return TRUE;
}

static void add_frames(Lines *lines, const View *view)
{
    guint calls[STACK_ENTRIES];
    guint depth = view_calls(view, calls);
    Place innermost = view_next_place(view);
    gboolean in_routine = read_word(view->bytes + PARTITION_INSTRUCTION) != innermost.address;
    guint first = 0; /* a routine stands for the call that led to it, which is not listed twice */
    for (guint i = depth; in_routine && i-- > 0;)
        first = calls[i] == innermost.address ? i + 1 : first;
    g_autofree char *where = place_text(view, innermost);
    add_line(lines, "%s", where);
    for (guint i = first; i < depth; i++) {
        Place place = {calls[i], module_line_at(view->module, calls[i])};
        g_autofree char *caller = place_text(view, place);
        g_string_append_printf(lines->full, "%s\n", caller);
        if (place.line)
            g_string_append_printf(lines->brief, "%s\n", caller);
    }
}

static void add_indicators(Lines *lines, const View *view)
{
    for (guint n = 1; n <= USER_INDICATOR_LAST; n++)
        if (view->bytes[INDICATOR_BYTE(n)] & INDICATOR_BIT(n))
            add_line(lines, "I%02u = ON", n);
}

static void add_everything(const Debugger *d, Lines *lines, const View *view)
{
    g_autofree char *where = place_text(view, view_next_place(view));
    g_string_append_printf(lines->full, "%s\n", where);
    for (guint i = 0; i < view->module->symbols->len; i++) {
        const ModuleSymbol *symbol = &g_array_index(view->module->symbols, ModuleSymbol, i);
        if (symbol->kind != SYMBOL_FIELD && symbol->kind != SYMBOL_TABLE)
            continue;
        Value value = symbol_value(view, symbol);
        if (view_has(view, value.address, value.length))
            add_value(d, lines, &value);
    }
    add_indicators(lines, view);
}

/* One operand. `has_all` says whether a qualification alone, or nothing, stands for everything. */
static gboolean expect_item(Reader *r, Lines *lines, gboolean has_all)
{
    gsize from = reader_skip(r);
    gboolean is_open = FALSE;
    const View *view = expect_qualified_view(r, &is_open);
    if (!view)
        return FALSE;
    turn_to(r->debugger, lines, view);
    gboolean is_all = has_all && (!is_open || reader_at_command_end(r) || reader_at_media(r));
    if (is_all || read_token(r, "%NEST")) {
        if (!view->module)
            return fail_without_names(r, r->command_start);
        if (is_all)
            add_everything(r->debugger, lines, view);
        else
            add_frames(lines, view);
        return TRUE;
    }
    const ModuleSymbol *file = read_file_name(r, view);
    gboolean in_source = read_token(r, "%HLLOC");
    Value value;
    if (file)
        return expect_records(r, lines, view, file);
    if (in_source || read_token(r, "%LOC"))
        return expect_location(r, lines, in_source);
    if (read_token(r, "%NL"))
        return expect_feed(r, lines);
    if (read_token(r, "%NP")) {
        add_text(lines, "\f\n");
    } else if (read_token(r, "%SCREEN")) {
        add_screen(lines, view);
    } else if (view->machine && read_token(r, "%PRINTER")) {
        add_printed(lines, view);
    } else {
        r->at = from;
        if (!expect_value(r, &value))
            return FALSE;
        if (!r->checking)
            add_value(r->debugger, lines, &value);
    }
    return TRUE;
}

/* An operand that is wrong does not cost the others, if it is plain where it ends. */
static gboolean survive_mistake(Reader *r)
{
    if (r->checking || (reader_peek(r) != ',' && !reader_at_command_end(r) && !reader_at_media(r)))
        return FALSE;
    say_mistake(r);
    return TRUE;
}

static gboolean show_items(Reader *r, OutputKind kind)
{
    g_auto(Lines) lines = lines_new(r);
    Media media;
    do {
        if (!expect_item(r, &lines, kind == OUTPUT_SDUMP) && !survive_mistake(r))
            return FALSE;
    } while (read_mark(r, ",") && !reader_at_media(r));
    if (!expect_media(r, kind, &media))
        return FALSE;
    if (!r->checking)
        put_lines(r->debugger, &media, SAID_RESULT, lines.full->str, lines.brief->str);
    return TRUE;
}

gboolean aid_display(Reader *r)
{
    return show_items(r, OUTPUT_DISPLAY);
}

gboolean aid_sdump(Reader *r)
{
    return show_items(r, OUTPUT_SDUMP);
}
