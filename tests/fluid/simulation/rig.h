/* Small models for the simulator's tests. Any error fails the running test. */
#ifndef TESTS_FLUID_SIMULATION_RIG_H
#define TESTS_FLUID_SIMULATION_RIG_H

#include "fluid/simulation/simulation.h"
#include "tests/testing.h"

struct rig {
    buftail_context *ctx;
    buftail_model *model;
    struct network *network;
    struct simulation *simulation;
};

/* Queues named "a", "b" and so on, each linked to all the others, with unlimited buffers. */
struct rig rig_new(int count, const double *capacities);
#define RIG(...) \
    rig_new((int)COUNT_OF(((const double[]){__VA_ARGS__})), (const double[]){__VA_ARGS__})
void rig_free(struct rig *rig);

/* Takes the fields of a traffic table: name, value, name, value. */
#define ADD_CLASS(rig, ...)                                    \
    assert_succeeds((rig).ctx, buftail_model_add_class_fields( \
                                   (rig).ctx, (rig).model, (const char *[]){__VA_ARGS__, NULL}))

/* The queues of a new run, which replaces the last. */
const struct simulated_queue *rig_run(struct rig *rig, struct simulation_request request);

/* The release case: backups that end at a, and web sessions that go on to b. */
struct rig rig_release(void);

/* The estimate must be within `tolerance` of the exact value, relatively, and within twice the
 * reach of its interval, which is about four standard errors. */
void assert_estimates(struct estimate estimate, double exact, double tolerance);

#endif
