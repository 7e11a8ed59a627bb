/* Traffic in any format, with its repeated rows combined in turn in each way. */
#include "tests/fuzz/target.h"
#include "topology/traffic/traffic.h"

#include <math.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    buftail_context *ctx = buftail_context_new();
    buftail_model *model = fuzz_model(ctx);
    struct traffic_request request = {.rate = 1,
                                      .beta = 0.5,
                                      .duration = NAN,
                                      .load_unit = size % 7 ? NULL : "GB/5min",
                                      .combine = (enum combination)(size % 5),
                                      .direction = (enum demand_direction)(size % 3)};
    struct traffic_builder *builder = traffic_builder_open(ctx, model, &request);
    expect_outcome(ctx, builder && traffic_add_file(builder, fuzz_file(data, size)));
    traffic_builder_close(builder);
    for (int c = 0; c < model->class_count; c++) {
        const struct traffic_class *read = &model->classes[c];
        EXPECT(read->load > 0 && isfinite(read->load));
        EXPECT(read->source >= 0 && read->source < model->node_count && read->target >= 0 &&
               read->target < model->node_count);
    }
    buftail_model_free(model);
    buftail_context_free(ctx);
    return 0;
}
