/* A comparison in the formats that programs read. */
#include "reports/parts/comparison.h"

#include "evaluate/utilisation.h"
#include "reports/parts/figure.h"
#include "reports/parts/queue.h"
#include "reports/write/csv_table.h"
#include "topology/class_paths.h"

enum { MOST_ROUTES_SHOWN = 3 };

const char *queue_change_word(enum queue_change change) {
    static const char *const words[QUEUE_CHANGES] = {
        [QUEUE_WORSE] = "worse", [QUEUE_BETTER] = "better", [QUEUE_UNDECIDED] = "undecided",
        [QUEUE_SAME] = "same",   [QUEUE_ADDED] = "added",   [QUEUE_REMOVED] = "removed"};
    return words[change];
}

const char *weakest_queue_name(const struct evaluation *side) {
    const struct analysis *analysis = side->analysis;
    return analysis && isfinite(weakest_range(analysis).upper)
               ? side->network->queues[analysis->ranking[0]].name
               : NULL;
}

static void put_side_queue(struct json pair, const char *key, const struct evaluation *side,
                           int queue) {
    if (queue == NONE) {
        put_null(pair, key);
        return;
    }
    put_queue(pair, key, side->network, queue,
              side->analysis ? &side->analysis->queues[queue] : NULL);
    if (!side->risk)
        return;
    struct json object = member_of(pair, key);
    put_number(object, "buffer", side->network->queues[queue].buffer);
    put_overflow_and_loss(object, &side->network->queues[queue], &side->risk->queues[queue]);
}

static void put_pair(struct json object, const struct comparison *comparison,
                     struct queue_pair pair) {
    put_text(object, "name", pair.name);
    put_text(object, "change", queue_change_word(pair.change));
    put_side_queue(object, "before", &comparison->before, pair.before);
    put_side_queue(object, "after", &comparison->after, pair.after);
}

static double weakest_exponent(const struct evaluation *side) {
    return side->analysis ? weakest_range(side->analysis).upper : NAN;
}

static const char *worst_name(const struct evaluation *side) {
    return side->ranked_count > 0 ? side->network->queues[side->ranking[0]].name : NULL;
}

void put_comparison(struct json root, const struct comparison *comparison) {
    put_text(root, "measure", study_measure_name(comparison->request.measure));
    put_text(root, "worst_before", worst_name(&comparison->before));
    put_text(root, "worst_after", worst_name(&comparison->after));
    struct json peak = put_object(root, "peak_utilisation");
    put_number(peak, "before", peak_utilisation(comparison->before.network));
    put_number(peak, "after", peak_utilisation(comparison->after.network));
    put_exponent(root, "before", weakest_exponent(&comparison->before));
    put_exponent(root, "after", weakest_exponent(&comparison->after));
    put_text(root, "weakest_before", weakest_queue_name(&comparison->before));
    put_text(root, "weakest_after", weakest_queue_name(&comparison->after));
    struct json list = put_list(root, "queues");
    for (int i = 0; i < comparison->pair_count && keep_going(root.out->ctx); i++)
        put_pair(put_object(list, NULL), comparison, comparison->pairs[i]);
}

static const struct csv_column pair_columns[] = {{.title = "name"}, {.title = "change"}, {0}};
static const struct csv_column side_columns[] = {{.title = "", .path = "tail_exponent"},
                                                 {.title = "_lower", .path = "lower"},
                                                 {.title = "_status", .path = "status"},
                                                 {.title = "_capacity", .path = "capacity"},
                                                 {.title = "_load", .path = "load"},
                                                 {.title = "_cause", .path = "cause"},
                                                 {0}};
static const struct csv_column floor_columns[] = {{.title = "before_floor", .path = "before.floor"},
                                                  {.title = "after_floor", .path = "after.floor"},
                                                  {0}};

static void put_side_cells(struct json object, const struct evaluation *side, int queue) {
    if (!json_is_object(object.value) || !side->analysis)
        return;
    const struct queue_result *result = &side->analysis->queues[queue];
    put_number(object, "lower", queue_range(result).lower);
    put_text(object, "cause", cause_text(object.out, side->network, result));
}

void write_comparison_csv(struct report *out, const struct comparison *comparison) {
    struct csv_table table = csv_table_begin(out, pair_columns);
    add_columns_of(&table, "before", "before", side_columns);
    add_columns_of(&table, "after", "after", side_columns);
    add_columns(&table, floor_columns);
    if (comparison->after.risk) {
        add_columns_of(&table, "before_", "before", overflow_and_loss_columns);
        add_columns_of(&table, "after_", "after", overflow_and_loss_columns);
    }
    for (int i = 0; i < comparison->pair_count && keep_going(out->ctx); i++) {
        struct queue_pair pair = comparison->pairs[i];
        struct json row = next_row(&table);
        put_pair(row, comparison, pair);
        put_side_cells(member_of(row, "before"), &comparison->before, pair.before);
        put_side_cells(member_of(row, "after"), &comparison->after, pair.after);
    }
    csv_table_end(&table);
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
