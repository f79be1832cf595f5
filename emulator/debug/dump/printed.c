/* Writes the printed form, and reads as much of one as can be trusted. A line's two addresses check
 * each other: they must differ by the base that most lines agree on. */
#include "emulator/debug/dump/printed.h"

#include <stdlib.h>
#include <string.h>

#define MAX_NOTES 100

/* Whatever follows the eighth word is the characters, which add nothing. */
#define ADDRESSES "^\\s*([[:xdigit:]]{5})\\s+([[:xdigit:]]{4})"
#define STORAGE_LINE ADDRESSES "((?:\\s+[[:xdigit:]]{8}){8})(?![[:alnum:]])"
#define SYSTEM_LINE "^\\s*[[:xdigit:]]{5}(?:\\s+[[:xdigit:]]{8}){8}"
#define FOLD_LINE                                                                        \
    "^\\s*LINES?\\s+([[:xdigit:]]{5})(?:\\s+(?:THROUGH|THRU)\\s+([[:xdigit:]]{5}))?\\s+" \
    "SAME\\s+AS\\s+ABOVE"

gunichar printed_character(const CodePage *codepage, guint8 byte)
{
    gunichar character = codepage->characters[byte];
    gboolean national = codepage->number != CODEPAGE_DEFAULT && g_unichar_isalpha(character);
    return (character >= ' ' && character <= '~') || national ? character : '.';
}

/* Writing */

static void write_line(GString *text, const Dump *dump, guint address)
{
    const guint8 *bytes = dump->bytes + address;
    g_string_append_printf(text, "%05X %04X ", dump->base + address, address);
    for (guint i = 0; i < PRINTED_LINE_BYTES; i += 4)
        g_string_append_printf(text, " %08X", read_long(bytes + i));
    g_string_append(text, "  *");
    for (guint i = 0; i < PRINTED_LINE_BYTES; i++)
        g_string_append_unichar(text, printed_character(&dump->codepage, bytes[i]));
    g_string_append(text, "*\n");
}

static gboolean repeats(const Dump *dump, guint address)
{
    const guint8 *bytes = dump->bytes + address;
    return dump_has(dump, address, 1) &&
           memcmp(bytes, bytes - PRINTED_LINE_BYTES, PRINTED_LINE_BYTES) == 0;
}

char *printed_text(const Dump *dump)
{
    GString *text = g_string_new(NULL);
    for (guint address = 0; address < dump->size; address += PRINTED_LINE_BYTES) {
        if (!dump_has(dump, address, 1))
            continue;
        write_line(text, dump, address);
        guint first = address + PRINTED_LINE_BYTES;
        while (repeats(dump, address + PRINTED_LINE_BYTES))
            address += PRINTED_LINE_BYTES;
        if (address >= first)
            g_string_append_printf(text, "LINES %05X THROUGH %05X SAME AS ABOVE\n",
                                   dump->base + first, dump->base + address);
    }
    return g_string_free(text, FALSE);
}

/* Reading */

typedef struct {
    Dump *dump;
    GRegex *storage, *fold, *system, *addresses;
    guint next; /* the address after the line last read, or 0 */
    guint skipped;
} Reader;

static GRegex *pattern(const char *text)
{
    return g_regex_new(text, G_REGEX_CASELESS | G_REGEX_MULTILINE, 0, NULL);
}

gboolean printed_recognise(const char *text)
{
    g_autoptr(GRegex) storage = pattern(STORAGE_LINE);
    return g_regex_match(storage, text, 0, NULL);
}

static int hex_group(const GMatchInfo *match, int group, int otherwise)
{
    g_autofree char *digits = g_match_info_fetch(match, group);
    return digits && *digits ? (int)strtol(digits, NULL, 16) : otherwise;
}

/* The base that most lines give, or -1. */
static int vote_on_base(const Reader *reader, char *const *lines)
{
    g_autoptr(GHashTable) votes = g_hash_table_new(NULL, NULL);
    int winner = -1;
    guint most = 0;
    for (; *lines; lines++) {
        g_autoptr(GMatchInfo) match = NULL;
        if (!g_regex_match(reader->storage, *lines, 0, &match))
            continue;
        int base = hex_group(match, 1, 0) - hex_group(match, 2, 0);
        guint count = GPOINTER_TO_UINT(g_hash_table_lookup(votes, GINT_TO_POINTER(base))) + 1;
        g_hash_table_insert(votes, GINT_TO_POINTER(base), GUINT_TO_POINTER(count));
        if (base >= 0 && count > most) {
            winner = base;
            most = count;
        }
    }
    return winner;
}

