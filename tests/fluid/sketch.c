#include "tests/fluid/sketch.h"
#include "tests/testing.h"

struct small_network sketch_queues(const double *capacities) {
    struct small_network small = {0};
    for (; capacities[small.queue_count] > 0; small.queue_count++) {
        small_queue_place(&small.queues[small.queue_count], small.node_count++, NONE);
        small.queues[small.queue_count].capacity = capacities[small.queue_count];
    }
    return small;
}

struct small_class *sketch_class(struct small_network *small, const char *route, double rate,
                                 double load, double beta) {
    struct small_class *added = &small->classes[small->class_count];
    *added = (struct small_class){.rate = rate, .load = load, .beta = beta};
    snprintf(added->name, sizeof added->name, "c%d", small->class_count++);
    for (; *route; route++)
        added->nodes[added->node_count++] = added->queues[added->queue_count++] = *route - '0';
    return added;
}

struct small_network sketch_release(double second_capacity) {
    struct small_network small = sketch_queues((const double[]){10, second_capacity, 0});
    sketch_class(&small, "0", 6, 1, 0.5);
    sketch_class(&small, "01", 0.4, 4, 1.5);
    return small;
}

struct schedule random_schedule(const struct small_network *small, gsl_rng *rng,
                                struct timed_sessions *items) {
    struct schedule schedule = {.items = items};
    for (int n = 0; n < small->class_count; n++) {
        const struct small_class *traffic = &small->classes[n];
        if (isinf(traffic->beta) || gsl_rng_uniform(rng) < 0.5)
            continue;
        int64_t count = 1 + (int64_t)gsl_rng_uniform_int(rng, 3);
        /* Times on a coarse grid make events coincide. */
        double start = (double)gsl_rng_uniform_int(rng, 5) / 4;
        double length = (double)(1 + gsl_rng_uniform_int(rng, 4)) / 4;
        items[schedule.count++] = (struct timed_sessions){
            n, traffic->sources && count > traffic->sources ? traffic->sources : count, start,
            start + length};
    }
    return schedule;
}

struct replay small_replay(const struct small_model *built, const struct schedule *schedule,
                           int queue) {
    struct replay replay;
    struct replay_request request = {.schedule = schedule,
                                     .queue = built->queue[queue],
                                     .via = built->queue[queue],
                                     .effort = 1};
    assert_succeeds(built->ctx, replay_run(built->ctx, built->network, request, &replay));
    return replay;
}
