#include "evaluate/period/hidden.h"

#include <math.h>

#include "topology/time/history.h"
#include "topology/time/queue_series.h"

/* Of the least capacity. */
static const double STREAM_UNIT = 1e-7;

/* Beyond this tilt, in units of one session's rate, overflow comes from readings that are too rare
 * for a period to show, and matching their skew would understate it. */
static const double MOST_TILT = 1.2;
enum { NEWTON_STEPS = 8 };

/* A larger mix keeps its plain hidden shares, which err on the high side. */
enum { MOST_MATCHED_PROFILES = 64 };

/* The integral of t^(power - 1) from 1 to x. */
static double power_integral(double x, double power) {
    return power == 0 ? log(x) : expm1(power * log(x)) / power;
}

/* The integral from 0 to 1 of u^k c(u S). The autocorrelation c is the tail of a session's residual
 * life: 1 - t / d up to the least duration m, and then (m / t)^beta / (1 + beta). */
static double correlation_moment(const struct traffic_class *traffic, double length, int k) {
    double beta = traffic->beta, x = length / traffic->duration;
    if (isinf(beta) && x < 0.01)
        return 1.0 / (k + 1) - x / (k + 2) + x * x / (2 * k + 6);
    if (isinf(beta))
        return k == 0 ? -expm1(-x) / x
                      : (k * correlation_moment(traffic, length, k - 1) - exp(-x)) / x;
    double least = fmin(1, beta / (1 + beta) / x);
    return pow(least, k + 1) * (1.0 / (k + 1) - x * least / (k + 2) +
                                power_integral(1 / least, k + 1 - beta) / (1 + beta));
}

double hidden_share(const struct traffic_class *traffic, double length) {
    return length > 0 ? fmax(0, 1 - 2 * (correlation_moment(traffic, length, 0) -
                                         correlation_moment(traffic, length, 1)))
                      : 0;
}

static double unseen_share(const struct traffic_class *traffic, struct load_split split) {
    return 1 - split.hashed_share * (1 - hidden_share(traffic, split.step));
}

double random_share(const struct traffic_class *traffic, struct load_split split) {
    if (split.window == 0)
        return fmin(1, split.skew_factor * unseen_share(traffic, split));
    /* The sessions' means over the window then vary about the reading as the real ones do. */
    double within = hidden_share(traffic, split.window);
    return (unseen_share(traffic, split) - within) / (1 - within);
}

/* One profile of the load that varies. Of a session in progress, the reading sees the part x, which
 * is taken as 0 or `seen`, with its true first two moments. */
struct hidden_profile {
    double load, rate, hidden, seen;
};

static struct hidden_profile describe_profile(const struct traffic_class *traffic, double load,
                                              struct load_split split) {
    double hidden = unseen_share(traffic, split);
    double square =
        6 * pow(split.hashed_share, 2) *
        (correlation_moment(traffic, split.step, 1) - correlation_moment(traffic, split.step, 2));
    return (struct hidden_profile){load, traffic->rate, hidden,
                                   fmax(1e-9, square / fmax(1 - hidden, 1e-9))};
}

/* The exponential tilt that adds `spare` to the hidden sessions, by Newton's steps from above. */
static double find_tilt(const struct hidden_profile *profiles, int count, double spare) {
    double tilt = INFINITY, most = INFINITY;
    for (const struct hidden_profile *p = profiles; p < profiles + count; p++) {
        tilt = fmin(tilt, log1p(spare / (p->hidden * p->load)) / p->rate);
        most = fmin(most, MOST_TILT / p->rate);
    }
    for (int i = 0; i < NEWTON_STEPS; i++) {
        double added = 0, slope = 0;
        for (const struct hidden_profile *p = profiles; p < profiles + count; p++) {
            added += p->hidden * p->load * expm1(tilt * p->rate);
            slope += p->hidden * p->load * p->rate * exp(tilt * p->rate);
        }
        tilt -= (added - spare) / slope;
    }
    return fmin(tilt, most);
}

/* The hidden shares v match the variance but overstate the skew, since the readings' own peaks are
 * already skewed. With the shares f v, a tilt t on the rate acts on the reading as
 * g = t + f sum (share of load) v (e^(t r) - 1 - t r) / r. This finds the f at which the readings'
 * cumulant at g, sum (load / r) E (e^(g r x) - 1) / x, is the true one, sum (load / r) (e^(t r) -
 * 1). */
