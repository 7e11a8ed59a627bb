#include "reports/parts/measure_words.h"

#include "evaluate/utilisation.h"
#include "reports/parts/comparison.h"
#include "reports/parts/figure.h"
#include "reports/parts/period.h"
#include "reports/parts/queue.h"
#include "studies/size/judged_figure.h"

static const char *queue_name(const struct failure_sweep *failures, int queue) {
    return queue == NONE ? "" : failures->network->queues[queue].name;
}

/* By exponent. */

static const char *exponent_worst(struct report *out, const struct evaluation *side) {
    struct exponent_range range = weakest_range(side->analysis);
    const char *name = weakest_queue_name(side);
    if (!name)
        return range_is_exact(range) ? "inf (no power-law tail)" : range_text(out, range);
    return phrase(out, "%s (%s%s)", range_text(out, range), name,
                  range.upper == 0 ? ", unstable" : "");
}

static struct queue_words exponent_queue(struct report *out, const struct evaluation *side,
                                         int queue) {
    const struct queue_result *result = &side->analysis->queues[queue];
    return (struct queue_words){.figure = exponent_text(out, result),
                                .load =
                                    percent_text(out, utilisation(&side->network->queues[queue])),
                                .cause = cause_text(out, side->network, result),
                                .bracketed = !range_is_exact(proved_range(result))};
}

static struct outage_words exponent_outage(struct report *out, const struct failure_sweep *failures,
                                           const struct outage_result *result) {
    const struct weakest *weakest = &result->weakest;
    const char *name = queue_name(failures, weakest->queue);
    struct outage_words words = {.queue = weakest->queue,
                                 .utilisation = weakest->utilisation,
                                 .figure = range_text(out, weakest->exponent)};
    if (weakest->queue == NONE)
        words.clause = "no queue has a power-law tail";
    else if (weakest->exponent.upper == 0)
        words.clause = phrase(out, "mean traffic alone overloads %s", name);
    else
        words.clause = phrase(out, "the weakest tail exponent is %s, at %s", words.figure, name);
    return words;
}

static struct worst_case_words exponent_case(struct report *out,
                                             const struct failure_sweep *failures,
                                             const struct worst_case *worst) {
    return (struct worst_case_words){
        .intact = exponent_text(out, &failures->analysis->queues[worst->queue]),
        .worst = range_text(out, worst_case_range(worst))};
}

static const char *exponent_target(struct report *out, const struct size_request *request) {
    return phrase(out, "a tail exponent of at least %.9g", request->target);
}

static struct sizing_words exponent_sizing(struct report *out, const struct sizing *sizing) {
    return (struct sizing_words){.subject = "weakest exponent",
                                 .before = range_text(out, sizing->before.exponent),
                                 .after = range_text(out, sizing->after.exponent)};
}

static void put_exponent_case(struct json object, const struct failure_sweep *failures,
                              const struct worst_case *worst) {
    put_number(object, "tail_exponent", worst->exponent.upper);
    put_number(object, "tail_exponent_lower", worst->exponent.lower);
    put_number(object, "floor", worst_case_range(worst).lower);
    put_flag(object, "bracketed", !range_is_exact(worst_case_range(worst)));
    put_text(object, "status", range_status_name(worst->exponent));
    put_number(object, "intact", failures->analysis->queues[worst->queue].tail_exponent);
}

static const struct csv_column exponent_case_columns[] = {
    {.title = "name"},   {.title = "tail_exponent"}, {.title = "tail_exponent_lower"},
    {.title = "status"}, {.title = "cause"},         {.title = "capacity"},
    {.title = "load"},   {.title = "intact"},        {0}};

/* By overflow. */

static bool is_worth_a_time(struct figure overflow) {
    return overflow.value != 0 && overflow.method != METHOD_NEGLIGIBLE;
}

static const char *overflow_worst(struct report *out, const struct evaluation *side) {
    if (side->ranked_count == 0)
        return "0";
    const struct queue *queue = &side->network->queues[side->ranking[0]];
    struct figure overflow = side->judged[side->ranking[0]].overflow;
    if (!is_worth_a_time(overflow))
        return figure_text(out, overflow);
    if (!can_overflow(queue, &side->risk->queues[side->ranking[0]]))
        return phrase(out, "%s (%s, unstable)", chance_text(out, overflow.value), queue->name);
    return phrase(out, "%s (%s, %s)", figure_text(out, overflow), queue->name,
                  has_failed_parts(side->network->model)
                      ? "while the failure lasts"
                      : overflow_time_text(out, side->network->model, overflow.value));
}

