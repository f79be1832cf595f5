/* The steps taken on the data sets, and a moment among them. Private to the media library. */
#pragma once

#include "emulator/media/drives.h"
#include "emulator/media/store.h"

/* What a data set is at the current moment. Its store is always at the present. */
typedef struct {
    Records *records;
    guint opens;
    gboolean is_writable;
    guint allocation;
} Session;

typedef struct History History;

struct DataSet {
    History *history;
    Store *store;
    Session session;
    guint64 saved; /* the fingerprint that it was last closed with, while history is kept */
};

typedef enum {
    STEP_OPEN,
    STEP_PUT,
    STEP_INSERT,
    STEP_CLEAR,
    STEP_SYNC,
    STEP_CLOSE,
} StepKind;

/* A step holds whatever its data set lacks: the old value while it is past, and the new one while
 * it is ahead. So going either way over it is an exchange, and nothing is kept twice. */
typedef struct {
    DataSet *set;
    GError *error; /* a step that failed changed nothing, unless it is a close */
    union {
        guint8 *record;   /* put, insert */
        Session *session; /* open, clear, close; it owns its records, if it has any */
    };
    guint number; /* for an open, the access */
    guint gap;    /* where an insertion ended */
    guint8 kind;
    guint8 state;   /* of the record held */
    guint8 created; /* an open made the data set */
    guint8 grew;    /* an insertion added to the count */
} Step;

struct History {
    GArray *steps; /* NULL while none is kept */
    guint moment;
};

void history_keep(History *history);
void history_clear(History *history);

/* The step that comes next, or NULL at the present. */
const Step *history_next(const History *history);

/* Takes a new step at the present, and owns what it holds. */
void history_take(History *history, Step step);

void history_go_to(History *history, guint64 moment);
void history_drop_future(History *history);

/* Repeats the next step, with its result. */
gboolean history_repeat(History *history, GError **error);

/* In dataset.c. */
DataSet *dataset_new(History *history, Store *store);
void dataset_free(DataSet *set);
gboolean dataset_open(DataSet *set, Access access, guint allocation, GError **error);

/* Makes the store what the data set is at the current moment; or removes it. */
gboolean dataset_restore(DataSet *set, gboolean is_changed, gboolean is_removed, GError **error);
