#include "risk/network_loads.h"

#include "support/order.h"
#include "topology/loads/profiles.h"

#include <stdlib.h>
#include <string.h>

bool check_duration(buftail_context *ctx, const struct traffic_class *traffic) {
    bool timed = traffic->model == TRAFFIC_SESSIONS || traffic->model == TRAFFIC_ONOFF;
    return !timed || isnan(traffic->beta) || !(traffic->load > 0) || !isnan(traffic->duration) ||
           fail_at(ctx, traffic->origin,
                   "class '%s' has no duration, and probabilities need the mean length of its %s. "
                   "Give it a field 'duration', or fill in all that are missing with --duration "
                   "(such as 30s)",
                   traffic->name, traffic->model == TRAFFIC_ONOFF ? "On periods" : "sessions");
}

bool profiles_find(buftail_context *ctx, struct arena *arena, const buftail_model *model,
                   struct profiles *profiles) {
    struct class_profiles found;
    for (int c = 0; c < model->class_count; c++)
        if (!check_duration(ctx, &model->classes[c]))
            return false;
    if (!class_profiles_build(ctx, arena, model, PROFILES_BY_LAW, &found) ||
        !ARENA_ARRAY(ctx, arena, profiles->items, found.count))
        return false;
    profiles->count = found.count;
    profiles->of_class = found.of_class;
    for (int p = 0; p < found.count; p++) {
        struct traffic_class *profile = &profiles->items[p];
        *profile = *found.samples[p];
        profile->load = profile->sources > 0 ? profile->load / (double)profile->sources : 0;
        profile->sources = profile->sources > 0;
    }
    return true;
}

struct traffic_class profile_with_load(const struct traffic_class *profile, double load) {
    struct traffic_class traffic = *profile;
    traffic.load = load;
    if (has_sources(profile)) {
        traffic.sources = profile->load > 0 ? llround(load / profile->load) : 0;
        traffic.load = (double)traffic.sources * profile->load;
    }
    return traffic;
}

/* Sums loads by profile, and lists the profiles that have any. */
struct load_sum {
    double *loads;
    int *touched, count;
    struct profile_load *items; /* the finished lists, one after another */
    size_t item_count, room;
};

static void add_load(struct load_sum *sum, int profile, double load) {
    if (load > 0 && sum->loads[profile] == 0)
        sum->touched[sum->count++] = profile;
    sum->loads[profile] += load;
}

static bool finish_list(buftail_context *ctx, struct load_sum *sum) {
    if (!RESERVE(ctx, sum->items, sum->room, sum->item_count + (size_t)sum->count + 1))
        return false;
    for (int i = 1; i < sum->count; i++)
        if (sum->touched[i] < sum->touched[i - 1]) {
            qsort(sum->touched, (size_t)sum->count, sizeof *sum->touched, rising_ints);
            break;
        }
    for (int i = 0; i < sum->count; i++) {
        int profile = sum->touched[i];
        sum->items[sum->item_count++] = (struct profile_load){profile, sum->loads[profile]};
        sum->loads[profile] = 0;
    }
    sum->count = 0;
    return true;
}

/* Lists by stage: the flows that end there, and the stages that follow. */
struct stage_links {
    int *first_flow, *next_flow, *first_child, *next_child; /* each plus 1, so that 0 ends */
};

static bool link_stages(buftail_context *ctx, struct arena *arena, const struct network *network,
                        struct stage_links *links) {
    if (!ARENA_ARRAY(ctx, arena, links->first_flow, network->stage_count) ||
        !ARENA_ARRAY(ctx, arena, links->next_flow, network->flow_count) ||
        !ARENA_ARRAY(ctx, arena, links->first_child, network->stage_count) ||
        !ARENA_ARRAY(ctx, arena, links->next_child, network->stage_count))
        return false;
    for (int f = network->flow_count - 1; f >= 0; f--) {
        int stage = network->flows[f].last_stage;
        if (stage == NONE)
            continue;
        links->next_flow[f] = links->first_flow[stage];
        links->first_flow[stage] = f + 1;
    }
    for (int s = 0; s < network->stage_count; s++) {
        int parent = network->stages[s].parent;
        if (parent == NONE)
            continue;
        links->next_child[s] = links->first_child[parent];
        links->first_child[parent] = s + 1;
    }
    return true;
}

