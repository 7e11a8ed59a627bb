/* The cheapest way for mean rates to fill the queue in a window has theta_s = theta dI / dx_s,
 * where I is the queue's input at the fixed point and x_s the rate of stream s. */
#include "risk/tilts/design.h"
#include "risk/tilts/mean_field.h"

#include <string.h>

enum { LEVELS = 28, GRADIENT_STEPS = 6, MOST_ROOT_STEPS = 40, MOST_PRIMED = 3 };

/* Streams share a few values of theta, in this ratio, and so share their tables. */
static const double LEVEL_RATIO = 1.17;

/* Windows whose guess lies this far below the best, in logs, get no tilt. */
static const double UNLIKELY = 6;

struct solver {
    const struct tilt_design *design;
    struct mean_field field;
    int queue;   /* whose input is to reach... */
    double rate; /* ...this */
    int first, end;
    bool for_one_session;
    double cap, length;
    double *direction, *gradient, *thetas, *best_thetas;
    int *levels; /* for each stream: LEVELS for no tilt, 0 for the full one, negative beyond */
    struct cumulants
        *known; /* by level and pool, at the latest theta; a variance of -1 if not yet */
    double log_bound, deviation;
};

static double level_factor(int level) {
    return level == LEVELS  ? 0
           : level < LEVELS ? pow(LEVEL_RATIO, -level)
                            : -pow(LEVEL_RATIO, level - 2 * LEVELS);
}

static void round_direction(struct solver *solver) {
    double largest = 0;
    for (int s = 0; s < solver->design->subnetwork->stream_count; s++)
        largest = fmax(largest, fabs(solver->direction[s]));
    for (int s = 0; s < solver->design->subnetwork->stream_count; s++) {
        double size = fabs(solver->direction[s]);
        int steps =
            size > 0 ? (int)fmin(LEVELS, round(log(largest / size) / log(LEVEL_RATIO))) : LEVELS;
        solver->levels[s] = solver->direction[s] >= 0 ? steps : 2 * LEVELS - steps;
    }
}

/* The queue's input under the tilt. Also sets Chernoff's exponent, and the spread of the tilted
 * sum. */
static double tilted_input(struct solver *solver, double theta) {
    const struct subnetwork *subnetwork = solver->design->subnetwork;
    double variance = 0;
    for (int i = 0; i < (2 * LEVELS + 1) * subnetwork->pool_count; i++)
        solver->known[i].variance = -1;
    memset(solver->field.rates, 0, (size_t)subnetwork->stream_count * sizeof *solver->field.rates);
    solver->log_bound = 0;
    for (const struct source *source = subnetwork->sources;
         source < subnetwork->sources + subnetwork->source_count; source++) {
        int level = solver->levels[source->stream];
        double own = solver->thetas[source->stream] = theta * level_factor(level);
        double share = source->load / subnetwork->pools[source->pool].traffic.load;
        struct cumulants *at = &solver->known[level * subnetwork->pool_count + source->pool];
        if (at->variance < 0)
            *at = term_cumulants(&solver->design->workspace->workload.terms[source->pool], own);
        solver->field.rates[source->stream] += share * at->mean / solver->length;
        solver->log_bound += share * (at->value - own * at->mean);
        variance += share * own * own * at->variance;
    }
    solver->deviation = sqrt(variance);
    mean_field_solve(&solver->field);
    return solver->field.totals[solver->queue];
}

/* The strength at which the input reaches its rate, by secants in logarithms; NAN if none does. */
static double solve_strength(struct solver *solver, double theta, double base) {
    double low = 0, high = INFINITY, previous = NAN, previous_gap = NAN;
    for (int step = 0; step < MOST_ROOT_STEPS; step++) {
        double input = tilted_input(solver, theta),
               gap = log(fmax(input - base, 1e-9 * (solver->rate - base)) / (solver->rate - base));
        if (fabs(gap) < 0.01 || (high < 1.002 * low))
            return theta;
        if (gap < 0 && (solver->log_bound < solver->design->log_reference - 300 ||
                        (gap < previous_gap + 1e-4 && isinf(high) && gap > -10)))
            break;
        *(gap < 0 ? &low : &high) = theta;
        double slope = step > 0 ? (gap - previous_gap) / log(theta / previous) : 2;
        double next = theta * exp(fmax(-1, fmin(1, -gap / fmax(slope, 0.05))));
        previous = theta;
        previous_gap = gap;
        theta = next > low && next < high ? next : isinf(high) ? 2 * theta : (low + high) / 2;
    }
    return NAN;
}

static double log_guess(const struct solver *solver) {
    return solver->log_bound - log(2 + 2.5 * solver->deviation);
}

