/* Clocks that differ between exporters, or that step back. */
#include "studies/fit/repairs.h"
#include "support/order.h"
#include "support/units/units.h"
#include "topology/records/timestamp.h"

#include <math.h>
#include <stdlib.h>

enum { FEWEST_FOR_OFFSET = 10, MOST_COMPARED = 2000 };

#define HOUR 3600.0
#define DAY 86400.0
#define ZONE_STEP 900.0 /* time zones differ by quarters of an hour */

/* The times of an exporter's records: their starts, or their ends if those span less. */
struct coverage {
    double first, last;
};

static struct coverage coverage_of(const struct flow_list *flows, struct keyed_flows section,
                                   bool by_end) {
    struct coverage coverage = {INFINITY, -INFINITY};
    for (size_t i = 0; i < section.count; i++) {
        const struct observed_flow *flow = &flows->items[section.items[i].flow];
        double time = by_end ? flow_end(flow) : flow->start;
        coverage = (struct coverage){fmin(coverage.first, time), fmax(coverage.last, time)};
    }
    return coverage;
}

static const struct keyed_flow *first_with_key(struct keyed_flows section, uint64_t key) {
    size_t low = 0, high = section.count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (section.items[middle].key < key)
            low = middle + 1;
        else
            high = middle;
    }
    return low < section.count && section.items[low].key == key ? &section.items[low] : NULL;
}

/* Connections that both exporters have seen give the offset exactly. NAN if they are too few, or
 * disagree. */
static double offset_by_flows(struct keyed_flows reference, struct keyed_flows other) {
    double offsets[MOST_COMPARED];
    size_t count = 0;
    while (other.count && count < MOST_COMPARED) {
        struct keyed_flows run = take_run(&other);
        const struct keyed_flow *same = first_with_key(reference, run.items->key);
        if (same)
            offsets[count++] = run.items->start - same->start;
    }
    qsort(offsets, count, sizeof *offsets, rising_doubles);
    bool agree = count >= FEWEST_FOR_OFFSET &&
                 offsets[count - 1 - count / 4] - offsets[count / 4] <= 2 * CLOCK_SLACK;
    return agree ? offsets[count / 2] : NAN;
}

/* An offset moves the first and the last record alike. By chance either lies more than 8 mean
 * spacings from the capture's edge once in 3,000 times. */
static double offset_by_coverage(struct coverage reference, struct coverage other, size_t count) {
    double span = reference.last - reference.first;
    double noise = fmax(8 * span / (double)count, span / 50);
    double early = other.first - reference.first, late = other.last - reference.last;
    double offset = (early + late) / 2, least = fmin(fabs(early), fabs(late));
    bool is_apart = fmax(other.first - reference.last, reference.first - other.last) > noise;
    bool is_shifted = least > fmax(noise, 60) && fabs(early - late) < fmin(noise, least / 2);
    if (count < FEWEST_FOR_OFFSET || !(is_shifted || (is_apart && least > ZONE_STEP)))
        return 0;
    for (int quarters = 4; quarters > 0; quarters /= 2) {
        double zones = ZONE_STEP * quarters * round(offset / ZONE_STEP / quarters);
        if (zones != 0 && fabs(zones - offset) < fmax(noise / 4, fabs(early - late) / 2))
            return zones;
    }
    return offset;
}

static void by_exporter(const struct observed_flow *flow, const struct flow_detail *detail,
                        struct keyed_flow *keyed) {
    (void)flow;
    keyed->section = detail->exporter;
    keyed->key = connection_key(detail) | (detail->exporter != 0);
}

static void align_to(buftail_context *ctx, struct flow_list *flows, struct keyed_flows order,
                     struct keyed_flows reference) {
    struct coverage starts = coverage_of(flows, reference, false);
    struct coverage ends = coverage_of(flows, reference, true);
    bool by_end = ends.last - ends.first < starts.last - starts.first;
    struct repair_count moved = {0};
    double largest = 0;
    while (order.count) {
        struct keyed_flows other = take_section(&order);
        double offset = offset_by_flows(reference, other);
        if (isnan(offset))
            offset = offset_by_coverage(by_end ? ends : starts, coverage_of(flows, other, by_end),
                                        other.count);
        for (size_t i = 0; fabs(offset) > CLOCK_SLACK / 2 && i < other.count; i++) {
            flows->items[other.items[i].flow].start -= offset;
            count_repair(&moved, flows, other.items[i].flow);
            largest = fabs(offset) > fabs(largest) ? offset : largest;
        }
    }
    if (moved.records)
        warn_at(ctx, moved.first,
                "the exporters' clocks seem to differ by up to %s, so the times of %zu records, as "
                "here, are moved to the clock of the busiest exporter; " AS_RECORDED,
                format_long_time(fabs(largest)).text, moved.records);
}