/* Children come after their parents, so the lists are made from the last stage to the first. */
static bool sum_stages(buftail_context *ctx, const struct stage_links *links, struct load_sum *sum,
                       struct network_loads *loads) {
    const struct network *network = loads->network;
    size_t *ends = loads->stages.first; /* until they are turned round */
    for (int s = network->stage_count - 1; s >= 0; s--) {
        for (int f = links->first_flow[s]; f; f = links->next_flow[f - 1])
            add_load(sum, loads->profiles.of_class[network->flows[f - 1].traffic],
                     network->flows[f - 1].load);
        for (int child = links->first_child[s]; child; child = links->next_child[child - 1])
            for (size_t i = ends[child]; i < ends[child - 1]; i++)
                add_load(sum, sum->items[i].profile, sum->items[i].load);
        if (!finish_list(ctx, sum))
            return false;
        ends[s] = sum->item_count;
    }
    if (!ARENA_ARRAY(ctx, &loads->arena, loads->stages.items, sum->item_count))
        return false;
    for (int s = 0; s < network->stage_count; s++) {
        size_t count = ends[s] - ends[s + 1];
        memcpy(loads->stages.items + (sum->item_count - ends[s]), sum->items + ends[s + 1],
               count * sizeof *sum->items);
    }
    for (int s = 0; s <= network->stage_count; s++)
        ends[s] = sum->item_count - ends[s];
    return true;
}

static bool sum_queues(buftail_context *ctx, struct load_sum *sum, struct network_loads *loads) {
    const struct network *network = loads->network;
    const struct load_lists *stages = &loads->stages;
    sum->item_count = 0;
    for (int q = 0; q < network->queue_count; q++) {
        for (int k = network->queue_first[q]; k < network->queue_first[q + 1]; k++) {
            int s = network->queue_stages[k];
            for (size_t i = stages->first[s]; i < stages->first[s + 1]; i++)
                add_load(sum, stages->items[i].profile, stages->items[i].load);
        }
        if (!finish_list(ctx, sum))
            return false;
        loads->queues.first[q + 1] = sum->item_count;
    }
    loads->queues.items =
        arena_copy(ctx, &loads->arena, sum->items, sum->item_count, sizeof *sum->items);
    return loads->queues.items != NULL;
}

struct network_loads *network_loads_new(buftail_context *ctx, const struct network *network) {
    struct network_loads *loads = allocate(ctx, 1, sizeof *loads);
    if (!loads)
        return NULL;
    struct arena scratch = {0};
    struct stage_links links;
    struct load_sum sum = {0};
    loads->network = network;
    bool done = profiles_find(ctx, &loads->arena, network->model, &loads->profiles) &&
                ARENA_ARRAY(ctx, &loads->arena, loads->stages.first, network->stage_count + 1) &&
                ARENA_ARRAY(ctx, &loads->arena, loads->queues.first, network->queue_count + 1) &&
                ARENA_ARRAY(ctx, &scratch, sum.loads, loads->profiles.count) &&
                ARENA_ARRAY(ctx, &scratch, sum.touched, loads->profiles.count) &&
                finish_list(ctx, &sum) && link_stages(ctx, &scratch, network, &links) &&
                sum_stages(ctx, &links, &sum, loads) && sum_queues(ctx, &sum, loads);
    free(sum.items);
    arena_free(&scratch);
    if (done)
        return loads;
    network_loads_free(loads);
    return NULL;
}

void network_loads_free(struct network_loads *loads) {
    if (!loads)
        return;
    arena_free(&loads->arena);
    free(loads);
}

struct multiplexer queue_traffic(const struct network_loads *loads, int queue,
                                 struct traffic_class *classes) {
    int count = 0;
    for (size_t i = loads->queues.first[queue]; i < loads->queues.first[queue + 1]; i++) {
        const struct profile_load *item = &loads->queues.items[i];
        classes[count++] = profile_with_load(&loads->profiles.items[item->profile], item->load);
    }
    return (struct multiplexer){classes, count, loads->network->queues[queue].capacity};
}
