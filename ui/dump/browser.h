/* The dump browser: a summary, the areas, the source and the differences from another dump, beside
 * the bytes. One selection runs through them all.
 *
 * Actions: "browser.back", "browser.forward", "browser.go-to", "browser.find", "browser.find-next"
 * and "browser.show" (the name of a page). Its menu uses "dump.compare", "dump.save" and
 * "dump.save-printed", which are for a widget around it to supply. */
#pragma once

#include "ui/crt/crt.h"
#include "ui/dump/hex-view.h"

#include <adwaita.h>

#define DERPG_TYPE_DUMP_BROWSER (derpg_dump_browser_get_type())
G_DECLARE_FINAL_TYPE(DerpgDumpBrowser, derpg_dump_browser, DERPG, DUMP_BROWSER, AdwBin)

GtkWidget *derpg_dump_browser_new(Dump *dump);

/* For a live partition: shows a later dump, and keeps the page and the selection. */
void derpg_dump_browser_set_dump(DerpgDumpBrowser *self, Dump *dump);
Dump *derpg_dump_browser_get_dump(DerpgDumpBrowser *self);

/* Shows how the dump differs from another, which `name` stands for. */
void derpg_dump_browser_compare(DerpgDumpBrowser *self, Dump *other, const char *name);

/* Selects the cell that holds the byte, as a step that Back undoes. */
void derpg_dump_browser_go(DerpgDumpBrowser *self, guint address);

DerpgHexView *derpg_dump_browser_get_hex_view(DerpgDumpBrowser *self);
DerpgCrt *derpg_dump_browser_get_crt(DerpgDumpBrowser *self);
