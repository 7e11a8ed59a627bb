/* The result of "risk" for people: the verdict, overflow, long overloads, backlogs and classes. */
#include "reports/commands/risk/risk.h"
#include "reports/parts/figure.h"
#include "reports/parts/gate.h"
#include "reports/parts/period.h"
#include "reports/parts/queue.h"
#include "reports/parts/service.h"
#include "reports/parts/summary.h"
#include "reports/write/text.h"

#include <string.h>

enum { USUAL_CLASSES = 5, FIGURES_ACROSS = 6, QUEUES_WITH_INTERVALS = 3 };

struct risk_table {
    struct report *out;
    const struct risk_study *study;
    unsigned doubts; /* of the figures shown so far */
};

static const char *shown(struct risk_table *table, struct figure figure) {
    table->doubts |= figure.doubts;
    return figure_text(table->out, figure);
}

static const char *exponent_cell(struct report *out, const struct queue_result *result) {
    if (!result)
        return "";
    if (result->overload.status == OVERLOAD_UNSTABLE)
        return "unstable";
    /* What the tail exponent says of how long overloads last. */
    const char *words = result->tail_exponent <= 1 ? "often long"
                        : result->floor <= 2       ? "some long"
                                                   : "short";
    return out->all ? phrase(out, "%s (exponent %s)", words, exponent_text(out, result)) : words;
}

static const char *buffer_text(struct report *out, const struct network *network,
                               const struct queue *queue) {
    const buftail_model *model = network->model;
    bool is_time = queue->link == NONE ? model->nodes[queue->node].buffer_is_time
                                       : model->links[queue->link].buffer_is_time;
    return phrase(out, "%s",
                  format_buffer((struct buffer_size){
                                    queue->buffer / (is_time ? queue->capacity : 1), is_time})
                      .text);
}

/* The ranking puts them first. Others are summed up in a line, unless all rows are asked for. */
static int rows_worth_showing(const struct risk_table *table) {
    const struct risk_study *study = table->study;
    int count = 0;
    for (int i = 0; i < study->ranked_count; i++)
        if (table->out->all || study->request.search.wanted ||
            study->evaluation.risk->queues[study->ranking[i]].overflow.method >= METHOD_SAMPLED ||
            !can_overflow(&study->evaluation.network->queues[study->ranking[i]],
                          &study->evaluation.risk->queues[study->ranking[i]]))
            count = i + 1;
    return count;
}

/* NULL unless all queues have the same finite one, which then needs no column. */
static const char *common_buffer(const struct risk_table *table) {
    const struct network *network = table->study->evaluation.network;
    const char *first =
        buffer_text(table->out, network, &network->queues[table->study->ranking[0]]);
    for (int i = 0; i < table->study->ranked_count; i++) {
        const struct queue *queue = &network->queues[table->study->ranking[i]];
        if (isinf(queue->buffer) || strcmp(first, buffer_text(table->out, network, queue)) != 0)
            return NULL;
    }
    return first;
}

static void write_overflows(struct risk_table *table) {
    static const struct column columns[] = {
        {"Queue", COLUMN_NAME},      {"Load", COLUMN_NUMBER},         {"Buffer", COLUMN_NUMBER},
        {"Overflow", COLUMN_NUMBER}, {"95% interval", COLUMN_NUMBER}, {"A month", COLUMN_NUMBER},
        {"Lost", COLUMN_NUMBER},     {"Overloads", COLUMN_TEXT},      {0}};
    struct report *out = table->out;
    const struct risk_study *study = table->study;
    const char *common = common_buffer(table),
               *title = study->evaluation.risk->queues[study->ranking[0]].overflow.high > 0
                            ? ", most often overflowing first"
                            : "";
    struct listing listing =
        listing_begin(out,
                      phrase(out, "Queues%s%s%s:", common ? " with buffers of " : "",
                             common ? common : "", title),
                      columns);
    for (int i = 0; i < listing_rows(&listing, rows_worth_showing(table), USUAL_ROWS); i++) {
        const struct queue *queue = &study->evaluation.network->queues[study->ranking[i]];
        const struct queue_risk *risk = &study->evaluation.risk->queues[study->ranking[i]];
        bool finite = can_overflow(queue, risk), measured = risk->overflow.method >= METHOD_SAMPLED;
        cell(&listing, queue->name);
        cell(&listing, percent_text(out, queue->load / queue->capacity));
        cell(&listing, common ? "" : buffer_text(out, study->evaluation.network, queue));
        cell(&listing, finite ? shown(table, risk->overflow) : "");
        cell(&listing, interval_text(out, risk->overflow));
        cell(&listing, measured && risk->overflow.value > 0
                           ? time_a_month_text(out, risk->overflow.value)
                           : "");
        cell(&listing,
             measured && risk->elastic != ALL_ELASTIC
                 ? shown(table, figure_over(risk->loss_rate, mean_offered_load(queue, risk)))
                 : "");
        cell(&listing, is_unstable_queue(study, study->ranking[i])
                           ? "unstable"
                           : exponent_cell(out, studied_exponent(study, study->ranking[i])));
    }
    listing_end(&listing);
}

