/* The phosphors' names and colours. */
#include "ui/crt/phosphor.h"

G_DEFINE_ENUM_TYPE(DerpgPhosphor, derpg_phosphor,
                   G_DEFINE_ENUM_VALUE(DERPG_PHOSPHOR_GREEN, "green"),
                   G_DEFINE_ENUM_VALUE(DERPG_PHOSPHOR_AMBER, "amber"))

static const PhosphorPalette palettes[] = {
    [DERPG_PHOSPHOR_GREEN] =
        {
            .glass = {0.02F, 0.06F, 0.03F, 1},
            .faint = {0.11F, 0.42F, 0.19F, 1},
            .normal = {0.22F, 0.90F, 0.40F, 1},
            .bright = {0.76F, 1.00F, 0.80F, 1},
            .highlight = {0.45F, 0.72F, 1.00F, 1},
        },
    [DERPG_PHOSPHOR_AMBER] =
        {
            .glass = {0.07F, 0.04F, 0.01F, 1},
            .faint = {0.48F, 0.31F, 0.05F, 1},
            .normal = {1.00F, 0.68F, 0.10F, 1},
            .bright = {1.00F, 0.93F, 0.70F, 1},
            .highlight = {0.45F, 0.72F, 1.00F, 1},
        },
};

const PhosphorPalette *phosphor_palette(DerpgPhosphor phosphor)
{
    return &palettes[phosphor];
}
