#include "ui/debug/glow.h"

#include <string.h>

void glow_reset(Glow *glow, Probe *probe)
{
    memset(glow->heat, 0, sizeof glow->heat);
    memset(probe->touches, 0, sizeof probe->touches);
    memcpy(glow->counts, probe->counts, sizeof glow->counts);
}

gboolean glow_gather(Glow *glow, Probe *probe, guint size)
{
    gboolean any = FALSE;
    for (guint at = 0; at < size; at++) {
        gboolean ran = probe->counts[at / INSTRUCTION_SIZE] > glow->counts[at / INSTRUCTION_SIZE];
        if (ran)
            glow->heat[GLOW_RUN][at] = GLOW_FULL;
        if (probe->touches[at] & TOUCH_READ)
            glow->heat[GLOW_READ][at] = GLOW_FULL;
        if (probe->touches[at] & TOUCH_WRITTEN)
            glow->heat[GLOW_WRITTEN][at] = GLOW_FULL;
        any |= ran || probe->touches[at];
    }
    memset(probe->touches, 0, size);
    memcpy(glow->counts, probe->counts, sizeof glow->counts);
    return any;
}

gboolean glow_fade(Glow *glow, guint size, guint amount)
{
    guint left = 0;
    for (GlowKind kind = 0; kind < GLOW_KINDS; kind++) {
        guint8 *heat = glow->heat[kind];
        for (guint at = 0; at < size; at++) {
            heat[at] -= MIN(heat[at], amount);
            left |= heat[at];
        }
    }
    return left != 0;
}
