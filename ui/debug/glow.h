/* How lately each byte of a partition was read, written or run. */
#pragma once

#include "emulator/machine/probe.h"

typedef enum {
    GLOW_RUN,
    GLOW_READ,
    GLOW_WRITTEN,
    GLOW_KINDS,
} GlowKind;

#define GLOW_FULL 255

/* Start from all zeros. */
typedef struct {
    guint8 heat[GLOW_KINDS][PARTITION_LIMIT];
    guint64 counts[INSTRUCTION_PLACES]; /* the probe's, when it was last read */
} Glow;

/* Starts cold, from what the probe has seen so far. */
void glow_reset(Glow *glow, Probe *probe);

/* Heats what has been touched since the last call, and clears the probe's touches. FALSE if nothing
 * has. */
gboolean glow_gather(Glow *glow, Probe *probe, guint size);

/* FALSE once all is cold. */
gboolean glow_fade(Glow *glow, guint size, guint amount);
