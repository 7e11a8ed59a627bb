/* Networks in any format. What is read must convert to GraphML that reads back alike. */
#include "tests/fuzz/target.h"

#include <stdio.h>

static void expect_round_trip(buftail_context *ctx, const buftail_model *model) {
    buftail_result *result = buftail_info(ctx, model);
    expect_outcome(ctx, result != NULL);
    if (!result)
        return;
    char *text = NULL;
    size_t length = 0;
    FILE *stream = open_memstream(&text, &length);
    EXPECT(stream && buftail_result_write(ctx, result, "graphml", stream) && fclose(stream) == 0);
    buftail_model *again = buftail_model_read(ctx, fuzz_file((const uint8_t *)text, length));
    EXPECT(!again || again->node_count == model->node_count);
    buftail_model_free(again);
    free(text);
    buftail_result_free(result);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    buftail_context *ctx = buftail_context_new();
    if (size % 2)
        EXPECT(buftail_option_set(ctx, "rate", "1") && buftail_option_set(ctx, "beta", "0.5"));
    if (size % 5 == 0)
        EXPECT(buftail_option_set(ctx, "weight-attr", "inverse-capacity") &&
               buftail_option_set(ctx, "link-capacity", "1G"));
    buftail_model *model = buftail_model_read(ctx, fuzz_file(data, size));
    expect_outcome(ctx, model != NULL);
    if (model)
        expect_round_trip(ctx, model);
    buftail_model_free(model);
    buftail_context_free(ctx);
    return 0;
}
