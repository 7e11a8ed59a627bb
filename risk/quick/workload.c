#include "risk/quick/workload.h"

#include "sources/overlaps.h"

#include <gsl/gsl_math.h>
#include <gsl/gsl_sf_erf.h>

enum { GEOMETRIC_PANELS = 22, EARLY_PANELS = 6, MOST_NEWTON_STEPS = 200 };

/* Exponents are cut here, where a tilt is far too strong in any case. */
static const double LARGEST_EXPONENT = 300;

static struct jump jump_of(double size, double log_count) {
    return (struct jump){size, exp(log_count), log_count};
}

/* Appends the overlaps from `from` to `to`, as jumps of their own size; returns the new count. */
static int add_overlaps(const struct overlaps *overlaps, double from, double to,
                        double log_arrivals, struct jump *jumps, int room) {
    double widest = to / (to <= 2 * overlaps->law.mean ? 2 : 6);
    double ratio = fmax(2, pow(to / overlaps->law.mean, 1.0 / GEOMETRIC_PANELS));
    int count = 0;
    for (int panel = 0; from < to; panel++) {
        bool last = count + 2 * PANEL_NODES > room;
        double end =
            last ? to
                 : overlap_panel_end(overlaps, from, to, panel < EARLY_PANELS ? 2 : ratio, widest);
        struct overlap_node nodes[PANEL_NODES];
        overlap_nodes(overlaps, from, end, nodes);
        for (int i = 0; i < PANEL_NODES; i++)
            if (isfinite(nodes[i].log_count))
                jumps[count++] = jump_of(nodes[i].x, nodes[i].log_count + log_arrivals);
        from = end;
    }
    return count;
}

static double total_size(const struct jump *jumps, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++)
        sum += jumps[i].count * jumps[i].size;
    return sum;
}

static void describe_arrivals(const struct traffic_class *traffic, double length, double cap,
                              struct workload_term *term) {
    struct pattern pattern = pattern_of(traffic, 0);
    struct overlaps overlaps = overlaps_of(&pattern, length);
    double rate = pattern.phases[0].rate, arrivals = traffic->load / pattern.volume;
    double longest = longest_overlap(&overlaps, cap / rate);
    int count = add_overlaps(&overlaps, 0, longest, log(arrivals), term->jumps, MOST_JUMPS - 1);
    term->jumps[count++] =
        jump_of(longest, log(arrivals) + log_overlaps_reaching(&overlaps, longest));
    for (int i = 0; i < count; i++)
        term->jumps[i].size *= rate;
    term->jump_count = count;
    term->drift =
        arrivals * rate * capped_overlap_sum(&overlaps, longest) - total_size(term->jumps, count);
    term->peak = INFINITY;
}

/* At most one period fills over half of the window: those are the states. Shorter ones count as
 * Poisson jumps at r (1 - p), which has the variance of a source that is on for a share p. */
static void describe_on_off(const struct traffic_class *traffic, double length,
                            struct workload_term *term) {
    struct pattern pattern = pattern_of(traffic, 0);
    struct overlaps overlaps = overlaps_of(&pattern, length);
    double log_arrivals = -log(pattern.cycle), activity = class_activity(traffic), chance = 0;
    int states =
        add_overlaps(&overlaps, length / 2, length, log_arrivals, term->states, MOST_STATES - 1);
    term->states[states++] =
        jump_of(length, log_arrivals + log_overlaps_reaching(&overlaps, length));
    double long_time = total_size(term->states, states);
    double short_share = fmax(0, activity * length - long_time) / (length - long_time);
    for (int i = 0; i < states; i++) {
        struct jump *state = &term->states[i];
        state->size = traffic->rate * (state->size + short_share * (length - state->size));
        chance += state->count;
    }
    chance = fmin(chance, 1 - 1e-12);
    term->copies = (double)traffic->sources;
    term->state_count = states;
    term->log_chance_of_jumps = log1p(-chance);
    term->jump_count =
        add_overlaps(&overlaps, 0, length / 2, log_arrivals, term->jumps, MOST_JUMPS);
    for (int i = 0; i < term->jump_count; i++)
        term->jumps[i].size *= traffic->rate * (1 - activity);
    term->drift =
        (activity * traffic->rate * length - total_size(term->states, states)) / (1 - chance) -
        total_size(term->jumps, term->jump_count);
    term->peak = class_peak(traffic) * length;
}

