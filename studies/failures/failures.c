#include "studies/failures/failures.h"

#include "studies/unroutable.h"
#include "studies/utilisation.h"
#include "support/options.h"
#include "support/order.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

static bool read_shard(buftail_context *ctx, struct failures *failures) {
    const char *text = option_given(ctx, "shard") ? option_text(ctx, "shard") : "1/1";
    char *end;
    long shard = strtol(text, &end, 10);
    long count = *end == '/' ? strtol(end + 1, &end, 10) : 0;
    if (*end || shard < 1 || shard > count || count > INT_MAX)
        return fail(ctx, BUFTAIL_BAD_USAGE, "--shard '%s': write K/N with K from 1 to N, like 2/8",
                    text);
    failures->shard = (int)shard;
    failures->shard_count = (int)count;
    return true;
}

static bool choose_outages(buftail_context *ctx, const buftail_model *model,
                           struct failures *failures) {
    struct outages *outages = &failures->outages;
    failures->of_nodes = option_given(ctx, "nodes");
    if (!(failures->of_nodes ? list_node_outages : list_link_outages)(ctx, model, outages))
        return false;
    if (outages->count == 0)
        return fail_at(ctx, (struct origin){.file = model->path},
                       "the network has no link to take out; use --nodes to take out its nodes");
    failures->whole_count = outages->count;
    outages->count = 0;
    for (int i = 0; i < failures->whole_count; i++)
        if (i % failures->shard_count == failures->shard - 1)
            outages->items[outages->count++] = outages->items[i];
    failures->results = allocate(ctx, (size_t)outages->count, sizeof *failures->results);
    return failures->results != NULL;
}

static bool study_intact(buftail_context *ctx, struct failures *failures) {
    if (!find_weakest(ctx, failures->network, &failures->intact))
        return false;
    if (option_given(ctx, "scenarios-only")) {
        warn_of_mixed_units(ctx, failures->network);
        return true;
    }
    failures->analysis = analysis_run(ctx, failures->network, analysis_default_request(ctx));
    failures->worst_cases = worst_cases_new(ctx, failures->network);
    return failures->analysis && failures->worst_cases;
}

static void record_result(buftail_context *ctx, const struct network *network, int outage,
                          void *user) {
    struct failures *failures = user;
    struct outage_result *result = &failures->results[outage];
    size_t lost = (size_t)network->unroutable_count;
    *result = (struct outage_result){.outage = &failures->outages.items[outage],
                                     .unroutable = allocate(ctx, lost, sizeof(int)),
                                     .unroutable_count = network->unroutable_count,
                                     .rerouted_count = network->rerouted_count,
                                     .unroutable_load = unroutable_load(network),
                                     .strands_traffic = strands_traffic(network)};
    if (!result->unroutable || !find_weakest(ctx, network, &result->weakest))
        return;
    memcpy(result->unroutable, network->unroutable, lost * sizeof(int));
    if (failures->worst_cases)
        worst_cases_note_loads(failures->worst_cases, network, outage);
}

static int worst_first(const void *left, const void *right) {
    const struct outage_result *a = left, *b = right;
    int sign = order_of(a->weakest.exponent.lower, b->weakest.exponent.lower);
    sign = sign ? sign : order_of(b->unroutable_load, a->unroutable_load);
    sign = sign ? sign : order_of(b->weakest.utilisation, a->weakest.utilisation);
    return sign ? sign : a->outage->number - b->outage->number;
}

static bool rank_outages(buftail_context *ctx, struct failures *failures) {
    int count = failures->outages.count;
    struct sweep sweep = {.model = failures->network->model,
                          .outages = &failures->outages,
                          .task = "ranking failures",
                          .visit = record_result,
                          .user = failures};
    if (!sweep_outages(ctx, &sweep, 0, count))
        return false;
    qsort(failures->results, (size_t)count, sizeof *failures->results, worst_first);
    struct exponent_range weakest = failures->intact.exponent;
    int stranding = 0;
    for (int i = 0; i < count; i++) {
        weakest = range_least(weakest, failures->results[i].weakest.exponent);
        stranding += failures->results[i].strands_traffic;
    }
    if (stranding > 0)
        warn_user(ctx, "%d of %d failures cut traffic off", stranding, count);
    failures->gate = judge_gate(ctx, weakest, stranding > 0);
    return true;
}

struct failures *failures_run(buftail_context *ctx, const buftail_model *model) {
    struct failures *failures = allocate(ctx, 1, sizeof *failures);
    if (failures && read_shard(ctx, failures))
        failures->network = network_build(ctx, model, 0);
    if (failures && failures->network && choose_outages(ctx, model, failures) &&
        study_intact(ctx, failures) && rank_outages(ctx, failures) &&
        (!failures->worst_cases ||
         worst_cases_search(ctx, failures->worst_cases, failures->network, &failures->outages)))
        return failures;
    failures_free(failures);
    return NULL;
}

void failures_free(struct failures *failures) {
    if (!failures)
        return;
    for (int i = 0; failures->results && i < failures->outages.count; i++)
        free(failures->results[i].unroutable);
    free(failures->results);
    free(failures->worst_cases);
    outages_free(&failures->outages);
    analysis_free(failures->analysis);
    network_free(failures->network);
    free(failures);
}
