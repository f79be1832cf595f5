/* Finding a place in a dump, by its name or by what it holds. */
#include "emulator/debug/dump/lookup.h"

#include "emulator/arch/texts.h"

#include <string.h>

static gboolean resolve_symbol(const Module *module, const char *text, guint *address)
{
    g_auto(GStrv) parts = g_strsplit_set(text, "(,)", 3);
    const ModuleSymbol *symbol = module && parts[0] ? module_find_symbol(module, parts[0]) : NULL;
    guint64 entry = 1;
    if (!symbol || !symbol->address ||
        (parts[1] &&
         !g_ascii_string_to_unsigned(parts[1], 10, 1, MAX(symbol->entries, 1), &entry, NULL)))
        return FALSE;
    *address = symbol->address + (entry - 1) * symbol->length;
    return TRUE;
}

static gboolean resolve_number(const DumpMap *map, char *text, guint *address)
{
    guint number;
    if (is_numbered(text, "BR", BINARY_REGISTER_COUNT, &number)) {
        *address = BINARY_REGISTER(number);
    } else if (is_numbered(text, "I", INDICATOR_COUNT, &number)) {
        *address = INDICATOR_BYTE(number);
    } else if (is_numbered(text, "R", DECIMAL_REGISTER_COUNT, &number)) {
        *address = DECIMAL_REGISTER(number);
    } else {
        gboolean prefixed = g_str_has_prefix(text, "X'") || g_str_has_prefix(text, "0X");
        char *digits = prefixed ? g_strchomp(g_strdelimit(text + 2, "'", ' ')) : text;
        guint64 value;
        if (!g_ascii_string_to_unsigned(digits, 16, 0, map->limit - 1, &value, NULL))
            return FALSE;
        *address = value;
    }
    return TRUE;
}

gboolean dump_map_resolve(const DumpMap *map, const char *text, guint *address)
{
    g_autofree char *wanted = g_strstrip(g_ascii_strup(text, -1));
    if (resolve_symbol(map->dump->module, wanted, address) || resolve_number(map, wanted, address))
        return TRUE;
    for (guint i = 0; *wanted && i < map->areas->len; i++) {
        const DumpArea *area = map->areas->pdata[i];
        if (g_ascii_strncasecmp(area->name, wanted, strlen(wanted)) == 0) {
            *address = area->address;
            return TRUE;
        }
    }
    return FALSE;
}

static GByteArray *hex_pattern(const char *text)
{
    GByteArray *bytes = g_byte_array_new();
    for (; *text && *text != '\''; text++) {
        if (*text == ' ')
            continue;
        if (hex_pair(text) < 0)
            return g_byte_array_set_size(bytes, 0);
        g_byte_array_append(bytes, &(guint8){hex_pair(text)}, 1);
        text++;
    }
    return bytes;
}

static gboolean characters_match(const Dump *dump, guint address, const char *text)
{
    for (; *text; text = g_utf8_next_char(text))
        if (g_unichar_toupper(g_utf8_get_char(text)) !=
            g_unichar_toupper(dump->codepage.characters[dump->bytes[address++]]))
            return FALSE;
    return TRUE;
}

gboolean dump_search(const Dump *dump, const char *text, guint from, guint *address, guint *length)
{
    g_autoptr(GByteArray) bytes = g_ascii_strncasecmp(text, "X'", 2) ? NULL : hex_pattern(text + 2);
    *length = bytes ? bytes->len : g_utf8_strlen(text, -1);
    for (guint i = 0; *length && i < dump->size; i++) {
        *address = (from + i) % dump->size;
        if (dump_has(dump, *address, *length) &&
            (bytes ? memcmp(dump->bytes + *address, bytes->data, *length) == 0
                   : characters_match(dump, *address, text)))
            return TRUE;
    }
    return FALSE;
}
