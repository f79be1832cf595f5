/* What a sheet lists. A topic lists all its items cheaply whenever the job changes, and puts into
 * words only those that are on show. */
#pragma once

#include "ui/debug/debuggee.h"

#define MOST_COLUMNS 5

typedef enum {
    COLUMN_FIXED_PITCH = 1 << 0,
    COLUMN_DIM = 1 << 1,
    COLUMN_RIGHT = 1 << 2,
    COLUMN_VALUE = 1 << 3, /* it is marked when the item's bytes change */
    COLUMN_LINK = 1 << 4,  /* it can be clicked in a row that has a link */
    COLUMN_GROWS = 1 << 5,
} ColumnStyle;

typedef struct {
    const char *title;
    guint width; /* in characters; 0 ends the columns */
    ColumnStyle style;
} Column;

typedef struct {
    guint kind, number;    /* the topic's own */
    guint address, length; /* the bytes by which it is lit; with none, its line does that */
    guint line;
    gboolean is_current; /* the job is here */
} Item;

typedef struct {
    char *cells[MOST_COLUMNS];
    char *heading, *source; /* either takes the place of the cells */
    char *tip;
    Pick pick; /* what a click picks */
    Pick link; /* what a click on its link picks */
    gboolean has_link, has_stop, is_editable;
} Row;

static inline void row_clear(Row *row)
{
    for (guint i = 0; i < MOST_COLUMNS; i++)
        g_free(row->cells[i]);
    g_free(row->heading);
    g_free(row->source);
    g_free(row->tip);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Row, row_clear)

typedef struct {
    const char *title, *empty_text;
    Column columns[MOST_COLUMNS];
    void (*list)(DerpgDebuggee *debuggee, GArray *items);
    void (*describe)(DerpgDebuggee *debuggee, const Item *item, Row *row);

    /* Both are optional. The first is for Enter and a double click, in place of editing; the second
     * for Delete, and for a link in place of picking it. */
    void (*activate)(DerpgDebuggee *debuggee, const Item *item);
    void (*remove)(DerpgDebuggee *debuggee, const Item *item);
} Topic;

static inline void add_item(GArray *items, Item item)
{
    g_array_append_val(items, item);
}

/* values.c */
extern const Topic fields_topic, registers_topic;

/* files.c */
extern const Topic files_topic;

/* flow.c */
extern const Topic code_topic, calls_topic, trace_topic, stops_topic;