static double find_skew_factor(const struct hidden_profile *profiles, int count, double load,
                               double spare) {
    double tilt = find_tilt(profiles, count, spare), truth = 0, lift = 0, g = tilt;
    for (const struct hidden_profile *p = profiles; p < profiles + count; p++) {
        truth += p->load / p->rate * expm1(tilt * p->rate);
        lift += p->load / load * p->hidden * (expm1(tilt * p->rate) - tilt * p->rate) / p->rate;
    }
    for (int i = 0; i < NEWTON_STEPS; i++) {
        double cumulant = 0, slope = 0;
        for (const struct hidden_profile *p = profiles; p < profiles + count; p++) {
            double weight = (1 - p->hidden) / p->seen, jump = p->rate * p->seen;
            cumulant += p->load * ((1 - weight) * g + weight * expm1(g * jump) / jump);
            slope += p->load * (1 - weight + weight * exp(g * jump));
        }
        g -= (cumulant - truth) / slope;
    }
    return lift > 1e-6 * tilt ? (g - tilt) / lift : 1;
}

/* Euclid's algorithm, to within rounding. */
static double common_divisor(double a, double b) {
    for (double least = 1e-9 * fmax(a, b); b > least;) {
        double rest = fabs(remainder(a, b));
        a = b;
        b = rest;
    }
    return a;
}

/* A sum of sessions is a multiple of their rates' common divisor, so the constant stream is too. */
struct load_split split_for(const struct network_series *series, int queue, double load,
                            double window) {
    const struct queue_series *own = &series->queues[queue];
    struct load_split split = {series->network->model->history->period.step, window,
                               own->hashed_share, 1, 1};
    struct hidden_profile profiles[MOST_MATCHED_PROFILES];
    int count = 0;
    for (const struct queue_profile *part = own->profiles;
         part < own->profiles + own->profile_count; part++) {
        if (part->varies && count == MOST_MATCHED_PROFILES)
            return split;
        if (part->varies)
            profiles[count++] = describe_profile(series->profiles.samples[part->profile],
                                                 load * part->load / own->busy, split);
    }
    if (window > 0 || !(load > 0))
        return split;
    double spare = series->network->queues[queue].capacity - load - own->steady, constant = 0,
           divisor = 0;
    split.skew_factor = spare > 0 ? find_skew_factor(profiles, count, load, spare) : 1;
    for (const struct hidden_profile *p = profiles; p < profiles + count; p++) {
        constant += fmax(0, 1 - split.skew_factor * p->hidden) * p->load;
        divisor = common_divisor(p->rate, divisor);
    }
    split.rounding = constant > 0 ? divisor * round(constant / divisor) / constant : 1;
    return split;
}

struct traffic_class constant_stream(const struct traffic_class *traffic, double load,
                                     double unit) {
    struct traffic_class stream = *traffic;
    stream.model = TRAFFIC_ONOFF;
    stream.beta = INFINITY;
    stream.service.is_elastic = false;
    stream.rate = unit;
    stream.sources = llround(fmin(load / unit, 1e18));
    stream.load = (double)stream.sources * unit;
    return stream;
}

static double stream_unit(const struct network *network) {
    double least = INFINITY;
    for (int q = 0; q < network->queue_count; q++)
        least = fmin(least, network->queues[q].capacity);
    return STREAM_UNIT * least;
}

static void split_classes(const struct network *network, struct slot_choice choice,
                          struct traffic_class *classes) {
    const buftail_model *model = network->model;
    double unit = stream_unit(network);
    for (int c = 0; c < model->class_count; c++) {
        struct traffic_class *random = &classes[c];
        *random = model->classes[c];
        double load =
            choice.factor *
            (choice.slot == NONE ? random->load : class_load_in_slot(random, choice.slot));
        if (random->series)
            random->load = load * random_share(random, choice.split);
        classes[model->class_count + c] = constant_stream(
            random, random->series ? choice.split.rounding * (load - random->load) : 0, unit);
        random->series = classes[model->class_count + c].series = NULL;
    }
}

bool network_in_slot(buftail_context *ctx, const struct network *network, struct slot_choice choice,
                     struct network_variant *variant) {
    const buftail_model *model = network->model;
    struct traffic_class *classes;
    struct flow *flows;
    if (!variant_begin(ctx, network, variant) ||
        !ARENA_ARRAY(ctx, &variant->arena, classes, 2 * (size_t)model->class_count) ||
        !ARENA_ARRAY(ctx, &variant->arena, flows, 2 * (size_t)network->flow_count))
        return false;
    split_classes(network, choice, classes);
    for (int f = 0; f < network->flow_count; f++) {
        struct flow *random = &flows[f], *constant = &flows[network->flow_count + f];
        *random = *constant = network->flows[f];
        double share = random->load > 0 ? random->load / model->classes[random->traffic].load : 0;
        random->load = share * classes[random->traffic].load;
        constant->traffic += model->class_count;
        constant->sources = llround(share * (double)classes[constant->traffic].sources);
        constant->load = (double)constant->sources * classes[constant->traffic].rate;
    }
    variant->model.history = NULL;
    variant->model.classes = classes;
    variant->model.class_count *= 2;
    variant->network.flows = flows;
    variant->network.flow_count *= 2;
    return variant_sum_flows(ctx, variant);
}
