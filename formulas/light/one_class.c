/* The solution of Anick, Mitra and Sondhi, with a source's rate and mean On period as units. The
 * generator twisted by s has the eigenvalues Lambda_j(s) = Lambda(s) - j w(s), and mode j has the
 * rate s > 0 at which Lambda_j(s) = C s.
 *
 * Their weights hold a product over all positive roots. Dividing it into the determinant leaves one
 * over the negative roots z, of which there are fewer than C:
 *
 *     weight_j = (C - load) / (Lambda_j'(s) - C) x Binomial(j; n, q(s)) x prod_z (1 - s/z).
 *
 * This form has a limit for infinitely many sources, which is the case of sessions. */
#include "formulas/light/spectrum.h"

#include "formulas/logs.h"

#include <stdlib.h>

/* From this j on, neighbouring modes are summed by the midpoint rule, j / SINGLE_MODES at a time.
 */
static const double SINGLE_MODES = 512;

/* Sessions have modes without end, whose weights come to fall as j^-1.5. */
static const double LAST_SESSION_MODE = 1e9;

struct scaled_class {
    double sources; /* INFINITY for sessions */
    double load, capacity;
    double odds; /* of being on */
};

/* The roots of a s^2 + b s + c, without cancellation. */
struct root_pair {
    double low, high;
};

static struct root_pair quadratic_roots(double a, double b, double c) {
    double q = -(b + copysign(sqrt(fmax(0, b * b - 4 * a * c)), b)) / 2;
    return (struct root_pair){fmin(q / a, c / q), fmax(q / a, c / q)};
}

/* Squared, the equation of mode j is also that of mode n - j; this has the roots of both. */
static struct root_pair mode_roots(const struct scaled_class *in, double j) {
    double n = in->sources, c = in->capacity, l = in->odds;
    if (isinf(n))
        return quadratic_roots(c - j, in->load - c + 2 * j, -j);
    double pairs = j * (n - j);
    return quadratic_roots((c - j) * (n - c - j), n * (n * l - c * (1 + l)) + 2 * pairs * (1 - l),
                           -pairs * (1 + l) * (1 + l));
}

/* For j below C and n - C the pair has one positive root. Above either, both roots have one sign,
 * and the lower belongs to the lower of j and n - j. */
static double positive_root(const struct scaled_class *in, double j) {
    struct root_pair roots = mode_roots(in, j);
    return roots.low > 0 && 2 * j < in->sources ? roots.low : roots.high;
}

static double negative_root(const struct scaled_class *in, double j) {
    struct root_pair roots = mode_roots(in, j);
    return roots.high < 0 && 2 * j < in->sources ? roots.high : roots.low;
}

/* log of Binomial(j; n, q) / (Lambda_j'(s) - C). */
static double log_mode_share(const struct scaled_class *in, double j, double s) {
    double n = in->sources, l = in->odds;
    if (isinf(n)) {
        double twisted = in->load / ((1 - s) * (1 - s)), mean = twisted * s;
        return j * log(mean) - mean - log_factorial(j) - log(twisted + j - in->capacity);
    }
    double w = sqrt((s + l - 1) * (s + l - 1) + 4 * l), rest = 1 + l - s;
    double log_product = log(l * s / (w * w)); /* q (1 - q) */
    double log_larger = log((w + fabs(rest)) / (2 * w));
    double log_q = rest > 0 ? log_product - log_larger : log_larger;
    double slope = (n + (n - 2 * j) * (s + l - 1) / w) / 2;
    return log_choose(n, j) + j * log_q + (n - j) * (log_product - log_q) -
           log(slope - in->capacity);
}

/* log prod (1 + s x_i), with few logarithms. */
static double log_product(const double *factors, int count, double s) {
    double sum = 0, product = 1;
    for (int i = 0; i < count; i++) {
        product *= 1 + s * factors[i];
        if (product > 1e200) {
            sum += log(product);
            product = 1;
        }
    }
    return sum + log(product);
}

static bool add_modes(buftail_context *ctx, const struct scaled_class *in, double volume,
                      const double *inverse_roots, int root_count, struct spectrum *spectrum) {
    double end = isinf(in->sources) ? LAST_SESSION_MODE : in->sources - floor(in->capacity);
    for (int64_t first = 0; (double)first < end;) {
        double width = fmin(1 + floor((double)first / SINGLE_MODES), end - (double)first);
        double j = (double)first + (width - 1) / 2, s = positive_root(in, j);
        first += (int64_t)width;
        if (isinf(in->sources) && (double)first == end)
            width += 2 * end;
        double weight = log(width * (in->capacity - in->load)) + log_mode_share(in, j, s) +
                        log_product(inverse_roots, root_count, s);
        if (!keep_going(ctx) || !spectrum_add(ctx, spectrum, (struct mode){s / volume, weight}))
            return false;
    }
    return true;
}

bool spectrum_of_class(buftail_context *ctx, const struct traffic_class *traffic, double capacity,
                       struct spectrum *spectrum) {
    double activity = class_activity(traffic);
    struct scaled_class in = {most_active(traffic), traffic->load / traffic->rate,
                              capacity / traffic->rate, activity / (1 - activity)};
    if (fabs(in.capacity - round(in.capacity)) <= TIE_TOLERANCE * in.capacity)
        in.capacity = round(in.capacity);
    if (in.capacity > MOST_LIGHT_SOURCES)
        return true;
    int root_count = (int)ceil(in.capacity) - 1;
    double *inverse_roots = allocate(ctx, (size_t)root_count, sizeof *inverse_roots);
    for (int i = 0; inverse_roots && i < root_count; i++)
        inverse_roots[i] = -1 / negative_root(&in, i + 1);
    bool done = inverse_roots &&
                add_modes(ctx, &in, mean_volume(traffic), inverse_roots, root_count, spectrum);
    free(inverse_roots);
    return done;
}
