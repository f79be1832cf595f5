/* A data set as a plain list, and random changes to make to both it and a real one. */
#pragma once

#include "tests/media/scratch.h"

#define MODEL_RECORDS 48
#define MODEL_LENGTH 70

/* A plain value. A record is its number as text, and 0 is a deleted one. */
typedef struct {
    guint count;
    guint records[MODEL_RECORDS];
} Model;

typedef struct {
    enum {
        CHANGE_PUT,
        CHANGE_INSERT,
        CHANGE_CLEAR
    } kind;
    guint number, record;
} Change;

Change model_choose(const Model *model, GRand *random);
void model_apply(Model *model, Change change);
gboolean change_apply(Change change, DataSet *set, GError **error);

/* As show_records(). */
char *model_show(const Model *model);

/* Makes a volume of each kind in turn: a folder, and images in basic, H and I exchange. */
#define VOLUME_KINDS 4
const char *make_volume(guint kind);
