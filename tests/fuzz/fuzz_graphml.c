/* GraphML files, read and routed. The input's length picks the options. */
#include "tests/fuzz/target.h"
#include "topology/network.h"

#include <math.h>
#include <string.h>

static void set_options(buftail_context *ctx, size_t size) {
    EXPECT(buftail_option_set(ctx, "rate", "1") && buftail_option_set(ctx, "beta", "0.5"));
    if (size % 2)
        EXPECT(buftail_option_set(ctx, "gravity", "0.6") &&
               buftail_option_set(ctx, "link-capacity", "10G"));
    if (size % 3 == 0)
        EXPECT(buftail_option_set(ctx, "routing", "single"));
    if (size % 5 == 0)
        EXPECT(buftail_option_set(ctx, "graph", "1"));
}

static void check_network(const struct network *network) {
    const buftail_model *model = network->model;
    for (int n = 0; n < model->node_count; n++)
        EXPECT(model_match_node(model, model->nodes[n].name, strlen(model->nodes[n].name)) == n);
    for (int q = 0; q < network->queue_count; q++) {
        const struct queue *queue = &network->queues[q];
        EXPECT(queue->capacity > 0 && isfinite(queue->capacity));
        EXPECT(queue->load >= 0 && isfinite(queue->load));
    }
    for (int f = 0; f < network->flow_count; f++)
        EXPECT(network->hops[network->flows[f].last_hop].node == flow_class(network, f)->target);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    buftail_context *ctx = buftail_context_new();
    set_options(ctx, size);
    buftail_model *model = buftail_model_read(ctx, fuzz_file(data, size));
    struct network *network = model ? network_build(ctx, model, NETWORK_INCOMPLETE) : NULL;
    expect_outcome(ctx, network != NULL);
    if (network)
        check_network(network);
    network_free(network);
    buftail_model_free(model);
    buftail_context_free(ctx);
    return 0;
}
