/* The menus of a volume and of a data set, and how their actions name what they act on. */
#pragma once

#include "app/workbench/volume-list.h"

#define DISKETTE_ICON "media-floppy-symbolic"
#define DATA_SET_ICON "x-office-spreadsheet-symbolic"

/* The types of the actions' parameters, and the formats that read them without copying. */
#define DATA_SET_TYPE "(ays)" /* volume and name */
#define DATA_SET_FORMAT "(^&ay&s)"
#define MOUNT_TYPE "(uay)" /* drive and volume; an empty volume is the project's home */
#define MOUNT_FORMAT "(u^&ay)"

/* Floating. */
GVariant *data_set_target(const char *volume, const char *name);

/* For one on a diskette. */
GMenu *data_set_menu_new(GVariant *target);
GMenu *volume_menu_new(const VolumeView *view);
