/* A screen as text. */
#include "emulator/machine/screen.h"

char *screen_row_text(const Screen *screen, guint row)
{
    g_assert(row >= 1 && row <= screen->rows);
    GString *text = g_string_sized_new(SCREEN_COLUMNS);
    gsize trimmed = 0;
    for (guint column = 0; column < SCREEN_COLUMNS; column++) {
        gunichar character = screen->cells[row - 1][column].character;
        g_string_append_unichar(text, character != 0 ? character : ' ');
        if (character != 0 && character != ' ')
            trimmed = text->len;
    }
    return g_string_free(g_string_truncate(text, trimmed), FALSE);
}
