/* The colours are from the GNOME palette. */
#include "ui/dump/area-colour.h"

static const char *colour_name(AreaKind kind)
{
    if (kind == AREA_UNLOCATED || kind == AREA_FREE || kind == AREA_WORK)
        return "#9a9996";
    if (area_info(kind)->is_code)
        return "#3584e4";
    switch (kind) {
    case AREA_INDICATORS:
    case AREA_BINARY_REGISTERS:
    case AREA_DECIMAL_REGISTERS:
    case AREA_SAVE_AREA:
    case AREA_STACK:
        return "#ff7800";
    case AREA_LITERALS:
    case AREA_NAMED_FIELDS:
    case AREA_USER_TABLE:
        return "#2ec27e";
    case AREA_PARTITION_IOB:
    case AREA_LOGICAL_IO_TABLE:
    case AREA_KEYBOARD_IOB:
    case AREA_NAME_BLOCK:
    case AREA_CONTROL_BLOCK:
    case AREA_ENTRY_WORK:
    case AREA_STATISTICS:
    case AREA_IOB:
        return "#c061cb";
    default:
        /* What lies before the record buffers is tables and control strings. */
        return kind < AREA_BUFFER_PREVIOUS ? "#2190a4" : "#e5a50a";
    }
}

GdkRGBA area_colour(AreaKind kind)
{
    GdkRGBA colour;
    gdk_rgba_parse(&colour, colour_name(kind));
    return colour;
}
