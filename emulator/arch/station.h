/* What a program can ask of the station: devices, display attributes and keyboard checks, and the
 * limits that follow from the partition's tables. */
#pragma once

#include <glib.h>

#define SCREEN_COLUMNS 80
#define SCREEN_MAX_ROWS 24
#define STATUS_ROW 1
#define PROMPT_ROW 2
#define DRIVE_COUNT 4

#define MAX_FIELD_LENGTH 256
#define MAX_RECORD_LENGTH 1024
#define COMM3270_RECORD_LENGTH (SCREEN_COLUMNS * SCREEN_MAX_ROWS)
#define MAX_DATA_SET_NAME 26 /* the room in a logical file name block */
#define MAX_DEVICE_FILES 15  /* besides the CRT: the logical I/O table has 16 entries */
#define MAX_RECORDS 255      /* on the CRT, and as many again on the other devices */
#define MAX_TABLES 255
#define MAX_TABLE_ENTRIES 9999
#define MAX_EXPRESSION_TERMS 32

typedef enum {
    DEVICE_NONE, /* a file of compile-time tables */
    DEVICE_CRT,
    DEVICE_DISK,
    DEVICE_PRINTER,
    DEVICE_MREAD,
    DEVICE_COMM,
    DEVICE_COMM3270,
} Device;

typedef enum {
    ATTRIBUTE_BLINK = 1 << 0,      /* BL */
    ATTRIBUTE_SEPARATORS = 1 << 1, /* CS */
    ATTRIBUTE_BRIGHT = 1 << 2,     /* HI */
    ATTRIBUTE_HIDDEN = 1 << 3,     /* ND */
    ATTRIBUTE_REVERSE = 1 << 4,    /* RI */
    ATTRIBUTE_UNDERLINE = 1 << 5,  /* UL */
    ATTRIBUTE_KEYED = 1 << 6,      /* not the program's: marks a position that takes keys */
} Attribute;

/* The CHECK codes, but for the self-checks. */
typedef enum {
    CHECK_AD = 1 << 0,
    CHECK_AS = 1 << 1,
    CHECK_BY = 1 << 2,
    CHECK_BV = 1 << 3,
    CHECK_ME = 1 << 4,
    CHECK_DR = 1 << 5,
    CHECK_MF = 1 << 6,
    CHECK_BC = 1 << 7,
    CHECK_FE = 1 << 8,
    CHECK_RB = 1 << 9,
    CHECK_RZ = 1 << 10,
    CHECK_RL = 1 << 11,
    CHECK_LC = 1 << 12,
    CHECK_DD = 1 << 13,
} Check;

/* The outcome of a comparison. A test is the set of outcomes that pass: GE is HIGH | EQUAL. */
typedef enum {
    CONDITION_HIGH = 1 << 0,
    CONDITION_LOW = 1 << 1,
    CONDITION_EQUAL = 1 << 2,
    CONDITION_ANY = CONDITION_HIGH | CONDITION_LOW | CONDITION_EQUAL,
} Condition;

static inline Condition condition_of(gint64 order)
{
    return order > 0 ? CONDITION_HIGH : order < 0 ? CONDITION_LOW : CONDITION_EQUAL;
}