static bool keep_tilt(const struct solver *solver, const double *thetas, double guess) {
    return add_tilt(solver->design->ctx, solver->design->subnetwork, solver->design->list,
                    (struct tilt){.thetas = thetas,
                                  .first = solver->first,
                                  .end = solver->end,
                                  .cap = solver->cap,
                                  .log_guess = guess});
}

/* Each direction gives a feasible tilt. They are averaged, since the gradient jumps where a queue
 * fills. */
static double follow_gradient(struct solver *solver, double *theta, double base, double best) {
    int streams = solver->design->subnetwork->stream_count;
    for (int step = 0; step < GRADIENT_STEPS; step++) {
        double largest = 0, moved = 0, weight = step == 0 ? 0.6 : 1.0 / (step + 1);
        mean_field_gradient(&solver->field, solver->gradient);
        for (int s = 0; s < streams; s++)
            largest = fmax(largest, solver->gradient[s]);
        for (int s = 0; s < streams && largest > 0; s++) {
            double change = solver->gradient[s] / largest - solver->direction[s];
            solver->direction[s] += weight * change;
            moved = fmax(moved, fabs(change));
        }
        if (moved < 0.1)
            break;
        round_direction(solver);
        double solved = solve_strength(solver, *theta, base);
        if (isnan(solved))
            continue;
        *theta = solved;
        if (log_guess(solver) > best + 0.02) {
            best = log_guess(solver);
            memcpy(solver->best_thetas, solver->thetas, (size_t)streams * sizeof *solver->thetas);
        }
    }
    return best;
}

/* Where more of the queue's own traffic cannot fill it, less of its rivals' may. The way there
 * shows by raising the input in stages. */
static double approach_by_stages(struct solver *solver, double theta, double base) {
    static const double stages[] = {0.5, 0.75, 0.88, 0.95, 1};
    double rate = solver->rate, best = -INFINITY;
    for (size_t i = 0; i < COUNT_OF(stages); i++) {
        solver->rate = base + stages[i] * (rate - base);
        double solved = solve_strength(solver, theta, base);
        best = isnan(solved) ? -INFINITY : log_guess(solver);
        memcpy(solver->best_thetas, solver->thetas,
               (size_t)solver->design->subnetwork->stream_count * sizeof *solver->thetas);
        if (isnan(solved))
            tilted_input(solver, theta);
        else
            theta = solved;
        best = follow_gradient(solver, &theta, base, best);
        if (isinf(best))
            break;
    }
    return best;
}

/* Adds the tilt that treats all of the queue's traffic alike, and a better one if there is one. */
static bool fill_queue(struct solver *solver, double level, double theta, double log_factor) {
    const struct tilt_design *design = solver->design;
    const struct subnetwork *subnetwork = design->subnetwork;
    solver->length = design->timeline->ages[solver->end] - design->timeline->ages[solver->first];
    solver->rate = subnetwork->queues[solver->queue].capacity + level / solver->length;
    memset(solver->field.rates, 0, (size_t)subnetwork->stream_count * sizeof *solver->field.rates);
    for (int i = 0; i < subnetwork->source_count; i++)
        solver->field.rates[subnetwork->sources[i].stream] += subnetwork->sources[i].load;
    mean_field_solve(&solver->field);
    solver->cap = (solver->rate - solver->field.totals[solver->queue]) * solver->length;
    if (!(solver->cap > 0))
        return true;
    /* A session that fills the queue alone need not be as large if it came late in the window. */
    if (solver->for_one_session) {
        double lowered =
            0.9 *
            (design->scales->event.kind == EVENT_BACKLOG ? (solver->cap + level) / 2 : solver->cap);
        solver->rate -= (solver->cap - lowered) / solver->length;
        solver->cap = lowered;
    }
    if (!workload_build(design->ctx, &design->pools, solver->length, solver->cap,
                        &design->workspace->workload))
        return false;
    for (int s = 0; s < subnetwork->stream_count; s++)
        solver->direction[s] = passes_queue(subnetwork, s, solver->queue);
    round_direction(solver);
    double base = tilted_input(solver, 0), solved = solve_strength(solver, theta, base);
    double alike = isnan(solved) ? -INFINITY : log_guess(solver);
    if (!isnan(solved) && !keep_tilt(solver, solver->thetas, alike + log_factor))
        return false;
    if (solver->queue > 0 || subnetwork->queue_count == 1)
        return true;
    double best = isnan(solved) ? approach_by_stages(solver, theta, base)
                                : follow_gradient(solver, &solved, base, alike);
    return !(best > alike) || keep_tilt(solver, solver->best_thetas, best + log_factor);
}

