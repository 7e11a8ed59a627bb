#include "formulas/light/chain.h"

/* The number of values that the class's count takes. On the way to an overflow, the number of
 * sessions is Poisson with the twisted mean. */
static double class_levels(const struct traffic_class *traffic, double decay_rate) {
    if (traffic->model != TRAFFIC_SESSIONS)
        return (double)traffic->sources + 1;
    double twist = 1 - decay_rate * mean_volume(traffic);
    double mean = traffic->load / traffic->rate / (twist * twist);
    return ceil(mean + 7 * sqrt(mean) + 8);
}

static double real_state_count(const struct multiplexer *mux, double decay_rate) {
    double states = 1;
    for (int i = 0; i < mux->class_count; i++)
        states *= class_levels(&mux->classes[i], decay_rate);
    return states;
}

double chain_size(const struct multiplexer *mux, double decay_rate) {
    double phases = 1;
    for (int i = 0; i < mux->class_count; i++)
        phases += mux->classes[i].model == TRAFFIC_BURSTS;
    return phases * real_state_count(mux, decay_rate);
}

/* Adds transitions both ways, and sets the law of `to` by detailed balance. */
static void join_states(struct chain *chain, size_t from, size_t to, double up, double down) {
    double *s = chain->generator;
    s[from * chain->size + to] = s[to * chain->size + from] = sqrt(up * down);
    s[from * chain->size + from] -= up;
    s[to * chain->size + to] -= down;
    chain->root_law[to] = chain->root_law[from] * sqrt(up / down);
}

/* The class's count is the digit of weight `stride` in the number of a state. */
static void add_counted_class(struct chain *chain, const struct traffic_class *traffic,
                              size_t stride, size_t levels) {
    double ending = 1 / traffic->duration, activity = class_activity(traffic);
    for (size_t state = 0; state < chain->real_states; state++) {
        size_t active = state / stride % levels;
        chain->drift[state] += (double)active * traffic->rate;
        double starting = traffic->model == TRAFFIC_SESSIONS
                              ? traffic->load / traffic->rate
                              : (double)(levels - 1 - active) * activity / (1 - activity);
        if (active + 1 < levels)
            join_states(chain, state, state + stride, starting * ending,
                        (double)(active + 1) * ending);
    }
}

static void add_real_states(struct chain *chain, const struct multiplexer *mux, double decay_rate) {
    chain->root_law[0] = 1;
    size_t stride = 1;
    for (int i = 0; i < mux->class_count; i++) {
        size_t levels = (size_t)class_levels(&mux->classes[i], decay_rate);
        if (mux->classes[i].model != TRAFFIC_BURSTS)
            add_counted_class(chain, &mux->classes[i], stride, levels);
        stride *= levels;
    }
    double norm = 0;
    for (size_t state = 0; state < chain->real_states; state++)
        norm = hypot(norm, chain->root_law[state]);
    for (size_t state = 0; state < chain->real_states; state++) {
        double drift = chain->drift[state] - mux->capacity;
        chain->drift[state] = fabs(drift) > TIE_TOLERANCE * mux->capacity ? drift : 0;
        chain->root_law[state] /= norm;
    }
}

bool chain_build(buftail_context *ctx, struct arena *arena, const struct multiplexer *mux,
                 double decay_rate, struct chain *chain) {
    chain->size = (size_t)chain_size(mux, decay_rate);
    chain->real_states = (size_t)real_state_count(mux, decay_rate);
    if (!ARENA_ARRAY(ctx, arena, chain->generator, chain->size * chain->size) ||
        !ARENA_ARRAY(ctx, arena, chain->drift, chain->size) ||
        !ARENA_ARRAY(ctx, arena, chain->root_law, chain->size))
        return false;
    add_real_states(chain, mux, decay_rate);
    size_t phase = chain->real_states;
    for (int i = 0; i < mux->class_count; i++) {
        const struct traffic_class *traffic = &mux->classes[i];
        for (size_t state = 0; traffic->model == TRAFFIC_BURSTS && state < chain->real_states;
             state++) {
            chain->drift[phase] = mux->capacity;
            join_states(chain, state, phase++, traffic->load / traffic->burst,
                        mux->capacity / traffic->burst);
        }
    }
    return true;
}
