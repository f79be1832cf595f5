/* libFuzzer's way in. FUZZ_TARGET names the target. */
#include "tests/fuzz/targets.h"

int LLVMFuzzerTestOneInput(const guint8 *bytes, size_t length);

int LLVMFuzzerTestOneInput(const guint8 *bytes, size_t length)
{
    static FuzzTarget *target;
    if (!target) {
        target = fuzz_target(g_getenv("FUZZ_TARGET"));
        if (!target)
            g_error("FUZZ_TARGET names no target");
        fuzz_start();
    }
    fuzz_run(target, bytes, length);
    return 0;
}
