#include "elastic/links.h"

#include "sources/slow_start.h"
#include "support/parallel.h"

double wanted_rate(const struct shared_links *links, int flow, int queue) {
    double rate = links->sending_rates[links->network->flows[flow].traffic];
    int narrowest = links->narrowest[flow];
    if (narrowest == queue || !flow_class(links->network, flow)->service.is_elastic)
        return rate;
    return fmin(rate, links->network->queues[narrowest].capacity);
}

/* Leaves the end of each queue's list in `first`. */
static void count_flows(struct shared_links *links) {
    const struct network *network = links->network;
    for (int f = 0; f < network->flow_count; f++) {
        int *narrowest = &links->narrowest[f];
        *narrowest = NONE;
        for (int s = network->flows[f].last_stage; s != NONE; s = network->stages[s].parent) {
            int queue = network->stages[s].queue;
            links->first[queue] += network->flows[f].load > 0;
            if (*narrowest == NONE ||
                network->queues[queue].capacity <= network->queues[*narrowest].capacity)
                *narrowest = queue;
        }
    }
    for (int q = 0; q < network->queue_count; q++)
        links->first[q + 1] += links->first[q];
}

static bool list_flows(buftail_context *ctx, struct shared_links *links) {
    const struct network *network = links->network;
    count_flows(links);
    if (!ARENA_ARRAY(ctx, &links->arena, links->flows, links->first[network->queue_count]))
        return false;
    for (int f = network->flow_count - 1; f >= 0; f--)
        for (int s = network->flows[f].last_stage; network->flows[f].load > 0 && s != NONE;
             s = network->stages[s].parent)
            links->flows[--links->first[network->stages[s].queue]] = f;
    return true;
}

static void solve_queue(buftail_context *ctx, void *user, int queue, int worker) {
    const struct shared_links *links = user;
    const struct network *network = links->network;
    struct shared_link *link = &links->of_queue[queue];
    (void)worker;
    link->traffic.capacity = network->queues[queue].capacity;
    for (size_t i = links->first[queue]; i < links->first[queue + 1]; i++) {
        int flow = links->flows[i];
        const struct traffic_class *sender = flow_class(network, flow);
        double load = network->flows[flow].load;
        add_class_load(&link->traffic, sender, wanted_rate(links, flow, queue), load);
        if (sender->service.is_elastic) {
            link->elastic_load += load;
            link->elastic_durations += load * sender->duration;
        } else if (class_varies(sender)) {
            link->fixed_load += load;
            link->longest_fixed = fmax(link->longest_fixed, sender->duration);
        }
    }
    solve_link(ctx, &link->traffic, &link->law);
}

bool shared_links_build(buftail_context *ctx, const struct network *network, int threads,
                        struct shared_links *links) {
    const buftail_model *model = network->model;
    links->network = network;
    if (!ARENA_ARRAY(ctx, &links->arena, links->of_queue, network->queue_count) ||
        !ARENA_ARRAY(ctx, &links->arena, links->sending_rates, model->class_count) ||
        !ARENA_ARRAY(ctx, &links->arena, links->narrowest, network->flow_count) ||
        !ARENA_ARRAY(ctx, &links->arena, links->first, network->queue_count + 1) ||
        !list_flows(ctx, links))
        return false;
    for (int c = 0; c < model->class_count; c++)
        links->sending_rates[c] = sending_rate(&model->classes[c]);
    return parallel_for(ctx, (struct parallel_loop){.end = network->queue_count,
                                                    .threads = threads,
                                                    .run = solve_queue,
                                                    .user = links});
}