static void describe_markov(const struct traffic_class *traffic, double length,
                            struct workload_term *term) {
    struct pattern pattern = pattern_of(traffic, 0);
    term->markov = markov_source_of(&pattern, length);
    term->copies = (double)traffic->sources;
    term->peak = class_peak(traffic) * length;
}

/* What a periodic source has sent by this time, from the start of a burst. */
static double periodic_work(double time, double burst_time, double period, double rate) {
    double periods = floor(time / period);
    return rate * (periods * burst_time + fmin(burst_time, time - periods * period));
}

/* The work is piecewise linear in the phase, which is uniform. */
static void describe_regulated(const struct traffic_class *traffic, double length,
                               struct workload_term *term) {
    enum { PIECES = 4, STEPS = MOST_STATES / PIECES };
    double mean = traffic->load / (double)traffic->sources;
    double on = traffic->burst / (traffic->rate - mean), period = on + traffic->burst / mean;
    double rest = fmod(length, period);
    double edges[PIECES + 1] = {0, on, period - rest, fmod(period + on - rest, period), period};
    for (int i = 1; i < PIECES; i++)
        for (int k = i; k > 0 && edges[k] < edges[k - 1]; k--) {
            double swapped = edges[k];
            edges[k] = edges[k - 1];
            edges[k - 1] = swapped;
        }
    for (int i = 0; i < PIECES * STEPS; i++) {
        int piece = i / STEPS;
        double width = (edges[piece + 1] - edges[piece]) / STEPS;
        double phase = edges[piece] + (i % STEPS + 0.5) * width;
        double work = periodic_work(phase + rest, on, period, traffic->rate) -
                      periodic_work(phase, on, period, traffic->rate);
        if (width > 0)
            term->states[term->state_count++] =
                jump_of(work + mean * (length - rest), log(width / period));
    }
    term->copies = (double)traffic->sources;
    term->log_chance_of_jumps = -INFINITY;
    for (int i = 0; i < term->state_count; i++)
        term->peak = fmax(term->peak, term->copies * term->states[i].size);
}

static void describe(const struct traffic_class *traffic, double length, double cap,
                     struct workload_term *term) {
    term->copies = 1;
    term->drift = term->log_chance_of_jumps = term->peak = 0;
    term->jump_count = term->state_count = 0;
    term->markov = (struct markov_source){0};
    if (!class_varies(traffic))
        term->drift = term->peak = traffic->load * length;
    else if (traffic->model == TRAFFIC_ONOFF && isinf(traffic->beta))
        describe_markov(traffic, length, term);
    else if (traffic->model == TRAFFIC_ONOFF)
        describe_on_off(traffic, length, term);
    else if (traffic->model == TRAFFIC_REGULATED)
        describe_regulated(traffic, length, term);
    else
        describe_arrivals(traffic, length, cap, term);
}

bool workload_build(buftail_context *ctx, const struct multiplexer *mux, double length, double cap,
                    struct workload *workload) {
    if (!RESERVE(ctx, workload->terms, workload->room, mux->class_count + 1))
        return false;
    workload->count = mux->class_count;
    workload->length = length;
    workload->mean = workload->peak = 0;
    for (int i = 0; i < mux->class_count; i++) {
        describe(&mux->classes[i], length, cap, &workload->terms[i]);
        workload->mean += mux->classes[i].load * length;
        workload->peak += workload->terms[i].peak;
    }
    return true;
}

static struct cumulants jump_cumulants(const struct workload_term *term, double theta) {
    struct cumulants sum = {theta * term->drift, term->drift, 0};
    for (int i = 0; i < term->jump_count; i++) {
        const struct jump *jump = &term->jumps[i];
        double u = theta * jump->size;
        double added = fabs(u) < 1e-3
                           ? jump->count * u * (1 + u / 2 * (1 + u / 3))
                           : exp(fmin(jump->log_count + u, LARGEST_EXPONENT)) - jump->count;
        double work = (jump->count + added) * jump->size;
        sum.value += added;
        sum.mean += work;
        sum.variance += work * jump->size;
    }
    return sum;
}

