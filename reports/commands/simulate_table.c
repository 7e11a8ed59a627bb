/* The result of "simulate" for people: all queues in brief, their losses, and the busiest tails. */
#include "reports/commands/simulate.h"

#include "reports/parts/queue.h"
#include "reports/parts/summary.h"
#include "reports/write/text.h"

enum { USUAL_TAILS = 3 };

static const char *size_text(struct report *out, double size) {
    return phrase(out, "%s", format_buffer((struct buffer_size){.amount = size}).text);
}

static const char *exact_chance_text(struct report *out, double chance) {
    return chance == 0 ? "0" : phrase(out, "%.2e", chance);
}

static const char *weak_levels_text(struct report *out, const struct compared_queue *queue) {
    const struct tail_point *first = queue->simulated->tail;
    while (!first->probability.few_events)
        first++;
    return phrase(out, "Too few separate events support %s, %s %s.",
                  counted(out, queue->weak_levels, "level"), queue->weak_levels > 1 ? "from" : "at",
                  size_text(out, first->level));
}

static const char *slope_warning(const struct compared_queue *queue) {
    if (queue->unstable)
        return "The queue is unstable: its backlog grows with the run, and so do these figures.";
    if (queue->agreement == AGREEMENT_STEEPER)
        return "The fit is steeper than predicted at these levels; the prediction is for the "
               "limit of large backlogs.";
    if (queue->agreement == AGREEMENT_FLATTER)
        return "The fit is flatter than predicted, so at these levels a larger buffer may gain "
               "less "
               "than the exponent suggests.";
    return isnan(queue->slope.value) && queue->simulated->busy.events > 0
               ? "No slope is fitted: too few levels in the tail have enough events."
               : NULL;
}

struct queue_warnings simulation_warnings(struct report *out, const struct compared_queue *queue) {
    struct queue_warnings warnings = {0};
    if (slope_warning(queue))
        warnings.sentences[warnings.count++] = slope_warning(queue);
    if (queue->curved)
        warnings.sentences[warnings.count++] = phrase(
            out,
            "Across the fit range the probabilities themselves have the slope %.2f: the tail is "
            "curved there, or the run was short of its longest events.",
            queue->slope.chord);
    if (queue->weak_levels > 0)
        warnings.sentences[warnings.count++] = weak_levels_text(out, queue);
    if (queue->simulated->loss_rate.few_events)
        warnings.sentences[warnings.count++] = "Too few separate events support the loss rate.";
    if (!isnan(queue->unsettled_level))
        warnings.sentences[warnings.count++] =
            phrase(out,
                   "Backlogs of %s and more take longer than the warm-up to settle, so their "
                   "probabilities may be too low.",
                   size_text(out, queue->unsettled_level));
    return warnings;
}

static const char *predicted_text(struct report *out, const struct queue_result *predicted) {
    if (!predicted)
        return "";
    if (predicted->overload.status == OVERLOAD_UNSTABLE)
        return "unstable";
    bool released = predicted->tail_exponent < predicted->overload.kappa;
    return phrase(out, "%s%s", released ? "release " : "", exponent_text(out, predicted));
}

static const char *marked(struct report *out, const char *text, struct estimate estimate) {
    return phrase(out, "%s%s", text, estimate.few_events ? "*" : " ");
}

static void write_queues(struct report *out, const struct simulation_study *study) {
    static const struct column columns[] = {{"Queue", COLUMN_NAME},
                                            {"Load", COLUMN_NUMBER},
                                            {"Backlogged", COLUMN_NUMBER},
                                            {"Largest", COLUMN_NUMBER},
                                            {"Predicted", COLUMN_NUMBER},
                                            {"Fitted", COLUMN_NUMBER},
                                            {"95% interval", COLUMN_NUMBER},
                                            {"Fit range", COLUMN_NUMBER},
                                            {0}};
    struct listing listing = listing_begin(
        out, "Queues, with tail exponents (minus the log-log slope), most often backlogged first:",
        columns);
    for (int i = 0; i < listing_rows(&listing, study->queue_count, USUAL_ROWS); i++) {
        const struct compared_queue *compared = &study->queues[i];
        struct estimate busy = compared->simulated->busy;
        struct tail_slope slope = compared->slope;
        bool fitted = !isnan(slope.value);
        cell(&listing, study->network->queues[compared->queue].name);
        cell(&listing, percent_text(out, compared->utilisation));
        cell(&listing, marked(out, exact_chance_text(out, busy.value), busy));
        cell(&listing, size_text(out, compared->simulated->largest_backlog));
        cell(&listing, predicted_text(out, compared->predicted));
        cell(&listing, fitted ? phrase(out, "%.2f", -slope.value) : "-");
        cell(&listing, fitted ? phrase(out, "%.2f..%.2f", fabs(slope.high), -slope.low) : "");
        cell(&listing,
             fitted ? phrase(out, "%s..%s", size_text(out, slope.from), size_text(out, slope.to))
                    : "");
    }
    listing_end(&listing);
}

