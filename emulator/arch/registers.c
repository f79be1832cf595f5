/* The meanings of the indicators and registers, for people to read. */
#include "emulator/arch/registers.h"

static const char *const indicators[INDICATOR_COUNT] = {
#define X(constant, number, meaning) [number] = (meaning),
    INDICATORS(X)
#undef X
};

static const struct {
    gboolean is_address;
    const char *meaning;
} binary_registers[BINARY_REGISTER_COUNT] = {
#define X(constant, number, is_address, meaning) [number] = {is_address, meaning},
    BINARY_REGISTERS(X)
#undef X
};

static const char *const decimal_registers[DECIMAL_REGISTER_COUNT] = {
    [R_SCRATCH] = "Amount for a total (ours)",
    [R_REMAINDER] = "Remainder for MVR (ours)",
    [R_DATE] = "UDATE, UDAY, UMONTH and UYEAR (ours)",
    [R_TOTAL] = "*TOT1",
    "*TOT2",
    "*TOT3",
    "*TOT4",
    "*TOT5",
    "*TOT6",
    "*TOT7",
    "*TOT8",
    "*TOT9",
};

const char *indicator_meaning(guint number)
{
    return number < INDICATOR_COUNT ? indicators[number] : NULL;
}

const char *binary_register_meaning(guint number)
{
    return number < BINARY_REGISTER_COUNT ? binary_registers[number].meaning : NULL;
}

const char *decimal_register_meaning(guint number)
{
    return number < DECIMAL_REGISTER_COUNT ? decimal_registers[number] : NULL;
}

gboolean binary_register_is_address(guint number)
{
    return number < BINARY_REGISTER_COUNT && binary_registers[number].is_address;
}
