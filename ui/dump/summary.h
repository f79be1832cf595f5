/* A dump's explanation as a page, with the display as it stood.
 *
 * Signals: "followed" (guint address), when a fact is clicked; "line-followed" (guint line). */
#pragma once

#include "emulator/debug/dump/explain.h"
#include "ui/crt/crt.h"

#include <adwaita.h>

#define DERPG_TYPE_DUMP_SUMMARY (derpg_dump_summary_get_type())
G_DECLARE_FINAL_TYPE(DerpgDumpSummary, derpg_dump_summary, DERPG, DUMP_SUMMARY, AdwBin)

void derpg_dump_summary_show(DerpgDumpSummary *self, DumpMap *map);
DerpgCrt *derpg_dump_summary_get_crt(DerpgDumpSummary *self);
