/* Rows for the boxed lists of the welcome page and the dialogs. */
#pragma once

#include <adwaita.h>

/* Both texts are plain. */
AdwActionRow *plain_row_new(const char *title, const char *subtitle);
