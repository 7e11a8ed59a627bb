/* The fallback for systems on which plain sweeps oscillate. */
#include "fixedpoint/scale_system.h"
#include "tests/testing.h"

#include <math.h>

enum { SIZE = 40, LENGTH = 12 };

struct ring {
    struct scaled_queue queues[SIZE];
    struct stream streams[SIZE * LENGTH];
    struct scale_system system;
};

/* A route starts at each queue, and runs `step` queues on at each hop. */
static void build_ring(struct ring *ring, int step, double rate) {
    ring->system = (struct scale_system){.queues = ring->queues,
                                         .streams = ring->streams,
                                         .queue_count = SIZE,
                                         .stream_count = SIZE * LENGTH};
    for (int q = 0; q < SIZE; q++)
        ring->queues[q] = (struct scaled_queue){.capacity = 1, .scale = 1, .first_stream = -1};
    for (int s = 0; s < SIZE * LENGTH; s++) {
        int hop = s % LENGTH, q = (s / LENGTH + hop * step) % SIZE;
        ring->streams[s] = (struct stream){hop ? s - 1 : -1, q, ring->queues[q].first_stream, rate};
        ring->queues[q].first_stream = s;
    }
}

/* By symmetry all scales are equal, and S r (1 + S + ... + S^(LENGTH - 1)) = 1. Newton's method
 * needs a few steps; with a wrong Jacobian it stalls, and the rescue sweeps do the work. */
static void newton_solves_a_ring_in_a_few_steps(void **state) {
    (void)state;
    static struct ring ring;
    buftail_context *ctx = buftail_context_new();
    int solved_by_newton = 0;
    for (int step = 1; step < SIZE; step += 2)
        for (int percent = 10; percent <= 40 && step % 5 != 0; percent += 10) {
            build_ring(&ring, step, percent / 100.0);
            assert_succeeds(ctx, scale_system_solve(ctx, &ring.system));
            for (int q = 0; q < SIZE; q++) {
                double scale = ring.queues[q].scale;
                assert_true(fabs(scale * percent / 100 * (1 - pow(scale, LENGTH)) / (1 - scale) -
                                 1) < 1e-10);
            }
            solved_by_newton += ring.system.newton_steps > 0;
            assert_true(ring.system.newton_steps <= 12 && ring.system.rescues == 0);
        }
    assert_true(solved_by_newton >= 2);
    buftail_context_free(ctx);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(newton_solves_a_ring_in_a_few_steps)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