bool align_exporters(buftail_context *ctx, struct flow_list *flows) {
    size_t alike = 0;
    while (flows->details && alike < flows->count &&
           flows->details[alike].exporter == flows->details->exporter)
        alike++;
    if (!flows->details || alike == flows->count)
        return true;
    struct keyed_flows order = order_flows(ctx, flows, by_exporter), reference = {NULL, 0};
    for (struct keyed_flows left = order; left.count;) {
        struct keyed_flows section = take_section(&left);
        reference = section.count > reference.count ? section : reference;
    }
    align_to(ctx, flows, order, reference);
    free(order.items);
    return keep_going(ctx);
}

/* Exporters write a record as its flow ends, and some tools sort by the start. */
static bool is_in_order(const struct flow_list *flows, bool by_end, double period) {
    size_t steps_back = 0;
    for (size_t i = 1; i < flows->count; i++) {
        const struct observed_flow *flow = &flows->items[i], *last = flow - 1;
        steps_back += !(flow->start - last->start + (by_end ? flow->duration - last->duration : 0) >
                        -fmin(period / 30, ZONE_STEP));
    }
    return steps_back <= 1 + flows->count / 100;
}

/* One exporter's records after another's also step back, so each exporter must do so itself. */
static bool is_exporter_before(const struct flow_list *flows, size_t flow) {
    for (size_t back = 1; flows->details && back <= flow && back <= MOST_COMPARED; back++)
        if (flows->details[flow - back].exporter == flows->details[flow].exporter)
            return true;
    return !flows->details;
}

static bool may_step_back(double period, double from, double to, double turns) {
    if (period == HOUR)
        return turns == 0 && could_end_summer_time(to);
    return period == DAY || floor(fmod(from, DAY) / HOUR) == 12;
}

/* Adds the period after each step back by about that much, until a step forward undoes it. */
static void unwind(buftail_context *ctx, struct flow_list *flows, double period,
                   const char *cause) {
    bool by_end = !is_in_order(flows, false, period);
    if (by_end && !is_in_order(flows, true, period))
        return;
    struct repair_count moved = {0};
    double last = NAN, turns = 0;
    for (size_t i = 0; i < flows->count; i++) {
        struct observed_flow *flow = &flows->items[i];
        double time = by_end ? flow_end(flow) : flow->start, step = (time - last) / period;
        bool is_whole = fabs(step - round(step)) < 0.2;
        if (is_whole && round(step) == -1 && may_step_back(period, last, time, turns) &&
            is_exporter_before(flows, i))
            turns++;
        else if (is_whole && step > 0)
            turns = fmax(0, turns - round(step));
        last = time;
        if (turns > 0)
            count_repair(&moved, flows, i);
        flow->start += turns * period;
    }
    if (moved.records)
        warn_at(ctx, moved.first,
                "the times step back here, as %s, so %s is added to them; " AS_RECORDED, cause,
                format_long_time(period).text);
}

static bool has_twelve_hours(const struct flow_list *flows) {
    for (size_t i = 0; i < flows->count; i++)
        if (fmod(flows->items[i].start, DAY) < HOUR ||
            fmod(flows->items[i].start, DAY) >= 13 * HOUR)
            return false;
    return true;
}

void unwind_clock(buftail_context *ctx, struct flow_list *flows, struct clock_face face) {
    if (!face.lacks_zone || flows->count < 2 * (size_t)FEWEST_FOR_OFFSET)
        return;
    if (has_twelve_hours(flows))
        unwind(ctx, flows, DAY / 2, "on a 12-hour clock without AM and PM");
    if (face.lacks_date)
        unwind(ctx, flows, DAY, "at midnight without a date");
    else
        unwind(ctx, flows, HOUR, "when summer time ends");
}
