#include "elastic/neighbours.h"

#include "risk/paths/random.h"

/* From this many sessions on, a normal law will do for the ratio of two figures. */
static const double MANY_SESSIONS = 40;

/* Far above rounding, and far below any real difference of capacities. */
static const double TIE_BREAK = 1e-7;

static double draw_wanted(struct random *random, const struct link_traffic *traffic, double tilt) {
    double wanted = traffic->constant;
    for (const struct rate_band *band = traffic->bands; band < traffic->bands + traffic->count;
         band++) {
        double mean = band->load / band->rate * exp(tilt * band->rate);
        wanted += band->rate * (mean < MANY_SESSIONS
                                    ? draw_poisson(random, mean)
                                    : mean + gsl_ran_gaussian_ziggurat(&random->rng, sqrt(mean)));
    }
    return wanted;
}

struct drawn_state {
    double wanted, passed, weight;
};

/* An unstable neighbour is always full, and passes a steady share. */
static void pass_through(struct random *random, const struct neighbour *neighbour, double tilt,
                         struct drawn_state *state) {
    double mean = neighbour->shared.load, load = mean + neighbour->rest.load;
    double capacity = neighbour->rest.capacity * (neighbour->is_upstream ? 1 : 1 + TIE_BREAK);
    double wanted = draw_wanted(random, &neighbour->shared, tilt);
    state->wanted += wanted;
    if (reaches(load, neighbour->rest.capacity)) {
        state->passed += mean * capacity / load;
        return;
    }
    double all = wanted + draw_wanted(random, &neighbour->rest, 0);
    double weight = fmax(1, (all - load) / (capacity - load));
    state->passed += mean + (wanted - mean) / weight;
    state->weight *= weight;
}

/* Sums over the samples, of the weight of congestion alone and in the network. */
struct relief_sums {
    double alone, network, above;
    double alone_squares, network_squares, products;
};

static struct relief relief_of(struct relief_sums sums, const struct link_law *alone,
                               double others_weight, int samples) {
    if (!(sums.alone > 0))
        return (struct relief){1, 1};
    double congested = exp(alone->log_congested), ratio = sums.network / sums.alone;
    double weight = congested * alone->total_weight;
    double below = fmax(0, others_weight - weight * sums.above / sums.alone);
    double scale = alone->total_weight / (below + weight * ratio);
    double scatter =
        sums.network_squares - 2 * ratio * sums.products + ratio * ratio * sums.alone_squares;
    double error = 1.96 * sqrt(fmax(0, scatter)) / sums.alone + (ratio > 0 ? 0 : 6.0 / samples);
    return (struct relief){fmin(1, ratio * scale), error * scale};
}

struct relief sample_relief(const struct neighbourhood *around, const struct link_law *alone,
                            uint64_t key, int samples) {
    double capacity = around->local.capacity, load = around->local.load, others_weight = 1;
    for (int i = 0; i < around->count; i++) {
        load += around->neighbours[i].shared.load;
        others_weight *= around->neighbours[i].total_weight;
    }
    struct relief_sums sums = {0};
    double full = capacity * (1 + TIE_BREAK / 2);
    for (int sample = 0; sample < samples; sample++) {
        struct random random;
        random_seed(&random, key, (uint64_t)sample);
        double local = draw_wanted(&random, &around->local, alone->tilt);
        struct drawn_state state = {local, local, 1};
        for (int i = 0; i < around->count; i++)
            pass_through(&random, &around->neighbours[i], alone->tilt, &state);
        double likelihood = exp(alone->tilt * (capacity - state.wanted));
        double own =
            state.wanted > full ? likelihood * (state.wanted - load) / (capacity - load) : 0;
        double above = state.passed > full ? likelihood * state.weight : 0;
        double shared = above * (state.passed - load) / (capacity - load);
        sums = (struct relief_sums){sums.alone + own,
                                    sums.network + shared,
                                    sums.above + above,
                                    sums.alone_squares + own * own,
                                    sums.network_squares + shared * shared,
                                    sums.products + own * shared};
    }
    return relief_of(sums, alone, others_weight, samples);
}
