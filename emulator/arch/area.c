/* The names of the partition's areas and of the RGnn routines. */
#include "emulator/arch/area.h"

#include "emulator/arch/texts.h"

static const AreaInfo areas[] = {
#define X(constant, word, name, is_code) {word, name, is_code},
    AREA_KINDS(X)
#undef X
};

const AreaInfo *area_info(AreaKind kind)
{
    g_assert(kind < AREA_KIND_COUNT);
    return &areas[kind];
}

const char *routine_description(guint number)
{
    switch (number) {
#define X(constant, value, description) \
    case constant:                      \
        return description;
        ROUTINES(X)
#undef X
    default:
        return NULL;
    }
}

Routine routine_named(const char *name)
{
    guint number = 0;
    return name && is_numbered(name, "RG", ROUTINE_LIMIT, &number) ? number : 0;
}