/* These three give NULL, or why the line is skipped. */

static const char *keep_line(Reader *reader, guint address, const guint8 *bytes)
{
    Dump *dump = reader->dump;
    if (dump->known[address] && memcmp(dump->bytes + address, bytes, PRINTED_LINE_BYTES) != 0)
        return "an earlier line gives other bytes for its address";
    memcpy(dump->bytes + address, bytes, PRINTED_LINE_BYTES);
    memset(dump->known + address, TRUE, PRINTED_LINE_BYTES);
    reader->next = address + PRINTED_LINE_BYTES;
    dump->size = MAX(dump->size, reader->next);
    return NULL;
}

static const char *read_storage(Reader *reader, const GMatchInfo *match)
{
    guint address = hex_group(match, 2, 0);
    if (address % PRINTED_LINE_BYTES)
        return "its relative address is not a multiple of hex 20";
    if ((guint)hex_group(match, 1, 0) != reader->dump->base + address)
        return "its two addresses do not agree with the other lines'";
    g_autofree char *words = g_match_info_fetch(match, 3);
    char *rest = words;
    guint8 bytes[PRINTED_LINE_BYTES];
    for (guint i = 0; i < PRINTED_LINE_BYTES; i += 4) {
        while (!g_ascii_isxdigit(*rest))
            rest = g_utf8_next_char(rest);
        write_long(bytes + i, (guint)strtoul(rest, &rest, 16));
    }
    return keep_line(reader, address, bytes);
}

static const char *read_fold(Reader *reader, const GMatchInfo *match)
{
    const Dump *dump = reader->dump;
    guint first = hex_group(match, 1, 0);
    guint last = hex_group(match, 2, (int)first);
    if (!reader->next || first != dump->base + reader->next)
        return "the line that it repeats is missing";
    if (last < first || last - dump->base >= PARTITION_LIMIT)
        return "its last address is not within the partition, after its first";
    const guint8 *above = dump->bytes + reader->next - PRINTED_LINE_BYTES;
    const char *fault = NULL;
    while (!fault && dump->base + reader->next <= last)
        fault = keep_line(reader, reader->next, above);
    return fault;
}

static const char *read_line(Reader *reader, const char *line)
{
    g_autoptr(GMatchInfo) storage = NULL;
    g_autoptr(GMatchInfo) fold = NULL;
    if (!line[strspn(line, " \t\f\r")])
        return NULL;
    if (g_regex_match(reader->storage, line, 0, &storage))
        return read_storage(reader, storage);
    if (g_regex_match(reader->fold, line, 0, &fold))
        return read_fold(reader, fold);
    if (g_regex_match(reader->system, line, 0, NULL))
        return "it has no relative address, so it is outside the partition";
    if (g_regex_match(reader->addresses, line, 0, NULL))
        return "it does not have eight words of eight hex digits";
    return "it is not a line of a dump";
}

static void read_lines(Reader *reader, char *const *lines)
{
    GPtrArray *notes = reader->dump->notes;
    for (guint i = 0; lines[i]; i++) {
        const char *fault = read_line(reader, lines[i]);
        if (fault && ++reader->skipped <= MAX_NOTES)
            g_ptr_array_add(notes, g_strdup_printf("line %u is skipped: %s", i + 1, fault));
    }
    if (reader->skipped > MAX_NOTES)
        g_ptr_array_add(notes,
                        g_strdup_printf("%u more lines are skipped", reader->skipped - MAX_NOTES));
}

gboolean printed_read(Dump *dump, char *const *lines)
{
    g_autoptr(GRegex) storage = pattern(STORAGE_LINE);
    g_autoptr(GRegex) fold = pattern(FOLD_LINE);
    g_autoptr(GRegex) system = pattern(SYSTEM_LINE);
    g_autoptr(GRegex) addresses = pattern(ADDRESSES "\\s");
    Reader reader = {dump, storage, fold, system, addresses, 0, 0};
    int base = vote_on_base(&reader, lines);
    if (base < 0)
        return FALSE;
    dump->base = base;
    read_lines(&reader, lines);
    return dump->size > 0;
}
