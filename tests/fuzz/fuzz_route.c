/* Routes such as "A > B". */
#include "tests/fuzz/target.h"
#include "topology/traffic/route.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    buftail_context *ctx = buftail_context_new();
    buftail_model *model = fuzz_model(ctx);
    char *text = fuzz_text(data, size);
    struct traffic_class routed = {.route_length = 0};
    bool done = parse_route(ctx, model, text, (struct origin){0}, &routed);
    expect_outcome(ctx, done);
    EXPECT(done == (routed.route_length > 0));
    for (int i = 0; i < routed.route_length; i++) {
        EXPECT(routed.route[i] >= 0 && routed.route[i] < model->node_count);
        for (int earlier = 0; earlier < i; earlier++)
            EXPECT(routed.route[earlier] != routed.route[i]);
    }
    free(text);
    buftail_model_free(model);
    buftail_context_free(ctx);
    return 0;
}
