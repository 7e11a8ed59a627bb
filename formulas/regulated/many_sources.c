/* The likeliest window in which the sources send c t + B:
 *
 *     I = min_t max_h [ h (c t + B) - sum n_i log phi_i(t, h) ],
 *     chernoff = exp(-I),    many_sources = exp(-I) / (h sqrt(2 pi V)),
 *
 * where V is the sum of the sources' variances under the tilt h. */
#include "formulas/regulated/regulated.h"

#include "formulas/regulated/profile.h"
#include "formulas/roots.h"

#include <gsl/gsl_sort_double.h>
#include <stdlib.h>

enum { GRID_WINDOWS = 96, MOST_CORNERS = 32, MOST_WINDOWS = GRID_WINDOWS + MOST_CORNERS + 1 };
enum { MOST_STRIDE = 128 }; /* the largest power of two within MOST_WINDOWS */

/* Stands for the infinite rate of a window too short or too long to overflow in; GSL's minimiser
 * needs finite values. */
static const double IMPOSSIBLE = 1e100;

/* As a fraction of all buckets; it keeps the shortest window above 0. */
static const double LEAST_BUFFER = 1e-12;

struct window_search {
    buftail_context *ctx;
    const struct multiplexer *mux;
    double buffer;
    struct window_law *laws;       /* of each class, in the window last tried */
    struct overflow_window window; /* likewise */
};

static struct tilted_window tilt_all(const struct window_search *search, double tilt) {
    struct tilted_window sum = {0};
    for (int i = 0; i < search->mux->class_count; i++) {
        struct tilted_window one = tilt_law(&search->laws[i], tilt);
        double sources = (double)search->mux->classes[i].sources;
        sum.log_mgf += sources * one.log_mgf;
        sum.mean += sources * one.mean;
        sum.variance += sources * one.variance;
    }
    return sum;
}

static double overflow_input(const struct window_search *search) {
    return search->mux->capacity * search->window.time_scale + search->buffer;
}

static double excess_mean(double tilt, void *search) {
    return tilt_all(search, tilt).mean - overflow_input(search);
}

/* The inner maximum; or, if the last tilt already shows that it exceeds the cutoff, that bound. */
static double rate_below(struct window_search *search, double t, double cutoff) {
    search->window.time_scale = t;
    double input = overflow_input(search);
    if (!overloads(regulated_envelope(search->mux, t), input) || !keep_going(search->ctx))
        return IMPOSSIBLE;
    for (int i = 0; i < search->mux->class_count; i++)
        search->laws[i] = window_law(&search->mux->classes[i], t);
    double bound = search->window.tilt * input - tilt_all(search, search->window.tilt).log_mgf;
    if (bound > cutoff)
        return bound;
    double tilt = rising_root(search->ctx, (gsl_function){excess_mean, search}, search->window.tilt,
                              INFINITY);
    if (isnan(tilt))
        return IMPOSSIBLE;
    struct tilted_window all = tilt_all(search, tilt);
    search->window = (struct overflow_window){t, tilt, all.variance};
    return tilt * input - all.log_mgf;
}

static double window_rate(double t, void *search) { return rate_below(search, t, IMPOSSIBLE); }

/* A geometric grid over all windows that can overflow, and corners of the envelope: the highest,
 * and all others unless they are so many that each is slight. Returns how many. */
static int list_windows(const struct multiplexer *mux, double buffer, double *windows) {
    double shortest =
        fmax(buffer, LEAST_BUFFER * total_bucket(mux)) / (multiplexer_peak(mux) - mux->capacity);
    double longest = (total_bucket(mux) - buffer) / (mux->capacity - multiplexer_load(mux));
    int count = 0;
    for (; count < GRID_WINDOWS; count++)
        windows[count] = shortest * pow(longest / shortest, count / (GRID_WINDOWS - 1.0));
    windows[count++] = worst_case_time(mux);
    for (int i = 0; i < mux->class_count && i < MOST_CORNERS; i++)
        windows[count++] = peak_time(&mux->classes[i]);
    gsl_sort(windows, 1, (size_t)count);
    return count;
}

static double likeliest_window(struct window_search *search) {
    double windows[MOST_WINDOWS];
    int count = list_windows(search->mux, search->buffer, windows), best = 0;
    double least = IMPOSSIBLE;
    /* Coarse to fine, so that a good window is known early and cuts most others short. */
    for (int stride = MOST_STRIDE; stride > 0; stride /= 2)
        for (int i = stride - 1; i < count; i += 2 * stride) {
            double rate = rate_below(search, windows[i], least);
            if (rate < least) {
                least = rate;
                best = i;
            }
        }
    int below = best, above = best;
    while (below > 0 && windows[below] == windows[best])
        below--;
    while (above + 1 < count && windows[above] == windows[best])
        above++;
    return refine_minimum(search->ctx, (gsl_function){window_rate, search}, windows[below],
                          windows[best], windows[above]);
}

bool many_sources_measure(buftail_context *ctx, const struct multiplexer *mux, double buffer,
                          struct measures *found) {
    struct window_search search = {ctx, mux, buffer, .window.tilt = 1 / total_bucket(mux)};
    search.laws = allocate(ctx, (size_t)mux->class_count, sizeof *search.laws);
    if (!search.laws)
        return false;
    double rate = window_rate(likeliest_window(&search), &search);
    free(search.laws);
    found->logs[MEASURE_CHERNOFF] = found->logs[MEASURE_MANY_SOURCES] = -INFINITY;
    if (rate < IMPOSSIBLE) {
        found->window = search.window;
        found->logs[MEASURE_CHERNOFF] = -rate;
        found->logs[MEASURE_MANY_SOURCES] =
            -rate - log(search.window.tilt * sqrt(2 * M_PI * search.window.variance));
    }
    return keep_going(ctx);
}
