/* K is the sum of the positive terms t_j = E h_j(D_1 / g_1 .. D_N / g_N), where h_j is the
 * complete symmetric polynomial. One flow has t_j = g^-j, and two groups of flows with total betas
 * a and b and terms s and t together have
 *
 *     t'_j = sum_k s_k t_(j-k) (a)_k (b)_(j-k) / (a + b)_j. */
#include "formulas/heavy/prefactor.h"

#include "support/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    FEWEST_TERMS = 16,
    MOST_TERMS = 2048,
    END_TERMS = 30 /* the sum over k has all its weight this close to an end */
};
static const double TOLERANCE = 1e-9;

struct series {
    double beta;
    double *terms;
};

/* Adds the summands of low k to each merged term. Swapping the series gives those of high k. */
static void add_end(struct series left, struct series right, int length, bool with_middle,
                    double *merged) {
    double first_weight = 1;
    for (int j = 0; j < length; j++) {
        int count = (j + 1 + with_middle) / 2;
        double weight = first_weight;
        for (int k = 0; k < count && k < END_TERMS; k++) {
            weight *= k ? (left.beta + k - 1) / (right.beta + j - k) : 1;
            merged[j] += left.terms[k] * right.terms[j - k] * weight;
        }
        first_weight *= (right.beta + j) / (left.beta + right.beta + j);
    }
}

/* `other` may be `series` itself. A series with beta 0 stands for no flows. */
static void merge(struct series *series, struct series other, int length, double *scratch) {
    size_t size = (size_t)length * sizeof *scratch;
    if (series->beta > 0) {
        memset(scratch, 0, size);
        add_end(*series, other, length, true, scratch);
        add_end(other, *series, length, false, scratch);
    }
    memcpy(series->terms, series->beta > 0 ? scratch : other.terms, size);
    series->beta += other.beta;
}

/* Leaves the terms at the start of `memory`, which holds three series. */
static void expand(const struct flow_group *groups, int group_count, int length, double *memory) {
    struct series all = {0, memory};
    double *scratch = memory + 2 * length;
    for (int i = 0; i < group_count; i++) {
        struct series power = {groups[i].beta, memory + length};
        for (int j = 0; j < length; j++)
            power.terms[j] = j ? power.terms[j - 1] / groups[i].g : 1;
        for (int64_t count = groups[i].count; count > 0; count /= 2) {
            if (count % 2)
                merge(&all, power, length, scratch);
            if (count > 1)
                merge(&power, power, length, scratch);
        }
    }
}

/* Far out t_j behaves as j^-q g^-j, with g the least of them. This matters only for g near 1. */
static double extrapolated_rest(const double *terms, int length, double g) {
    double last = length - 1, log_g = log(g);
    double q = (log(terms[length - 2] / terms[length - 1]) - log_g) / log(last / (last - 1));
    double rest = 0, from = last + 0.5;
    while ((from - last) * log_g < 40) {
        double width = fmin(from, 1 / log_g) / 128, j = from + width / 2;
        rest += width * exp(-q * log(j / last) - (j - last) * log_g);
        from += width;
    }
    return terms[length - 1] * rest;
}

double tail_prefactor(buftail_context *ctx, const struct flow_group *groups, int group_count) {
    double g = INFINITY;
    for (int i = 0; i < group_count; i++)
        g = fmin(g, groups[i].g);
    if (group_count == 1 && groups[0].count == 1)
        return g / (g - 1);
    for (int length = FEWEST_TERMS;; length *= 2) {
        double *terms = allocate(ctx, 3 * (size_t)length, sizeof *terms);
        if (!terms)
            return NAN;
        expand(groups, group_count, length, terms);
        double sum = 0;
        for (int j = 0; j < length; j++)
            sum += terms[j];
        /* Each term is at most the one before divided by g. */
        bool converged = terms[length - 1] / (g - 1) < TOLERANCE * sum;
        if (!converged && length == MOST_TERMS)
            sum += extrapolated_rest(terms, length, g);
        free(terms);
        if (converged || length == MOST_TERMS)
            return sum;
    }
}
