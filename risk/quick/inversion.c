/* With s = theta + i omega, P(A > y) is the integral of Re[exp(L(s) - s y) / s] / pi over omega >
 * 0, and E (A - y)+ is the same with s^2. The trapezoid rule sums it, under a Gaussian taper. */
#include "risk/quick/inversion.h"

#include <complex.h>

enum { MOST_FREQUENCIES = 4000 };

/* In units of 1 / theta. The shift keeps sessions that only just fill the queue from counting. */
static const double BLUR = 0.05, SHIFT = 0.16, TAPER_REACH = 4.5;

/* The sum ends once the jumps that cannot come back into phase have damped it by exp(-12). */
static const double DAMPED = 12;

/* A tilted count times exp(i omega size), which turns by one step for each frequency. */
struct phasor {
    double count, real, imaginary, step_real, step_imaginary, size;
};

static struct phasor phasor_of(double count, double size, double step) {
    return (struct phasor){count, count, 0, cos(step * size), sin(step * size), size};
}

static void turn(struct phasor *phasor) {
    double real = phasor->real * phasor->step_real - phasor->imaginary * phasor->step_imaginary;
    phasor->imaginary =
        phasor->real * phasor->step_imaginary + phasor->imaginary * phasor->step_real;
    phasor->real = real;
}

/* For each term: its jumps, its states, and last the chance of jumps, which turns with the drift.
 */
static void start_phasors(const struct workload *workload, double theta, double step,
                          struct phasor *phasor) {
    for (const struct workload_term *term = workload->terms;
         term < workload->terms + workload->count; term++) {
        double log_total = term_cumulants(term, theta).value / term->copies, chance = 1;
        for (int i = 0; i < term->jump_count; i++)
            *phasor++ =
                phasor_of(exp(fmin(300, term->jumps[i].log_count + theta * term->jumps[i].size)),
                          term->jumps[i].size, step);
        for (int i = 0; i < term->state_count; i++) {
            const struct jump *state = &term->states[i];
            *phasor = phasor_of(exp(state->log_count + theta * state->size - log_total),
                                state->size, step);
            chance -= phasor++->count;
        }
        *phasor++ = phasor_of(fmax(0, chance), term->drift, step);
    }
}

/* L(s) - L(theta) at the next frequency. `damping` gathers the part that cannot recur. */
static double complex next_exponent(const struct workload *workload, struct phasor *phasor,
                                    double theta, double omega, double highest, double *damping) {
    double complex exponent = 0;
    for (const struct workload_term *term = workload->terms;
         term < workload->terms + workload->count; term++) {
        double real = 0, imaginary = 0, lasting = 0;
        for (int i = 0; i < term->jump_count; i++, phasor++) {
            double angle = omega * phasor->size, lost;
            turn(phasor);
            /* Countless tiny jumps would drown in rounding. */
            lost = angle < 1e-3 ? phasor->count * angle * angle / 2 : phasor->count - phasor->real;
            real -= lost;
            imaginary += phasor->imaginary;
            lasting +=
                i + 1 < term->jump_count || highest * phasor->size < 2 * M_PI - angle ? lost : 0;
        }
        if (term->state_count == 0 && term->markov.rate == 0) {
            exponent += real + I * (imaginary + omega * phasor++->size);
            *damping += lasting;
            continue;
        }
        double complex mixture = 0;
        for (int i = 0; i <= term->state_count; i++, phasor++) {
            turn(phasor);
            mixture += (phasor->real + I * phasor->imaginary) *
                       (i < term->state_count ? 1 : cexp(real + I * imaginary));
        }
        double complex part =
            term->copies * (term->markov.rate > 0
                                ? markov_cumulant(&term->markov, theta + I * omega) -
                                      markov_cumulant(&term->markov, theta)
                                : clog(mixture + 1e-300));
        exponent += part;
        *damping -= highest * term->peak / term->copies < M_PI ? creal(part) : 0;
    }
    return exponent;
}

bool invert_workload(buftail_context *ctx, struct inversion *inversion,
                     const struct workload *workload, double amount, struct saddlepoint saddle,
                     struct exceedance *found) {
    *found = (struct exceedance){saddle.log_estimate, fmax(0, workload->mean - amount)};
    if (isinf(saddle.theta) || saddle.deviation == 0)
        return true;
    if (saddle.log_estimate > -1e-3 ||
        (saddle.theta == 0 && workload->mean > amount + saddle.deviation))
        return true;
    size_t count = 0;
    for (int t = 0; t < workload->count; t++)
        count += (size_t)(workload->terms[t].jump_count + workload->terms[t].state_count + 1);
    if (!RESERVE(ctx, inversion->phasors, inversion->room, count))
        return false;
    double theta = fmax(saddle.theta, 0.5 / saddle.deviation);
    struct cumulants at = workload_cumulants(workload, theta);
    double deviation = sqrt(at.variance), unit = fmin(1 / theta, deviation / 2);
    double step = 2 * M_PI / (7 * deviation + 12 / theta + fabs(at.mean - amount));
    double highest = fmin(TAPER_REACH / (BLUR * unit), MOST_FREQUENCIES * step);
    double blur = TAPER_REACH / highest, level = amount + blur * SHIFT / BLUR;
    start_phasors(workload, theta, step, inversion->phasors);
    double chance = 0.5 / theta, excess = 0.5 / theta / theta, damping = 0;
    for (int k = 1; k * step < highest && damping < DAMPED; k++) {
        double omega = k * step;
        damping = 0;
        double complex exponent =
            next_exponent(workload, inversion->phasors, theta, omega, highest, &damping);
        double complex inverse = (theta - I * omega) / (theta * theta + omega * omega);
        double complex value =
            cexp(exponent - omega * omega * blur * blur / 2 - I * omega * level) * inverse;
        chance += creal(value);
        excess += creal(value * inverse);
    }
    /* Below this the sum is only its own error. */
    double least = 1e-6 * M_PI / step;
    found->log_probability =
        fmin(saddle.log_bound, at.value - theta * level + log(fmax(chance, least) * step / M_PI));
    found->mean_excess =
        chance > least && excess > 0 ? excess / chance + (level - amount) : 1 / theta;
    return true;
}