void write_quiet_queues(struct report *out, const struct risk_study *study, int rows) {
    int counts[METHOD_QUICK + 1] = {0};
    for (int i = rows; i < study->ranked_count; i++)
        counts[study->evaluation.risk->queues[study->ranking[i]].overflow.method] +=
            !is_unmeasured(&study->evaluation.risk->queues[study->ranking[i]]);
    if (counts[METHOD_NEGLIGIBLE] > 0)
        bullet(out, "Overflow is below %.1g at %s.", study->request.sampling.min_probability,
               counted(out, counts[METHOD_NEGLIGIBLE], "queue"));
    if (counts[METHOD_EXACT] > 0)
        bullet(out, "%s cannot overflow, since nothing can reach %s faster than %s.",
               counted(out, counts[METHOD_EXACT], "queue"),
               counts[METHOD_EXACT] > 1 ? "them" : "it",
               counts[METHOD_EXACT] > 1 ? "they send" : "it sends");
}

static const char *level_text(struct report *out, const struct risk_request *request, int level) {
    return phrase(out, "%s", format_buffer(request->levels[level]).text);
}

/* A column for each of some levels or windows. */
static void write_across(struct risk_table *table, bool levels, int first, int count) {
    struct report *out = table->out;
    const struct risk_study *study = table->study;
    struct column columns[FIGURES_ACROSS + 3] = {{"Queue", COLUMN_NAME}};
    for (int k = 0; k < count; k++)
        columns[k + 1] =
            (struct column){levels ? level_text(out, &study->request.extras, first + k)
                                   : window_text(out, study->request.extras.windows[first + k]),
                            COLUMN_NUMBER};
    columns[count + 1] = (struct column){"Overflow is caused by", COLUMN_TEXT};
    struct listing listing = listing_begin(
        out,
        levels ? "The chance of a backlog above each level:"
               : "The chance that the mean traffic over a span of time is above capacity:",
        columns);
    for (int i = 0; i < listing_rows(&listing, rows_worth_showing(table), USUAL_ROWS); i++) {
        const struct queue_risk *risk = &study->evaluation.risk->queues[study->ranking[i]];
        cell(&listing, study->evaluation.network->queues[study->ranking[i]].name);
        for (int k = first; k < first + count; k++)
            cell(&listing, shown(table, levels ? risk->tail[k] : risk->windows[k]));
        cell(&listing,
             levels || count > 4 ? "" : causes_text(out, study->evaluation.network, risk));
    }
    listing_end(&listing);
}

/* A row for each level and window of a few queues, which leaves room for the intervals. */
static void write_down(struct risk_table *table, int q) {
    static const struct column columns[] = {{"Event", COLUMN_TEXT},
                                            {"Probability", COLUMN_NUMBER},
                                            {"95% interval", COLUMN_NUMBER},
                                            {0}};
    struct report *out = table->out;
    const struct risk_request *request = &table->study->request.extras;
    const struct queue *queue = &table->study->evaluation.network->queues[q];
    const struct queue_risk *risk = &table->study->evaluation.risk->queues[q];
    struct listing listing = listing_begin(out, phrase(out, "At %s:", queue->name), columns);
    for (int k = 0; k < request->level_count + request->window_count; k++) {
        int window = k - request->level_count;
        struct figure figure = window < 0 ? risk->tail[k] : risk->windows[window];
        if (window >= 0)
            cell(&listing,
                 phrase(out, "%s overloaded", window_text(out, request->windows[window])));
        else
            cell(&listing,
                 phrase(out, "backlog above %s",
                        request->levels ? level_text(out, request, k)
                                        : format_buffer((struct buffer_size){
                                                            risk_level(request, queue, k), false})
                                              .text));
        cell(&listing, shown(table, figure));
        cell(&listing, interval_text(out, figure));
    }
    listing_end(&listing);
}

