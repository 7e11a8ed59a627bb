/* The result of "risk" in the formats that programs read. */
#include "reports/commands/risk/risk.h"

#include "reports/commands/simulate.h"
#include "reports/parts/figure.h"
#include "reports/parts/gate.h"
#include "reports/parts/period.h"
#include "reports/parts/queue.h"
#include "reports/parts/service.h"
#include "reports/parts/summary.h"
#include "reports/write/csv_table.h"
#include "topology/service.h"

/* That of the overflow, or for an unlimited buffer the least certain of the other figures'. */
static enum figure_method queue_method(const struct risk_study *study, int q) {
    const struct queue_risk *risk = &study->evaluation.risk->queues[q];
    enum figure_method method = risk->overflow.method;
    for (int i = 0; isinf(study->evaluation.network->queues[q].buffer) &&
                    i < study->request.extras.level_count + study->request.extras.window_count;
         i++) {
        const struct figure *figure = i < study->request.extras.level_count
                                          ? &risk->tail[i]
                                          : &risk->windows[i - study->request.extras.level_count];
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

static void put_service(struct json object, const struct risk_study *study, int q) {
    const struct queue_risk *risk = &study->evaluation.risk->queues[q];
    if (risk->elastic)
        put_flag(object, "elastic", true);
    if (is_unstable_queue(study, q))
        put_text(object, "status", overload_status_name(OVERLOAD_UNSTABLE));
    json_t *levels = json_object_get(object.value, "priorities");
    for (int i = 0; levels && i < risk->priority_count; i++)
        put_prediction((struct json){object.out, json_array_get(levels, (size_t)i)},
                       first_level_exponent(study, q, risk->priorities[i].level));
}

static void put_studied_queue(struct json object, const struct risk_study *study, int q) {
    const struct queue *queue = &study->evaluation.network->queues[q];
    const struct queue_risk *risk = &study->evaluation.risk->queues[q];
    put_text(object, "name", queue->name);
    put_number(object, "capacity", queue->capacity);
    put_members(object, study->evaluation.network, q);
    put_number(object, "load", queue->load);
    put_number(object, "buffer", queue->buffer);
    put_prediction(object, studied_exponent(study, q));
    put_text(object, "method", method_name(queue_method(study, q)));
    put_overflow_and_loss(object, queue, risk);
    put_service(object, study, q);
    struct json tail = put_list(object, "tail"), windows = put_list(object, "windows");
    for (int i = 0; i < study->request.extras.level_count && !is_unmeasured(risk); i++) {
        struct json point = put_object(tail, NULL);
        put_number(point, "level", risk_level(&study->request.extras, queue, i));
        put_figure(point, "probability", risk->tail[i]);
    }
    for (int i = 0; i < study->request.extras.window_count && !is_unmeasured(risk); i++) {
        struct json point = put_object(windows, NULL);
        put_number(point, "length", study->request.extras.windows[i]);
        put_figure(point, "probability", risk->windows[i]);
    }
    put_causes(put_list(object, "causes"), study->evaluation.network, risk);
    put_queue_period(object, study->evaluation.network->model, risk->period);
}

static void put_class_loss(struct json object, const struct risk_study *study, int rank) {
    static const struct figure none = {NAN, NAN, NAN, METHOD_EXACT, 0, 0};
    int c = study->class_ranking[rank];
    const struct network_risk *risk = study->evaluation.risk;
    const struct traffic_class *traffic = &study->evaluation.network->model->classes[c];
    const struct figure *loss = traffic->service.is_elastic ? &none : &risk->class_losses[c];
    put_text(object, "name", traffic->name);
    put_number(object, "loss_fraction", loss->value);
    put_number(object, "low", loss->low);
    put_number(object, "high", loss->high);
    put_flag(object, "doubtful", loss->doubts != 0);
    if (traffic->service.priority)
        put_level(object, traffic->service.priority);
    if (traffic->service.is_elastic)
        put_throughput(object, traffic, &risk->throughputs[c]);
}

static void put_class(struct json list, const void *study, int rank) {
    put_class_loss(put_object(list, NULL), study, rank);
}

static void write_json(struct json root, const void *data) {
    const struct risk_study *study = data;
    put_model_summary(root, study->evaluation.network->model);
    put_number(root, "precision", study->request.sampling.precision);
    put_number(root, "min_probability", study->request.sampling.min_probability);
    put_count(root, "seed", (int64_t)study->request.sampling.seed);
    put_flag(root, "partial", study->request.search.wanted != NULL);
    put_gates(root, &study->gates);
    struct json queues = put_list(root, "queues");
    for (int i = 0; i < study->ranked_count && keep_going(root.out->ctx); i++)
        put_studied_queue(put_object(queues, NULL), study, study->ranking[i]);
    put_long_list(root,
                  (struct long_list){"classes", classes_listed(root.out, study->ranked_class_count),
                                     put_class, study});
}

static const struct csv_column queue_columns[] = {
    {.title = "name"},
    {.title = "capacity"},
    {.title = "load"},
    {.title = "buffer"},
    {.title = "tail_exponent"},
    {.title = "method"},
    {.title = "overflow", .path = "overflow.probability"},
    {.title = "overflow_low", .path = "overflow.low"},
    {.title = "overflow_high", .path = "overflow.high"},
    {.title = "loss_rate", .path = "loss.rate"},
    {.title = "loss_rate_low", .path = "loss.low"},
    {.title = "loss_rate_high", .path = "loss.high"},
    {.title = "loss_fraction", .path = "loss.fraction"},
    {0}};

static const char *level_key(struct report *out, int level) {
    return phrase(out, "priority_%s", level_cell(out, level));
}

static void add_level_columns(struct csv_table *table, struct report *out,
                              const buftail_model *model) {
    static const struct csv_column columns[] = {
        {.title = "_overflow", .path = "overflow.probability"},
        {.title = "_overflow_high", .path = "overflow.high"},
        {.title = "_loss_fraction", .path = "loss.fraction"},
        {0}};
    struct level_list list = model_levels(model);
    for (int i = 0; list.count > 1 && i < list.count; i++)
        add_columns_of(table, level_key(out, list.levels[i]), level_key(out, list.levels[i]),
                       columns);
}

/* A queue lists only the levels that it carries, so columns find them by name. */
static void name_levels(struct json row, const struct queue_risk *risk) {
    json_t *levels = json_object_get(row.value, "priorities");
    for (int i = 0; levels && i < risk->priority_count; i++)
        if (json_object_set(row.value, level_key(row.out, risk->priorities[i].level),
                            json_array_get(levels, (size_t)i)) != 0)
            fail_memory(row.out->ctx);
}

static const struct csv_column period_columns[] = {
    {.title = "mean", .path = "readings.mean"},
    {.title = "p95", .path = "readings.p95"},
    {.title = "max", .path = "readings.max"},
    {.title = "missing", .path = "readings.missing"},
    {.title = "growth", .path = "readings.growth.rate"},
    {.title = "growth_low", .path = "readings.growth.low"},
    {.title = "growth_high", .path = "readings.growth.high"},
    {.title = "peak_hours"},
    {.title = "worst_spell", .path = "spells.0.start"},
    {0}};

static void write_csv(struct report *out, const void *data) {
    const struct risk_study *study = data;
    const struct risk_request *request = &study->request.extras;
    struct csv_table table = csv_table_begin(out, queue_columns);
    for (int i = 0; i < request->level_count; i++) {
        add_column(&table, (struct csv_column){.title = phrase(out, "level_%d", i + 1),
                                               .path = phrase(out, "tail.%d.level", i)});
        add_columns_of(&table, phrase(out, "tail_%d", i + 1), phrase(out, "tail.%d", i),
                       probability_columns);
    }
    for (int i = 0; i < request->window_count; i++)
        add_columns_of(&table, phrase(out, "window_%ss", format_exact(request->windows[i]).text),
                       phrase(out, "windows.%d", i), probability_columns);
    add_level_columns(&table, out, study->evaluation.network->model);
    add_column(&table, (struct csv_column){"doubts", "", doubts_cell});
    if (study->evaluation.network->model->history)
        add_columns(&table, period_columns);
    for (int i = 0; i < study->ranked_count && keep_going(out->ctx); i++) {
        struct json row = next_row(&table);
        put_studied_queue(row, study, study->ranking[i]);
        name_levels(row, &study->evaluation.risk->queues[study->ranking[i]]);
    }
    csv_table_end(&table);
}

static const struct csv_column class_columns[] = {{.title = "name"},
                                                  {.title = "load"},
                                                  {.title = "loss_fraction"},
                                                  {.title = "low"},
                                                  {.title = "high"},
                                                  {.title = "doubtful"},
                                                  {0}};

static const struct csv_column throughput_columns[] = {
    {.title = "throughput", .path = "throughput.rate"},
    {.title = "throughput_low", .path = "throughput.low"},
    {.title = "throughput_high", .path = "throughput.high"},
    {.title = "transfer_time", .path = "transfer_time.mean"},
    {.title = "unstable"},
    {0}};

static void write_classes_csv(struct report *out, const void *data) {
    const struct risk_study *study = data;
    struct csv_table table = csv_table_begin(out, class_columns);
    for (int i = 0; study->evaluation.risk->throughputs && throughput_columns[i].title; i++)
        add_column(&table, throughput_columns[i]);
    for (int i = 0; i < study->ranked_class_count && keep_going(out->ctx); i++) {
        struct json row = next_row(&table);
        put_class_loss(row, study, i);
        put_number(row, "load",
                   study->evaluation.network->model->classes[study->class_ranking[i]].load);
    }
    csv_table_end(&table);
}

static const struct network *studied_network(const void *data) {
    return ((const struct risk_study *)data)->evaluation.network;
}
static bool passes(const void *data) {
    return gates_pass(&((const struct risk_study *)data)->gates);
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
