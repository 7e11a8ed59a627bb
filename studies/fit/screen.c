/* Records that are well-formed but cannot be right. Each rule is narrow, since to drop a real flow
 * that is long or fast would flatter the estimate. */
#include "studies/fit/repairs.h"
#include "support/memory.h"
#include "support/order.h"
#include "support/units/units.h"

#include <math.h>
#include <stdlib.h>

#define DAY 86400.0
#define YEAR_1973 1e8
#define YEAR_1990 6.3e8
#define UPTIME_WRAP 4294967.296    /* 2^32 ms */
#define COUNTER_WRAP 34359738368.0 /* 2^32 bytes */
#define FASTEST_FLOW 1e13

enum { SAMPLE_SIZE = 20000, FEWEST_FOR_BULK = 20 };

/* What most records are like. */
struct usual_flows {
    bool since_1970;
    double early, late; /* the 5th and 95th percentile of the starts */
    double span, rate;
    bool wrap_stands_out; /* only a few sizes are anywhere near 2^32 bytes */
};

static bool is_near_wrap(double bits) { return bits > 0.99 * COUNTER_WRAP && bits <= COUNTER_WRAP; }

/* Every field of an evenly spaced sample, sorted; NAN values are left out. */
static size_t sample_of(const struct flow_list *flows,
                        double (*field)(const struct observed_flow *), double *sample) {
    size_t count = 0;
    for (size_t i = 0; i < flows->count; i += 1 + flows->count / SAMPLE_SIZE)
        if (isfinite(field(&flows->items[i])))
            sample[count++] = field(&flows->items[i]);
    qsort(sample, count, sizeof *sample, rising_doubles);
    return count;
}

static double start_of(const struct observed_flow *flow) { return flow->start; }
static double rate_of(const struct observed_flow *flow) { return flow->bits / flow->duration; }

static bool find_usual(buftail_context *ctx, const struct flow_list *flows,
                       struct usual_flows *usual) {
    double *sample = allocate(ctx, SAMPLE_SIZE + 1, sizeof *sample);
    if (!sample)
        return false;
    size_t count = sample_of(flows, rate_of, sample);
    *usual = (struct usual_flows){
        .rate = count ? sample[count / 2] : 0, .early = NAN, .late = NAN, .span = NAN};
    count = sample_of(flows, start_of, sample);
    size_t first = 0;
    usual->since_1970 = count > 0 && sample[count - 1 - (count + 7) / 10] > YEAR_1990;
    while (usual->since_1970 && sample[first] < YEAR_1973)
        first++;
    if (count - first >= FEWEST_FOR_BULK) {
        usual->early = sample[first + (count - first) / 20];
        usual->late = sample[count - 1 - (count - first) / 20];
        usual->span = usual->late - usual->early;
    }
    free(sample);
    size_t near = 0, large = 0;
    for (size_t i = 0; i < flows->count; i++) {
        near += is_near_wrap(flows->items[i].bits);
        large +=
            flows->items[i].bits > COUNTER_WRAP / 8 && flows->items[i].bits < 1e4 * COUNTER_WRAP;
    }
    usual->wrap_stands_out =
        near == large && flows->count >= FEWEST_FOR_BULK && near <= 1 + flows->count / 100;
    return true;
}

static bool is_sound(const struct observed_flow *flow, const struct usual_flows *usual,
                     struct origin where, struct skip_tally *skips) {
    double far = fmax(DAY, 10 * usual->span);
    if (usual->since_1970 && flow->start < YEAR_1973)
        return skip_record(skips, SKIP_TIME, where,
                           "its start is 0 or in 1970, unlike that of others");
    bool is_stalled = flow->duration > far && flow->bits / flow->duration < usual->rate / 100 &&
                      !isnan(usual->span);
    if (fabs(flow->duration - UPTIME_WRAP) < DAY || flow->duration > YEAR_1973 || is_stalled)
        return skip_record(skips, SKIP_CLOCK_WRAP, where, "it lasts %.4g days",
                           flow->duration / DAY);
    if (flow->start > usual->late + far || flow->start + flow->duration < usual->early - far)
        return skip_record(skips, SKIP_TIME, where, "it lies %.4g days from the others",
                           fabs(flow->start - usual->early) / DAY);
    if (flow->bits > FASTEST_FLOW * fmax(flow->duration, 1) ||
        (usual->wrap_stands_out && is_near_wrap(flow->bits) && rate_of(flow) > 100 * usual->rate))
        return skip_record(skips, SKIP_COUNTER_WRAP, where, "it has %.0f bytes in %s",
                           flow->bits / 8, format_quantity(flow->duration, QUANTITY_TIME).text);
    return true;
}

bool screen_flows(buftail_context *ctx, struct flow_list *flows, struct skip_tally *skips) {
    struct usual_flows usual;
    if (!find_usual(ctx, flows, &usual))
        return false;
    for (size_t i = 0; i < flows->count; i++)
        if (!is_sound(&flows->items[i], &usual, flow_origin(flows, i), skips))
            strike_out(&flows->items[i]);
    remove_struck_out(flows);
    return true;
}
