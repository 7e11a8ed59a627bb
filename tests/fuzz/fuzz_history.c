/* Every reader of traffic over time. The data serve as counters, as one interface's counters, as
 * demands, as the table of interfaces, and as the options that choose slots. */
#include "api/options/reading.h"
#include "tests/fuzz/target.h"
#include "topology/demands/estimate.h"
#include "topology/time/history_read.h"

#include <math.h>
#include <string.h>

static const char interfaces[] = "device,interface,link\nr1,et-0/0/1,a>b\n";
static const char counters[] = "time,r1:et-0/0/1:in\n1772323200,1\n1772323500,2\n";

static void expect_rates(const struct traffic_history *history, const float *rates) {
    for (int s = 0; s < history->period.slot_count; s++)
        EXPECT(isnan(rates[s]) || (history->is_chosen[s] && rates[s] >= 0 && isfinite(rates[s])));
}

static void expect_usable(buftail_context *ctx, buftail_model *model) {
    struct traffic_history history = *model->history;
    struct demand_fit fit;
    EXPECT(history.period.slot_count > 0 && history.period.step >= 1);
    if (history.counter_count && history.period.slot_count < 100)
        expect_outcome(ctx, estimate_demands(ctx, model, 1, &model->arena, &history, &fit));
    for (int c = 0; c < history.counter_count; c++)
        expect_rates(&history, history.counters[c].rates);
    for (int p = 0; p < history.pair_count; p++)
        expect_rates(&history, history.pairs[p].rates);
}

static void read_with(const uint8_t *data, size_t size, const char *const *options) {
    buftail_context *ctx = buftail_context_new();
    buftail_model *model = model_new(ctx);
    EXPECT(model_add_node(ctx, model, "a", INFINITY) && model_add_node(ctx, model, "b", INFINITY) &&
           model_add_node(ctx, model, "c", INFINITY) &&
           model_add_link(ctx, model, "a", "b", 1e10, false) &&
           model_add_link(ctx, model, "b", "c", INFINITY, true));
    EXPECT(buftail_file_set(ctx, "data", size ? (const char *)data : "", size) &&
           buftail_file_set(ctx, "interfaces", interfaces, strlen(interfaces)) &&
           buftail_file_set(ctx, "counters", counters, strlen(counters)));
    while (*options && buftail_option_set(ctx, options[0], options[1]))
        options += 2;
    struct model_request request;
    if (!*options)
        expect_outcome(ctx, read_model_request(ctx, &request) &&
                                history_read(ctx, model, &request.history));
    if (model->history)
        expect_usable(ctx, model);
    buftail_model_free(model);
    buftail_context_free(ctx);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = fuzz_text(data, size);
    const char *const uses[][5] = {
        {"counters", "data", "interfaces", "interfaces"},
        {"counters", "a>b=data", "time-zone", "Europe/Berlin"},
        {"series", "data"},
        {"counters", "counters", "interfaces", "data"},
        {"counters", "a>b=counters", "hours", text},
        {"counters", "a>b=counters", "from", text},
    };
    for (size_t i = 0; i < COUNT_OF(uses); i++)
        read_with(data, size, uses[i]);
    free(text);
    return 0;
}
