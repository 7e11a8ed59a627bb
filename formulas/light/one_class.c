/* The solution of Anick, Mitra and Sondhi, with a source's rate and mean On period as units. The
 * generator twisted by s has the eigenvalues Lambda_j(s) = Lambda(s) - j w(s), and mode j has the
 * rate s > 0 at which Lambda_j(s) = C s.
 *
 * Their weights hold a product over all positive roots. Dividing it into the determinant leaves one
 * over the negative roots z, of which there are fewer than C:
 *
 *     weight_j = (C - load) / (Lambda_j'(s) - C) x Binomial(j; n, q(s)) x prod_z (1 - s/z).
 *
 * This form has a limit for infinitely many sources, which is the case of sessions. Their modes
 * are two families without end: the limits of the modes j and of the modes n - j. */
#include "formulas/light/spectrum.h"

#include "formulas/logs.h"

#include <stdlib.h>

/* At a distance d from both ends of a family, d / SINGLE_MODES neighbours are summed as one, by the
 * midpoint rule. */
static const double SINGLE_MODES = 512;

/* The weights of sessions' modes come to fall as j^-1.5, so those past j sum to 2 j times its own.
 */
static const double LAST_SESSION_MODE = 1e9;

struct scaled_class {
    double sources; /* INFINITY for sessions */
    double load, capacity;
    double odds;           /* of being on */
    double volume;         /* the unit of data */
    double *inverse_roots; /* -1 / z */
    int root_count;
};

struct root_pair {
    double low, high;
};

/* Of a s^2 + b s + c. The caller factors the discriminant, whose two terms nearly cancel. */
static struct root_pair quadratic_roots(double a, double b, double c, double discriminant) {
    double q = -(b + copysign(sqrt(discriminant), b)) / 2;
    return (struct root_pair){fmin(q / a, c / q), fmax(q / a, c / q)};
}

/* Squared, the equation of mode j is also that of mode n - j; this has the roots of both. */
static struct root_pair mode_roots(const struct scaled_class *in, double j) {
    double n = in->sources, c = in->capacity, l = in->odds, spare = c - in->load;
    if (isinf(n))
        return quadratic_roots(c - j, 2 * j - spare, -j, spare * spare + 4 * in->load * j);
    double pairs = j * (n - j), slope = n * l - c * (1 + l);
    return quadratic_roots((c - j) * (n - c - j), n * slope + 2 * pairs * (1 - l),
                           -pairs * (1 + l) * (1 + l),
                           (n - 2 * j) * (n - 2 * j) * (slope * slope + 4 * l * pairs));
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
    double larger = (w + fabs(rest)) / (2 * w),
           smaller = l * s / (w * w * larger); /* q and 1 - q */
    double rare = rest > 0 ? j : n - j;
    double slope = (n + (n - 2 * j) * (s + l - 1) / w) / 2;
    return log_choose(n, j) + rare * log(smaller) + (n - rare) * log1p(-smaller) -
           log(slope - in->capacity);
}

/* log prod_z (1 - s/z), with few logarithms. */
static double log_root_product(const struct scaled_class *in, double s) {
    double sum = 0, product = 1;
    for (int i = 0; i < in->root_count; i++) {
        product *= 1 + s * in->inverse_roots[i];
        if (product > 1e200) {
            sum += log(product);
            product = 1;
        }
    }
    return sum + log(product);
}

static bool add_family(buftail_context *ctx, const struct scaled_class *in, bool second,
                       struct spectrum *spectrum) {
    double start = second ? floor(in->capacity) + 1 : 0;
    double end = isinf(in->sources) ? LAST_SESSION_MODE : in->sources - floor(in->capacity);
    double first = start;
    while (first < end) {
        double to_end = isinf(in->sources) ? INFINITY : end - first;
        double width = 1 + floor(fmin(first - start, to_end) / SINGLE_MODES);
        double j = first + (width - 1) / 2;
        double s = second ? mode_roots(in, j).high : positive_root(in, j);
        first += width;
        if (isinf(in->sources) && first >= end)
            width += 2 * j * sqrt(j / first);
        double weight = log(width * (in->capacity - in->load)) + log_mode_share(in, j, s) +
                        log_root_product(in, s);
        if (!keep_going(ctx) || !spectrum_add(ctx, spectrum, (struct mode){s / in->volume, weight}))
            return false;
    }
    return true;
}

bool spectrum_of_class(buftail_context *ctx, const struct traffic_class *traffic, double capacity,
                       struct spectrum *spectrum) {
    double activity = class_activity(traffic);
    struct scaled_class in = {.sources = most_active(traffic),
                              .load = traffic->load / traffic->rate,
                              .capacity = capacity / traffic->rate,
                              .odds = activity / (1 - activity),
                              .volume = mean_volume(traffic)};
    if (fabs(in.capacity - round(in.capacity)) <= TIE_TOLERANCE * in.capacity)
        in.capacity = round(in.capacity);
    if (in.capacity > MOST_LIGHT_SOURCES)
        return true;
    in.root_count = (int)ceil(in.capacity) - 1;
    in.inverse_roots = allocate(ctx, (size_t)in.root_count, sizeof *in.inverse_roots);
    for (int i = 0; in.inverse_roots && i < in.root_count; i++)
        in.inverse_roots[i] = -1 / negative_root(&in, i + 1);
    bool done = in.inverse_roots && add_family(ctx, &in, false, spectrum) &&
                (isfinite(in.sources) || add_family(ctx, &in, true, spectrum));
    free(in.inverse_roots);
    return done;
}
