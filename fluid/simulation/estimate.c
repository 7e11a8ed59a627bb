#include "fluid/simulation/estimate.h"

#include "fluid/simulation/gamma_interval.h"

/* `least_event` stands in for the largest event where none as large was seen. */
static struct estimate estimate_sum(const struct sample *sample, int index, double least_event) {
    int count = sample->plan->replications;
    struct total all = {.largest = least_event};
    double largest_share = 0, scatter = 0;
    for (int r = 0; r < count; r++) {
        const struct total *total = sample_total(sample, r, index);
        all.sum += total->sum;
        all.squares += total->squares;
        all.largest = fmax(all.largest, total->largest);
        all.events += total->events;
        largest_share = fmax(largest_share, total->sum);
    }
    for (int r = 0; r < count; r++)
        scatter += pow(sample_total(sample, r, index)->sum - all.sum / count, 2);
    /* Replications are independent even where events are not; events are more numerous. */
    double variance = fmax(scatter * count / (count - 1), all.squares);
    struct gamma_interval interval =
        gamma_interval(all.sum, variance, all.largest, sample->student);
    return (struct estimate){.value = all.sum,
                             .low = interval.low,
                             .high = interval.high,
                             .events = all.events,
                             .few_events =
                                 all.events < FEWEST_EVENTS || largest_share > all.sum / 2};
}

static struct estimate averaged(struct estimate sum, double over, double most) {
    sum.value = fmin(sum.value / over, most);
    sum.low = fmin(sum.low / over, most);
    sum.high = fmin(sum.high / over, most);
    return sum;
}

static const struct queue *queue_of(const struct sample *sample) {
    return &sample->plan->network->queues[sample->queue];
}

static double all_steps(const struct sample *sample) {
    return (double)sample->plan->measured_steps * sample->plan->replications;
}

/* The steps that an event at this level is taken to last: a mean period, or the time to drain. */
static double event_steps(const struct sample *sample, double level) {
    const struct plan *plan = sample->plan;
    double spare = queue_of(sample)->capacity - queue_of(sample)->load;
    double time = spare > 0 ? fmax(plan->time_scale, level / spare) : INFINITY;
    return fmin(ceil(time / plan->step), (double)plan->measured_steps);
}

static bool can_reach(const struct sample *sample, double level) {
    return queue_of(sample)->load > 0 && isfinite(level);
}

struct estimate estimate_tail(const struct sample *sample, int level) {
    double value = sample->plan->levels[sample->queue].at[level].value;
    if (!can_reach(sample, value) || value >= queue_of(sample)->buffer)
        return (struct estimate){0};
    return averaged(estimate_sum(sample, TOTAL_ABOVE + level, event_steps(sample, value)),
                    all_steps(sample), 1);
}

struct estimate estimate_overflow(const struct sample *sample) {
    double buffer = sample->has_elastic ? 0 : queue_of(sample)->buffer;
    if (!can_reach(sample, buffer))
        return (struct estimate){0};
    return averaged(estimate_sum(sample, TOTAL_FULL, event_steps(sample, buffer)),
                    all_steps(sample), 1);
}

struct estimate estimate_loss_rate(const struct sample *sample) {
    double buffer = queue_of(sample)->buffer;
    if (!can_reach(sample, buffer))
        return (struct estimate){0};
    double least_event = fmax(buffer, sample->plan->levels[sample->queue].volume);
    return averaged(estimate_sum(sample, TOTAL_LOST, least_event),
                    all_steps(sample) * sample->plan->step, INFINITY);
}
