/* A document's editor, under a bar that speaks up when the file changes on the disk. */
#pragma once

#include "app/workbench/page.h"
#include "app/workbench/settings.h"
#include "ui/editor/editor.h"

#define DERPG_TYPE_SOURCE_PAGE (derpg_source_page_get_type())
G_DECLARE_FINAL_TYPE(DerpgSourcePage, derpg_source_page, DERPG, SOURCE_PAGE, DerpgPage)

GtkWidget *derpg_source_page_new(DerpgDocument *document, DerpgSettings *settings);

DerpgEditor *derpg_source_page_get_editor(DerpgSourcePage *self);