static struct queue_words overflow_queue(struct report *out, const struct evaluation *side,
                                         int index) {
    const struct queue *queue = &side->network->queues[index];
    const struct queue_risk *risk = &side->risk->queues[index];
    struct figure overflow = side->judged[index].overflow;
    struct figure lost = figure_over(risk->loss_rate, mean_offered_load(queue, risk));
    const char *unlimited = is_unbounded(side, index) ? "unstable" : "no limit";
    return (struct queue_words){
        .figure = can_overflow(queue, risk) ? figure_text(out, overflow) : unlimited,
        .interval = interval_text(out, overflow),
        .lost = lost.value > 0 && lost.method != METHOD_NEGLIGIBLE ? figure_text(out, lost) : NULL,
        .load = percent_text(out, utilisation(queue)),
        .doubts = risk->overflow.doubts | risk->loss_rate.doubts};
}

static struct outage_words overflow_outage(struct report *out, const struct failure_sweep *failures,
                                           const struct outage_result *result) {
    const struct queue_overflow *worst = &result->overflow;
    const char *figure = figure_text(out, worst->judged.overflow);
    return (struct outage_words){.queue = worst->queue,
                                 .utilisation = worst->utilisation,
                                 .figure = figure,
                                 .interval = interval_text(out, worst->judged.overflow),
                                 .clause = phrase(out, "the worst overflow is %s, at %s", figure,
                                                  queue_name(failures, worst->queue)),
                                 .doubts = worst->judged.overflow.doubts};
}

static struct worst_case_words overflow_case(struct report *out,
                                             const struct failure_sweep *failures,
                                             const struct worst_case *worst) {
    struct figure intact = failures->intact_overflows[worst->queue].overflow;
    return (struct worst_case_words){.intact = figure_text(out, intact),
                                     .worst = figure_text(out, worst->overflow),
                                     .doubts = intact.doubts | worst->overflow.doubts};
}

static const char *worst_judged_text(struct report *out, const struct sizing *sizing, bool after) {
    struct figure figure = worst_judged_figure(sizing, after);
    if (targets_loss_alone(sizing) || !is_worth_a_time(figure))
        return figure_text(out, figure);
    return phrase(out, "%s (%s)", figure_text(out, figure),
                  sizing->request.under_failures
                      ? "in the worst state, while that lasts"
                      : overflow_time_text(out, sizing->network->model, figure.value));
}

static const char *overflow_target(struct report *out, const struct size_request *request) {
    double overflow = request->overflow.measure.max_overflow;
    double loss = request->overflow.measure.max_loss;
    const char *target =
        isnan(overflow) ? "" : phrase(out, "overflow at most %.9g of the time", overflow);
    if (!isnan(loss))
        target = joined(out, target, " and ", phrase(out, "a loss of at most %.9g", loss));
    return target;
}

static struct sizing_words overflow_sizing(struct report *out, const struct sizing *sizing) {
    return (struct sizing_words){.subject =
                                     targets_loss_alone(sizing) ? "worst loss" : "worst overflow",
                                 .before = worst_judged_text(out, sizing, false),
                                 .after = worst_judged_text(out, sizing, true)};
}

static void put_overflow_case(struct json object, const struct failure_sweep *failures,
                              const struct worst_case *worst) {
    put_figure(put_object(object, "overflow"), "probability", worst->overflow);
    put_figure(put_object(object, "intact_overflow"), "probability",
               failures->intact_overflows[worst->queue].overflow);
}

static const struct csv_column overflow_case_columns[] = {
    {.title = "name"},
    {.title = "cause"},
    {.title = "capacity"},
    {.title = "load", .path = "worst_load"},
    {.title = "intact_load"},
    {.title = "overflow", .path = "overflow.probability"},
    {.title = "overflow_low", .path = "overflow.low"},
    {.title = "overflow_high", .path = "overflow.high"},
    {.title = "doubtful", .path = "overflow", .text = doubtful_cell},
    {.title = "intact_overflow", .path = "intact_overflow.probability"},
    {0}};

/* By utilisation. */

static const char *load_worst(struct report *out, const struct evaluation *side) {
    if (side->ranked_count == 0)
        return "0";
    const struct queue *queue = &side->network->queues[side->ranking[0]];
    return phrase(out, "%s (%s)", percent_text(out, utilisation(queue)), queue->name);
}

