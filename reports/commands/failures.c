/* The result of "failures" in the formats that programs read. */
#include "reports/commands/failures.h"

#include "reports/commands/studies.h"
#include "reports/parts/figure.h"
#include "reports/parts/overflow_gate.h"
#include "reports/parts/summary.h"
#include "reports/write/csv.h"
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

static const char *queue_name(const struct failures *failures, int queue) {
    return queue == NONE ? NULL : failures->network->queues[queue].name;
}

static bool by_overflow(const struct failures *failures) {
    return failures->request.measure.measure == BY_OVERFLOW;
}

/* The lower end is the plain knapsack, which is the exponent even if no search has confirmed it. */
void put_outage_figures(struct json object, const struct failures *failures,
                        const struct outage_result *result) {
    const struct weakest *weakest = &result->weakest;
    if (failures->has_exponents) {
        put_text(object, "weakest", queue_name(failures, weakest->queue));
        put_number(object, "tail_exponent", weakest->exponent.lower);
        put_text(object, "status", status_name(weakest->exponent));
        put_number(object, "utilisation", weakest->queue == NONE ? NAN : weakest->utilisation);
    }
    put_text(object, "busiest", queue_name(failures, result->busiest));
    put_number(object, "peak_utilisation", result->peak_utilisation);
    if (!failures->intact_overflows)
        return;
    put_number(object, "overflow", result->overflow.figure.value);
    struct json worst = put_object(object, "worst_overflow");
    put_text(worst, "queue", queue_name(failures, result->overflow.queue));
    put_number(worst, "utilisation", result->overflow.utilisation);
    put_figure(worst, "probability", result->overflow.figure);
}

static void put_harm(struct json scenario, const struct failures *failures, struct harm harm) {
    if (harm.queue == NONE) {
        put_null(scenario, "harm");
        return;
    }
    struct json object = put_object(scenario, "harm");
    put_text(object, "queue", queue_name(failures, harm.queue));
    put_number(object, "before", harm.before);
    put_number(object, "after", harm.after);
    put_number(object, "amount", harm.amount);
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
    put_outage_figures(object, failures, result);
    put_harm(object, failures, result->harm);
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
    const char *cause = worst_case_cause(failures, worst);
    struct json object = put_object(list, NULL);
    put_text(object, "name", queue->name);
    put_text(object, "cause", cause);
    put_number(object, "capacity", queue->capacity);
    put_number(object, "load", cause ? worst->load : NAN);
    put_number(object, "intact_load", queue->load);
    if (failures->analysis) {
        put_number(object, "tail_exponent", worst->exponent.upper);
        put_number(object, "tail_exponent_lower", worst->exponent.lower);
        put_number(object, "floor", worst_case_range(worst).lower);
        put_flag(object, "bracketed", !range_is_exact(worst_case_range(worst)));
        put_text(object, "status", status_name(worst->exponent));
        put_number(object, "intact", failures->analysis->queues[worst->queue].tail_exponent);
    } else if (by_overflow(failures)) {
        put_figure(put_object(object, "overflow"), "probability", worst->overflow);
        put_figure(put_object(object, "intact_overflow"), "probability",
                   failures->intact_overflows[worst->queue]);
    }
}

static void write_figure_cells(struct report *out, struct figure figure) {
    csv_number(out, figure.value);
    csv_number(out, figure.low);
    csv_number(out, figure.high);
    csv_flag(out, figure.doubts != 0);
}

static void write_measure_cells(struct report *out, const struct failures *failures,
                                const struct outage_result *result) {
    csv_text(out, queue_name(failures, result->busiest));
    csv_number(out, result->peak_utilisation);
    csv_text(out, queue_name(failures, result->harm.queue));
    csv_number(out, result->harm.amount);
    if (failures->intact_overflows) {
        csv_text(out, queue_name(failures, result->overflow.queue));
        write_figure_cells(out, result->overflow.figure);
    }
}

static void write_json(struct json root, const void *data) {
    const struct failures *failures = data;
    put_model_summary(root, failures->network->model);
    put_text(root, "measure", study_measure_name(failures->request.measure.measure));
    put_gates(root, &failures->gate, &failures->overflow_gate);
    put_count(root, "shard", failures->request.shard);
    put_count(root, "shards", failures->request.shard_count);
    put_outage_figures(put_object(root, "intact"), failures, &failures->intact);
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
    bool by_exponent =
        failures->request.measure.measure == BY_EXPONENT && !failures->intact_overflows;
    csv_header(out,
               phrase(out,
                      "number,failed,kind,weakest,tail_exponent,status,utilisation,rerouted_count,"
                      "unroutable_count,unroutable_load%s%s",
                      by_exponent ? "" : ",busiest,peak_utilisation,harmed,harm",
                      failures->intact_overflows
                          ? ",worst,overflow,overflow_low,overflow_high,doubtful"
                          : ""));
    for (int i = 0; i < failures->outages.count; i++) {
        const struct outage_result *result = &failures->results[i];
        const struct weakest *weakest = &result->weakest;
        bool known = failures->has_exponents;
        csv_count(out, result->outage->number);
        csv_text(out, result->outage->name);
        csv_text(out, kind_names[result->outage->kind]);
        csv_text(out, known ? queue_name(failures, weakest->queue) : NULL);
        csv_number(out, known ? weakest->exponent.lower : NAN);
        csv_text(out, known ? status_name(weakest->exponent) : NULL);
        csv_number(out, !known || weakest->queue == NONE ? NAN : weakest->utilisation);
        csv_count(out, result->rerouted_count);
        csv_count(out, result->unroutable_count);
        csv_number(out, result->unroutable_load);
        if (!by_exponent)
            write_measure_cells(out, failures, result);
        csv_end_row(out);
    }
}

static void write_measured_queues_csv(struct report *out, const struct failures *failures) {
    csv_header(out, phrase(out, "name,cause,capacity,load,intact_load%s",
                           by_overflow(failures)
                               ? ",overflow,overflow_low,overflow_high,doubtful,intact_overflow"
                               : ""));
    for (int i = 0; i < failures->network->queue_count; i++) {
        const struct worst_case *worst = &failures->worst_cases[i];
        const struct queue *queue = &failures->network->queues[worst->queue];
        csv_text(out, queue->name);
        csv_text(out, worst_case_cause(failures, worst));
        csv_number(out, queue->capacity);
        csv_number(out, worst->load);
        csv_number(out, queue->load);
        if (by_overflow(failures)) {
            write_figure_cells(out, worst->overflow);
            csv_number(out, failures->intact_overflows[worst->queue].value);
        }
        csv_end_row(out);
    }
}

static void write_queues_csv(struct report *out, const void *data) {
    const struct failures *failures = data;
    if (!failures->worst_cases) {
        fail(out->ctx, BUFTAIL_BAD_USAGE, "--scenarios-only leaves no queues to write; drop it");
        return;
    }
    if (!failures->analysis) {
        write_measured_queues_csv(out, failures);
        return;
    }
    csv_header(out, "name,tail_exponent,tail_exponent_lower,status,cause,capacity,load,intact");
    for (int i = 0; i < failures->network->queue_count; i++) {
        const struct worst_case *worst = &failures->worst_cases[i];
        const char *cause = worst_case_cause(failures, worst);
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

static bool passes(const void *data) {
    const struct failures *failures = data;
    return gate_passes(&failures->gate) && overflow_gate_passes(&failures->overflow_gate);
}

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
