#include "evaluate/states/figure_sum.h"

#include <math.h>

/* Within a range of load, a figure is taken to vary by no more than this factor. */
static const double RANGE_FACTOR = 1.5;

/* An upper end that exceeds the value by less than this share of it does so by rounding. */
static const double ROUNDING = 1e-12;

struct figure_sum figure_as_sum(struct figure figure, bool is_sampled, bool is_range, double most) {
    if (!is_sampled) {
        double high = fmin(most, DOUBT_FACTOR * figure.value);
        return (struct figure_sum){figure.value, 0, high, .unsampled = high};
    }
    double spread = is_range ? RANGE_FACTOR : 1, high = fmin(most, figure.high * spread);
    bool is_doubtful = !upper_end_holds(&figure) || (figure.doubts & DOUBT_NO_BUFFER);
    return (struct figure_sum){figure.value, figure.low / spread, high,
                               .doubtful = is_doubtful ? high : 0,
                               .doubts = is_doubtful ? figure.doubts : 0};
}

struct figure sum_figure(const struct figure_sum *sum, double unexplored,
                         const struct sampling_request *sampling, double most) {
    struct figure figure = {fmin(sum->value, most),
                            fmin(sum->low, most),
                            sum->high + unexplored,
                            sum->high - sum->low > ROUNDING * sum->value ? METHOD_SAMPLED
                                                                         : METHOD_EXACT,
                            0,
                            0};
    if (sum->doubtful > sum->high / 2)
        figure.doubts = sum->doubts;
    else if (sum->doubts & (DOUBT_FEW_WEIGHTS | DOUBT_LOW))
        figure.high += (DOUBT_FACTOR - 1) * sum->doubtful;
    if (sum->unsampled >
        2 * sampling->precision * (sum->value + sampling->min_probability * most) + unexplored)
        figure.doubts |= DOUBT_IMPRECISE;
    if (figure.method == METHOD_EXACT && unexplored > 0)
        figure.method = METHOD_ENUMERATED;
    figure.high = fmin(figure.high, most);
    return figure;
}
