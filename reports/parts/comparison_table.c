/* A comparison for people, in the words of its measure. */
#include "reports/parts/comparison.h"

#include "evaluate/utilisation.h"
#include "reports/parts/figure.h"
#include "reports/parts/measure_words.h"
#include "reports/write/text.h"
#include "support/order.h"

#include <stdlib.h>
#include <string.h>

enum { CHANGED_ROWS = 10, MOVED_ROWS = 5 };

static const struct measure_words *words_of(const struct comparison *comparison) {
    return words_for(comparison->request.measure);
}

static const char *movement_text(struct report *out, const struct comparison *comparison) {
    const struct measure_words *words = words_of(comparison);
    const char *before = words->worst_text(out, &comparison->before);
    const char *after = words->worst_text(out, &comparison->after);
    enum trend trend = comparison_trend(comparison);
    bool falls = (trend == TREND_WORSE) == words->higher_is_better;
    if (trend == TREND_SAME)
        return phrase(out, "stays at %s", after);
    if (trend == TREND_UNDECIDED)
        return phrase(out, "is %s before and %s after, which %s", before, after, words->undecided);
    return phrase(out, "%s from %s to %s", falls ? "falls" : "rises", before, after);
}

const char *comparison_text(struct report *out, const struct comparison *comparison) {
    const char *tally = "";
    for (enum queue_change change = 0; change < QUEUE_CHANGES; change++)
        if (comparison->counts[change] > 0)
            tally = joined(out, tally, ", ",
                           phrase(out, "%s %s", count_text(out, comparison->counts[change]),
                                  queue_change_word(change)));
    return phrase(out, "The %s %s. Of %s: %s.", words_of(comparison)->subject,
                  movement_text(out, comparison), counted(out, comparison->pair_count, "queue"),
                  tally);
}

static struct queue_words describe(struct report *out, const struct measure_words *words,
                                   const struct evaluation *side, int queue) {
    return queue == NONE ? (struct queue_words){0} : words->queue(out, side, queue);
}

static bool differ(const char *before, const char *after) {
    return before && after && strcmp(before, after) != 0;
}

static const char *either(const char *before, const char *after) { return after ? after : before; }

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

static const char *title_of(const struct measure_words *words, enum queue_change change) {
    const char *const titles[QUEUE_CHANGES] = {[QUEUE_WORSE] = "Queues that get worse:",
                                               [QUEUE_BETTER] = "Queues that get better:",
                                               [QUEUE_UNDECIDED] = words->undecided_title,
                                               [QUEUE_SAME] = words->same_title,
                                               [QUEUE_ADDED] = "New queues:",
                                               [QUEUE_REMOVED] = "Queues that are gone:"};
    return titles[change];
}

/* Of the figures that a listing shows. */
struct figure_cautions {
    unsigned doubts;
    bool bracketed;
};

static void write_pairs(struct report *out, const struct comparison *comparison,
                        const struct queue_pair *pairs, enum queue_change change,
                        struct figure_cautions *cautions) {
    static const struct column columns[] = {
        {"Queue", COLUMN_NAME},          {"Before", COLUMN_NUMBER},
        {"After", COLUMN_NUMBER},        {"95% interval", COLUMN_NUMBER},
        {"Traffic lost", COLUMN_NUMBER}, {"Load", COLUMN_NUMBER},
        {"Overloaded by", COLUMN_TEXT},  {0}};
    const struct measure_words *words = words_of(comparison);
    struct listing listing = listing_begin(out, title_of(words, change), columns);
    for (int i = 0; i < listing_rows(&listing, comparison->counts[change], CHANGED_ROWS); i++) {
        struct queue_words before = describe(out, words, &comparison->before, pairs[i].before);
        struct queue_words after = describe(out, words, &comparison->after, pairs[i].after);
        add_pair(&listing, pairs[i].name, before, after);
        cautions->doubts |= before.doubts | after.doubts;
        cautions->bracketed |= before.bracketed || after.bracketed;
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
    if (!words_of(comparison)->ignores_load ||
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
