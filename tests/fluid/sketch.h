/* Small networks of node queues, written out by hand, and random schedules for any small network.
 */
#ifndef TESTS_FLUID_SKETCH_H
#define TESTS_FLUID_SKETCH_H

#include "fluid/replay.h"
#include "tests/reference/reference.h"

#include <gsl/gsl_rng.h>

/* Queue q is node q. The capacities end with a 0. */
struct small_network sketch_queues(const double *capacities);

/* A route is a string of digits: "02" goes from queue 0 to queue 2. */
struct small_class *sketch_class(struct small_network *small, const char *route, double rate,
                                 double load, double beta);

/* Queue 0 (capacity 10) carries class 0, which ends there, and class 1, which goes on to queue 1.
 * While queue 0 drains, class 1 leaves it at 10 x 4/5 = 8. */
struct small_network sketch_release(double second_capacity);

/* Up to SMALL_CLASSES items, no class twice, that start and end within [0, 2]. */
struct schedule random_schedule(const struct small_network *small, gsl_rng *rng,
                                struct timed_sessions *items);

/* Replays to the end with the default effort. Fails the running test on any error. */
struct replay small_replay(const struct small_model *built, const struct schedule *schedule,
                           int queue);

#endif
