#include "studies/fit/bands.h"

#include <math.h>

/* Bins of a quarter of an octave, from 1 bit/s to 70 Tbit/s. */
enum { BINS_PER_OCTAVE = 4, BIN_COUNT = 46 * BINS_PER_OCTAVE };

/* Under a megabit in under a second is a few packets back to back, at the speed of their wire. */
#define TINY_BITS 1e6
/* To a buffer of the usual size, a shorter burst is no different from one this long. */
#define SHORTEST_BURST 0.05

struct rate_bin {
    double flows, bits, seconds;
    double moment; /* sum of bits * rate: what the flows add to the variance of the input rate */
    double low, high;
};

static int bin_of(double rate) {
    return rate > 1 ? (int)fmin(BINS_PER_OCTAVE * log2(rate), BIN_COUNT - 1) : 0;
}

static void add_bin(struct rate_bin *sum, const struct rate_bin *bin) {
    if (bin->flows > 0)
        *sum = (struct rate_bin){sum->flows + bin->flows,
                                 sum->bits + bin->bits,
                                 sum->seconds + bin->seconds,
                                 sum->moment + bin->moment,
                                 sum->flows > 0 && sum->low < bin->low ? sum->low : bin->low,
                                 sum->high > bin->high ? sum->high : bin->high};
}

static void add_flow(struct rate_bin *bins, double bits, double rate) {
    add_bin(&bins[bin_of(rate)], &(struct rate_bin){1, bits, bits / rate, bits * rate, rate, rate});
}

static struct rate_bin sum_bins(const struct rate_bin *bins, int low, int high) {
    struct rate_bin sum = {.flows = 0};
    for (int b = low < 0 ? 0 : low; b <= high && b < BIN_COUNT; b++)
        add_bin(&sum, &bins[b]);
    return sum;
}

static bool is_tiny(const struct observed_flow *flow, struct rate_blur blur) {
    return (flow->duration < 1 && flow->bits < TINY_BITS) ||
           (flow->duration == 0 && blur.tick < 1) ||
           (blur.sampling > 1 && flow->bits < blur.sampling * TEN_PACKETS);
}

/* Bits over seconds of the flows near the median rate. NAN if no flow shows its rate. */
static double typical_rate(const struct observed_flow *flows, size_t count, struct rate_blur blur) {
    struct rate_bin bins[BIN_COUNT] = {{.flows = 0}};
    for (size_t i = 0; i < count; i++)
        if (flows[i].bits > 0 && flows[i].duration > 0 && !is_tiny(&flows[i], blur))
            add_flow(bins, flows[i].bits, flows[i].bits / flows[i].duration);
    double below = 0, all = sum_bins(bins, 0, BIN_COUNT).flows;
    int median = 0;
    for (; median + 1 < BIN_COUNT && 2 * (below + bins[median].flows) < all; median++)
        below += bins[median].flows;
    struct rate_bin near = sum_bins(bins, median - 2, median + 2);
    return all > 0 ? near.bits / near.seconds : NAN;
}

/* A flow counts as typical unless its record shows otherwise, and a tiny one as no faster. */
static double judged_rate(const struct observed_flow *flow, struct rate_blur blur, double typical) {
    double seconds = flow->bits / typical;
    if (flow->bits == 0 || fabs(seconds - flow->duration) <= blur.tick)
        return typical;
    if (seconds < flow->duration)
        return flow->bits / flow->duration;
    return is_tiny(flow, blur)
               ? typical
               : fmax(typical, flow->bits / fmax(flow->duration, fmax(blur.tick, SHORTEST_BURST)));
}

/* A band's mean over bits keeps the mean and the variance of the input rate exactly. At a ratio
 * of 2.8 it loses under 9 % of the third cumulant. Slower bands matter less, and may be wider. */
static int band_bins(const struct rate_bin *left, const struct rate_bin *all) {
    if (left->moment > 0.1 * all->moment)
        return 6;
    if (left->moment > 0.01 * all->moment || left->bits > 0.05 * all->bits)
        return 12;
    return left->bits > 1e-4 * all->bits ? 20 : BIN_COUNT;
}

static struct rate_band band_of(struct rate_bin sum) {
    return (struct rate_band){sum.bits > 0 ? sum.moment / sum.bits : sum.high, sum.low, sum.high};
}

size_t find_rate_bands(struct observed_flow *flows, size_t count, struct rate_blur blur,
                       struct rate_band bands[MOST_BANDS]) {
    double typical = typical_rate(flows, count, blur);
    bands[0] = (struct rate_band){NAN, NAN, NAN};
    if (!(typical > 0))
        return 1;
    struct rate_bin bins[BIN_COUNT] = {{.flows = 0}};
    for (size_t i = 0; i < count; i++) {
        double rate = judged_rate(&flows[i], blur, typical);
        add_flow(bins, flows[i].bits, rate);
        flows[i].group = (uint32_t)bin_of(rate);
    }
    struct rate_bin all = sum_bins(bins, 0, BIN_COUNT);
    double rate = all.moment / all.bits, spread = rate / (all.bits / all.seconds);
    if (!(spread > 1.15 || all.high > 4 * rate)) {
        bands[0].rate = spread > 1.02 ? rate : NAN;
        return 1;
    }
    uint32_t band_of_bin[BIN_COUNT] = {0}, band_count = 0;
    for (int top = BIN_COUNT - 1; top >= 0; top--) {
        if (bins[top].flows == 0)
            continue;
        struct rate_bin left = sum_bins(bins, 0, top);
        int low = band_count + 1 == MOST_BANDS ? 0 : top + 1 - band_bins(&left, &all);
        bands[band_count] = band_of(sum_bins(bins, low, top));
        for (; top >= low && top >= 0; top--)
            band_of_bin[top] = band_count;
        top++;
        band_count++;
    }
    for (size_t i = 0; i < count; i++)
        flows[i].group = band_of_bin[flows[i].group];
    return band_count;
}
