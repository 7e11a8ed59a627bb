#include "tests/fluid/slotted.h"
#include "tests/testing.h"

#include <stdlib.h>

/* What reaches a queue in one slot. */
struct batch {
    double of_class[SMALL_CLASSES];
};

struct line {
    int oldest; /* the first slot with fluid still waiting */
    double backlog;
    struct batch sent; /* in the last slot */
};

static double source_rate(const struct small_class *traffic, int n, const struct schedule *schedule,
                          double time) {
    double rate = traffic->load;
    double excess = traffic->rate - (traffic->sources ? traffic->load / traffic->sources : 0);
    for (int i = 0; i < schedule->count; i++) {
        struct timed_sessions timed = schedule->items[i];
        if (timed.flow == n && timed.start <= time && time < timed.end)
            rate += (double)timed.count * excess;
    }
    return rate;
}

static void arrive(const struct small_network *small, const struct schedule *schedule,
                   struct line *lines, struct batch *batches, int slot, double length) {
    for (int n = 0; n < small->class_count; n++) {
        const struct small_class *traffic = &small->classes[n];
        for (int i = 0; i < traffic->queue_count; i++) {
            struct line *line = &lines[traffic->queues[i]];
            double amount = i > 0
                                ? lines[traffic->queues[i - 1]].sent.of_class[n]
                                : length * source_rate(traffic, n, schedule, (slot + 0.5) * length);
            batches[slot * small->queue_count + traffic->queues[i]].of_class[n] = amount;
            line->backlog += amount;
        }
    }
}

/* The line's batches lie `stride` apart, one for each slot. */
static void serve(struct line *line, struct batch *batches, int stride, int slot, double service) {
    line->sent = (struct batch){0};
    for (; line->oldest <= slot; line->oldest++) {
        double *waiting = batches[line->oldest * stride].of_class, total = 0;
        for (int n = 0; n < SMALL_CLASSES; n++)
            total += waiting[n];
        double share = total > service ? service / total : 1;
        for (int n = 0; n < SMALL_CLASSES; n++) {
            line->sent.of_class[n] += share * waiting[n];
            waiting[n] *= 1 - share;
        }
        line->backlog -= share * total;
        service -= share * total;
        if (share < 1)
            return;
    }
    line->backlog = 0;
}

double *slotted_backlogs(const struct small_network *small, const struct schedule *schedule,
                         int queue, double horizon, int slots) {
    double length = horizon / slots;
    double *backlogs = calloc((size_t)slots, sizeof *backlogs);
    struct batch *batches = calloc((size_t)slots * (size_t)small->queue_count, sizeof *batches);
    struct line lines[SMALL_QUEUES] = {0};
    for (int q = 0; q < small->queue_count; q++) {
        for (int n = 0; n < small->class_count; n++)
            lines[q].sent.of_class[n] = length * small->classes[n].load;
    }
    for (int slot = 0; backlogs && batches && slot < slots; slot++) {
        arrive(small, schedule, lines, batches, slot, length);
        for (int q = 0; q < small->queue_count; q++)
            serve(&lines[q], batches + q, small->queue_count, slot,
                  length * small->queues[q].capacity);
        backlogs[slot] = lines[queue].backlog;
    }
    assert_true(backlogs && batches);
    free(batches);
    return backlogs;
}