static struct queue_words load_queue(struct report *out, const struct evaluation *side, int index) {
    const struct queue *queue = &side->network->queues[index];
    return (struct queue_words){.figure = percent_text(out, utilisation(queue)),
                                .load = rate_text(out, queue->load)};
}

/* Here and in a worst case, the column of loads has the figure. */
static struct outage_words load_outage(struct report *out, const struct failure_sweep *failures,
                                       const struct outage_result *result) {
    return (struct outage_words){.queue = result->busiest,
                                 .utilisation = result->peak_utilisation,
                                 .clause = phrase(out, "the peak utilisation is %s, at %s",
                                                  percent_text(out, result->peak_utilisation),
                                                  queue_name(failures, result->busiest))};
}

static struct worst_case_words load_case(struct report *out, const struct failure_sweep *failures,
                                         const struct worst_case *worst) {
    return (struct worst_case_words){
        .intact = percent_text(out, utilisation(&failures->network->queues[worst->queue]))};
}

static const char *load_target(struct report *out, const struct size_request *request) {
    return phrase(out, "a utilisation of at most %.9g%%", 100 * request->target);
}

static struct sizing_words load_sizing(struct report *out, const struct sizing *sizing) {
    return (struct sizing_words){.subject = "highest utilisation",
                                 .before = percent_text(out, peak_utilisation(sizing->network)),
                                 .after = percent_text(out, peak_utilisation(sizing->resized))};
}

static const struct csv_column load_case_columns[] = {
    {.title = "name"},        {.title = "cause"},
    {.title = "capacity"},    {.title = "load", .path = "worst_load"},
    {.title = "intact_load"}, {0}};

static const struct measure_words rows[] = {
    [BY_EXPONENT] = {.higher_is_better = true,
                     .ignores_load = true,
                     .plural = "exponents",
                     .subject = "weakest tail exponent",
                     .undecided = "proves no change",
                     .worse = "lower weakest exponent",
                     .upgrade_verb = "guarantees",
                     .heading = "Exponent",
                     .queue_heading = "Weakest queue",
                     .same_title = "Queues that keep their exponent:",
                     .undecided_title =
                         "Queues whose bounds overlap (a larger --effort may decide):",
                     .value_text = number_text,
                     .worst_text = exponent_worst,
                     .queue = exponent_queue,
                     .outage = exponent_outage,
                     .worst_case = exponent_case,
                     .target = exponent_target,
                     .sizing = exponent_sizing,
                     .put_worst_case = put_exponent_case,
                     .worst_case_columns = exponent_case_columns},
    [BY_OVERFLOW] = {.sampled = true,
                     .plural = "figures",
                     .subject = "highest share of time overflowing",
                     .undecided = "is within the noise",
                     .worse = "higher worst overflow",
                     .upgrade_verb = "gives",
                     .heading = "Overflow",
                     .queue_heading = "Worst queue",
                     .same_title = "Queues that stay the same:",
                     .undecided_title =
                         "Queues whose intervals overlap (a smaller --precision may decide):",
                     .value_text = chance_text,
                     .worst_text = overflow_worst,
                     .queue = overflow_queue,
                     .outage = overflow_outage,
                     .worst_case = overflow_case,
                     .target = overflow_target,
                     .sizing = overflow_sizing,
                     .put_worst_case = put_overflow_case,
                     .worst_case_columns = overflow_case_columns},
    [BY_UTILISATION] = {.plural = "figures",
                        .subject = "highest utilisation",
                        .undecided = "proves no change",
                        .worse = "higher peak",
                        .upgrade_verb = "gives",
                        .heading = "Utilisation",
                        .queue_heading = "Worst queue",
                        .same_title = "Queues that stay the same:",
                        .undecided_title =
                            "Queues whose intervals overlap (a smaller --precision may decide):",
                        .value_text = percent_text,
                        .worst_text = load_worst,
                        .queue = load_queue,
                        .outage = load_outage,
                        .worst_case = load_case,
                        .target = load_target,
                        .sizing = load_sizing,
                        .worst_case_columns = load_case_columns},
};
_Static_assert(COUNT_OF(rows) == STUDY_MEASURES, "each measure needs a row");

const struct measure_words *words_for(enum study_measure measure) { return &rows[measure]; }
