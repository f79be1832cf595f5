/* One folder or diskette image with its data sets, kept up to date while it is on show. Its rows
 * and menus activate the actions of window-volumes.c and window-diskettes.c. */
#pragma once

#include "app/volumes.h"

#include <adwaita.h>

typedef struct {
    const char *path;
    const CodePage *codepage;
    guint drive;          /* that holds it, or 0 */
    guint same_as;        /* an earlier drive that lists its data sets already, or 0 */
    gboolean is_mounted;  /* and not the project's home */
    gboolean has_details; /* for a page; else it is narrow, for the sidebar */
} VolumeView;

#define DERPG_TYPE_VOLUME_LIST (derpg_volume_list_get_type())
G_DECLARE_FINAL_TYPE(DerpgVolumeList, derpg_volume_list, DERPG, VOLUME_LIST, GtkBox)

GtkWidget *derpg_volume_list_new(const VolumeView *view);
