#include "elastic/delays.h"

/* The margins of these rules against simulations; see docs/validation.md. */
static const double LOW_MARGIN = 0.8, HIGH_MARGIN = 1.25, FIXED_MARGIN = 2;
static const double STARVING_SHARE = 0.01;

/* A session is held back only while the faster ones get no more than it does. So its delay is at
 * most that on a link where no elastic session is faster. */
static bool delay_among_equals(buftail_context *ctx, const struct link_traffic *traffic, int band,
                               double *delay) {
    double cap = traffic->bands[band].rate;
    struct link_traffic capped = {
        .capacity = traffic->capacity, .load = traffic->constant, .constant = traffic->constant};
    for (const struct rate_band *other = traffic->bands; other < traffic->bands + traffic->count;
         other++) {
        add_band(&capped,
                 (struct rate_band){fmin(other->rate, cap), other->load - other->fixed_load, 0});
        add_band(&capped, (struct rate_band){other->rate, other->fixed_load, other->fixed_load});
    }
    struct link_law law;
    if (!solve_link(ctx, &capped, &law))
        return false;
    *delay = law.delays[nearest_band(&capped, cap)];
    return true;
}

/* As for the later class of a priority queue, the delay grows by 1 / (1 - the utilisation that goes
 * first). Traffic counts for that by its share of the variance, as a constant changes nothing. */
static double yielding_factor(const struct link_traffic *traffic, double variance_share) {
    double utilisation =
        (traffic->load - traffic->constant) / (traffic->capacity - traffic->constant);
    return 1 / (1 - utilisation * variance_share);
}

bool share_delays(buftail_context *ctx, const struct link_traffic *traffic,
                  const struct link_law *law, struct delay *delays) {
    double fixed = fixed_variance_share(traffic), ahead = fixed, variance = 0;
    bool is_exact = traffic->count == 1 && fixed == 0 && law->is_exact;
    for (int b = 0; b < traffic->count; b++)
        variance += traffic->bands[b].load * traffic->bands[b].rate;
    for (int b = 0; b < traffic->count; b++) {
        const struct rate_band *band = &traffic->bands[b];
        double balanced = law->delays[b], delay = balanced;
        if (b + 1 < traffic->count && balanced > 0 && !delay_among_equals(ctx, traffic, b, &delay))
            return false;
        delay = fmin(delay, balanced);
        double value = delay * yielding_factor(traffic, ahead);
        double least = b + 1 < traffic->count ? 0 : LOW_MARGIN * delay * (1 - fixed);
        delays[b] = is_exact ? (struct delay){value, value, value}
                             : (struct delay){value, least,
                                              value * (fixed > 0 ? FIXED_MARGIN : HIGH_MARGIN)};
        if (balanced > 0)
            ahead +=
                (1 - delay / balanced) * (band->load - band->fixed_load) * band->rate / variance;
    }
    return true;
}

bool check_starvation(buftail_context *ctx, const struct link_traffic *traffic, double lifetimes,
                      bool *starves) {
    struct link_traffic fixed = {.capacity = traffic->capacity};
    for (const struct rate_band *band = traffic->bands; band < traffic->bands + traffic->count;
         band++)
        add_band(&fixed, (struct rate_band){band->rate, band->fixed_load, band->fixed_load});
    fixed.constant = traffic->load - fixed.load;
    fixed.load = traffic->load;
    struct link_law law;
    if (!solve_link(ctx, &fixed, &law))
        return false;
    *starves = exp(law.log_congested) * lifetimes > STARVING_SHARE;
    return true;
}
