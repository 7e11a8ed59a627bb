/* Flow records, through the whole of `fit`. */
#include "tests/fuzz/target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    buftail_context *ctx = buftail_context_new();
    buftail_result *result = buftail_fit(ctx, fuzz_file(data, size));
    expect_outcome(ctx, result != NULL);
    EXPECT(!result || buftail_result_value(ctx, result));
    buftail_result_free(result);
    buftail_context_free(ctx);
    return 0;
}
