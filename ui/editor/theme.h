/* The editor's colours, light and dark. */
#pragma once

#include "ui/editor/pieces.h"

#include <gtk/gtk.h>

typedef struct {
    const char *scheme;                   /* GtkSourceView's, for the page and the selection */
    const char *pieces[PIECE_ROLE_COUNT]; /* NULL is the colour of plain text */
    GdkRGBA ink, accent, error, warning, current_line;
} Theme;

/* The one that libadwaita's style calls for now. */
const Theme *current_theme(void);
