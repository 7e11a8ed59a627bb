/* Which other queues limit a queue's traffic. Each flow is given to one of them at most. */
#include "elastic/links.h"

/* A neighbour that could move the figure by less than this is left out. */
static const double LEAST_EFFECT = 0.005;

struct division {
    const struct shared_links *links;
    int queue;
    const int *flows;
    size_t flow_count;
    bool *is_given; /* for each of those flows */
    double *shared; /* for each queue, the load of the other flows that it can limit */
};

/* Only queues upstream hold back a session that keeps its rate. */
static int last_limiting_stage(const struct division *division, int flow) {
    const struct network *network = division->links->network;
    return flow_class(network, flow)->service.is_elastic
               ? network->flows[flow].last_stage
               : flow_stage_at(network, flow, division->queue);
}

static void count_shared(const struct division *division, int flow, double sign) {
    const struct network *network = division->links->network;
    for (int s = last_limiting_stage(division, flow); s != NONE; s = network->stages[s].parent)
        division->shared[network->stages[s].queue] += sign * network->flows[flow].load;
}

/* A neighbour matters by the share of the queue's traffic that it carries, and by how often it is
 * congested along with the queue: at most P' / P, and seldom unless the two carry much the same. */
static int most_limiting(const struct division *division) {
    const struct shared_link *links = division->links->of_queue, *own = &links[division->queue];
    double most = LEAST_EFFECT;
    int best = NONE;
    for (int q = 0; q < division->links->network->queue_count; q++) {
        if (q == division->queue || !(division->shared[q] > 0))
            continue;
        double share = division->shared[q] / own->traffic.load;
        double overlap = division->shared[q] / links[q].traffic.load;
        double along = exp(fmin(0, links[q].law.log_congested - own->law.log_congested));
        double effect = share * fmax(overlap * along, exp(links[q].law.log_congested));
        if (effect > most) {
            most = effect;
            best = q;
        }
    }
    return best;
}

static void add_flow(const struct shared_links *links, int flow, int queue,
                     struct link_traffic *traffic) {
    add_class_load(traffic, flow_class(links->network, flow), wanted_rate(links, flow, queue),
                   links->network->flows[flow].load);
}

static void take_away(struct link_traffic *all, const struct link_traffic *part) {
    all->load = fmax(0, all->load - part->load);
    all->constant = fmax(0, all->constant - part->constant);
    for (const struct rate_band *band = part->bands; band < part->bands + part->count; band++) {
        double *load = &all->bands[nearest_band(all, band->rate)].load;
        *load = fmax(0, *load - band->load);
    }
}

static void give_flows(const struct division *division, int other, struct neighbour *neighbour) {
    const struct shared_links *links = division->links;
    struct link_traffic there = {0};
    *neighbour = (struct neighbour){.rest = links->of_queue[other].traffic,
                                    .total_weight = links->of_queue[other].law.total_weight,
                                    .is_upstream = true};
    for (size_t i = 0; i < division->flow_count; i++) {
        int flow = division->flows[i];
        int stage = division->is_given[i] ? NONE : flow_stage_at(links->network, flow, other);
        if (stage == NONE || stage > last_limiting_stage(division, flow))
            continue;
        division->is_given[i] = true;
        neighbour->is_upstream &= stage < flow_stage_at(links->network, flow, division->queue);
        count_shared(division, flow, -1);
        add_flow(links, flow, division->queue, &neighbour->shared);
        add_flow(links, flow, other, &there);
    }
    take_away(&neighbour->rest, &there);
    division->shared[other] = 0;
}

bool find_neighbourhood(buftail_context *ctx, const struct shared_links *links, int queue,
                        struct neighbourhood *around) {
    struct arena arena = {0};
    struct division division = {.links = links,
                                .queue = queue,
                                .flows = links->flows + links->first[queue],
                                .flow_count = links->first[queue + 1] - links->first[queue]};
    bool ready = ARENA_ARRAY(ctx, &arena, division.is_given, division.flow_count) &&
                 ARENA_ARRAY(ctx, &arena, division.shared, links->network->queue_count);
    around->local = (struct link_traffic){.capacity = links->network->queues[queue].capacity};
    around->count = 0;
    for (size_t i = 0; ready && i < division.flow_count; i++)
        count_shared(&division, division.flows[i], 1);
    while (ready && around->count < MOST_NEIGHBOURS) {
        int other = most_limiting(&division);
        if (other == NONE)
            break;
        give_flows(&division, other, &around->neighbours[around->count++]);
    }
    for (size_t i = 0; ready && i < division.flow_count; i++)
        if (!division.is_given[i])
            add_flow(links, division.flows[i], queue, &around->local);
    arena_free(&arena);
    return ready;
}
