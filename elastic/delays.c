#include "elastic/delays.h"

#include <float.h>

/* The margins of these rules against simulations; see docs/validation.md. */
static const double RATES_MARGIN = 1.5, FIXED_MARGIN = 3;
static const double STARVING_SHARE = 0.01, LONG_LIFE = 3;

/* That of the sessions, in what a constant stream leaves them. */
static double utilisation_of(const struct link_traffic *traffic) {
    return (traffic->load - traffic->constant) / (traffic->capacity - traffic->constant);
}

/* A session is held back only once the faster ones get no more than it does. That takes more
 * sessions than congestion does, and each one more is less likely by the utilisation. */
static double share_held(const struct link_traffic *traffic, const struct rate_band *band) {
    double more = 0, utilisation = utilisation_of(traffic);
    for (const struct rate_band *faster = band + 1; faster < traffic->bands + traffic->count;
         faster++)
        more += (faster->load - faster->fixed_load) * (1 / fmin(band->rate, traffic->capacity) -
                                                       1 / fmin(faster->rate, traffic->capacity));
    return pow(utilisation, more / utilisation);
}

/* As for a class that others preempt, the delay grows by 1 / (1 - the utilisation ahead)^2. Traffic
 * that is not held counts as ahead by its share of the variance, as a constant changes nothing. */
void share_delays(const struct link_traffic *traffic, const struct link_law *law,
                  struct delay *delays) {
    double fixed = fixed_variance_share(traffic), ahead = fixed, variance = 0;
    bool is_exact = traffic->count == 1 && fixed == 0 && law->is_exact;
    double margin = is_exact ? 1 : fixed > 0 ? FIXED_MARGIN : RATES_MARGIN;
    for (int b = 0; b < traffic->count; b++)
        variance += traffic->bands[b].load * traffic->bands[b].rate;
    for (int b = 0; b < traffic->count; b++) {
        const struct rate_band *band = &traffic->bands[b];
        double held = share_held(traffic, band), balanced = law->delays[b];
        double value = balanced * held / pow(1 - utilisation_of(traffic) * ahead, 2);
        delays[b] = (struct delay){value, balanced * held * held * (1 - fixed) / margin,
                                   margin * value / sqrt(fmax(held, DBL_MIN))};
        ahead += (1 - held) * (band->load - band->fixed_load) * band->rate / variance;
    }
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
    *starves = lifetimes > LONG_LIFE && exp(law.log_congested) * lifetimes > STARVING_SHARE;
    return true;
}
