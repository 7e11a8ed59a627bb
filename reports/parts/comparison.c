/* A comparison in the formats that programs read. */
#include "reports/parts/comparison.h"

#include "evaluate/utilisation.h"
#include "reports/parts/figure.h"
#include "reports/parts/queue.h"
#include "reports/write/csv.h"
#include "topology/class_paths.h"

enum { MOST_ROUTES_SHOWN = 3 };

const char *queue_change_word(enum queue_change change) {
    static const char *const words[QUEUE_CHANGES] = {
        [QUEUE_WORSE] = "worse", [QUEUE_BETTER] = "better", [QUEUE_UNDECIDED] = "undecided",
        [QUEUE_SAME] = "same",   [QUEUE_ADDED] = "added",   [QUEUE_REMOVED] = "removed"};
    return words[change];
}

const char *weakest_queue_name(const struct side *side) {
    const struct analysis *analysis = side->analysis;
    return isfinite(weakest_range(analysis).upper)
               ? side->network->queues[analysis->ranking[0]].name
               : NULL;
}

static void put_side_queue(struct json pair, const char *key, const struct side *side, int queue) {
    if (queue == NONE) {
        put_null(pair, key);
        return;
    }
    put_queue(pair, key, side->network, queue, &side->analysis->queues[queue]);
    if (!side->risk)
        return;
    struct json object = {pair.out, json_object_get(pair.value, key)};
    put_number(object, "buffer", side->network->queues[queue].buffer);
    put_overflow_and_loss(object, &side->network->queues[queue], &side->risk->queues[queue]);
}

static const char *worst_name(const struct side *side) {
    return side->analysis->ranked_count > 0 ? side->network->queues[side->ranking[0]].name : NULL;
}

void put_comparison(struct json root, const struct comparison *comparison) {
    put_text(root, "measure", study_measure_name(comparison->request.measure));
    put_text(root, "worst_before", worst_name(&comparison->before));
    put_text(root, "worst_after", worst_name(&comparison->after));
    struct json peak = put_object(root, "peak_utilisation");
    put_number(peak, "before", peak_utilisation(comparison->before.network));
    put_number(peak, "after", peak_utilisation(comparison->after.network));
    put_number(root, "before", weakest_range(comparison->before.analysis).upper);
    put_number(root, "after", weakest_range(comparison->after.analysis).upper);
    put_text(root, "weakest_before", weakest_queue_name(&comparison->before));
    put_text(root, "weakest_after", weakest_queue_name(&comparison->after));
    struct json list = put_list(root, "queues");
    for (int i = 0; i < comparison->pair_count && keep_going(root.out->ctx); i++) {
        struct queue_pair pair = comparison->pairs[i];
        struct json object = put_object(list, NULL);
        put_text(object, "name", pair.name);
        put_text(object, "change", queue_change_word(pair.change));
        put_side_queue(object, "before", &comparison->before, pair.before);
        put_side_queue(object, "after", &comparison->after, pair.after);
    }
}

static void write_side_cells(struct report *out, const struct side *side, int queue) {
    bool there = queue != NONE;
    const struct queue_result *result = there ? &side->analysis->queues[queue] : NULL;
    csv_number(out, there ? result->tail_exponent : NAN);
    csv_number(out, there ? queue_range(result).lower : NAN);
    csv_text(out, there ? overload_status_name(result->overload.status) : NULL);
    csv_number(out, there ? side->network->queues[queue].capacity : NAN);
    csv_number(out, there ? side->network->queues[queue].load : NAN);
    csv_text(out, there ? cause_text(out, side->network, result) : NULL);
}

static void write_floor_cell(struct report *out, const struct side *side, int queue) {
    csv_number(out, queue == NONE ? NAN : side->analysis->queues[queue].floor);
}

static void write_overflow_cells(struct report *out, const struct side *side, int queue) {
    struct figure overflow = {.value = NAN, .low = NAN, .high = NAN}, loss = overflow;
    if (queue != NONE && isfinite(side->network->queues[queue].buffer)) {
        overflow = side->risk->queues[queue].overflow;
        loss = figure_over(side->risk->queues[queue].loss_rate, side->network->queues[queue].load);
    }
    csv_number(out, overflow.value);
    csv_number(out, overflow.low);
    csv_number(out, overflow.high);
    csv_number(out, loss.value);
    csv_flag(out, overflow.doubts || loss.doubts);
}

void write_comparison_csv(struct report *out, const struct comparison *comparison) {
    bool sampled = comparison->after.risk != NULL;
    csv_header(out,
               phrase(out,
                      "name,change,"
                      "before,before_lower,before_status,before_capacity,before_load,before_cause,"
                      "after,after_lower,after_status,after_capacity,after_load,after_cause,"
                      "before_floor,after_floor%s",
                      sampled ? ",before_overflow,before_overflow_low,before_overflow_high,"
                                "before_loss_fraction,before_doubtful,"
                                "after_overflow,after_overflow_low,after_overflow_high,"
                                "after_loss_fraction,after_doubtful"
                              : ""));
    for (int i = 0; i < comparison->pair_count; i++) {
        struct queue_pair pair = comparison->pairs[i];
        csv_text(out, pair.name);
        csv_text(out, queue_change_word(pair.change));
        write_side_cells(out, &comparison->before, pair.before);
        write_side_cells(out, &comparison->after, pair.after);
        write_floor_cell(out, &comparison->before, pair.before);
        write_floor_cell(out, &comparison->after, pair.after);
        if (sampled) {
            write_overflow_cells(out, &comparison->before, pair.before);
            write_overflow_cells(out, &comparison->after, pair.after);
        }
        csv_end_row(out);
    }
}

const char *class_routes_text(struct report *out, const struct network *network, int traffic) {
    int first = class_first_flow(network, traffic), count = class_path_count(network, traffic);
    if (count > MOST_ROUTES_SHOWN)
        return phrase(out, "%s or %d other paths", route_text(out, network, first), count - 1);
    const char *text = "";
    for (int flow = first; flow < first + count; flow++)
        text = joined(out, text, " or ", route_text(out, network, flow));
    return text;
}

void put_class_routes(struct json parent, const char *key, const struct network *network,
                      int traffic) {
    struct json list = put_list(parent, key);
    int end = class_first_flow(network, traffic + 1);
    for (int flow = class_first_flow(network, traffic); flow < end; flow++)
        put_flow(put_object(list, NULL), network, flow);
}
