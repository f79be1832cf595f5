/* The data areas of a dump, found as the manual finds them: from fixed addresses and registers,
 * along the pointers in the bytes. A module adds names, exact lengths and source lines. */
#pragma once

#include "emulator/debug/dump/dump.h"

/* In a printout of ours, what lies between the areas that pointers locate. */
#define AREA_UNLOCATED AREA_KIND_COUNT

typedef struct DumpArea DumpArea;
struct DumpArea {
    AreaKind kind;
    char *name;  /* the manual's: "Logical file name block for CUSMAST" */
    char *owner; /* "CUSMAST", or NULL */
    guint address, length;
    gboolean exact; /* else it is at least that long */
    guint line;     /* its first source line, or 0 */

    char *found_by;       /* "BR37", "CUSMAST IOB hex displacement 14" */
    guint pointer;        /* the address of the pointer that locates it, or 0 */
    const DumpArea *from; /* the area that holds that pointer; NULL for a register */
    guint iob_number;     /* of an IOB in the logical I/O table */
};

typedef enum {
    POINTER_NONE,
    POINTER_SOUND,
    POINTER_WILD, /* it cannot be what it should be, and is not followed */
} PointerState;

/* Reference counted. With a module, and in a printout of ours, the areas cover every byte. */
typedef struct {
    Dump *dump;
    GPtrArray *areas;                 /* DumpArea, in address order */
    GArray *wild;                     /* guint: the address of each wild pointer */
    guint8 pointers[PARTITION_LIMIT]; /* PointerState, by the pointer's own address */
    guint limit;                      /* the partition's size, if known; else PARTITION_LIMIT */
} DumpMap;

DumpMap *dump_map_new(Dump *dump);
DumpMap *dump_map_ref(DumpMap *map);
void dump_map_unref(DumpMap *map);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(DumpMap, dump_map_unref)

/* The end of the last byte or area, whichever is later. */
guint dump_map_extent(const DumpMap *map);

/* Each gives NULL if there is none. Where areas overlap, a byte is in the shortest. */
const DumpArea *dump_map_area_at(const DumpMap *map, guint address);
const DumpArea *dump_map_first(const DumpMap *map, AreaKind kind);

/* The area of that kind to which a pointer in `from` leads. */
const DumpArea *dump_map_child(const DumpMap *map, const DumpArea *from, AreaKind kind);

gboolean dump_area_is_code(const DumpArea *area);

/* "all", "part" or "none": how many of the area's bytes the dump has. */
const char *dump_area_presence(const DumpMap *map, const DumpArea *area);

/* The row of a layout that holds a byte. In a real 5280's dump, only a row of IBM's. */
const LayoutRow *dump_layout_row(const Dump *dump, AreaKind kind, guint offset);

/* A meaning from registers.h, unless it is ours and the dump is not. */
const char *dump_meaning(const Dump *dump, const char *meaning);
