#include "formulas/multiplexer.h"

bool class_varies(const struct traffic_class *traffic) {
    return traffic->load > 0 && !reaches(traffic->load, class_peak(traffic));
}

bool class_is_regulated(const struct traffic_class *traffic) {
    return traffic->model == TRAFFIC_REGULATED;
}

bool class_is_heavy(const struct traffic_class *traffic) {
    return !class_is_regulated(traffic) && isfinite(traffic->beta);
}

bool class_is_light(const struct traffic_class *traffic) {
    return !class_is_regulated(traffic) && !class_is_heavy(traffic);
}

bool class_has_long_periods(const struct traffic_class *traffic) {
    return class_is_heavy(traffic) && traffic->model != TRAFFIC_BURSTS;
}

bool class_has_heavy_bursts(const struct traffic_class *traffic) {
    return class_is_heavy(traffic) && traffic->model == TRAFFIC_BURSTS;
}

double multiplexer_load(const struct multiplexer *mux) {
    double load = 0;
    for (int i = 0; i < mux->class_count; i++)
        load += mux->classes[i].load;
    return load;
}

double multiplexer_peak(const struct multiplexer *mux) {
    double peak = 0;
    for (int i = 0; i < mux->class_count; i++)
        peak += mux->classes[i].load > 0 ? class_peak(&mux->classes[i]) : 0;
    return peak;
}

bool multiplexer_select(buftail_context *ctx, struct arena *arena, const struct multiplexer *mux,
                        class_test *test, struct multiplexer *part) {
    struct traffic_class *chosen;
    if (!ARENA_ARRAY(ctx, arena, chosen, mux->class_count))
        return false;
    int count = 0;
    for (int i = 0; i < mux->class_count; i++)
        if (test(&mux->classes[i]))
            chosen[count++] = mux->classes[i];
    *part = (struct multiplexer){chosen, count, mux->capacity};
    return true;
}

bool require_durations(buftail_context *ctx, const struct multiplexer *mux) {
    for (int i = 0; i < mux->class_count; i++) {
        const struct traffic_class *traffic = &mux->classes[i];
        if (isnan(mean_volume(traffic)))
            return fail_at(ctx, traffic->origin,
                           "class '%s' has no duration, which probabilities need; add a "
                           "'duration' column or give --duration",
                           traffic->name);
    }
    return true;
}

double log_residual_tail(double t, double mean, double beta) {
    double shortest = mean * beta / (1 + beta);
    return t < shortest ? log1p(-t / mean) : -beta * (log(t) - log(shortest)) - log1p(beta);
}
