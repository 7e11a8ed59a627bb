/* The result of "failures" in the formats that programs read. */
#include "reports/commands/failures.h"

#include "reports/commands/studies.h"
#include "reports/parts/availability.h"
#include "reports/parts/figure.h"
#include "reports/parts/gate.h"
#include "reports/parts/measure_words.h"
#include "reports/parts/queue.h"
#include "reports/parts/summary.h"
#include "reports/write/csv_table.h"

static const char *queue_name(const struct failure_sweep *failures, int queue) {
    return queue == NONE ? NULL : failures->network->queues[queue].name;
}

static const struct measure_words *words_of(const struct failure_sweep *failures) {
    return words_for(failures->request.measure.measure);
}

/* The lower end is the plain knapsack, which is the exponent even if no search has confirmed it. */
void put_outage_figures(struct json object, const struct failure_sweep *failures,
                        const struct outage_result *result) {
    const struct weakest *weakest = &result->weakest;
    if (failures->has_exponents) {
        put_text(object, "weakest", queue_name(failures, weakest->queue));
        put_number(object, "tail_exponent", weakest->exponent.lower);
        put_text(object, "status", range_status_name(weakest->exponent));
        put_number(object, "utilisation", weakest->queue == NONE ? NAN : weakest->utilisation);
    }
    put_text(object, "busiest", queue_name(failures, result->busiest));
    put_number(object, "peak_utilisation", result->peak_utilisation);
    if (!failures->intact_overflows)
        return;
    put_number(object, "overflow", result->overflow.judged.overflow.value);
    struct json worst = put_object(object, "worst_overflow");
    put_text(worst, "queue", queue_name(failures, result->overflow.queue));
    put_number(worst, "utilisation", result->overflow.utilisation);
    put_figure(worst, "probability", result->overflow.judged.overflow);
}

