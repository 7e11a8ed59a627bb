/* Traffic tables and demand matrices, and with a first byte of '#' the same file as the mix. */
#include "api/options/reading.h"
#include "support/words.h"
#include "tests/fuzz/target.h"
#include "topology/traffic/traffic.h"

#include <math.h>
#include <string.h>

static void expect_usable(const buftail_model *model, int index) {
    const struct traffic_class *read = &model->classes[index];
    EXPECT(model_match_class(model, read->name) == index);
    EXPECT(utf8_length(read->name, strlen(read->name)) == strlen(read->name));
    EXPECT(read->load > 0 && isfinite(read->load) && read->beta > 0);
    EXPECT(read->model == TRAFFIC_BURSTS || (read->rate > 0 && isfinite(read->rate)));
    EXPECT(!(read->duration <= 0) && !isinf(read->duration));
    EXPECT(read->source != NONE && read->target != NONE);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    buftail_context *ctx = buftail_context_new();
    buftail_model *model = fuzz_model(ctx);
    const char *path = fuzz_file(data, size);
    EXPECT(buftail_option_set(ctx, "rate", "1") && buftail_option_set(ctx, "beta", "0.5"));
    if (size > 0 && data[0] == '#')
        EXPECT(buftail_option_set(ctx, "mix", path));
    struct traffic_request request = read_traffic_request(ctx);
    struct traffic_builder *builder = traffic_builder_open(ctx, model, &request);
    expect_outcome(ctx, builder && traffic_add_file(builder, path));
    traffic_builder_close(builder);
    for (int c = 0; c < model->class_count; c++)
        expect_usable(model, c);
    buftail_model_free(model);
    buftail_context_free(ctx);
    return 0;
}
