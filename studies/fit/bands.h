/* Bands of rate within a class, so that its fast flows keep their rate. See "Bands of rate" in
 * docs/fit-method.md. */
#ifndef STUDIES_FIT_BANDS_H
#define STUDIES_FIT_BANDS_H

#include "studies/fit/flows.h"

enum { MOST_BANDS = 24 };

/* Ten full packets give a sampled flow's rate to about 30 %. */
#define TEN_PACKETS 120e3

struct rate_band {
    double rate;      /* the mean over its bits */
    double low, high; /* of its flows' rates */
};

/* What blurs a flow's rate. */
struct rate_blur {
    double tick;     /* of the clock */
    double sampling; /* one packet in this many */
};

/* Sets each flow's group to its band, fastest first, and returns how many there are. A single band
 * has the rate NAN if bits over seconds will do. */
size_t find_rate_bands(struct observed_flow *flows, size_t count, struct rate_blur blur,
                       struct rate_band bands[MOST_BANDS]);

#endif
