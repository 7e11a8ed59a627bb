/* What one regulated source sends in a window of length t.
 *
 * The source repeats a profile in a random phase: its peak until the bucket is dry, its mean until
 * time t, and silence until the bucket is full. The data in the window is piecewise linear in the
 * phase, so its law is a mixture of uniform laws. */
#ifndef FORMULAS_REGULATED_PROFILE_H
#define FORMULAS_REGULATED_PROFILE_H

#include "formulas/multiplexer.h"

enum { PROFILE_PIECES = 6 };

struct uniform_piece {
    double share, low, high;
};

struct window_law {
    struct uniform_piece pieces[PROFILE_PIECES];
    double largest;
};

struct tilted_window {
    double log_mgf, mean, variance;
};

struct window_law window_law(const struct traffic_class *traffic, double t);

/* The law weighted by exp(tilt x data), for a tilt above 0. */
struct tilted_window tilt_law(const struct window_law *law, double tilt);

#endif
