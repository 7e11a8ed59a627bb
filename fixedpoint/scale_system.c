/* With y = -log S the residual is F(y) = y - max(0, log(A(y) / C)). Sweeps solve most systems, but
 * can oscillate on long cycles; damped Newton steps then take over.
 * See docs/method.md, "The fixed point". */
#include "fixedpoint/scale_system.h"

#include "support/linear_system.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Both lie far inside TIE_TOLERANCE; the second allows for rounding on a long cycle. */
static const double AIMED_RESIDUAL = 1e-14;
static const double ACCEPTED_RESIDUAL = 1e-12;
static const double SUFFICIENT_DECREASE = 1e-4;

enum { PLAIN_SWEEPS = 12, MOST_HALVINGS = 30, RESCUE_SWEEPS = 20, MOST_NEWTON_STEPS = 2000 };

struct newton {
    double *jacobian, *step, *start;
};

static double entering_rate(struct scale_system *system, int stream) {
    double rate = system->streams[stream].offered;
    for (int s = system->streams[stream].parent; s >= 0; s = system->streams[s].parent) {
        rate *= system->queues[system->streams[s].queue].scale;
        system->work++;
    }
    return rate;
}

static double input_rate(struct scale_system *system, int queue) {
    double input = 0;
    for (int s = system->queues[queue].first_stream; s >= 0; s = system->streams[s].next_at_queue)
        input += entering_rate(system, s);
    system->work++;
    return input;
}

static double wanted_scale(struct scale_system *system, int queue) {
    double input = system->queues[queue].input = input_rate(system, queue);
    double capacity = system->queues[queue].capacity;
    return input > capacity ? capacity / input : 1;
}

/* Moves each y in turn a share of the way to its wanted value. Returns the largest residual met. */
static double sweep(struct scale_system *system, double share) {
    double largest = 0;
    for (int q = 0; q < system->queue_count; q++) {
        double *scale = &system->queues[q].scale;
        double wanted = wanted_scale(system, q);
        largest = fmax(largest, fabs(wanted / *scale - 1));
        *scale = share < 1 ? *scale * pow(wanted / *scale, share) : wanted;
    }
    return largest;
}

static double residual_norm(struct scale_system *system) {
    double squares = 0;
    for (int q = 0; q < system->queue_count; q++) {
        double residual = log(wanted_scale(system, q) / system->queues[q].scale);
        squares += residual * residual;
    }
    return sqrt(squares);
}

/* Row q of dF/dy is the unit row plus, if q throttles, the share of A_q that passed each queue. */
static void linearise(struct scale_system *system, struct newton *newton) {
    size_t size = (size_t)system->queue_count;
    memset(newton->jacobian, 0, size * size * sizeof *newton->jacobian);
    for (int q = 0; q < system->queue_count; q++) {
        double *row = newton->jacobian + (size_t)q * size;
        double wanted = wanted_scale(system, q);
        row[q] = 1;
        newton->start[q] = system->queues[q].scale;
        newton->step[q] = log(newton->start[q] / wanted);
        if (wanted >= 1)
            continue;
        double input = system->queues[q].capacity / wanted;
        for (int s = system->queues[q].first_stream; s >= 0; s = system->streams[s].next_at_queue) {
            double share = entering_rate(system, s) / input;
            for (int up = system->streams[s].parent; up >= 0; up = system->streams[up].parent)
                row[system->streams[up].queue] += share;
        }
    }
}

static bool solve_for_step(struct scale_system *system, struct newton *newton) {
    size_t size = (size_t)system->queue_count;
    system->work += (int64_t)(size * size * size / 3);
    return solve_linear_system(newton->jacobian, newton->step, size);
}

static void move(struct scale_system *system, const struct newton *newton, double length) {
    for (int q = 0; q < system->queue_count; q++)
        system->queues[q].scale = fmin(1, newton->start[q] * exp(-length * newton->step[q]));
}

static bool newton_step(struct scale_system *system, struct newton *newton, double norm) {
    system->newton_steps++;
    linearise(system, newton);
    if (!solve_for_step(system, newton))
        return false;
    for (int halvings = 0; halvings < MOST_HALVINGS; halvings++) {
        double length = ldexp(1, -halvings);
        move(system, newton, length);
        if (residual_norm(system) < norm * (1 - SUFFICIENT_DECREASE * length))
            return true;
    }
    move(system, newton, 0);
    return false;
}

static bool run_newton(buftail_context *ctx, struct scale_system *system, struct newton *newton) {
    double share = 1;
    for (int step = 0; step < MOST_NEWTON_STEPS; step++) {
        double norm = residual_norm(system);
        if (norm <= AIMED_RESIDUAL)
            return true;
        if (!keep_going(ctx))
            return false;
        if (newton_step(system, newton, norm))
            continue;
        if (norm <= ACCEPTED_RESIDUAL)
            return true;
        /* The step can stall at a kink of F. Ever shorter sweeps move on from there. */
        system->rescues++;
        share = fmax(share / 2, 1.0 / system->queue_count);
        for (int i = 0; i < RESCUE_SWEEPS; i++)
            sweep(system, share);
    }
    return fail(ctx, BUFTAIL_NUMERICAL_ERROR,
                "the fixed point stopped at a residual of %g; check that rates and capacities are "
                "in the same units",
                residual_norm(system));
}

/* Sweeps for as long as they gain quickly. An acyclic system needs one for each level at most. */
static bool sweeps_converge(struct scale_system *system) {
    double checkpoint = INFINITY;
    for (int count = 1;; count++) {
        double residual = sweep(system, 1);
        if (residual <= AIMED_RESIDUAL)
            return true;
        if (count % PLAIN_SWEEPS == 0) {
            if (!(residual < checkpoint / 4))
                return false;
            checkpoint = residual;
        }
    }
}

bool scale_system_solve(buftail_context *ctx, struct scale_system *system) {
    if (sweeps_converge(system))
        return true;
    size_t size = (size_t)system->queue_count;
    struct arena arena = {0};
    struct newton newton;
    bool solved = ARENA_ARRAY(ctx, &arena, newton.jacobian, size * size) &&
                  ARENA_ARRAY(ctx, &arena, newton.step, size) &&
                  ARENA_ARRAY(ctx, &arena, newton.start, size) && run_newton(ctx, system, &newton);
    arena_free(&arena);
    return solved;
}
