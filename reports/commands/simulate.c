/* The result of "simulate" in the formats that programs read. */
#include "reports/commands/simulate.h"

#include "reports/parts/summary.h"
#include "reports/write/csv.h"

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

static void put_losses(struct json object, const struct simulated_queue *simulated, double buffer) {
    if (isinf(buffer)) {
        put_null(object, "overflow");
        put_null(object, "loss");
        return;
    }
    put_estimate(put_object(object, "overflow"), "probability", simulated->overflow);
    struct json loss = put_object(object, "loss");
    put_estimate(loss, "rate", simulated->loss_rate);
    put_number(loss, "fraction", simulated_loss_fraction(simulated));
}

static void put_simulated_queue(struct json object, const struct network *network,
                                const struct compared_queue *compared) {
    const struct queue *queue = &network->queues[compared->queue];
    const struct simulated_queue *simulated = compared->simulated;
    put_text(object, "name", queue->name);
    put_number(object, "capacity", queue->capacity);
    put_number(object, "load", queue->load);
    put_number(object, "buffer", queue->buffer);
    put_prediction(object, compared->predicted);
    put_fit(object, compared);
    put_number(object, "input_rate", simulated->input_rate);
    put_number(object, "largest_backlog", simulated->largest_backlog);
    put_estimate(put_object(object, "busy"), "probability", simulated->busy);
    put_losses(object, simulated, queue->buffer);
    struct json tail = put_list(object, "tail");
    for (int i = 0; i < simulated->level_count; i++) {
        struct json point = put_object(tail, NULL);
        put_number(point, "level", simulated->tail[i].level);
        put_estimate(point, "probability", simulated->tail[i].probability);
    }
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
        put_simulated_queue(put_object(queues, NULL), study->network, &study->queues[i]);
}

static void csv_estimate(struct report *out, struct estimate estimate) {
    csv_number(out, estimate.value);
    csv_number(out, estimate.low);
    csv_number(out, estimate.high);
    csv_count(out, estimate.events);
    csv_flag(out, estimate.few_events);
}

static void write_csv_row(struct report *out, const struct queue *queue,
                          const struct compared_queue *compared, struct tail_point point) {
    csv_text(out, queue->name);
    csv_number(out, point.level);
    csv_estimate(out, point.probability);
    csv_number(out, compared->slope.value);
    csv_number(out, compared->predicted ? compared->predicted->tail_exponent : NAN);
    csv_number(out, queue->buffer);
    csv_estimate(out, compared->simulated->loss_rate);
    csv_end_row(out);
}

static void write_csv(struct report *out, const void *data) {
    const struct simulation_study *study = data;
    csv_header(out, "name,level,probability,low,high,events,few_events,slope,tail_exponent,buffer,"
                    "loss_rate,loss_low,loss_high,loss_events,loss_few_events");
    for (int i = 0; i < study->queue_count; i++) {
        const struct compared_queue *compared = &study->queues[i];
        const struct simulated_queue *simulated = compared->simulated;
        const struct queue *queue = &study->network->queues[compared->queue];
        for (int l = 0; l < simulated->level_count; l++)
            write_csv_row(out, queue, compared, simulated->tail[l]);
        if (simulated->level_count == 0)
            write_csv_row(out, queue, compared, (struct tail_point){0, simulated->busy});
    }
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
