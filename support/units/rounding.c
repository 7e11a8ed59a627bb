#include "support/units/rounding.h"

#include <math.h>

/* Only whole powers of ten are exact, so small steps divide by one. */
double round_up_to_digits(double value, int digits) {
    static const double NOISE = 1e-14;
    if (!isnormal(value))
        return value;
    double power = floor(log10(value)) + 1 - digits;
    double scale = pow(10, fabs(power)), least = value * (1 - NOISE);
    if (isinf(scale))
        return value;
    return power < 0 ? ceil(least * scale) / scale : ceil(least / scale) * scale;
}
