#include "risk/tilts/set_field.h"

#include <string.h>

/* Feeders side by side count as if they were in a row, so their product needs a bound. */
static const double LEAST_SHARE_ON = 0.1;

double input_with(struct set_field *field, const struct session_set *kinds,
                  const unsigned char *counts) {
    const struct subnetwork *subnetwork = field->mean.subnetwork;
    memcpy(field->mean.rates, field->base_rates,
           (size_t)subnetwork->stream_count * sizeof *field->base_rates);
    for (int i = 0; i < kinds->kind_count; i++) {
        const struct group *group = &subnetwork->groups[kinds->groups[i]];
        for (const struct source *source = subnetwork->sources + group->first;
             counts[i] > 0 && source < subnetwork->sources + group->end; source++)
            field->mean.rates[source->stream] +=
                counts[i] * subnetwork->pools[group->pool].rate * source->load / group->load;
    }
    mean_field_solve(&field->mean);
    return field->mean.totals[0];
}

/* Finds the queue upstream that the part delays most; NONE if it overloads none with a deep buffer.
 */
static void find_delay(struct set_field *field, const struct session_set *set, double window,
                       struct delaying_part *part) {
    const struct subnetwork *subnetwork = field->mean.subnetwork;
    input_with(field, set, part->counts);
    part->queue = NONE;
    part->lag = 0;
    for (int q = 1; q < subnetwork->queue_count; q++)
        if (1 - field->mean.passed[q] > part->lag &&
            subnetwork->queues[q].buffer > subnetwork->queues[q].capacity * window / 8) {
            part->queue = q;
            part->lag = 1 - field->mean.passed[q];
        }
}

/* A queue that passes a share p of its input draws an overload out by 1 / p, as far as its buffer
 * allows. That is of no account where the sessions would last for the longer time anyway. */
double overload_lag(struct set_field *field, const struct session_set *set, double length) {
    const struct subnetwork *subnetwork = field->mean.subnetwork;
    double share_on = 1;
    input_with(field, set, set->counts);
    for (int q = 1; q < subnetwork->queue_count; q++)
        share_on *= fmax(field->mean.passed[q], 1 - subnetwork->queues[q].buffer /
                                                        subnetwork->queues[q].capacity / length);
    share_on = fmax(share_on, LEAST_SHARE_ON);
    return share_lasting(subnetwork, set, set->counts, share_on * length, length) < 0.9
               ? 1 - share_on
               : 0;
}

/* Tries, for each kind, its fewest sessions that overload a queue, or else all of the set but one.
 */
bool add_delayed_tilts(const struct tilt_design *design, struct set_field *field,
                       const struct session_set *set, struct drifts drifts, double window,
                       double weight, double log_least) {
    for (int i = 0; i < set->kind_count; i++) {
        struct delaying_part part = {.queue = NONE, .weight = weight};
        while (part.queue == NONE && part.counts[i] < set->counts[i]) {
            part.counts[i]++;
            find_delay(field, set, window, &part);
        }
        if (part.queue == NONE && set->counts[i] > 0) {
            memcpy(part.counts, set->counts, sizeof part.counts);
            part.counts[i]--;
            find_delay(field, set, window, &part);
        }
        if (part.queue != NONE && !add_delayed_set(design, set, &part, drifts, log_least))
            return false;
    }
    return true;
}
