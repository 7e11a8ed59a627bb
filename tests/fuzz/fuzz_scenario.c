/* Scenario files, read and then applied to a small model. */
#include "api/options/reading.h"
#include "tests/fuzz/target.h"
#include "topology/network.h"
#include "topology/scenario/scenario.h"

static buftail_model *triangle(buftail_context *ctx) {
    static const char *const nodes[] = {"a", "b", "c"};
    buftail_model *model = buftail_model_new(ctx);
    for (int n = 0; n < 3; n++)
        EXPECT(buftail_model_add_node(ctx, model, nodes[n], 20));
    for (int l = 0; l < 4; l++)
        EXPECT(buftail_model_add_link(ctx, model, nodes[l % 3], nodes[(l + 1) % 3], 10, l == 3));
    model->links[0].srlg = model->links[1].srlg = "duct";
    EXPECT(buftail_model_add_class(ctx, model, "web", "a>b", 3, 4, 0.5));
    return model;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    buftail_context *ctx = buftail_context_new();
    buftail_model *baseline = triangle(ctx), *changed = NULL;
    struct scenario scenario = {0};
    struct model_request reading;
    EXPECT(read_model_request(ctx, &reading));
    if (scenario_read(ctx, &scenario, fuzz_file(data, size), &reading.traffic.tables))
        changed = scenario_apply(ctx, &scenario, baseline, &reading);
    struct network *network =
        changed ? network_build(ctx, changed, NETWORK_SURVIVE_FAILURES) : NULL;
    expect_outcome(ctx, network != NULL);
    for (int q = 0; network && q < network->queue_count; q++)
        EXPECT(network->queues[q].capacity > 0 && network->queues[q].load >= 0);
    network_free(network);
    buftail_model_free(changed);
    scenario_free(&scenario);
    buftail_model_free(baseline);
    buftail_context_free(ctx);
    return 0;
}