static void write_losses(struct report *out, const struct simulation_study *study) {
    static const struct column columns[] = {
        {"Queue", COLUMN_NAME},          {"Buffer", COLUMN_NUMBER},
        {"Full", COLUMN_NUMBER},         {"Loss rate", COLUMN_NUMBER},
        {"95% interval", COLUMN_NUMBER}, {"Share lost", COLUMN_NUMBER},
        {"Events", COLUMN_NUMBER},       {0}};
    const struct compared_queue **finite;
    int count = 0;
    if (!ARENA_ARRAY(out->ctx, &out->arena, finite, study->queue_count))
        return;
    for (int i = 0; i < study->queue_count; i++)
        if (isfinite(study->network->queues[study->queues[i].queue].buffer))
            finite[count++] = &study->queues[i];
    struct listing listing = listing_begin(out, "Finite buffers:", columns);
    for (int i = 0; i < listing_rows(&listing, count, USUAL_ROWS); i++) {
        const struct queue *queue = &study->network->queues[finite[i]->queue];
        const struct simulated_queue *simulated = finite[i]->simulated;
        struct estimate loss = simulated->loss_rate;
        cell(&listing, queue->name);
        cell(&listing, size_text(out, queue->buffer));
        cell(&listing, exact_chance_text(out, simulated->overflow.value));
        cell(&listing, marked(out, rate_text(out, loss.value), loss));
        cell(&listing, phrase(out, "%s..%s", rate_text(out, loss.low), rate_text(out, loss.high)));
        cell(&listing, exact_chance_text(out, simulated_loss_fraction(simulated)));
        cell(&listing, phrase(out, "%lld", (long long)loss.events));
    }
    listing_end(&listing);
}

static void write_tail(struct report *out, const char *name, const struct compared_queue *queue) {
    static const struct column columns[] = {{"z", COLUMN_NUMBER},
                                            {"P(backlog > z)", COLUMN_NUMBER},
                                            {"95% interval", COLUMN_NUMBER},
                                            {"Events", COLUMN_NUMBER},
                                            {0}};
    struct listing listing = listing_begin(out, phrase(out, "Tail of %s:", name), columns);
    for (int i = 0; i < queue->simulated->level_count; i++) {
        struct estimate chance = queue->simulated->tail[i].probability;
        cell(&listing, size_text(out, queue->simulated->tail[i].level));
        cell(&listing, marked(out, exact_chance_text(out, chance.value), chance));
        cell(&listing, phrase(out, "%s..%s", exact_chance_text(out, chance.low),
                              exact_chance_text(out, chance.high)));
        cell(&listing, phrase(out, "%lld", (long long)chance.events));
    }
    listing_end(&listing);
    struct queue_warnings warnings = simulation_warnings(out, queue);
    for (int i = 0; i < warnings.count; i++)
        bullet(out, "%s", warnings.sentences[i]);
}

static void write_notes(struct report *out, const struct simulation_study *study, int tails) {
    int idle = 0;
    bool weak = false;
    for (int i = 0; i < study->queue_count; i++) {
        const struct simulated_queue *simulated = study->queues[i].simulated;
        idle += simulated->busy.events == 0;
        weak = weak || study->queues[i].weak_levels > 0 || simulated->busy.few_events ||
               simulated->loss_rate.few_events;
    }
    if (weak)
        paragraph(out,
                  "* Fewer than %d separate busy periods support this figure, or one replication "
                  "gave most of it. Do not rely on it or its interval; lengthen --time.",
                  FEWEST_EVENTS);
    if (idle > 0)
        paragraph(out, "%s had no backlog in this run, which does not rule out a rare one.",
                  counted(out, idle, "queue"));
    if (tails < study->queue_count && !out->sink)
        paragraph(out, "Add --queue NAME or --all for the tails of the other queues.");
}

/* Only they leave backlogs and lose. */
static bool has_fixed_rates(const struct simulation_study *study) {
    return study->elastic_count < study->network->model->class_count;
}

void write_simulate_table(struct report *out, const void *data) {
    const struct simulation_study *study = data;
    const struct simulation *simulation = study->simulation;
    paragraph(out, "Simulated %s in %d replications, with a step of %s and seed %llu.",
              format_quantity(simulation->time, QUANTITY_TIME).text, simulation->replications,
              format_quantity(simulation->step, QUANTITY_TIME).text,
              (unsigned long long)study->seed);
    write_model_summary(out, study->network);
    write_simulated_service(out, study);
    if (!has_fixed_rates(study))
        return;
    write_queues(out, study);
    write_losses(out, study);
    bool chosen = study->queue_count < study->network->named_count;
    int tails = out->all || chosen ? study->queue_count : USUAL_TAILS;
    for (int i = 0; i < tails && i < study->queue_count; i++)
        if (study->queues[i].simulated->level_count > 0)
            write_tail(out, study->network->queues[study->queues[i].queue].name, &study->queues[i]);
    write_notes(out, study, tails);
}
