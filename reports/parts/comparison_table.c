/* A comparison for people, in the words of its measure. */
#include "reports/parts/comparison.h"

#include "evaluate/utilisation.h"
#include "reports/parts/figure.h"
#include "reports/parts/queue.h"
#include "reports/write/text.h"
#include "support/order.h"

#include <stdlib.h>
#include <string.h>

enum { CHANGED_ROWS = 10, MOVED_ROWS = 5 };

static const char *weakest_text(struct report *out, const struct side *side) {
    struct exponent_range range = weakest_range(side->analysis);
    const char *name = weakest_queue_name(side);
    if (!name)
        return range_is_exact(range) ? "inf (no power-law tail)" : range_text(out, range);
    return phrase(out, "%s (%s%s)", range_text(out, range), name,
                  range.upper == 0 ? ", unstable" : "");
}

static const char *overflow_text(struct report *out, const struct side *side, int queue) {
    if (isfinite(side->network->queues[queue].buffer))
        return figure_text(out, side_overflow(side, queue));
    return is_unbounded(side, queue) ? "unstable" : "no limit";
}

static const char *worst_text(struct report *out, enum study_measure measure,
                              const struct side *side) {
    if (measure == BY_EXPONENT)
        return weakest_text(out, side);
    if (side->analysis->ranked_count == 0)
        return "0";
    const struct queue *queue = &side->network->queues[side->ranking[0]];
    if (measure == BY_UTILISATION)
        return phrase(out, "%s (%s)", percent_text(out, utilisation(queue)), queue->name);
    struct figure overflow = side_overflow(side, side->ranking[0]);
    if (overflow.value == 0 || overflow.method == METHOD_NEGLIGIBLE)
        return figure_text(out, overflow);
    if (isinf(queue->buffer))
        return phrase(out, "100%% (%s, unstable)", queue->name);
    return phrase(out, "%s (%s, %s a month)", figure_text(out, overflow), queue->name,
                  time_a_month_text(out, overflow.value));
}

static const char *movement_text(struct report *out, const struct comparison *comparison) {
    enum study_measure measure = comparison->request.measure;
    const char *before = worst_text(out, measure, &comparison->before);
    const char *after = worst_text(out, measure, &comparison->after);
    enum trend trend = comparison_trend(comparison);
    bool falls = (trend == TREND_WORSE) == (measure == BY_EXPONENT);
    if (trend == TREND_SAME)
        return phrase(out, "stays at %s", after);
    if (trend == TREND_UNDECIDED)
        return phrase(out, "is %s before and %s after, which %s", before, after,
                      measure == BY_OVERFLOW ? "is within the noise" : "proves no change");
    return phrase(out, "%s from %s to %s", falls ? "falls" : "rises", before, after);
}

const char *comparison_text(struct report *out, const struct comparison *comparison) {
    static const char *const subjects[STUDY_MEASURES] = {[BY_EXPONENT] = "weakest tail exponent",
                                                         [BY_OVERFLOW] =
                                                             "highest share of time overflowing",
                                                         [BY_UTILISATION] = "highest utilisation"};
    const char *tally = "";
    for (enum queue_change change = 0; change < QUEUE_CHANGES; change++)
        if (comparison->counts[change] > 0)
            tally = joined(out, tally, ", ",
                           phrase(out, "%s %s", count_text(out, comparison->counts[change]),
                                  queue_change_word(change)));
    return phrase(out, "The %s %s. Of %s: %s.", subjects[comparison->request.measure],
                  movement_text(out, comparison), counted(out, comparison->pair_count, "queue"),
                  tally);
}

/* What a listing says of a queue on one side; all "" if it is absent. */
struct queue_words {
    const char *figure, *interval, *lost, *load, *cause;
};

