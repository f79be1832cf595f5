/* A list or tree of places in a dump: areas, cells, differences or source lines. It makes widgets
 * for the visible rows only.
 *
 * Signals, both from the user only:
 *   "picked" (DerpgDumpRow *row)
 *   "followed" (guint target, guint address): the pointer of the row at that address */
#pragma once

#include "emulator/debug/dump/explain.h"

#include <adwaita.h>

#define DERPG_TYPE_DUMP_ROW (derpg_dump_row_get_type())
G_DECLARE_FINAL_TYPE(DerpgDumpRow, derpg_dump_row, DERPG, DUMP_ROW, GObject)

struct _DerpgDumpRow {
    GObject parent_instance;
    char *margin, *title, *detail; /* any may be NULL */
    const char *style;             /* a CSS class, or NULL */
    const DumpArea *area;          /* whose colour it shows, or NULL */
    guint address, length;
    guint target;         /* of its pointer, or NO_ADDRESS */
    GListStore *children; /* or NULL */
};

/* Appends a row that has its address in the margin, unless that is NO_ADDRESS. The list owns it. */
DerpgDumpRow *dump_row_add(GListStore *rows, guint address, guint length, const char *title,
                           const char *detail);

#define DERPG_TYPE_ROW_LIST (derpg_row_list_get_type())
G_DECLARE_FINAL_TYPE(DerpgRowList, derpg_row_list, DERPG, ROW_LIST, AdwBin)

/* Takes over the rows. */
void derpg_row_list_take(DerpgRowList *self, GListStore *rows);

/* Selects and shows the shortest row that holds the byte, or else none. */
void derpg_row_list_select_byte(DerpgRowList *self, guint address);

/* The same by position. */
void derpg_row_list_select(DerpgRowList *self, guint position);

/* NULL if none is selected. */
const DerpgDumpRow *derpg_row_list_get_selected(DerpgRowList *self);
