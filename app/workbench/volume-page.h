/* A tab for what is opened with no program: a diskette image's labels, or a data set's records as
 * they stand. It follows the disk while it is on show. */
#pragma once

#include "app/volumes.h"

#include <adwaita.h>

#define DERPG_TYPE_VOLUME_PAGE (derpg_volume_page_get_type())
G_DECLARE_FINAL_TYPE(DerpgVolumePage, derpg_volume_page, DERPG, VOLUME_PAGE, AdwBin)

/* With no data set's name, the labels. */
GtkWidget *derpg_volume_page_new(const char *volume, const char *name, const CodePage *codepage);

const char *derpg_volume_page_get_volume(DerpgVolumePage *self);
const char *derpg_volume_page_get_name(DerpgVolumePage *self);
