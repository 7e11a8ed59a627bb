#include "topology/routing/lanes.h"

#include "topology/size_limits.h"

#include <math.h>
#include <stdlib.h>

/* Two bundles in a row get at most so many pairs of members. Where they have more, a member is fed
 * by only some members of the bundle before. */
enum { MOST_PAIRS = 256 };

/* A piece of a lane below this share of a member's due is only rounding. */
static const double SLIVER = 1e-9;

struct lane {
    double share;
    int stage;
    int member; /* of the last bundle */
};

/* The lanes of a hop are consecutive, by rising member. */
struct hop_lanes {
    int first, count;
    int members; /* of the last bundle */
};

struct hashing {
    struct router *router;
    struct child_index *stages;
    struct hop_lanes *of_hop;
    struct lane *lanes, *pieces;
    size_t lane_room, piece_room;
    int lane_count, piece_count;
};

static bool fail_too_many_lanes(const struct router *router) {
    return fail_at(router->ctx, (struct origin){.file = router->model->path},
                   "the members of bundles split the traffic into more than %d paths; %s",
                   MOST_PATHS,
                   router->model->single_path ? "route fewer demands"
                                              : "use --routing single, or route fewer demands");
}

/* Cuts some lanes into equal parts, one for each member. They are taken in strides, so that each
 * part draws on all the recent bundles' members, and `turn` shifts the parts among the members. */
static void cut_lanes(struct hashing *hashing, const struct lane *lanes, int count, int members,
                      int turn) {
    double due = 0;
    for (int k = 0; k < count; k++)
        due += lanes[k].share / members;
    double room = due;
    int part = 0;
    for (int start = 0; start < members; start++)
        for (int k = start; k < count; k += members)
            for (double left = lanes[k].share; left > 0;) {
                double taken = part == members - 1 || left <= room + SLIVER * due ? left : room;
                hashing->pieces[hashing->piece_count++] =
                    (struct lane){taken, lanes[k].stage, (part + turn) % members};
                left -= taken;
                room -= taken;
                if (room <= SLIVER * due && part < members - 1) {
                    part++;
                    room = due;
                }
            }
}

/* Each lane is cut by itself while they are few. Then those of one earlier member go together. */
static bool cut_for_bundle(struct hashing *hashing, struct hop_lanes before, int members) {
    const struct lane *lanes = &hashing->lanes[before.first];
    int groups = before.members * members <= MOST_PAIRS ? before.members : MOST_PAIRS / members;
    bool singly = before.count * members <= FULL_LANES;
    hashing->piece_count = 0;
    if (!RESERVE(hashing->router->ctx, hashing->pieces, hashing->piece_room,
                 (before.count + 1) * members))
        return false;
    for (int first = 0, end = 1; first < before.count; first = end++) {
        int group = lanes[first].member * groups / before.members;
        while (!singly && end < before.count &&
               lanes[end].member * groups / before.members == group)
            end++;
        cut_lanes(hashing, lanes + first, end - first, members, singly ? 0 : group);
    }
    return true;
}

static bool add_hop_lanes(struct hashing *hashing, int index) {
    struct router *router = hashing->router;
    struct network *network = router->network;
    struct hop hop = network->hops[index];
    struct hop_lanes before =
        hop.parent == NONE ? (struct hop_lanes){0, 1, 1} : hashing->of_hop[hop.parent];
    int queue = link_queue(router, hop),
        members = queue == NONE ? 1 : network->queues[queue].members;
    if (members > 1 && !cut_for_bundle(hashing, before, members))
        return false;
    int count = members > 1 ? hashing->piece_count : before.count;
    if (hashing->lane_count + count > MOST_PATHS)
        return fail_too_many_lanes(router);
    if (!RESERVE(router->ctx, hashing->lanes, hashing->lane_room, hashing->lane_count + count) ||
        !child_index_reserve(router->ctx, hashing->stages, hashing->stages->count + 2 * count))
        return false;
    if (count < before.count * members)
        network->queues[queue].hash_is_partial = true;
    hashing->of_hop[index] =
        (struct hop_lanes){hashing->lane_count, count, members > 1 ? members : before.members};
    const struct lane *from = members > 1 ? hashing->pieces : &hashing->lanes[before.first];
    for (int member = 0; member < members; member++)
        for (int k = 0; k < count; k++) {
            struct lane lane = from[k];
            if (members > 1 && lane.member != member)
                continue;
            lane.stage =
                stage_after(hashing->stages, lane.stage, member_queue(network, queue, member));
            lane.stage = stage_after(hashing->stages, lane.stage, router->node_queues[hop.node]);
            hashing->lanes[hashing->lane_count++] = lane;
        }
    return true;
}