static void put_harm(struct json scenario, const struct failure_sweep *failures, struct harm harm) {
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

static void put_scenario(struct json object, const struct failure_sweep *failures,
                         const struct outage_result *result) {
    const buftail_model *model = failures->network->model;
    put_count(object, "number", result->outage->number);
    put_text(object, "failed", result->outage->name);
    put_text(object, "kind", outage_kind_name(result->outage->kind));
    put_outage_links(object, model, result->outage);
    put_outage_figures(object, failures, result);
    put_harm(object, failures, result->harm);
    if (!isnan(result->probability)) {
        put_number(object, "probability", result->probability);
        put_number(object, "expected_harm", result->expected_harm);
    }
    put_count(object, "rerouted_count", result->rerouted_count);
    put_flag(object, "cuts_off", result->strands_traffic);
    put_count(object, "unroutable_count", result->unroutable_count);
    put_number(object, "unroutable_load", result->unroutable_load);
    struct json lost = put_list(object, "unroutable");
    for (int i = 0; i < classes_listed(object.out, result->unroutable_count); i++)
        put_text(lost, NULL, model->classes[result->unroutable[i]].name);
}

static void put_worst_case(struct json object, const struct failure_sweep *failures,
                           const struct worst_case *worst) {
    const struct queue *queue = &failures->network->queues[worst->queue];
    const char *cause = worst_case_cause(failures, worst);
    put_text(object, "name", queue->name);
    put_text(object, "cause", cause);
    put_number(object, "capacity", queue->capacity);
    put_members(object, failures->network, worst->queue);
    put_number(object, "load", cause ? worst->load : NAN);
    put_number(object, "intact_load", queue->load);
    if (words_of(failures)->put_worst_case)
        words_of(failures)->put_worst_case(object, failures, worst);
}

static const struct failure_sweep *sweep_of(const void *data) {
    return &((const struct failures *)data)->sweep;
}

static void write_json(struct json root, const void *data) {
    const struct failures_request *request = &((const struct failures *)data)->request;
    const struct failure_sweep *failures = sweep_of(data);
    put_model_summary(root, failures->network->model);
    put_text(root, "measure", study_measure_name(failures->request.measure.measure));
    put_gates(root, &failures->gates);
    if (failures->by_likelihood)
        put_flag(root, "by_likelihood", true);
    put_count(root, "shard", request->shard);
    put_count(root, "shards", request->shard_count);
    put_outage_figures(put_object(root, "intact"), failures, &failures->intact);
    struct json scenarios = put_list(root, "scenarios");
    for (int i = 0; i < failures->states.outages.count && keep_going(root.out->ctx); i++)
        put_scenario(put_object(scenarios, NULL), failures, &failures->results[i]);
    struct json queues = put_list(root, "queues");
    for (int i = 0; failures->worst_cases && i < failures->network->named_count; i++)
        put_worst_case(put_object(queues, NULL), failures, &failures->worst_cases[i]);
}

static const struct csv_column scenario_columns[] = {{.title = "number"},
                                                     {.title = "failed"},
                                                     {.title = "kind"},
                                                     {.title = "weakest"},
                                                     {.title = "tail_exponent"},
                                                     {.title = "status"},
                                                     {.title = "utilisation"},
                                                     {.title = "rerouted_count"},
                                                     {.title = "unroutable_count"},
                                                     {.title = "unroutable_load"},
                                                     {0}};
static const struct csv_column harm_columns[] = {{.title = "busiest"},
                                                 {.title = "peak_utilisation"},
                                                 {.title = "harmed", .path = "harm.queue"},
                                                 {.title = "harm", .path = "harm_amount"},
                                                 {0}};
static const struct csv_column sampled_columns[] = {
    {.title = "worst", .path = "worst_overflow.queue"},
    {.title = "overflow"},
    {.title = "overflow_low", .path = "worst_overflow.low"},
    {.title = "overflow_high", .path = "worst_overflow.high"},
    {.title = "doubtful", .path = "worst_overflow", .text = doubtful_cell},
    {0}};

static const struct csv_column likelihood_columns[] = {
    {.title = "probability"}, {.title = "expected_harm"}, {0}};

/* A row depends on its own scenario alone, so that shards add up to the whole. */
static void write_csv(struct report *out, const void *data) {
    const struct failure_sweep *failures = sweep_of(data);
    struct csv_table table = csv_table_begin(out, scenario_columns);
    if (!words_of(failures)->ignores_load || failures->intact_overflows)
        add_columns(&table, harm_columns);
    if (failures->intact_overflows)
        add_columns(&table, sampled_columns);
    if (has_failure_rates(failures->network->model))
        add_columns(&table, likelihood_columns);
    for (int i = 0; i < failures->states.outages.count && keep_going(out->ctx); i++) {
        struct json row = next_row(&table);
        put_scenario(row, failures, &failures->results[i]);
        put_number(row, "harm_amount", failures->results[i].harm.amount);
    }
    csv_table_end(&table);
}

static void write_queues_csv(struct report *out, const void *data) {
    const struct failure_sweep *failures = sweep_of(data);
    if (!failures->worst_cases) {
        fail(out->ctx, BUFTAIL_BAD_USAGE, "--scenarios-only leaves no queues to write; drop it");
        return;
    }
    struct csv_table table = csv_table_begin(out, words_of(failures)->worst_case_columns);
    for (int i = 0; i < failures->network->named_count && keep_going(out->ctx); i++) {
        struct json row = next_row(&table);
        put_worst_case(row, failures, &failures->worst_cases[i]);
        /* Unlike "load", this is there even if no failure is to blame. */
        put_number(row, "worst_load", failures->worst_cases[i].load);
    }
    csv_table_end(&table);
}

static bool passes(const void *data) {
    const struct failure_sweep *failures = sweep_of(data);
    return gates_pass(&failures->gates);
}

static const struct network *intact(const void *data) { return sweep_of(data)->network; }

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
