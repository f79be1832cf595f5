/* What is drawn with a view's text: guides and highlights under it, and problems over it. Only the
 * lines in sight are drawn, straight from the compilation, so a new one costs no upkeep. */
#pragma once

#include "ui/editor/buffer.h"

/* Both draw in buffer coordinates. */
void backdrop_draw_under(GtkTextView *view, GtkSnapshot *snapshot, gboolean guides);
void backdrop_draw_over(GtkTextView *view, GtkSnapshot *snapshot);
