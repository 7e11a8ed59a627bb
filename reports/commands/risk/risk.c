/* The result of "risk" in the formats that programs read. */
#include "reports/commands/risk/risk.h"

#include "reports/commands/simulate.h"
#include "reports/parts/figure.h"
#include "reports/parts/overflow_gate.h"
#include "reports/parts/summary.h"
#include "reports/write/csv.h"

/* That of the overflow, or for an unlimited buffer the least certain of the other figures'. */
static enum figure_method queue_method(const struct risk_study *study, int q) {
    const struct queue_risk *risk = &study->risk->queues[q];
    enum figure_method method = risk->overflow.method;
    for (int i = 0; isinf(study->network->queues[q].buffer) &&
                    i < study->request.level_count + study->request.window_count;
         i++) {
        const struct figure *figure = i < study->request.level_count
                                          ? &risk->tail[i]
                                          : &risk->windows[i - study->request.level_count];
        method = figure->method > method ? figure->method : method;
    }
    return method;
}

static void put_causes(struct json list, const struct network *network,
                       const struct queue_risk *risk) {
    for (const struct overflow_cause *cause = risk->causes;
         cause < risk->causes + risk->cause_count; cause++) {
        const struct traffic_class *traffic = &network->model->classes[cause->traffic];
        struct json object = put_object(list, NULL);
        double rate = traffic->model == TRAFFIC_BURSTS ? NAN : traffic->rate;
        put_text(object, "class", traffic->name);
        put_count(object, "classes", cause->class_count);
        put_number(object, "rate", rate);
        put_number(object, "sessions", cause->rate / rate);
        put_number(object, "usual_sessions", cause->usual_rate / rate);
    }
}

static void put_studied_queue(struct json object, const struct risk_study *study, int q) {
    const struct queue *queue = &study->network->queues[q];
    const struct queue_risk *risk = &study->risk->queues[q];
    put_text(object, "name", queue->name);
    put_number(object, "capacity", queue->capacity);
    put_number(object, "load", queue->load);
    put_number(object, "buffer", queue->buffer);
    put_prediction(object, studied_exponent(study, q));
    put_text(object, "method", method_name(queue_method(study, q)));
    put_overflow_and_loss(object, queue, risk);
    struct json tail = put_list(object, "tail"), windows = put_list(object, "windows");
    for (int i = 0; i < study->request.level_count; i++) {
        struct json point = put_object(tail, NULL);
        put_number(point, "level", risk_level(&study->request, queue, i));
        put_figure(point, "probability", risk->tail[i]);
    }
    for (int i = 0; i < study->request.window_count; i++) {
        struct json point = put_object(windows, NULL);
        put_number(point, "length", study->request.windows[i]);
        put_figure(point, "probability", risk->windows[i]);
    }
    put_causes(put_list(object, "causes"), study->network, risk);
}

static void put_class(struct json list, const void *data, int rank) {
    const struct risk_study *study = data;
    const struct figure *loss = &study->risk->class_losses[study->class_ranking[rank]];
    struct json object = put_object(list, NULL);
    put_text(object, "name", study->network->model->classes[study->class_ranking[rank]].name);
    put_number(object, "loss_fraction", loss->value);
    put_number(object, "low", loss->low);
    put_number(object, "high", loss->high);
    put_flag(object, "doubtful", loss->doubts != 0);
}

static void write_json(struct json root, const void *data) {
    const struct risk_study *study = data;
    put_model_summary(root, study->network->model);
    put_number(root, "precision", study->request.sampling.precision);
    put_number(root, "min_probability", study->request.sampling.min_probability);
    put_count(root, "seed", (int64_t)study->request.sampling.seed);
    put_flag(root, "partial", study->request.wanted != NULL);
    put_gates(root, NULL, &study->gate);
    struct json queues = put_list(root, "queues");
    for (int i = 0; i < study->ranked_count && keep_going(root.out->ctx); i++)
        put_studied_queue(put_object(queues, NULL), study, study->ranking[i]);
    put_long_list(root,
                  (struct long_list){"classes", classes_listed(root.out, study->ranked_class_count),
                                     put_class, study});
}

