#include "fluid/simulation/max_min.h"

#include "fixedpoint/sessions.h"
#include "sources/slow_start.h"
#include "topology/service.h"

bool max_min_start(buftail_context *ctx, struct arena *arena, const struct network *network,
                   int level, struct max_min *sharing) {
    *sharing = (struct max_min){.network = network};
    if (!ARENA_ARRAY(ctx, arena, sharing->claims, network->flow_count) ||
        !ARENA_ARRAY(ctx, arena, sharing->queues, network->queue_count) ||
        !ARENA_ARRAY(ctx, arena, sharing->overloaded, network->queue_count))
        return false;
    for (int f = 0; f < network->flow_count; f++) {
        const struct traffic_class *traffic = flow_class(network, f);
        if (!traffic->service.is_elastic || class_level(traffic) != level ||
            !(network->flows[f].load > 0))
            continue;
        double rate = sending_rate(traffic);
        sharing->claims[sharing->claim_count++] = (struct claim){f, 0, rate, rate, false};
        for (int s = network->flows[f].last_stage; s != NONE; s = network->stages[s].parent)
            sharing->queues[network->stages[s].queue].claim_count++;
    }
    for (int q = 0; q < network->queue_count; q++) {
        struct contested_queue *queue = &sharing->queues[q];
        if (!ARENA_ARRAY(ctx, arena, queue->claims, queue->claim_count))
            return false;
        *queue = (struct contested_queue){.claims = queue->claims, .fair_share = INFINITY};
    }
    for (int c = 0; c < sharing->claim_count; c++)
        for (int s = network->flows[sharing->claims[c].flow].last_stage; s != NONE;
             s = network->stages[s].parent) {
            struct contested_queue *queue = &sharing->queues[network->stages[s].queue];
            queue->claims[queue->claim_count++] = c;
        }
    return true;
}

static bool is_overloaded(const struct contested_queue *queue) {
    return queue->sessions > 0 && overloads(queue->wanted, queue->capacity);
}

bool max_min_change(struct max_min *sharing, int claim, int by) {
    const struct network *network = sharing->network;
    struct claim *changed = &sharing->claims[claim];
    bool matters = false;
    changed->count += by;
    for (int s = network->flows[changed->flow].last_stage; s != NONE;
         s = network->stages[s].parent) {
        struct contested_queue *queue = &sharing->queues[network->stages[s].queue];
        matters |= is_overloaded(queue);
        queue->sessions += by;
        queue->wanted = queue->sessions > 0 ? queue->wanted + by * changed->rate : 0;
        matters |= is_overloaded(queue);
    }
    return matters;
}

/* The rate at which the unsettled sessions fill the queue, where slower ones keep their own. It
 * rises with each round, as more of them turn out to be slower. */
static double fair_share(const struct max_min *sharing, const struct contested_queue *queue) {
    double share = 0;
    for (int held_before = -1;;) {
        double room = queue->capacity, wanted = 0;
        int held = 0;
        for (int i = 0; i < queue->claim_count; i++) {
            const struct claim *claim = &sharing->claims[queue->claims[i]];
            bool is_held = !claim->is_settled && claim->rate > share;
            held += is_held ? claim->count : 0;
            room -= is_held ? 0 : claim->count * claim->share;
            wanted += claim->count * claim->share;
        }
        if (held == 0 || !overloads(wanted, queue->capacity))
            return INFINITY;
        if (held == held_before)
            return share;
        share = fmax(share, room / held);
        held_before = held;
    }
}

static void mark_bottleneck(struct max_min *sharing, const struct claim *claim) {
    const struct network *network = sharing->network;
    struct contested_queue *first = NULL;
    for (int s = network->flows[claim->flow].last_stage; s != NONE; s = network->stages[s].parent) {
        struct contested_queue *queue = &sharing->queues[network->stages[s].queue];
        first = overloads(queue->fair_share, claim->share) ? first : queue;
    }
    if (first)
        first->is_congested = true;
}

/* Settles the sessions of the queue with the least fair share. False if no queue is a limit. */
static bool settle_tightest(struct max_min *sharing) {
    struct contested_queue *tightest = NULL;
    for (int i = 0; i < sharing->overloaded_count; i++) {
        struct contested_queue *queue = &sharing->queues[sharing->overloaded[i]];
        if (isfinite(queue->fair_share))
            queue->fair_share = fair_share(sharing, queue);
        if (isfinite(queue->fair_share) && (!tightest || queue->fair_share < tightest->fair_share))
            tightest = queue;
    }
    if (!tightest)
        return false;
    for (int i = 0; i < tightest->claim_count; i++) {
        struct claim *claim = &sharing->claims[tightest->claims[i]];
        if (!claim->is_settled && claim->count > 0 && claim->rate > tightest->fair_share) {
            claim->share = tightest->fair_share;
            mark_bottleneck(sharing, claim);
        }
        claim->is_settled = true;
    }
    tightest->fair_share = INFINITY;
    return true;
}

static void release_claims(struct max_min *sharing, const struct contested_queue *queue) {
    for (int i = 0; i < queue->claim_count; i++) {
        struct claim *claim = &sharing->claims[queue->claims[i]];
        claim->share = claim->rate;
        claim->is_settled = false;
    }
}

void max_min_share(struct max_min *sharing, void (*update)(void *user, int claim), void *user) {
    /* Queues that are overloaded no longer stay in the list until their claims are updated. */
    int count = 0;
    for (int q = 0; q < sharing->network->queue_count; q++) {
        struct contested_queue *queue = &sharing->queues[q];
        if (!is_overloaded(queue) && !queue->was_overloaded)
            continue;
        sharing->overloaded[count++] = q;
        queue->was_overloaded = is_overloaded(queue);
        queue->fair_share = queue->was_overloaded ? 0 : INFINITY;
        queue->is_congested = false;
        release_claims(sharing, queue);
    }
    sharing->overloaded_count = count;
    while (settle_tightest(sharing))
        continue;
    for (int i = 0; i < count; i++) {
        const struct contested_queue *queue = &sharing->queues[sharing->overloaded[i]];
        for (int k = 0; k < queue->claim_count; k++)
            update(user, queue->claims[k]);
    }
}
