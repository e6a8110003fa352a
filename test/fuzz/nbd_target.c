/* The libFuzzer target for `ssdsim serve`; run.sh builds and runs it as the parser `nbd`. */
#include "test/app/serve/nonsense.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    nonsense_feed(data, size);
    return 0;
}
