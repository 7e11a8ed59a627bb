#include "studies/size/states.h"

#include <stdlib.h>
#include <string.h>

bool list_states(buftail_context *ctx, const struct network *intact, bool under_failures,
                 int threads, struct network_states *states) {
    *states = (struct network_states){.intact = intact, .threads = threads};
    bool listed = !under_failures || list_link_outages(ctx, intact->model, &states->outages);
    states->count = 1 + states->outages.count;
    return listed;
}

void states_free(struct network_states *states) { outages_free(&states->outages); }

const char *state_name(buftail_context *ctx, struct arena *arena,
                       const struct network_states *states, int state) {
    if (state == INTACT)
        return NULL;
    const char *name = states->outages.items[state - 1].name;
    return arena_text(ctx, arena, name, strlen(name));
}

struct state_relay {
    state_visitor *visit;
    void *user;
};

static void visit_outage(buftail_context *ctx, const struct network *network, int outage,
                         void *user) {
    const struct state_relay *relay = user;
    relay->visit(ctx, network, outage + 1, 1, relay->user);
}

bool visit_states(buftail_context *ctx, const struct network_states *states, const bool *chosen,
                  const char *task, state_visitor *visit, void *user) {
    if (!chosen || chosen[INTACT])
        visit(ctx, states->intact, INTACT, states->threads, user);
    struct state_relay relay = {visit, user};
    struct outage_sweep sweep = {states->intact, &states->outages, chosen ? chosen + 1 : NULL,
                                 task,           states->threads,  &relay};
    return keep_going(ctx) && sweep_networks(ctx, &sweep, visit_outage, 0, states->outages.count);
}

static bool visit_intact_loads(buftail_context *ctx, struct arena *arena,
                               const struct network *intact, const struct class_profiles *profiles,
                               loads_visitor *visit, void *user) {
    bool *failed, *moved;
    if (!ARENA_ARRAY(ctx, arena, failed, intact->queue_count) ||
        !ARENA_ARRAY(ctx, arena, moved, intact->queue_count))
        return false;
    for (int q = 0; q < intact->queue_count; q++)
        moved[q] = true;
    struct queue_loads *queues = queue_loads_of_network(ctx, intact, profiles);
    struct outage_loads loads = {.outage = NONE,
                                 .intact = intact,
                                 .profiles = profiles,
                                 .queues = queues,
                                 .failed = failed,
                                 .moved = moved,
                                 .network = intact};
    if (queues)
        visit(ctx, &loads, user);
    queue_loads_free(queues, intact->queue_count);
    free(queues);
    return keep_going(ctx);
}

bool visit_state_loads(buftail_context *ctx, const struct network_states *states,
                       enum profile_detail detail, const char *task, loads_visitor *visit,
                       void *user) {
    struct arena arena = {0};
    struct class_profiles profiles;
    struct outage_sweep sweep = {states->intact, &states->outages, NULL,
                                 task,           states->threads,  user};
    bool visited = class_profiles_build(ctx, &arena, states->intact->model, detail, &profiles) &&
                   visit_intact_loads(ctx, &arena, states->intact, &profiles, visit, user) &&
                   (states->count == 1 || sweep_loads(ctx, &sweep, &profiles, visit));
    arena_free(&arena);
    return visited;
}
