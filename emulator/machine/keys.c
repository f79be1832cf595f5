/* The table of key names, labels and help. */
#include "emulator/machine/keys.h"

#define COMMAND(n) [KEY_CMD1 + (n)-1] = {"Cmd" #n, "Cmd " #n, "Press the program's command key " #n}

/* clang-format off */
static const KeyInfo keys[KEY_COUNT] = {
#define X(constant, name, label, help) [constant] = {name, label, help},
    FUNCTION_KEYS(X)
#undef X
    COMMAND(1),  COMMAND(2),  COMMAND(3),  COMMAND(4),  COMMAND(5),  COMMAND(6),
    COMMAND(7),  COMMAND(8),  COMMAND(9),  COMMAND(10), COMMAND(11), COMMAND(12),
    COMMAND(13), COMMAND(14), COMMAND(15), COMMAND(16), COMMAND(17), COMMAND(18),
    COMMAND(19), COMMAND(20), COMMAND(21), COMMAND(22), COMMAND(23), COMMAND(24),
};
/* clang-format on */

const KeyInfo *key_info(Key key)
{
    g_assert(key >= KEY_FIRST_FUNCTION && key < KEY_COUNT);
    return &keys[key];
}

gboolean key_from_name(const char *name, Key *key)
{
    for (Key candidate = KEY_FIRST_FUNCTION; candidate < KEY_COUNT; candidate++) {
        if (g_ascii_strcasecmp(name, keys[candidate].name) == 0) {
            *key = candidate;
            return TRUE;
        }
    }
    return FALSE;
}
