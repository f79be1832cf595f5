/* What a HDR1 label says of its data set, as far as it can be believed. */
#pragma once

#include "emulator/media/diskette/label.h"

/* In HDR1_SYSTEM: the data set was made here with no size given, so its extent may grow. */
#define ELASTIC_SYSTEM "DERPG"

typedef enum {
    EXCHANGE_BASIC = ' ',
    EXCHANGE_H = 'H',
    EXCHANGE_I = 'I',
    EXCHANGE_E = 'E', /* any other layout */
} Exchange;

typedef enum {
    BLOCKING_NONE,
    BLOCKING_BLOCKED,
    BLOCKING_SPANNED,
} Blocking;

typedef struct {
    Label label;
    guint number; /* among the diskette's data sets, from 1 */
    char *name;
    Exchange exchange;
    Blocking blocking;
    int record_length; /* or NOT_TOLD */
    guint block_length;
    guint unused_bytes;
    guint first, end_of_data, end; /* sector numbers; the ends are past the last */
    gboolean tells_size;
    gboolean is_protected;
    gboolean is_elastic;
    char multivolume; /* 'C' for continued, 'L' for last, or a blank */
    int sequence;
    char *fault;          /* how the label breaks the rules, or NULL */
    gboolean is_doubtful; /* so badly that writing might harm other data */
} Header;

Header *header_read(Label label, guint number, const Geometry *geometry);
void header_free(Header *header);

void header_add_fault(Header *header, gboolean is_doubtful, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

void header_set_extent(Header *header, const Geometry *geometry, guint first, guint end);
void header_set_end_of_data(Header *header, const Geometry *geometry, guint end_of_data);

gboolean exchange_has_sector_records(Exchange exchange);
const char *exchange_name(Exchange exchange);
