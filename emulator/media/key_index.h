/* The live records in order of a key, then of number. */
#pragma once

#include "emulator/media/records.h"

typedef struct KeyIndex KeyIndex;

KeyIndex *key_index_new(const Records *records, const KeyField *field);
void key_index_free(KeyIndex *index);
gboolean key_index_is_for(const KeyIndex *index, const KeyField *field);

/* The record must be live during both. */
void key_index_add(KeyIndex *index, guint number);
void key_index_remove(KeyIndex *index, guint number);

/* As dataset_seek(). */
guint key_index_seek(const KeyIndex *index, const guint8 *key, guint number,
                     SeekDirection direction);
