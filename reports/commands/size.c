/* The result of "size" in the formats that programs read. */
#include "studies/size/size.h"
#include "reports/commands/studies.h"
#include "reports/parts/availability.h"
#include "reports/parts/figure.h"
#include "reports/parts/graphml.h"
#include "reports/parts/measure_words.h"
#include "reports/parts/queue.h"
#include "reports/parts/summary.h"
#include "reports/write/csv_table.h"

/* A link's price stands with one of its directions. */
static double price_of(const struct sizing *sizing, int queue) {
    const struct queue_need *need = &sizing->needs[queue];
    if (!sizing->request.ports.priced)
        return NAN;
    return need->paid_with == NONE ? need->purchase.price : 0;
}

static bool is_least_exact(const struct sizing *sizing, int queue) {
    return !words_for(sizing->request.measure)->sampled && !sizing->needs[queue].peak.bounded;
}

static void put_sampled(struct json object, const struct queue *queue,
                        const struct judged_queue *sampled) {
    struct queue loaded = *queue;
    loaded.load = sampled->load;
    put_number(object, "capacity", queue->capacity);
    put_number(object, "buffer", queue->buffer);
    put_number(object, "load", sampled->load);
    put_overflow_and_loss(object, &loaded,
                          &(struct queue_risk){.overflow = sampled->overflow,
                                               .loss_rate = sampled->loss_rate,
                                               .elastic = sampled->elastic});
}

static void put_cures(struct json object, const struct queue *queue,
                      const struct queue_need *need) {
    if (!need->in_trouble) {
        put_null(object, "cures");
        return;
    }
    struct json cures = put_object(object, "cures");
    put_number(cures, "capacity", need->least);
    put_number(cures, "buffer", need->buffer_remedy * queue->capacity);
    put_number(cures, "buffer_time", need->buffer_remedy);
    put_text(cures, "buffer_method",
             isnan(need->buffer_remedy) ? NULL : method_name(METHOD_SAMPLED));
    put_number(cures, "rate", need->rate_remedy);
}

static void put_need(struct json object, const struct sizing *sizing, int q) {
    const struct queue *queue = &sizing->network->queues[q];
    const struct queue_need *need = &sizing->needs[q];
    bool bought = need->purchase.count > 0;
    put_text(object, "name", queue->name);
    put_number(object, "capacity", queue->capacity);
    put_members(object, sizing->network, q);
    put_number(object, "needed", need->needed);
    put_flag(object, "upgrade", is_upgraded(sizing, q));
    put_number(object, "least", need->least);
    put_flag(object, "least_is_exact", is_least_exact(sizing, q));
    put_number(object, "port", bought ? need->purchase.speed : NAN);
    put_number(object, "port_count", bought ? need->purchase.count : NAN);
    put_number(object, "load", queue->load);
    put_text(object, "cause", need->cause);
    put_flag(object, "meets_target", !need->falls_short);
    put_number(object, "price", price_of(sizing, q));
    if (!isnan(sizing->request.growth)) {
        put_number(object, "months", need->months);
        put_number(object, "months_after", need->months_after);
    }
    if (words_for(sizing->request.measure)->sampled) {
        put_sampled(put_object(object, "before"), queue, &need->before);
        put_sampled(put_object(object, "after"), &sizing->resized->queues[q], &need->after);
        put_flag(object, "precaution", need->is_precaution);
        put_cures(object, queue, need);
    }
}

void put_size_goal(struct json root, const struct size_request *request) {
    put_text(root, "measure", study_measure_name(request->measure));
    put_number(root, "target", request->target);
    put_number(root, "max_overflow", request->overflow.measure.max_overflow);
    put_number(root, "max_loss", request->overflow.measure.max_loss);
    put_flag(root, "under_failures", request->under_failures);
    put_number(root, "budget", request->budget);
}

static void write_json(struct json root, const void *data) {
    const struct sizing *sizing = data;
    const struct size_request *request = &sizing->request;
    put_all_states_flag(root, &sizing->request.overflow.measure);
    put_model_summary(root, sizing->network->model);
    put_size_goal(root, request);
    put_number(root, "growth", request->growth);
    put_flag(root, "meets_target", sizing->short_count == 0);
    put_number(root, "cost", sizing->cost);
    put_number(root, "full_cost", sizing->full_cost);
    put_number(root, "before", sizing->before.exponent.lower);
    put_number(root, "after", sizing->after.exponent.lower);
    struct json queues = put_list(root, "queues");
    for (int i = 0; i < sizing->network->named_count; i++)
        put_need(put_object(queues, NULL), sizing, sizing->order[i]);
}

static const struct csv_column columns[] = {{.title = "name"},
                                            {.title = "capacity"},
                                            {.title = "needed"},
                                            {.title = "upgrade"},
                                            {.title = "least"},
                                            {.title = "least_is_exact"},
                                            {.title = "port"},
                                            {.title = "port_count"},
                                            {.title = "load"},
                                            {.title = "cause"},
                                            {0}};
static const struct csv_column price_columns[] = {
    {.title = "price"}, {.title = "meets_target"}, {0}};
static const struct csv_column growth_columns[] = {
    {.title = "months"}, {.title = "months_after"}, {0}};
static const struct csv_column cure_columns[] = {
    {.title = "cure_buffer_time", .path = "cures.buffer_time"},
    {.title = "cure_rate", .path = "cures.rate"},
    {0}};

static void write_csv(struct report *out, const void *data) {
    const struct sizing *sizing = data;
    struct csv_table table = csv_table_begin(out, columns);
    if (sizing->request.ports.priced)
        add_columns(&table, price_columns);
    if (!isnan(sizing->request.growth))
        add_columns(&table, growth_columns);
    if (words_for(sizing->request.measure)->sampled) {
        add_columns_of(&table, "before_", "before", overflow_and_loss_columns);
        add_columns_of(&table, "after_", "after", overflow_and_loss_columns);
        add_columns(&table, cure_columns);
    }
    for (int i = 0; i < sizing->network->named_count && keep_going(out->ctx); i++)
        put_need(next_row(&table), sizing, sizing->order[i]);
    csv_table_end(&table);
}

static const struct network *present(const void *data) {
    return ((const struct sizing *)data)->network;
}

static const struct network *resized(const void *data) {
    return ((const struct sizing *)data)->resized;
}

static void write_resized_model(struct report *out, const void *data) {
    write_graphml(out, resized(data), NULL);
}

static void free_sizing(void *data) { sizing_free(data); }

const struct result_kind size_kind = {
    .command = "size",
    .table = write_size_table,
    .csv = write_csv,
    .json = write_json,
    .free = free_sizing,
    .other_formats = (const struct named_format[]){{"graphml", write_resized_model}, {0}},
    .network = present,
    .changed_network = resized,
};
