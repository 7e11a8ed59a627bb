/* The result of "simulate" in the formats that programs read. */
#include "reports/commands/simulate.h"

#include "reports/parts/queue.h"
#include "reports/parts/service.h"
#include "reports/parts/summary.h"
#include "reports/write/csv_table.h"

static void put_estimate(struct json object, const char *key, struct estimate estimate) {
    put_number(object, key, estimate.value);
    put_number(object, "low", estimate.low);
    put_number(object, "high", estimate.high);
    put_count(object, "events", estimate.events);
    put_flag(object, "few_events", estimate.few_events);
}

void put_prediction(struct json object, const struct queue_result *predicted) {
    put_text(object, "status", predicted ? overload_status_name(predicted->overload.status) : NULL);
    put_exponent(object, "tail_exponent", predicted ? predicted->tail_exponent : NAN);
    put_exponent(object, "kappa", predicted ? predicted->overload.kappa : NAN);
    put_exponent(object, "floor", predicted ? predicted->floor : NAN);
    put_flag(object, "covered", predicted != NULL);
}

static void put_fit(struct json object, const struct compared_queue *queue) {
    static const char *const agreements[] = {[AGREEMENT_WITHIN] = "within",
                                             [AGREEMENT_STEEPER] = "steeper",
                                             [AGREEMENT_FLATTER] = "flatter"};
    if (isnan(queue->slope.value)) {
        put_null(object, "fit");
        return;
    }
    struct json fit = put_object(object, "fit");
    put_number(fit, "slope", queue->slope.value);
    put_number(fit, "low", queue->slope.low);
    put_number(fit, "high", queue->slope.high);
    put_number(fit, "from", queue->slope.from);
    put_number(fit, "to", queue->slope.to);
    put_number(fit, "probability", queue->slope.probability);
    put_number(fit, "chord", queue->slope.chord);
    put_text(fit, "agreement", agreements[queue->agreement]);
}

/* The share that is lost is of the level's `load`. */
static void put_losses(struct json object, const struct simulated_level *own, double buffer) {
    if (isfinite(buffer) || own->has_elastic)
        put_estimate(put_object(object, "overflow"), "probability", own->overflow);
    else
        put_null(object, "overflow");
    if (isinf(buffer) || (own->has_elastic && !own->has_fixed)) {
        put_null(object, "loss");
        return;
    }
    struct json loss = put_object(object, "loss");
    put_estimate(loss, "rate", own->loss_rate);
    put_number(loss, "fraction", own->load > 0 ? own->loss_rate.value / own->load : 0);
}

static void put_priorities(struct json list, const struct simulated_queue *simulated,
                           double buffer) {
    for (int i = 0; i < simulated->priority_count; i++) {
        struct json object = put_object(list, NULL);
        put_level(object, simulated->priorities[i].level);
        put_number(object, "load", simulated->priorities[i].load);
        put_losses(object, &simulated->priorities[i], buffer);
    }
}

static void put_class(struct json list, const void *data, int rank) {
    const struct simulation_study *study = data;
    const struct traffic_class *traffic = &study->network->model->classes[study->slowest[rank]];
    struct json object = put_object(list, NULL);
    put_text(object, "name", traffic->name);
    put_throughput(object, traffic, &study->simulation->throughputs[study->slowest[rank]]);
}

static void put_queue_figures(struct json object, const struct network *network,
                              const struct compared_queue *compared) {
    const struct queue *queue = &network->queues[compared->queue];
    const struct simulated_queue *simulated = compared->simulated;
    put_text(object, "name", queue->name);
    put_number(object, "capacity", queue->capacity);
    put_members(object, network, compared->queue);
    put_number(object, "load", queue->load);
    put_number(object, "buffer", queue->buffer);
    put_prediction(object, compared->predicted);
    put_fit(object, compared);
    put_number(object, "input_rate", simulated->input_rate);
    put_number(object, "largest_backlog", simulated->largest_backlog);
    put_estimate(put_object(object, "busy"), "probability", simulated->busy);
    put_losses(object,
               &(struct simulated_level){0, simulated->input_rate, simulated->has_fixed,
                                         simulated->has_elastic, simulated->overflow,
                                         simulated->loss_rate},
               queue->buffer);
    if (simulated->has_elastic)
        put_flag(object, "elastic", true);
}

