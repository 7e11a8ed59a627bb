/* The result of "failures" in the formats that programs read. */
#include "studies/failures/failures.h"
#include "reports/csv.h"
#include "reports/gate.h"
#include "reports/studies.h"
#include "reports/summary.h"
#include "topology/scenario/links.h"

static const char *const kind_names[] = {
    [OUTAGE_LINK] = "link", [OUTAGE_GROUP] = "srlg", [OUTAGE_NODE] = "node"};

static const char *status_name(struct exponent_range range) {
    if (!range_is_exact(range))
        return overload_status_name(OVERLOAD_BOUNDED);
    if (range.upper == 0)
        return overload_status_name(OVERLOAD_UNSTABLE);
    return overload_status_name(isinf(range.upper) ? OVERLOAD_LIGHT : OVERLOAD_EXACT);
}

static const char *weakest_name(const struct failures *failures, const struct weakest *weakest) {
    return weakest->queue == NONE ? NULL : failures->network->queues[weakest->queue].name;
}

static const char *cause_name(const struct failures *failures, const struct worst_case *worst) {
    return isinf(worst->exponent.upper) ? NULL : failures->outages.items[worst->outage].name;
}

/* The lower end is the plain knapsack, which is the exponent even if no search has confirmed it. */
static void put_weakest(struct json object, const struct failures *failures,
                        const struct weakest *weakest) {
    put_text(object, "weakest", weakest_name(failures, weakest));
    put_number(object, "tail_exponent", weakest->exponent.lower);
    put_text(object, "status", status_name(weakest->exponent));
    put_number(object, "utilisation", weakest->queue == NONE ? NAN : weakest->utilisation);
}

static void put_links(struct json object, const buftail_model *model, const struct outage *outage) {
    struct json list = put_list(object, "links");
    for (int i = 0; i < outage->link_count; i++) {
        const struct link *link = &model->links[outage->links[i]];
        struct json item = put_object(list, NULL);
        put_text(item, "name",
                 link_name_text(object.out->ctx, &object.out->arena, model, outage->links[i]));
        put_text(item, "from", model->nodes[link->from].name);
        put_text(item, "to", model->nodes[link->to].name);
    }
}

static void put_scenario(struct json list, const struct failures *failures,
                         const struct outage_result *result) {
    const buftail_model *model = failures->network->model;
    struct json object = put_object(list, NULL);
    put_count(object, "number", result->outage->number);
    put_text(object, "failed", result->outage->name);
    put_text(object, "kind", kind_names[result->outage->kind]);
    put_links(object, model, result->outage);
    put_weakest(object, failures, &result->weakest);
    put_count(object, "rerouted_count", result->rerouted_count);
    put_flag(object, "cuts_off", result->strands_traffic);
    put_count(object, "unroutable_count", result->unroutable_count);
    put_number(object, "unroutable_load", result->unroutable_load);
    struct json lost = put_list(object, "unroutable");
    for (int i = 0; i < classes_listed(object.out, result->unroutable_count); i++)
        put_text(lost, NULL, model->classes[result->unroutable[i]].name);
}

static void put_worst_case(struct json list, const struct failures *failures,
                           const struct worst_case *worst) {
    const struct queue *queue = &failures->network->queues[worst->queue];
    const char *cause = cause_name(failures, worst);
    struct json object = put_object(list, NULL);
    put_text(object, "name", queue->name);
    put_number(object, "tail_exponent", worst->exponent.upper);
    put_number(object, "tail_exponent_lower", worst->exponent.lower);
    put_text(object, "status", status_name(worst->exponent));
    put_text(object, "cause", cause);
    put_number(object, "capacity", queue->capacity);
    put_number(object, "load", cause ? worst->load : NAN);
    put_number(object, "intact", failures->analysis->queues[worst->queue].tail_exponent);
}

static void write_json(struct json root, const void *data) {
    const struct failures *failures = data;
    put_model_summary(root, failures->network->model);
    put_gate(root, &failures->gate);
    put_count(root, "shard", failures->request.shard);
    put_count(root, "shards", failures->request.shard_count);
    put_weakest(put_object(root, "intact"), failures, &failures->intact.weakest);
    struct json scenarios = put_list(root, "scenarios");
    for (int i = 0; i < failures->outages.count && keep_going(root.out->ctx); i++)
        put_scenario(scenarios, failures, &failures->results[i]);
    struct json queues = put_list(root, "queues");
    for (int i = 0; failures->worst_cases && i < failures->network->queue_count; i++)
        put_worst_case(queues, failures, &failures->worst_cases[i]);
}

/* A row depends on its own scenario alone, so that shards add up to the whole. */
static void write_csv(struct report *out, const void *data) {
    const struct failures *failures = data;
    csv_header(out, "number,failed,kind,weakest,tail_exponent,status,utilisation,rerouted_count,"
                    "unroutable_count,unroutable_load");
    for (int i = 0; i < failures->outages.count; i++) {
        const struct outage_result *result = &failures->results[i];
        const struct weakest *weakest = &result->weakest;
        csv_count(out, result->outage->number);
        csv_text(out, result->outage->name);
        csv_text(out, kind_names[result->outage->kind]);
        csv_text(out, weakest_name(failures, weakest));
        csv_number(out, weakest->exponent.lower);
        csv_text(out, status_name(weakest->exponent));
        csv_number(out, weakest->queue == NONE ? NAN : weakest->utilisation);
        csv_count(out, result->rerouted_count);
        csv_count(out, result->unroutable_count);
        csv_number(out, result->unroutable_load);
        csv_end_row(out);
    }
}

static void write_queues_csv(struct report *out, const void *data) {
    const struct failures *failures = data;
    if (!failures->worst_cases) {
        fail(out->ctx, BUFTAIL_BAD_USAGE, "--scenarios-only leaves no queues to write; drop it");
        return;
    }
    csv_header(out, "name,tail_exponent,tail_exponent_lower,status,cause,capacity,load,intact");
    for (int i = 0; i < failures->network->queue_count; i++) {
        const struct worst_case *worst = &failures->worst_cases[i];
        const char *cause = cause_name(failures, worst);
        csv_text(out, failures->network->queues[worst->queue].name);
        csv_number(out, worst->exponent.upper);
        csv_number(out, worst->exponent.lower);
        csv_text(out, status_name(worst->exponent));
        csv_text(out, cause);
        csv_number(out, failures->network->queues[worst->queue].capacity);
        csv_number(out, cause ? worst->load : NAN);
        csv_number(out, failures->analysis->queues[worst->queue].tail_exponent);
        csv_end_row(out);
    }
}

static bool passes(const void *data) { return gate_passes(&((const struct failures *)data)->gate); }

static const struct network *intact(const void *data) {
    return ((const struct failures *)data)->network;
}

static void free_failures(void *data) { failures_free(data); }

const struct result_kind failures_kind = {
    .command = "failures",
    .table = write_failures_table,
    .csv = write_csv,
    .json = write_json,
    .free = free_failures,
    .other_formats = (const struct named_format[]){{"queues-csv", write_queues_csv}, {0}},
    .passes = passes,
    .network = intact,
};
