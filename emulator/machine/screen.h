/* What the CRT shows at one moment. A plain value. */
#pragma once

#include "emulator/arch/station.h"

typedef struct {
    gunichar character; /* a blank where the data is hidden */
    guint8 attributes;  /* Attribute */
    guint16 origin;     /* the screen format control string entry that drew it, or 0 */
} ScreenCell;

typedef struct {
    guint rows;                      /* 6, 12 or 24. The first is the status line */
    guint cursor_row, cursor_column; /* from 1 */
    gboolean locked;                 /* by an operator error */
    gboolean inserting;
    ScreenCell cells[SCREEN_MAX_ROWS][SCREEN_COLUMNS];
} Screen;

/* A row (from 1) as new text, trimmed on the right. */
char *screen_row_text(const Screen *screen, guint row);