static void put_tail_point(struct json object, struct tail_point point) {
    put_number(object, "level", point.level);
    put_estimate(object, "probability", point.probability);
}

static void put_simulated_queue(struct json object, const struct simulation_study *study,
                                const struct compared_queue *compared) {
    const struct network *network = study->network;
    const struct simulated_queue *simulated = compared->simulated;
    put_queue_figures(object, network, compared);
    if (study->simulation->has_priorities)
        put_priorities(put_list(object, "priorities"), simulated,
                       network->queues[compared->queue].buffer);
    struct json tail = put_list(object, "tail");
    for (int i = 0; i < simulated->level_count; i++)
        put_tail_point(put_object(tail, NULL), simulated->tail[i]);
    struct json list = put_list(object, "warnings");
    struct queue_warnings warnings = simulation_warnings(object.out, compared);
    for (int i = 0; i < warnings.count; i++)
        put_text(list, NULL, warnings.sentences[i]);
}

static void write_json(struct json root, const void *data) {
    const struct simulation_study *study = data;
    const struct simulation *simulation = study->simulation;
    put_model_summary(root, study->network->model);
    put_number(root, "time", simulation->time);
    put_count(root, "seed", (int64_t)study->seed);
    put_count(root, "replications", simulation->replications);
    put_number(root, "step", simulation->step);
    put_number(root, "warm_up", simulation->warm_up);
    put_count(root, "parcels", simulation->parcels);
    put_count(root, "draws", simulation->draws);
    struct json fluid = put_object(root, "fluid");
    put_number(fluid, "offered", simulation->fluid.offered);
    put_number(fluid, "delivered", simulation->fluid.delivered);
    put_number(fluid, "lost", simulation->fluid.lost);
    put_number(fluid, "left", simulation->fluid.left);
    struct json queues = put_list(root, "queues");
    for (int i = 0; i < study->queue_count && keep_going(root.out->ctx); i++)
        put_simulated_queue(put_object(queues, NULL), study, &study->queues[i]);
    if (study->simulation->throughputs)
        put_long_list(root,
                      (struct long_list){"classes", classes_listed(root.out, study->elastic_count),
                                         put_class, study});
}

static const struct csv_column columns[] = {{.title = "name"},
                                            {.title = "level"},
                                            {.title = "probability"},
                                            {.title = "low"},
                                            {.title = "high"},
                                            {.title = "events"},
                                            {.title = "few_events"},
                                            {.title = "slope", .path = "fit.slope"},
                                            {.title = "tail_exponent"},
                                            {.title = "buffer"},
                                            {.title = "loss_rate", .path = "loss.rate"},
                                            {.title = "loss_low", .path = "loss.low"},
                                            {.title = "loss_high", .path = "loss.high"},
                                            {.title = "loss_events", .path = "loss.events"},
                                            {.title = "loss_few_events", .path = "loss.few_events"},
                                            {0}};

/* An unlimited buffer shows its loss of 0, where the JSON has null. */
static void put_row(struct json row, const struct network *network,
                    const struct compared_queue *compared, struct tail_point point) {
    put_queue_figures(row, network, compared);
    put_tail_point(row, point);
    if (isinf(network->queues[compared->queue].buffer))
        put_estimate(put_object(row, "loss"), "rate", compared->simulated->loss_rate);
}

static void write_csv(struct report *out, const void *data) {
    const struct simulation_study *study = data;
    struct csv_table table = csv_table_begin(out, columns);
    for (int i = 0; i < study->queue_count && keep_going(out->ctx); i++) {
        const struct compared_queue *compared = &study->queues[i];
        const struct simulated_queue *simulated = compared->simulated;
        for (int l = 0; l < simulated->level_count; l++)
            put_row(next_row(&table), study->network, compared, simulated->tail[l]);
        if (simulated->level_count == 0)
            put_row(next_row(&table), study->network, compared,
                    (struct tail_point){0, simulated->busy});
    }
    csv_table_end(&table);
}

static const struct network *studied_network(const void *data) {
    const struct simulation_study *study = data;
    return study->network;
}

static void free_study(void *data) { simulation_study_free(data); }

const struct result_kind simulate_kind = {
    .command = "simulate",
    .table = write_simulate_table,
    .csv = write_csv,
    .json = write_json,
    .free = free_study,
    .network = studied_network,
};
