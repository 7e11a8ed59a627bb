#include "topology/states/states.h"

#include <stdlib.h>

bool add_state(buftail_context *ctx, struct state_list *states, struct network_state state) {
    if (!RESERVE(ctx, states->items, states->room, states->count + 1))
        return false;
    states->items[states->count++] = state;
    return true;
}

bool list_outage_states(buftail_context *ctx, struct state_list *states) {
    states->count = 0;
    bool listed = add_state(ctx, states, (struct network_state){.weight = 1});
    for (int i = 0; listed && i < states->outages.count; i++)
        listed = add_state(ctx, states, (struct network_state){&states->outages.items[i], NULL, 0});
    return listed;
}

bool list_states(buftail_context *ctx, const struct network *intact, enum failure_set failures,
                 struct state_list *states) {
    *states = (struct state_list){.intact = intact};
    return (failures == NO_FAILURES ||
            (failures == NODE_FAILURES ? list_node_outages : list_link_outages)(
                ctx, intact->model, &states->outages)) &&
           list_outage_states(ctx, states);
}

void states_free(struct state_list *states) {
    outages_free(&states->outages);
    free(states->items);
    *states = (struct state_list){0};
}

const char *state_name(buftail_context *ctx, struct arena *arena, const struct state_list *states,
                       int state) {
    const struct outage *outage = states->items[state].outage;
    return outage ? arena_format(ctx, arena, "%s", outage->name) : NULL;
}
