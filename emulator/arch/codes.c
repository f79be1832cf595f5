/* The texts of the error codes. */
#include "emulator/arch/codes.h"

static const CodeInfo codes[] = {
#define X(constant, number, text, help) {number, text, help},
    CODES(X)
#undef X
};

const CodeInfo *code_info(guint code)
{
    static const CodeInfo unknown = {0, "Unknown error", "This code has no meaning."};
    if (code / 100 == CODE_PROGRAM / 100)
        code = CODE_PROGRAM;
    for (guint i = 0; i < G_N_ELEMENTS(codes); i++)
        if (codes[i].code == code)
            return &codes[i];
    return &unknown;
}

gboolean code_is_failed_edit(guint code)
{
    return code / 100 == CODE_SELF_CHECK / 100 || code / 100 == CODE_PROGRAM / 100;
}
