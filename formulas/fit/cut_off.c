#include "formulas/fit/cut_off.h"

#include <math.h>

enum { SMALLEST_PILE = 5, MOST_STRAGGLERS = 1000, SMALLEST_FLAT_END = 15, USEFUL_COUNT = 200 };

/* About one true power law in 2,000 ends as abruptly by chance, over all the ranks that are tried.
 */
#define LOG_CHANCE_OF_ABRUPT_END (-8.5)

static const struct cut_off no_cut = {INFINITY, NAN, 0};

static size_t count_between(struct duration_sample sample, double low, double high) {
    return count_from(sample, low) - count_from(sample, high);
}

/* With d durations that end, the likeliest shape is d / sum of log(min(x, c) / u), and the
 * likeliest exponential rate d / sum of (min(x, c) - u). */
struct censored_law fit_censored(struct duration_sample sample, size_t k, double ceiling) {
    const double *x = sample.longest_first;
    struct censored_law law = {.start = x[k],
                               .ceiling = ceiling,
                               .censored = count_from(sample, ceiling),
                               .shape = NAN,
                               .exponential_lead = NAN};
    if (law.censored >= k)
        return law;
    law.ended = k - law.censored;
    double logs = 0, excess = 0, ended = (double)law.ended, censored = (double)law.censored;
    for (size_t i = law.censored; i < k; i++) {
        logs += log(x[i] / x[k]);
        excess += x[i] / x[k] - 1;
    }
    law.shape = ended / (logs + censored * log(ceiling / x[k]));
    double rate = ended / (excess + censored * (ceiling / x[k] - 1));
    law.exponential_lead = ended * log(rate / law.shape) + logs;
    return law;
}

struct censored_law fit_below_half(struct duration_sample sample, double longest) {
    size_t k = count_from(sample, longest / 8);
    size_t useful = sample.count / 2 < USEFUL_COUNT ? sample.count / 2 : USEFUL_COUNT;
    k = k < useful ? useful : k;
    return fit_censored(sample, k < sample.count ? k : sample.count - 1, longest / 2);
}

/* A timeout leaves the shorter flows as they are. Durations that are simply all alike have none. */
static bool has_shorter(struct duration_sample sample, double longest, double share) {
    size_t shorter = sample.count - count_from(sample, longest / 2);
    return shorter >= SMALLEST_PILE && (double)shorter >= share * (double)sample.count;
}

/* Exporters check their timers now and then, so even a prompt one's pile is 3 % wide. A flat
 * density puts 0.18 times as many there as in the background, and a power law of beta <= 2 that is
 * cut off there at least 1.2 times. A late one's pile is wider, and shows as a density that rises.
 */
static struct cut_off find_pile(struct duration_sample sample, size_t top) {
    const double *x = sample.longest_first;
    size_t piled = count_from(sample, 0.97 * x[top]) - top;
    size_t background = count_between(sample, 0.8 * x[top], 0.97 * x[top]);
    bool is_most = top + piled > sample.count - sample.count / 10;
    if (piled >= SMALLEST_PILE + background / 2 + 4 * top &&
        (!is_most || has_shorter(sample, x[top], 0.01)))
        return (struct cut_off){0.97 * x[top], x[top + piled / 2], piled};
    for (int tenths = 8; tenths >= 7 && has_shorter(sample, x[top], 0.1); tenths--) {
        double floor = tenths / 10.0 * x[top];
        piled = count_from(sample, floor) - top;
        background = count_between(sample, 2 * floor - x[top], floor);
        if ((double)piled >=
            SMALLEST_PILE + (double)(background + 4 * top) + 3 * sqrt((double)(piled + background)))
            return (struct cut_off){floor, x[top + piled / 2], piled - background / 2};
    }
    return no_cut;
}

/* The density falls from its mode, but then stays up until it stops. */
static bool ends_flat(struct duration_sample sample, size_t top) {
    double longest = sample.longest_first[top];
    size_t last = count_from(sample, 0.9 * longest) - top,
           before = count_between(sample, 0.8 * longest, 0.9 * longest);
    bool has_mode = false;
    for (int fifth = 0; fifth < 3; fifth++) {
        double count =
            (double)count_between(sample, 0.2 * fifth * longest, 0.2 * (fifth + 1) * longest);
        has_mode = has_mode || count > 1.3 * (double)(last + before) + 4 * sqrt(count);
    }
    return last >= SMALLEST_FLAT_END + 4 * top && 2 * last >= before && has_mode;
}

/* Under the power law below half the longest, a share 2^-shape of those that get so far should go
 * on past it. The chance that no more than `top` do is bounded as by Chernoff. */
static bool ends_abruptly(struct duration_sample sample, size_t top) {
    struct censored_law law = fit_below_half(sample, sample.longest_first[top]);
    if (!(law.exponential_lead < 0 && law.shape <= 3 && law.ceiling >= 2 * law.start))
        return false;
    double n = (double)law.censored, expected = pow(2, -law.shape), seen = (double)top / n;
    double divergence =
        (top ? seen * log(seen / expected) : 0) + (1 - seen) * log((1 - seen) / (1 - expected));
    return seen < expected / 8 && -n * divergence < LOG_CHANCE_OF_ABRUPT_END;
}

/* A few flows may outlast the timeout, so the `top` longest are set aside in turn. */
struct cut_off find_cut_off(struct duration_sample sample) {
    for (size_t top = 0; top < sample.count && top < MOST_STRAGGLERS; top++) {
        struct cut_off pile = find_pile(sample, top);
        if (pile.piled)
            return pile;
    }
    for (size_t top = 0; top <= sample.count / 500 && top < MOST_STRAGGLERS; top = 2 * top + 1)
        if (ends_flat(sample, top) || ends_abruptly(sample, top))
            return (struct cut_off){sample.longest_first[top] / 2, sample.longest_first[top], 0};
    return no_cut;
}

/* The flows that end between the two times, over the time that all spend there. */
static double hazard(struct duration_sample sample, double low, double high) {
    double exposure = 0;
    for (size_t i = 0; i < sample.count && sample.longest_first[i] > low; i++)
        exposure += fmin(sample.longest_first[i], high) - low;
    return (double)count_between(sample, low, high) / exposure;
}

bool hazard_falls(struct duration_sample sample) {
    double early = sample.longest_first[0] / 10, late = sample.longest_first[0] / 3;
    double error = sqrt(1 / (double)count_between(sample, 0, early) +
                        1 / (double)count_between(sample, early, late));
    return hazard(sample, early, late) < hazard(sample, 0, early) * fmin(0.75, exp(-3 * error));
}
