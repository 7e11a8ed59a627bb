#include "formulas/fit/last_pieces.h"

#include <math.h>

enum { NODES = 64, TERMS = 8, HALVINGS = 30 };

/* Below this shape the number of pieces has hardly a mean. */
#define LEAST_SHAPE 1.05

/* In units of the law's start. The period is INFINITY where flows are not split. */
struct splitting {
    double ceiling, period;
};

/* The sum of (x + kT)^-power over k >= 1, with an integral for its far terms. */
static double later_pieces(double x, double period, double power) {
    if (isinf(period))
        return 0;
    double sum = pow(x + (TERMS + 0.5) * period, 1 - power) / (period * (power - 1));
    for (int k = 1; k <= TERMS; k++)
        sum += pow(x + k * period, -power);
    return sum;
}

/* The mean of log x below the ceiling, which is all that the plain fit depends on. `mass` is the
 * number of records there for each flow that reaches the start. */
static double mean_log(struct splitting splitting, double shape, double *mass) {
    double step = log(splitting.ceiling) / NODES, sum = 0;
    *mass = 0;
    for (int i = 0; i < NODES; i++) {
        double y = (i + 0.5) * step, x = exp(y);
        double weight =
            step * shape * x * (pow(x, -shape - 1) + later_pieces(x, splitting.period, shape + 1));
        *mass += weight;
        sum += weight * y;
    }
    return sum / *mass;
}

/* The shape whose split flows would give the plain fit this one. */
static double true_shape(struct splitting splitting, double plain) {
    double mass, low = fmax(plain, 0.05), high = low + 2;
    double seen = mean_log((struct splitting){splitting.ceiling, INFINITY}, low, &mass);
    for (int i = 0; i < HALVINGS; i++) {
        double middle = (low + high) / 2;
        *(mean_log(splitting, middle, &mass) > seen ? &low : &high) = middle;
    }
    return low;
}

/* How many records reach the floor for each one below the ceiling. */
static double cut_share(struct splitting splitting, double floor, double shape) {
    double mass;
    mean_log(splitting, shape, &mass);
    return (pow(floor, -shape) + later_pieces(floor, splitting.period, shape)) / mass;
}

void allow_for_last_pieces(struct power_law *law, double ceiling, struct cut_off cut,
                           size_t cut_count) {
    struct splitting split = {ceiling / law->start, cut.typical / law->start};
    if (!(law->shape > 0 && isfinite(law->shape_high) && split.ceiling > 1))
        return;
    double shape = true_shape(split, law->shape), floor = cut.floor / law->start;
    double if_split = cut_share(split, floor, fmax(shape, LEAST_SHAPE));
    double if_cut = cut_share((struct splitting){split.ceiling, INFINITY}, floor, law->shape);
    if ((double)cut_count / (double)law->count < sqrt(if_split * if_cut))
        return;
    law->shape = shape;
    law->shape_low = law->shape_low > 0 ? true_shape(split, law->shape_low) : law->shape_low;
    law->shape_high = true_shape(split, law->shape_high);
}
