/* One wrong counter spoils the fit of its neighbours too. So the suspects are left out in turn, and
 * the one without which the rest fit best is dropped, until they fit. */
#include "topology/demands/contradictions.h"

#include <math.h>
#include <stdlib.h>

enum { SWEEPS = 200, LEAST_SUSPECTS = 6, MOST_DROPPED = 20, TERMS_FOR_SUSPECTS = 100000 };

static const double tolerated = 0.02; /* of a counter's mean */

struct suspect {
    int equation;
    double weight;
};

/* Small counters are judged against a hundredth of the usual one. */
static double miss(const struct scaling *scaling, int e, double usual) {
    double load = scaling_load(scaling, e), read = scaling->readings[e];
    return isnan(read) ? 0 : fabs(load - read) / (fmax(load, read) + usual / 100 + 1);
}

static double squared_misses(struct scaling *scaling, double usual) {
    double sum = 0;
    scaling_fit_afresh(scaling, 1, SWEEPS);
    for (int e = 0; e < scaling->equations->count; e++)
        sum += pow(miss(scaling, e, usual), 2);
    return sum;
}

static int by_weight(const void *left, const void *right) {
    const struct suspect *a = left, *b = right;
    return a->weight != b->weight ? (a->weight < b->weight) - (a->weight > b->weight)
                                  : a->equation - b->equation;
}

/* A dead counter fits itself well, by emptying its pairs; its pull gives it away. */
static int find_culprit(buftail_context *ctx, struct scaling *scaling, struct suspect *suspects,
                        double usual) {
    const struct equations *equations = scaling->equations;
    double least = squared_misses(scaling, usual) - tolerated * tolerated, worst = 0;
    for (int e = 0; e < equations->count; e++) {
        worst = fmax(worst, miss(scaling, e, usual));
        suspects[e] = (struct suspect){e, miss(scaling, e, usual) + fabs(scaling->pulls[e]) / 100};
    }
    qsort(suspects, (size_t)equations->count, sizeof *suspects, by_weight);
    int culprit = NONE;
    double most =
        worst > tolerated ? LEAST_SUSPECTS + TERMS_FOR_SUSPECTS / equations->term_count : 0;
    for (int i = 0; i < equations->count && i < most && keep_going(ctx); i++) {
        double *reading = &scaling->readings[suspects[i].equation], kept = *reading;
        *reading = NAN;
        double rest = squared_misses(scaling, usual);
        *reading = kept;
        if (rest < least) {
            least = rest;
            culprit = suspects[i].equation;
        }
    }
    return culprit;
}

bool drop_contradictions(buftail_context *ctx, struct arena *arena, struct scaling *scaling) {
    const struct equations *equations = scaling->equations;
    struct suspect *suspects;
    if (!ARENA_ARRAY(ctx, arena, suspects, equations->count))
        return false;
    double usual = 0;
    for (int e = 0; e < equations->count; e++)
        usual += scaling->readings[e] / equations->count;
    for (int e = 0; e < equations->count; e++)
        if (equations->items[e].term_count == 0 && miss(scaling, e, usual) > 0.5)
            scaling->readings[e] = NAN;
    for (int dropped = 0; dropped < MOST_DROPPED && 4 * dropped < equations->count; dropped++) {
        int culprit = find_culprit(ctx, scaling, suspects, usual);
        if (culprit == NONE)
            break;
        scaling->readings[culprit] = NAN;
    }
    return keep_going(ctx);
}
