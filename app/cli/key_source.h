/* Where a run's keys come from: a file, a pipe or terminal, or nowhere. */
#pragma once

#include "emulator/arch/codepage.h"
#include "emulator/machine/key_script.h"

typedef struct {
    KeyScript *script;
    int stream; /* the descriptor that the script is still being fed from, or -1 */
} KeySource;

/* A NULL path gives no keys, and "-" is standard input. A regular file is read and checked whole,
 * in any encoding; anything else is UTF-8, taken as it arrives. */
KeySource *key_source_open(const char *path, const CodePage *codepage, GError **error);
void key_source_free(KeySource *source);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KeySource, key_source_free)

/* Feeds the script with what has arrived. With `wait` and nothing there, it runs the main context
 * until something happens: more keys, or one of the caller's own sources. */
gboolean key_source_read(KeySource *source, gboolean wait, GError **error);