/* L(theta + i e) = L + i e L' - e^2 L'' / 2, to second order. */
static struct cumulants markov_cumulants(const struct workload_term *term, double theta) {
    const struct markov_source *source = &term->markov;
    double step =
        1e-3 /
        (source->rate *
         sqrt(source->length * fmin(source->length, 1 / (source->on_rate + source->off_rate))));
    double value = creal(markov_cumulant(source, theta));
    double complex beside = markov_cumulant(source, theta + I * step);
    return (struct cumulants){term->copies * value, term->copies * cimag(beside) / step,
                              term->copies * fmax(2 * (value - creal(beside)), 1e-300) /
                                  (step * step)};
}

struct cumulants term_cumulants(const struct workload_term *term, double theta) {
    if (term->markov.rate > 0)
        return markov_cumulants(term, theta);
    struct cumulants jumps = jump_cumulants(term, theta);
    if (term->state_count == 0)
        return jumps;
    double log_jumps = term->log_chance_of_jumps + jumps.value, largest = log_jumps;
    for (int i = 0; i < term->state_count; i++)
        largest = fmax(largest, term->states[i].log_count + theta * term->states[i].size);
    /* West's running mean and variance, which cannot turn negative. */
    double total = exp(log_jumps - largest), mean = jumps.mean, squares = total * jumps.variance;
    for (int i = 0; i < term->state_count; i++) {
        double size = term->states[i].size, gap = size - mean;
        double weight = exp(term->states[i].log_count + theta * size - largest);
        if (weight == 0)
            continue;
        squares += gap * gap * weight * total / (total + weight);
        total += weight;
        mean += gap * weight / total;
    }
    return (struct cumulants){term->copies * (largest + log(total)), term->copies * mean,
                              term->copies * squares / total};
}

struct cumulants workload_cumulants(const struct workload *workload, double theta) {
    struct cumulants sum = {0};
    for (int i = 0; i < workload->count; i++) {
        struct cumulants term = term_cumulants(&workload->terms[i], theta);
        sum.value += term.value;
        sum.mean += term.mean;
        sum.variance += term.variance;
    }
    return sum;
}

/* No jump alone may bring more than twice the amount, which keeps Newton's steps from overflow. */
static double strongest_tilt(const struct workload *workload, double amount) {
    double theta = INFINITY;
    for (int t = 0; t < workload->count; t++) {
        const struct workload_term *term = &workload->terms[t];
        if (term->jump_count == 0)
            continue;
        const struct jump *jump = &term->jumps[term->jump_count - 1];
        theta = fmin(theta, fmax(1, log(2 * amount / jump->size) - jump->log_count) / jump->size);
    }
    return theta;
}

struct saddlepoint find_saddlepoint(const struct workload *workload, double amount) {
    if (!overloads(workload->peak, amount))
        return (struct saddlepoint){INFINITY, 0, -INFINITY, -INFINITY};
    struct cumulants at = workload_cumulants(workload, 0);
    double base = at.mean, deviation = sqrt(at.variance);
    if (amount <= base || deviation == 0)
        return (struct saddlepoint){
            0, deviation, 0,
            deviation > 0 ? gsl_sf_log_erfc((amount - base) / deviation / M_SQRT2) - M_LN2 : 0};
    double low = 0, high = strongest_tilt(workload, amount);
    double theta = fmin((amount - base) / at.variance, high);
    for (int step = 0; step < MOST_NEWTON_STEPS; step++) {
        at = workload_cumulants(workload, theta);
        if (fabs(at.mean - amount) <= 0.01 * sqrt(at.variance) || high - low <= 1e-12 * theta)
            break;
        *(at.mean < amount ? &low : &high) = theta;
        /* Newton's step on log(mean - base), which is nearly straight for large tilts. */
        double added = at.mean - base,
               next = theta + log((amount - base) / added) * added / at.variance;
        theta = next > low && next < high ? next : isinf(high) ? 2 * theta : (low + high) / 2;
    }
    double log_bound = fmin(0, at.value - theta * amount),
           spread = theta * sqrt(at.variance) / M_SQRT2;
    return (struct saddlepoint){
        theta, sqrt(at.variance), log_bound,
        log_bound +
            (spread < 1e3 ? spread * spread + gsl_sf_log_erfc(spread) : -log(spread * M_SQRTPI)) -
            M_LN2};
}