/* Adds a load to the queues of a lane, and returns the sum of their utilisations. */
static double add_dealt_load(const struct hashing *hashing, int stage, double load, double *dealt) {
    const struct child *stages = hashing->stages->children;
    double sum = 0;
    for (int s = stage; s != NONE; s = stages[s].parent) {
        dealt[stages[s].label] += load;
        sum += dealt[stages[s].label] / hashing->router->network->queues[stages[s].label].capacity;
    }
    return sum;
}

/* Each lane gets the whole part of its share of the sources. The rest go one by one to the lane
 * whose members have been dealt least so far, by all classes. */
static void deal_to_lanes(const struct hashing *hashing, struct flow whole, struct flow *flows,
                          double *dealt) {
    struct hop_lanes own = hashing->of_hop[whole.last_hop];
    double each = whole.load / (double)whole.sources;
    int64_t left = whole.sources;
    for (int k = 0; k < own.count; k++) {
        double due = floor((double)whole.sources * hashing->lanes[own.first + k].share + SLIVER);
        flows[k].sources = due < (double)left ? (int64_t)due : left;
        left -= flows[k].sources;
        add_dealt_load(hashing, flows[k].last_stage, each * (double)flows[k].sources, dealt);
    }
    for (; left > 0; left--) {
        int emptiest = 0;
        double least = INFINITY;
        for (int k = 0; k < own.count; k++) {
            double sum = add_dealt_load(hashing, flows[k].last_stage, 0, dealt);
            emptiest = sum < least ? k : emptiest;
            least = fmin(least, sum);
        }
        flows[emptiest].sources++;
        add_dealt_load(hashing, flows[emptiest].last_stage, each, dealt);
    }
    for (int k = 0; k < own.count; k++)
        flows[k].load = each * (double)flows[k].sources;
}

/* Returns how many flows it has written. */
static int split_flow(const struct hashing *hashing, struct flow whole, struct flow *flows,
                      double *dealt) {
    struct hop_lanes own = hashing->of_hop[whole.last_hop];
    for (int k = 0; k < own.count; k++) {
        flows[k] = whole;
        flows[k].last_stage = hashing->lanes[own.first + k].stage;
        flows[k].load *= hashing->lanes[own.first + k].share;
    }
    if (whole.sources == 0 || own.count == 1)
        return own.count;
    deal_to_lanes(hashing, whole, flows, dealt);
    int kept = 0;
    for (int k = 0; k < own.count; k++)
        if (flows[k].sources > 0)
            flows[kept++] = flows[k];
    return kept;
}

static bool split_flows(const struct hashing *hashing) {
    struct router *router = hashing->router;
    struct network *network = router->network;
    size_t total = 0;
    for (int f = 0; f < network->flow_count; f++)
        total += (size_t)hashing->of_hop[network->flows[f].last_hop].count;
    if (total > MOST_PATHS)
        return fail_too_many_lanes(router);
    double *dealt;
    struct flow *flows = ARENA_ARRAY(router->ctx, &router->scratch, dealt, network->queue_count)
                             ? allocate(router->ctx, total, sizeof *flows)
                             : NULL;
    if (!flows)
        return false;
    int count = 0;
    for (int f = 0; f < network->flow_count; f++)
        count += split_flow(hashing, network->flows[f], flows + count, dealt);
    free(network->flows);
    network->flows = flows;
    network->flow_count = count;
    return true;
}

bool grow_lanes(struct router *router, struct child_index *stages, const int *hop_stage) {
    buftail_context *ctx = router->ctx;
    struct hashing hashing = {.router = router, .stages = stages};
    bool grown = ARENA_ARRAY(ctx, &router->scratch, hashing.of_hop, router->network->hop_count) &&
                 RESERVE(ctx, hashing.lanes, hashing.lane_room, 1);
    if (grown)
        hashing.lanes[hashing.lane_count++] = (struct lane){1, NONE, 0};
    for (int h = 0; grown && h < router->network->hop_count; h++)
        grown = hop_stage[h] == UNUSED || add_hop_lanes(&hashing, h);
    grown = grown && split_flows(&hashing);
    free(hashing.lanes);
    free(hashing.pieces);
    return grown;
}
