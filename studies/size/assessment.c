#include "studies/size/assessment.h"

#include "evaluate/states/weighted.h"

bool enter_network(buftail_context *ctx, struct overflow_sizing *run,
                   const struct network *network) {
    states_free(&run->states);
    return list_states(ctx, network, sized_failures(run->sizing), &run->states);
}

static bool weigh_states(buftail_context *ctx, struct overflow_sizing *run,
                         const struct network *network) {
    struct weighted_overflow weighted;
    bool done = weigh_cases(ctx, run->cases, network, run->target, false, &weighted);
    for (int q = 0; done && q < run->queue_count; q++)
        run->worst[q] = (struct worst_state){INTACT, weighted.queues[q]};
    weighted_overflow_free(&weighted);
    return done;
}

bool assess(buftail_context *ctx, struct overflow_sizing *run, const struct network *network) {
    struct sizing *sizing = run->sizing;
    struct overflow_sweep sweep = {.states = &run->states,
                                   .request = *run->target,
                                   .by_limits = true,
                                   .intact = run->intact,
                                   .of_queue = run->worst};
    sweep.request.measure.max_overflow *= SEED_PROOF_SHARE;
    if (!enter_network(ctx, run, network) ||
        !(run->cases ? weigh_states(ctx, run, network) : sweep_overflow(ctx, &sweep)))
        return false;
    sizing->stranding_count = sweep.stranding_count;
    sizing->outage_count = run->states.outages.count;
    run->missing_count = 0;
    for (int q = 0; q < run->queue_count; q++) {
        struct queue_need *need = &sizing->needs[q];
        need->after = run->worst[q].judged;
        double ratio = upper_over_limit(&run->target->measure, &need->after);
        bool is_sampled = need->after.overflow.method == METHOD_SAMPLED && !run->cases;
        need->falls_short = ratio > 1;
        run->missing[q] = ratio > (is_sampled ? SEED_PROOF_SHARE : 1);
        need->is_precaution |= run->missing[q] && !need->falls_short && isnan(need->enough);
        run->missing_count += run->missing[q];
    }
    return true;
}
