#include "evaluate/states/pair_sums.h"

#include "support/parallel.h"
#include "topology/states/reach.h"

#include <stdlib.h>

struct stripe_sums {
    const struct availability *availability;
    const int *places;
    struct pair_sums sums;
    struct harmful_state state; /* the one being visited */
    /* With traffic: */
    struct state_view view;
    struct pair_ways ways;
    struct figure_sum *queues;
    /* Without: */
    struct reach *reach;
    struct joint_outage joint;
    buftail_context *ctx;
};

static bool does_more_harm(const struct harmful_state *a, const struct harmful_state *b) {
    double own = a->harm * a->set.probability, other = b->harm * b->set.probability;
    return own > other || (own == other && a->number < b->number);
}

static void offer_state(struct pair_sums *sums, const struct harmful_state *state) {
    int place = sums->state_count < MOST_HARMFUL_STATES ? sums->state_count++ : MOST_HARMFUL_STATES;
    for (; place > 0 && does_more_harm(state, &sums->states[place - 1]); place--)
        if (place < MOST_HARMFUL_STATES)
            sums->states[place] = sums->states[place - 1];
    if (place < MOST_HARMFUL_STATES)
        sums->states[place] = *state;
}

static void add_cut(struct stripe_sums *stripe, int pair) {
    stripe->sums.cut_off[pair] += stripe->state.set.probability;
    stripe->state.cut_off += stripe->availability->pairs[pair].weight;
}

static void add_cut_nodes(int source, int target, void *user) {
    struct stripe_sums *stripe = user;
    int pair = stripe->places[source * stripe->availability->network->model->node_count + target];
    if (pair != NONE)
        add_cut(stripe, pair);
}

/* A way is congested for at least the largest of its queues' shares, and at most their sum. The
 * estimate takes the queues as independent. */
static struct figure_sum way_figure(const struct stripe_sums *stripe, const uint64_t *set) {
    struct figure_sum way = {0};
    for (int w = 0; w < stripe->ways.words; w++)
        for (uint64_t bits = set[w]; bits; bits &= bits - 1) {
            const struct figure_sum *queue = &stripe->queues[w * WORD_BITS + __builtin_ctzll(bits)];
            way.value += queue->value * (1 - way.value);
            way.low = queue->low > way.low ? queue->low : way.low;
            way.high += queue->high;
            way.unsampled += queue->unsampled;
            way.doubtful += queue->doubtful;
            way.doubts |= queue->doubts;
        }
    if (way.high > 1) {
        way.unsampled /= way.high;
        way.doubtful /= way.high;
        way.high = 1;
    }
    return way;
}

static void add_traffic_state(struct stripe_sums *stripe) {
    const struct availability *availability = stripe->availability;
    struct harmful_state *state = &stripe->state;
    for (int q = 0; q < availability->network->named_count; q++) {
        int own = viewed_case(&availability->found, &stripe->view, &state->set, state->number, q);
        stripe->queues[q] = own == NONE ? (struct figure_sum){0}
                                        : case_overflow(&availability->found.cases.items[own],
                                                        &availability->weighted.cases[own]);
    }
    find_viewed_ways(&stripe->view, &stripe->ways);
    for (int pair = 0; pair < availability->pair_count; pair++) {
        if (stripe->ways.is_cut[pair]) {
            add_cut(stripe, pair);
            continue;
        }
        struct figure_sum way = way_figure(stripe, pair_set(&stripe->ways, pair));
        add_weighted(&stripe->sums.congested[pair], &way, state->set.probability);
        state->harm += availability->pairs[pair].weight * way.value;
    }
}

static bool add_state(const struct fault_set *set, int number, void *user) {
    struct stripe_sums *stripe = user;
    struct harmful_state *state = &stripe->state;
    *state = (struct harmful_state){*set, number, 0, 0};
    if (stripe->reach)
        visit_cuts(stripe->reach,
                   join_faults(&stripe->availability->found.faults, set, &stripe->joint),
                   add_cut_nodes, stripe);
    else if (view_state(&stripe->view, set))
        add_traffic_state(stripe);
    state->harm += state->cut_off;
    stripe->sums.harm += set->probability * state->harm;
    for (int i = 0; i < set->count; i++)
        stripe->sums.fault_harms[set->faults[i]] += set->probability * state->harm;
    if (state->harm > 0)
        offer_state(&stripe->sums, state);
    return keep_going(stripe->ctx);
}

static bool begin_sums(buftail_context *ctx, const struct availability *availability,
                       struct pair_sums *sums) {
    return ARENA_ARRAY(ctx, &sums->arena, sums->cut_off, availability->pair_count) &&
           ARENA_ARRAY(ctx, &sums->arena, sums->fault_harms, availability->found.faults.count) &&
           (!availability->weighted.cases ||
            ARENA_ARRAY(ctx, &sums->arena, sums->congested, availability->pair_count));
}

static void sum_stripe(buftail_context *ctx, void *user, int item, int worker) {
    struct stripe_sums *stripe = (struct stripe_sums *)user + item;
    const struct availability *availability = stripe->availability;
    const struct network *network = availability->network;
    struct arena scratch = {0};
    buftail_context quiet;
    (void)worker;
    context_init_quiet(&quiet, ctx);
    stripe->ctx = &quiet;
    stripe->ways = (struct pair_ways){stripe->places, .pair_count = availability->pair_count};
    bool ready;
    if (availability->weighted.cases) {
        ready = state_view_init(&quiet, &availability->found.views, &stripe->view) &&
                pair_ways_init(ctx, &scratch, network, &stripe->ways) &&
                ARENA_ARRAY(ctx, &scratch, stripe->queues, network->named_count);
    } else {
        stripe->reach = reach_new(ctx, &scratch, network->model);
        ready = stripe->reach && joint_outage_init(ctx, &scratch, network->model, &stripe->joint);
    }
    if (ready && begin_sums(ctx, availability, &stripe->sums))
        visit_stripe(&availability->found.states, item, add_state, stripe);
    if (availability->weighted.cases)
        state_view_free(&stripe->view);
    stripe->ctx = NULL;
    arena_free(&scratch);
}

static void merge_sums(const struct availability *availability, const struct pair_sums *part,
                       struct pair_sums *sums) {
    for (int pair = 0; pair < availability->pair_count; pair++) {
        sums->cut_off[pair] += part->cut_off[pair];
        if (sums->congested)
            add_weighted(&sums->congested[pair], &part->congested[pair], 1);
    }
    sums->harm += part->harm;
    for (int f = 0; f < availability->found.faults.count; f++)
        sums->fault_harms[f] += part->fault_harms[f];
    for (int i = 0; i < part->state_count; i++)
        offer_state(sums, &part->states[i]);
}

bool sum_pairs(buftail_context *ctx, const struct availability *availability, const int *places,
               int threads, struct pair_sums *sums) {
    struct stripe_sums *stripes = allocate(ctx, STRIPES, sizeof *stripes);
    for (int s = 0; stripes && s < STRIPES; s++) {
        stripes[s].availability = availability;
        stripes[s].places = places;
    }
    bool done = stripes && begin_sums(ctx, availability, sums) &&
                parallel_for(ctx, (struct parallel_loop){.end = STRIPES,
                                                         .threads = threads,
                                                         .run = sum_stripe,
                                                         .user = stripes,
                                                         .task = "following the pairs"});
    for (int s = 0; stripes && s < STRIPES; s++) {
        if (done)
            merge_sums(availability, &stripes[s].sums, sums);
        arena_free(&stripes[s].sums.arena);
    }
    free(stripes);
    return done;
}
