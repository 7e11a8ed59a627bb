#include "evaluate/period/curve.h"

#include "evaluate/period/hidden.h"
#include "risk/network_loads.h"

#include <gsl/gsl_cdf.h>
#include <math.h>
#include <stdlib.h>

/* Loads over the capacity. */
static const double POINTS[CURVE_POINTS] = {
    0,    1e-6, 1e-5, 1e-4, 1e-3, 0.003, 0.01, 0.02, 0.035, 0.05, 0.075, 0.1, 0.15, 0.2,
    0.25, 0.3,  0.35, 0.4,  0.45, 0.5,   0.55, 0.6,  0.65,  0.7,  0.75,  0.8, 0.85, 0.89,
    0.93, 0.96, 0.98, 1,    1.02, 1.05,  1.1,  1.2,  1.5,   2,    5,     1e3};

/* A chance beyond the first underflows, and one beyond the second rounds to 1. */
static const double NEVER = 38, ALWAYS = -8;

static bool alike(double a, double b) { return a == b || fabs(a - b) <= 1e-6 * fabs(a); }

bool curves_agree(const struct network_series *series, struct rare_event event,
                  struct rare_event other) {
    const struct queue_series *a = &series->queues[event.queue], *b = &series->queues[other.queue];
    const struct queue *queues = series->network->queues;
    if (queues[event.queue].capacity != queues[other.queue].capacity ||
        queues[event.queue].buffer != queues[other.queue].buffer || a->is_fed != b->is_fed ||
        !alike(a->hashed_share, b->hashed_share) || a->profile_count != b->profile_count)
        return false;
    for (int i = 0; i < a->profile_count; i++) {
        const struct queue_profile *p = &a->profiles[i], *q = &b->profiles[i];
        if (p->profile != q->profile || p->varies != q->varies ||
            !(p->varies ? alike(p->load / a->busy, q->load / b->busy) : alike(p->load, q->load)))
            return false;
    }
    return true;
}

/* A window's mean varies about the reading as the rate of fewer sessions does at an instant. */
static struct multiplexer traffic_at(const struct load_curve *curve, double load,
                                     struct traffic_class *classes) {
    const struct queue_series *queue = &curve->series->queues[curve->event.queue];
    struct load_split split =
        split_for(curve->series, curve->event.queue, load, curve->event.length);
    int count = 0;
    for (const struct queue_profile *part = queue->profiles;
         part < queue->profiles + queue->profile_count; part++) {
        struct traffic_class traffic = *curve->series->profiles.samples[part->profile];
        double own = part->varies ? load * part->load / queue->busy : part->load;
        if (part->varies) {
            traffic.load =
                own * random_share(&traffic, split) * (1 - hidden_share(&traffic, split.window));
            classes[count] = constant_stream(&traffic, split.rounding * (own - traffic.load),
                                             1e-9 * curve->capacity);
            count += classes[count].load > 0;
        } else {
            traffic.sources = llround((double)traffic.sources * own / traffic.load);
            traffic.load = own;
        }
        classes[count] = traffic;
        count += traffic.load > 0;
    }
    return (struct multiplexer){classes, count, curve->capacity};
}

static double deviate_of(double log_chance) {
    return log_chance < -700 ? NEVER
                             : fmax(ALWAYS, gsl_cdf_ugaussian_Qinv(fmin(exp(log_chance), 1)));
}

/* The last point at or below this share of the capacity that has another after it. */
static int point_below(double share) {
    int low = 0;
    for (int stride = 32; stride > 0; stride /= 2)
        low += low + stride < CURVE_POINTS - 1 && POINTS[low + stride] <= share ? stride : 0;
    return low;
}

bool draw_curve(buftail_context *ctx, struct load_curve *curve, double least_share) {
    const struct network *network = curve->series->network;
    const struct overflow_engine *engine = steady_engine_for(network->model);
    struct traffic_class *classes = allocate(
        ctx, 2 * (size_t)curve->series->queues[curve->event.queue].profile_count, sizeof *classes);
    struct quick_workspace workspace = {0};
    curve->capacity = network->queues[curve->event.queue].capacity;
    int first = point_below(curve->lowest / curve->capacity),
        last = point_below(curve->highest / curve->capacity) + 1;
    double least = -700;
    for (int i = 0; i < CURVE_POINTS; i++)
        curve->deviates[i] = NEVER;
    for (int i = last; classes && i >= first; i--) {
        struct multiplexer mux = traffic_at(curve, POINTS[i] * curve->capacity, classes);
        struct quick_estimate quick;
        if (!engine->estimate(ctx, &workspace, &mux, curve->event.level, &quick))
            break;
        curve->deviates[i] = deviate_of(quick.log_overflow);
        curve->excesses[i] = quick.overflow > 0 ? fmax(0, quick.loss_fraction) *
                                                      multiplexer_load(&mux) / quick.overflow
                                                : 0;
        least = i >= point_below(curve->top_reading / curve->capacity)
                    ? fmax(-700, quick.log_overflow + log(least_share))
                    : least;
        if (quick.log_overflow < least)
            break;
    }
    quick_workspace_free(&workspace);
    free(classes);
    return keep_going(ctx);
}

struct curve_value curve_at(const struct load_curve *curve, double load) {
    double share = load / curve->capacity;
    int i = point_below(share);
    double along = (share - POINTS[i]) / (POINTS[i + 1] - POINTS[i]);
    double deviate = curve->deviates[i] + along * (curve->deviates[i + 1] - curve->deviates[i]);
    if (deviate >= NEVER)
        return (struct curve_value){0, 0};
    return (struct curve_value){erfc(deviate / M_SQRT2) / 2,
                                curve->excesses[i] +
                                    along * (curve->excesses[i + 1] - curve->excesses[i])};
}