static void csv_figure(struct report *out, const struct figure *figure) {
    csv_number(out, figure ? figure->value : NAN);
    csv_number(out, figure ? figure->low : NAN);
    csv_number(out, figure ? figure->high : NAN);
}

static void csv_titles(struct report *out, const char *title) {
    csv_text(out, title);
    csv_text(out, phrase(out, "%s_low", title));
    csv_text(out, phrase(out, "%s_high", title));
}

static void write_csv_header(struct report *out, const struct risk_request *request) {
    static const char *const plain[] = {"name",   "capacity",      "load",
                                        "buffer", "tail_exponent", "method"};
    for (size_t i = 0; i < COUNT_OF(plain); i++)
        csv_text(out, plain[i]);
    csv_titles(out, "overflow");
    csv_titles(out, "loss_rate");
    csv_text(out, "loss_fraction");
    for (int i = 0; i < request->level_count; i++) {
        csv_text(out, phrase(out, "level_%d", i + 1));
        csv_titles(out, phrase(out, "tail_%d", i + 1));
    }
    for (int i = 0; i < request->window_count; i++)
        csv_titles(out, phrase(out, "window_%ss", format_exact(request->windows[i]).text));
    csv_text(out, "doubts");
    csv_end_row(out);
}

static void write_csv_row(struct report *out, const struct risk_study *study, int q) {
    const struct queue *queue = &study->network->queues[q];
    const struct queue_risk *risk = &study->risk->queues[q];
    bool finite = isfinite(queue->buffer);
    unsigned doubts = risk->overflow.doubts | risk->loss_rate.doubts;
    const char *names = "";
    csv_text(out, queue->name);
    csv_number(out, queue->capacity);
    csv_number(out, queue->load);
    csv_number(out, queue->buffer);
    csv_number(out, study->analysis ? study->analysis->queues[q].tail_exponent : NAN);
    csv_text(out, method_name(queue_method(study, q)));
    csv_figure(out, finite ? &risk->overflow : NULL);
    csv_figure(out, finite ? &risk->loss_rate : NULL);
    csv_number(out, finite ? figure_over(risk->loss_rate, queue->load).value : NAN);
    for (int i = 0; i < study->request.level_count; i++) {
        csv_number(out, risk_level(&study->request, queue, i));
        csv_figure(out, &risk->tail[i]);
        doubts |= risk->tail[i].doubts;
    }
    for (int i = 0; i < study->request.window_count; i++) {
        csv_figure(out, &risk->windows[i]);
        doubts |= risk->windows[i].doubts;
    }
    for (unsigned doubt = 1; doubt < DOUBT_END; doubt *= 2)
        names = doubts & doubt ? joined(out, names, " ", doubt_name(doubt)) : names;
    csv_text(out, names);
    csv_end_row(out);
}

static void write_csv(struct report *out, const void *data) {
    const struct risk_study *study = data;
    write_csv_header(out, &study->request);
    for (int i = 0; i < study->ranked_count; i++)
        write_csv_row(out, study, study->ranking[i]);
}

static void write_classes_csv(struct report *out, const void *data) {
    const struct risk_study *study = data;
    csv_header(out, "name,load,loss_fraction,low,high,doubtful");
    for (int i = 0; i < study->ranked_class_count && keep_going(out->ctx); i++) {
        int c = study->class_ranking[i];
        csv_text(out, study->network->model->classes[c].name);
        csv_number(out, study->network->model->classes[c].load);
        csv_figure(out, &study->risk->class_losses[c]);
        csv_flag(out, study->risk->class_losses[c].doubts != 0);
        csv_end_row(out);
    }
}

static const struct network *studied_network(const void *data) {
    return ((const struct risk_study *)data)->network;
}
static bool passes(const void *data) {
    return overflow_gate_passes(&((const struct risk_study *)data)->gate);
}
static void free_study(void *data) { risk_study_free(data); }

static const struct named_format other_formats[] = {{"classes-csv", write_classes_csv}, {0}};

const struct result_kind risk_kind = {
    .command = "risk",
    .table = write_risk_table,
    .csv = write_csv,
    .json = write_json,
    .free = free_study,
    .other_formats = other_formats,
    .passes = passes,
    .network = studied_network,
};