static bool start_solver(const struct tilt_design *design, struct solver *solver) {
    buftail_context *ctx = design->ctx;
    int streams = design->subnetwork->stream_count + 1;
    *solver = (struct solver){.design = design};
    return mean_field_start(ctx, design->scratch, design->subnetwork, true, &solver->field) &&
           ARENA_ARRAY(ctx, design->scratch, solver->direction, streams) &&
           ARENA_ARRAY(ctx, design->scratch, solver->gradient, streams) &&
           ARENA_ARRAY(ctx, design->scratch, solver->thetas, streams) &&
           ARENA_ARRAY(ctx, design->scratch, solver->best_thetas, streams) &&
           ARENA_ARRAY(ctx, design->scratch, solver->levels, streams) &&
           ARENA_ARRAY(ctx, design->scratch, solver->known,
                       (2 * LEVELS + 1) * design->subnetwork->pool_count);
}

static bool fill_own_queue(struct solver *solver, double theta, double log_factor) {
    const struct scales *scales = solver->design->scales;
    solver->for_one_session = false;
    if (!fill_queue(solver, scales->event.level, theta, log_factor))
        return false;
    solver->for_one_session = true;
    return !one_can_overload(&scales->mux) ||
           fill_queue(solver, scales->event.level, theta, log_factor);
}

bool add_exponential_tilts(const struct tilt_design *design) {
    const struct scales *scales = design->scales;
    struct solver solver;
    if (!start_solver(design, &solver))
        return false;
    if (scales->event.kind == EVENT_WINDOW) {
        solver.end = design->timeline->window_end;
        return fill_own_queue(&solver, scale_sensitivity(scales->items), 0);
    }
    double deciding = deciding_scale(scales)->length,
           least =
               fmin(design->log_reference, deciding_scale(scales)->saddle.log_estimate) - UNLIKELY;
    for (int half = 0; half < 2 * scales->count; half++) {
        const struct time_scale *scale = &scales->items[half / 2];
        double length = scale->length * (half % 2 ? 1.5 : 1), log_factor = 0;
        /* A buffer that has been full for long was also filled by the last part of that time. */
        if (scales->event.kind == EVENT_OVERFLOW)
            log_factor = fmin(0, log(2 * deciding / length));
        double guess = half % 2 && half / 2 + 1 < scales->count
                           ? fmax(scale[0].saddle.log_estimate, scale[1].saddle.log_estimate)
                           : scale->saddle.log_estimate;
        int end = edge_near(design->timeline, length);
        if (guess + 2 * log_factor < least || end <= solver.end || end < 2 ||
            (half % 2 && length > 8 * deciding))
            continue;
        solver.end = end;
        if (!fill_own_queue(
                &solver,
                scale_sensitivity(isinf(scale->saddle.theta) ? deciding_scale(scales) : scale),
                log_factor))
            return false;
    }
    return true;
}

/* The backlog delays the traffic by about the event's time scale, and is now partly drained. */
static bool prime_queue(struct solver *solver) {
    const struct tilt_design *design = solver->design;
    const struct subnetwork_queue *queue = &design->subnetwork->queues[solver->queue];
    const struct time_scale *scale = deciding_scale(design->scales);
    for (int variant = 0; variant < 24; variant++) {
        double delay = ldexp(scale->length, 2 * (variant / 4) - 2);
        if (variant >= 4 && delay * queue->capacity > 4 * queue->buffer)
            break;
        delay = fmin(delay, queue->buffer / queue->capacity);
        double recent = delay * (variant % 2 ? 1 : 0.4),
               length = delay * (variant / 2 % 2 ? 12 : 3);
        solver->first = edge_near(design->timeline, recent);
        solver->end = edge_near(design->timeline, recent + length);
        if (solver->end > solver->first && solver->end >= 2 &&
            !fill_queue(solver, delay * queue->capacity,
                        scale_sensitivity(scale) * scale->length / length, 0))
            return false;
    }
    return true;
}

bool add_priming_tilts(const struct tilt_design *design) {
    const struct upstream *upstream = design->subnetwork->upstream;
    struct solver solver;
    if (!start_solver(design, &solver))
        return false;
    for (int q = 1, primed = 0; q < upstream->count && primed < MOST_PRIMED; q++) {
        const struct subnetwork_queue *queue = &design->subnetwork->queues[q];
        solver.queue = q;
        if (upstream->queues[q].log_release < -3 ||
            queue->buffer < 0.02 * queue->capacity * deciding_scale(design->scales)->length)
            continue;
        primed++;
        if (!prime_queue(&solver))
            return false;
    }
    return true;
}
