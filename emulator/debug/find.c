/* %FIND. What a new one does not say is as in the last, and a bare one goes on from the last hit.
 */
#include "emulator/debug/state.h"

#include <string.h>

#define HIT_LENGTH 12
#define WIDEST_ALIGNMENT 8

static gboolean take_characters(Reader *r, const View *view, const char *text, gsize from,
                                Finding *finding)
{
    for (const char *c = text; *c; c = g_utf8_next_char(c), finding->length++) {
        int byte = codepage_byte(view->codepage, g_utf8_get_char(c));
        if (byte < 0)
            return reader_fail(r, from, "the code page lacks one of these characters");
        finding->mask[finding->length] = *c == '%' ? 0 : G_MAXUINT8;
        finding->bytes[finding->length] = *c == '%' ? 0 : byte;
    }
    return TRUE;
}

static gboolean take_hex(Reader *r, const char *text, gsize from, Finding *finding)
{
    finding->length = (strlen(text) + 1) / 2;
    for (gsize i = 0; i < 2 * finding->length; i++) {
        int digit = text[i] && text[i] != '%' ? g_ascii_xdigit_value(text[i]) : 0;
        guint shift = i % 2 ? 0 : 4;
        if (digit < 0)
            return reader_fail(r, from, "expected the digits 0 to 9 and A to F, or %%");
        finding->bytes[i / 2] |= digit << shift;
        finding->mask[i / 2] |= text[i] == '%' ? 0 : 0xF << shift;
    }
    return TRUE;
}

static gboolean expect_sought(Reader *r, const View *view, Finding *finding)
{
    gsize from = reader_skip(r);
    char type = 0;
    g_autofree char *text = expect_typed_text(r, &type);
    if (!text)
        return FALSE;
    if (type == 'B' || !*text || g_utf8_strlen(text, -1) > LONGEST_LITERAL)
        return reader_fail(r, from, "expected 'text' or X'hex', of 1 to %d characters",
                           LONGEST_LITERAL);
    finding->length = 0;
    memset(finding->bytes, 0, sizeof finding->bytes);
    memset(finding->mask, 0, sizeof finding->mask);
    return type == 'C' ? take_characters(r, view, text, from, finding)
                       : take_hex(r, text, from, finding);
}

static gboolean expect_area(Reader *r, Finding *finding)
{
    Value area;
    if (read_token(r, "%CLASS6")) {
        finding->view = NULL;
        return TRUE;
    }
    if (!expect_value(r, &area))
        return FALSE;
    finding->view = area.view;
    finding->start = area.address;
    finding->end = area.address + (area.is_address ? INSTRUCTION_SIZE : area.length);
    return area.in_memory || area.is_address ||
           reader_fail(r, area.from, "expected a field, a table or bytes to search");
}

static gboolean expect_search(Reader *r, const View *base, Finding *finding)
{
    if (!expect_sought(r, base, finding) || (read_token(r, "IN") && !expect_area(r, finding)))
        return FALSE;
    finding->next = 0;
    if (!read_setting(r, "ALIGN"))
        return TRUE;
    gsize from = reader_skip(r);
    return (expect_number(r, "an alignment", 1, WIDEST_ALIGNMENT, &finding->alignment) &&
            WIDEST_ALIGNMENT % finding->alignment == 0) ||
           reader_fail(r, from, "expected 1, 2, 4 or 8");
}

static gboolean is_hit(const View *view, const Finding *finding, guint address)
{
    for (guint i = 0; i < finding->length; i++)
        if ((view->bytes[address + i] & finding->mask[i]) != finding->bytes[i])
            return FALSE;
    return address % MAX(finding->alignment, 1) == 0 && view_has(view, address, finding->length);
}

static void say_hit(Debugger *d, const View *view, guint address)
{
    g_autoptr(GString) line = g_string_new(NULL);
    g_autofree char *what = view_describe(view, address);
    guint length = HIT_LENGTH;
    while (!view_has(view, address, length))
        length--;
    append_hex_row(line, view, address, length);
    say(d, SAID_RESULT, "V'%04X'  %s%s%s", address, line->str, what ? "  " : "", what ? what : "");
}

/* %0G gets the hit's address, or -1, and %1G the address after it. */
static void search(Debugger *d, const View *base, gboolean wants_all)
{
    Finding *finding = &d->finding;
    const View *view = finding->view ? finding->view : base;
    guint end = finding->view ? MIN(finding->end, view->size) : view->size;
    d->registers[0] = -1;
    for (guint at = MAX(finding->next, finding->view ? finding->start : 0);
         at + finding->length <= end && (wants_all || d->registers[0] < 0); at++) {
        if (at < finding->next || !is_hit(view, finding, at))
            continue;
        say_hit(d, view, at);
        d->registers[0] = at;
        d->registers[1] = finding->next = at + finding->length;
    }
    if (d->registers[0] < 0)
        say(d, SAID_RESULT, "NOT FOUND");
}

gboolean aid_find(Reader *r)
{
    Debugger *d = r->debugger;
    Finding finding = d->finding;
    const View *base = expect_view(r, &(Qualification){.base = r->scope.base}, r->command_start);
    gboolean wants_all = read_token(r, "ALL");
    gboolean goes_on = !wants_all && reader_at_command_end(r);
    if (!base || (!goes_on && !expect_search(r, base, &finding)) || !expect_command_end(r))
        return FALSE;
    if (r->checking)
        return TRUE;
    if (!finding.length)
        return reader_expected(r, "what to find, such as 'TEXT' or X'F1F2'");
    d->finding = finding;
    search(d, base, wants_all);
    return TRUE;
}