static void write_levels_and_windows(struct risk_table *table) {
    const struct risk_study *study = table->study;
    int rows = rows_worth_showing(table),
        levels = study->request.extras.levels ? study->request.extras.level_count : 0,
        windows = study->request.extras.window_count;
    for (int i = 0; i < rows && rows <= QUEUES_WITH_INTERVALS; i++)
        write_down(table, study->ranking[i]);
    for (int k = 0; k < levels && rows > QUEUES_WITH_INTERVALS; k += FIGURES_ACROSS)
        write_across(table, true, k, levels - k < FIGURES_ACROSS ? levels - k : FIGURES_ACROSS);
    for (int k = 0; k < windows && rows > QUEUES_WITH_INTERVALS; k += FIGURES_ACROSS)
        write_across(table, false, k, windows - k < FIGURES_ACROSS ? windows - k : FIGURES_ACROSS);
}

static void write_classes(struct risk_table *table) {
    static const struct column columns[] = {{"Class", COLUMN_NAME},
                                            {"Load", COLUMN_NUMBER},
                                            {"Lost", COLUMN_NUMBER},
                                            {"95% interval", COLUMN_NUMBER},
                                            {0}};
    struct report *out = table->out;
    const struct risk_study *study = table->study;
    int losing = 0, *losers;
    if (!ARENA_ARRAY(out->ctx, &out->arena, losers, study->ranked_class_count))
        return;
    for (int i = 0; i < study->ranked_class_count; i++)
        if (study->evaluation.risk->class_losses[study->class_ranking[i]].method >= METHOD_SAMPLED)
            losers[losing++] = study->class_ranking[i];
    struct listing listing =
        listing_begin(out,
                      study->request.search.wanted ? "Classes that lose most at these queues:"
                                                   : "Classes that lose most, from end to end:",
                      columns);
    for (int i = 0; i < listing_rows(&listing, losing, USUAL_CLASSES); i++) {
        int c = losers[i];
        cell(&listing, study->evaluation.network->model->classes[c].name);
        cell(&listing, rate_text(out, study->evaluation.network->model->classes[c].load));
        cell(&listing, shown(table, study->evaluation.risk->class_losses[c]));
        cell(&listing, interval_text(out, study->evaluation.risk->class_losses[c]));
    }
    listing_end(&listing);
}

void write_risk_table(struct report *out, const void *data) {
    struct risk_table table = {out, data, 0};
    write_risk_verdict(out, table.study);
    write_slowest_class(out, table.study);
    write_gates(out, &table.study->gates);
    write_model_summary(out, table.study->evaluation.network);
    const buftail_model *model = table.study->evaluation.network->model;
    if (model->history) {
        table.doubts |= write_period_tables(out, table.study, rows_worth_showing(&table));
    } else {
        write_overflows(&table);
        write_quiet_queues(out, table.study, rows_worth_showing(&table));
    }
    table.doubts |= write_priorities(out, table.study, rows_worth_showing(&table));
    if (!model->history || table.study->windows_asked ||
        (table.study->request.extras.levels && table.study->request.extras.level_count > 0) ||
        out->all)
        write_levels_and_windows(&table);
    if (!model->is_measured)
        write_classes(&table);
    table.doubts |= write_throughput_listing(out, model, table.study->evaluation.risk->throughputs,
                                             table.study->slowest, table.study->elastic_count);
    write_service_limits(out, model);
    if (!model->history &&
        table.study->evaluation.risk->queues[table.study->ranking[0]].overflow.method >=
            METHOD_SAMPLED)
        write_time_basis(out, model);
    write_doubts(out, table.doubts);
}