static struct queue_words describe(struct report *out, enum study_measure measure,
                                   const struct side *side, int index) {
    struct queue_words words = {"", "", "", "", ""};
    if (index == NONE)
        return words;
    const struct queue *queue = &side->network->queues[index];
    words.load = percent_text(out, utilisation(queue));
    if (measure == BY_EXPONENT) {
        words.figure = exponent_text(out, &side->analysis->queues[index]);
        words.cause = cause_text(out, side->network, &side->analysis->queues[index]);
    } else if (measure == BY_UTILISATION) {
        words.figure = words.load;
        words.load = rate_text(out, queue->load);
    } else {
        struct figure lost = figure_over(side->risk->queues[index].loss_rate, queue->load);
        words.figure = overflow_text(out, side, index);
        words.interval = interval_text(out, side_overflow(side, index));
        words.lost =
            lost.value > 0 && lost.method != METHOD_NEGLIGIBLE ? figure_text(out, lost) : "";
    }
    return words;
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
    cell(listing, before.figure);
    cell(listing, after.figure);
    cell(listing, after.interval);
    cell(listing, after.lost);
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

static const char *title_of(enum study_measure measure, enum queue_change change) {
    static const char *const titles[QUEUE_CHANGES] = {
        [QUEUE_WORSE] = "Queues that get worse:",
        [QUEUE_BETTER] = "Queues that get better:",
        [QUEUE_UNDECIDED] = "Queues whose bounds overlap (a larger --effort may decide):",
        [QUEUE_SAME] = "Queues that keep their exponent:",
        [QUEUE_ADDED] = "New queues:",
        [QUEUE_REMOVED] = "Queues that are gone:"};
    if (measure != BY_EXPONENT && change == QUEUE_SAME)
        return "Queues that stay the same:";
    if (measure != BY_EXPONENT && change == QUEUE_UNDECIDED)
        return "Queues whose intervals overlap (a smaller --precision may decide):";
    return titles[change];
}

/* Of the figures that a listing shows. */
struct figure_cautions {
    unsigned doubts;
    bool bracketed;
};

static void note_cautions(enum study_measure measure, const struct side *side, int queue,
                          struct figure_cautions *cautions) {
    if (queue != NONE && measure == BY_OVERFLOW)
        cautions->doubts |=
            side->risk->queues[queue].overflow.doubts | side->risk->queues[queue].loss_rate.doubts;
    if (queue != NONE && measure == BY_EXPONENT)
        cautions->bracketed |= !range_is_exact(proved_range(&side->analysis->queues[queue]));
}

static void write_pairs(struct report *out, const struct comparison *comparison,
                        const struct queue_pair *pairs, enum queue_change change,
                        struct figure_cautions *cautions) {
    static const struct column columns[] = {
        {"Queue", COLUMN_NAME},          {"Before", COLUMN_NUMBER},
        {"After", COLUMN_NUMBER},        {"95% interval", COLUMN_NUMBER},
        {"Traffic lost", COLUMN_NUMBER}, {"Load", COLUMN_NUMBER},
        {"Overloaded by", COLUMN_TEXT},  {0}};
    enum study_measure measure = comparison->request.measure;
    const struct side *before = &comparison->before, *after = &comparison->after;
    struct listing listing = listing_begin(out, title_of(measure, change), columns);
    for (int i = 0; i < listing_rows(&listing, comparison->counts[change], CHANGED_ROWS); i++) {
        add_pair(&listing, pairs[i].name, describe(out, measure, before, pairs[i].before),
                 describe(out, measure, after, pairs[i].after));
        note_cautions(measure, before, pairs[i].before, cautions);
        note_cautions(measure, after, pairs[i].after, cautions);
    }
    listing_end(&listing);
}

void write_changed_queues(struct report *out, const struct comparison *comparison) {
    const struct queue_pair *pairs = comparison->pairs;
    struct figure_cautions cautions = {0};
    for (enum queue_change change = 0; change < QUEUE_CHANGES; change++) {
        if (change != QUEUE_SAME || out->all)
            write_pairs(out, comparison, pairs, change, &cautions);
        pairs += comparison->counts[change];
    }
    write_doubts(out, cautions.doubts);
    if (cautions.bracketed)
        paragraph(out, "An exponent shown as a range is proved only to lie in it. Worse and better "
                       "compare the exponents that were found, which are the upper ends.");
}

struct moved_load {
    double before, after;
    int pair;
};

static int furthest_first(const void *left, const void *right) {
    const struct moved_load *a = left, *b = right;
    int sign = order_of(fabs(b->after - b->before), fabs(a->after - a->before));
    return sign ? sign : a->pair - b->pair;
}

void write_moved_loads(struct report *out, const struct comparison *comparison) {
    static const struct column columns[] = {
        {"Queue", COLUMN_NAME}, {"Before", COLUMN_NUMBER}, {"After", COLUMN_NUMBER}, {0}};
    struct moved_load *moved;
    if (comparison->request.measure != BY_EXPONENT ||
        !ARENA_ARRAY(out->ctx, &out->arena, moved, comparison->pair_count))
        return;
    int count = 0;
    for (int i = 0; i < comparison->pair_count; i++) {
        struct queue_pair pair = comparison->pairs[i];
        if (pair.before == NONE || pair.after == NONE)
            continue;
        moved[count] =
            (struct moved_load){utilisation(&comparison->before.network->queues[pair.before]),
                                utilisation(&comparison->after.network->queues[pair.after]), i};
        count += utilisation_trend(moved[count].before, moved[count].after) != TREND_SAME;
    }
    qsort(moved, (size_t)count, sizeof *moved, furthest_first);
    struct listing listing = listing_begin(out, "Loads that move most:", columns);
    for (int i = 0; i < listing_rows(&listing, count, MOVED_ROWS); i++) {
        cell(&listing, comparison->pairs[moved[i].pair].name);
        cell(&listing, percent_text(out, moved[i].before));
        cell(&listing, percent_text(out, moved[i].after));
    }
    listing_end(&listing);
}
