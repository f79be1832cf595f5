/* Makes each character one column wide. One that the monospace font lacks, such as the stand-in of
 * a control byte, comes from another font and would push the rest of its line off the guides. */
#pragma once

#include <gtk/gtk.h>

typedef struct Fitting Fitting;

Fitting *fitting_new(GtkTextBuffer *buffer);
void fitting_free(Fitting *fitting);

void fitting_remove(Fitting *fitting, const GtkTextIter *start, const GtkTextIter *end);

/* `text` is that of the line, which counts from 1. */
void fitting_apply(Fitting *fitting, guint line, const char *text);
