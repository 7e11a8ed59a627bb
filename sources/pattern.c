#include "sources/pattern.h"

/* Periodic sources would keep their phases for ever, and a long run would tell no more than one
 * period. A random stretch at the mean rate mixes them; the bucket allows it, and the mean stays.
 * This is its mean, as a share of the period. */
static const double MIXING_SHARE = 0.05;

static void add_phase(struct pattern *pattern, double rate, struct law length) {
    pattern->phases[pattern->phase_count++] = (struct phase){rate, length};
    pattern->cycle += length.mean;
    pattern->volume += rate * length.mean;
}

static void add_on_off(struct pattern *pattern, const struct traffic_class *traffic) {
    double peak = (double)traffic->sources * traffic->rate;
    double off = traffic->duration * ((peak - traffic->load) / traffic->load);
    add_phase(pattern, traffic->rate, law_random(traffic->duration, traffic->beta));
    add_phase(pattern, 0, law_random(off, INFINITY));
}

/* The source empties its bucket at the peak rate, holds the mean rate, and refills in silence. */
static void add_regulated(struct pattern *pattern, const struct traffic_class *traffic,
                          double window) {
    double mean = traffic->load / (double)traffic->sources;
    double burst = traffic->burst / (traffic->rate - mean), silence = traffic->burst / mean;
    add_phase(pattern, traffic->rate, law_fixed(burst));
    if (window > burst)
        add_phase(pattern, mean, law_fixed(window - burst));
    add_phase(pattern, mean, law_random(MIXING_SHARE * (pattern->cycle + silence), INFINITY));
    add_phase(pattern, 0, law_fixed(silence));
}

struct pattern pattern_of(const struct traffic_class *traffic, double regulated_window) {
    struct pattern pattern = {.model = traffic->model};
    switch (traffic->model) {
    case TRAFFIC_SESSIONS:
        add_phase(&pattern, traffic->rate, law_random(traffic->duration, traffic->beta));
        break;
    case TRAFFIC_ONOFF:
        add_on_off(&pattern, traffic);
        break;
    case TRAFFIC_REGULATED:
        add_regulated(&pattern, traffic, regulated_window);
        break;
    case TRAFFIC_BURSTS:
        add_phase(&pattern, 1, law_random(traffic->burst, traffic->beta));
        break;
    }
    return pattern;
}
