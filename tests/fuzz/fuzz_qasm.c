#include "tests/fuzz/fuzz.h"

/* Detection sends nearly everything with a semicolon to the OpenQASM reader, and is tested too. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_text(data, size, QS_FORMAT_DETECT);
    return 0;
}
