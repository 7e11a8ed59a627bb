#include "reports/comparison.h"

#include "reports/csv.h"
#include "reports/page.h"
#include "reports/queue.h"
#include "studies/class_paths.h"
#include "studies/utilisation.h"

#include <string.h>

enum { MOST_ROUTES_SHOWN = 3, CHANGED_ROWS = 10 };

static const struct {
    const char *word, *title;
} changes[QUEUE_CHANGES] = {
    [QUEUE_WORSE] = {"worse", "Queues that get worse:"},
    [QUEUE_BETTER] = {"better", "Queues that get better:"},
    [QUEUE_UNDECIDED] = {"undecided",
                         "Queues whose bounds overlap (a larger --effort may decide):"},
    [QUEUE_SAME] = {"same", "Queues that keep their exponent:"},
    [QUEUE_ADDED] = {"added", "New queues:"},
    [QUEUE_REMOVED] = {"removed", "Queues that are gone:"},
};

static const char *weakest_name(const struct side *side) {
    const struct analysis *analysis = side->analysis;
    return isfinite(weakest_range(analysis).upper)
               ? side->network->queues[analysis->ranking[0]].name
               : NULL;
}

static const char *weakest_text(struct report *out, const struct side *side) {
    struct exponent_range range = weakest_range(side->analysis);
    const char *name = weakest_name(side);
    if (!name)
        return range_is_exact(range) ? "inf (no power-law tail)" : range_text(out, range);
    return phrase(out, "%s (%s%s)", range_text(out, range), name,
                  range.upper == 0 ? ", unstable" : "");
}

static const char *movement_text(struct report *out, const struct comparison *comparison) {
    const char *before = weakest_text(out, &comparison->before);
    const char *after = weakest_text(out, &comparison->after);
    enum trend trend = comparison_trend(comparison);
    if (trend == TREND_SAME)
        return phrase(out, "stays at %s", after);
    if (trend == TREND_UNDECIDED)
        return phrase(out, "is %s before and %s after, which proves no change", before, after);
    return phrase(out, "%s from %s to %s", trend == TREND_WORSE ? "falls" : "rises", before, after);
}

const char *comparison_text(struct report *out, const struct comparison *comparison) {
    const char *tally = "";
    for (int change = 0; change < QUEUE_CHANGES; change++)
        if (comparison->counts[change] > 0)
            tally = joined(out, tally, ", ",
                           phrase(out, "%s %s", count_text(out, comparison->counts[change]),
                                  changes[change].word));
    return phrase(out, "The weakest tail exponent %s. Of %s: %s.", movement_text(out, comparison),
                  counted(out, comparison->pair_count, "queue"), tally);
}

/* What a listing says of a queue on one side; all "" if it is absent. */
struct queue_words {
    const char *exponent, *load, *cause;
};

static struct queue_words describe(struct report *out, const struct side *side, int index) {
    if (index == NONE)
        return (struct queue_words){"", "", ""};
    const struct queue *queue = &side->network->queues[index];
    const struct queue_result *result = &side->analysis->queues[index];
    return (struct queue_words){exponent_text(out, result), percent_text(out, utilisation(queue)),
                                cause_text(out, side->network, result)};
}

static bool differ(const char *before, const char *after) {
    return *before && *after && strcmp(before, after) != 0;
}

static const char *either(const char *before, const char *after) { return *after ? after : before; }

/* A cause that changes takes a second row. */
static void add_pair(struct listing *listing, const char *name, struct queue_words before,
                     struct queue_words after) {
    struct report *out = listing->out;
    cell(listing, name);
    cell(listing, before.exponent);
    cell(listing, after.exponent);
    cell(listing, differ(before.load, after.load) ? phrase(out, "%s -> %s", before.load, after.load)
                                                  : either(before.load, after.load));
    if (!differ(before.cause, after.cause)) {
        cell(listing, either(before.cause, after.cause));
        return;
    }
    cell(listing, phrase(out, "was: %s", before.cause));
    for (size_t i = 1; i < listing->column_count; i++)
        cell(listing, "");
    cell(listing, phrase(out, "now: %s", after.cause));
}

static void write_pairs(struct report *out, const struct comparison *comparison,
                        const struct queue_pair *pairs, enum queue_change change) {
    static const struct column columns[] = {
        {"Queue", COLUMN_NAME},  {"Before", COLUMN_NUMBER},      {"After", COLUMN_NUMBER},
        {"Load", COLUMN_NUMBER}, {"Overloaded by", COLUMN_TEXT}, {0}};
    struct listing listing = listing_begin(out, changes[change].title, columns);
    for (int i = 0; i < listing_rows(&listing, comparison->counts[change], CHANGED_ROWS); i++)
        add_pair(&listing, pairs[i].name, describe(out, &comparison->before, pairs[i].before),
                 describe(out, &comparison->after, pairs[i].after));
    listing_end(&listing);
}

void write_changed_queues(struct report *out, const struct comparison *comparison) {
    const struct queue_pair *pairs = comparison->pairs;
    for (enum queue_change change = 0; change < QUEUE_CHANGES; change++) {
        if (change != QUEUE_SAME || out->all)
            write_pairs(out, comparison, pairs, change);
        pairs += comparison->counts[change];
    }
}

static void put_side_queue(struct json pair, const char *key, const struct side *side, int queue) {
    if (queue == NONE)
        put_null(pair, key);
    else
        put_queue(pair, key, side->network, queue, &side->analysis->queues[queue]);
}

void put_comparison(struct json root, const struct comparison *comparison) {
    put_number(root, "before", weakest_range(comparison->before.analysis).upper);
    put_number(root, "after", weakest_range(comparison->after.analysis).upper);
    put_text(root, "weakest_before", weakest_name(&comparison->before));
    put_text(root, "weakest_after", weakest_name(&comparison->after));
    struct json list = put_list(root, "queues");
    for (int i = 0; i < comparison->pair_count && keep_going(root.out->ctx); i++) {
        struct queue_pair pair = comparison->pairs[i];
        struct json object = put_object(list, NULL);
        put_text(object, "name", pair.name);
        put_text(object, "change", changes[pair.change].word);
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

void write_comparison_csv(struct report *out, const struct comparison *comparison) {
    csv_header(out, "name,change,"
                    "before,before_lower,before_status,before_capacity,before_load,before_cause,"
                    "after,after_lower,after_status,after_capacity,after_load,after_cause");
    for (int i = 0; i < comparison->pair_count; i++) {
        struct queue_pair pair = comparison->pairs[i];
        csv_text(out, pair.name);
        csv_text(out, changes[pair.change].word);
        write_side_cells(out, &comparison->before, pair.before);
        write_side_cells(out, &comparison->after, pair.after);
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
