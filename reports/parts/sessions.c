#include "reports/parts/sessions.h"

#include "topology/class_paths.h"

#include <inttypes.h>
#include <string.h>

const char *nodes_text(struct report *out, const buftail_model *model, const int *nodes,
                       int count) {
    static const char arrow[] = " > ";
    size_t size = 1;
    for (int i = 0; i < count; i++)
        size += strlen(model->nodes[nodes[i]].name) + strlen(arrow);
    char *text = arena_allocate(out->ctx, &out->arena, size, 1);
    if (!text)
        return "";
    char *end = text;
    for (int i = 0; i < count; i++)
        end = stpcpy(stpcpy(end, i > 0 ? arrow : ""), model->nodes[nodes[i]].name);
    return text;
}

/* Room for a flow's nodes or its queues, which are a node's and a link's for each hop at most. */
static int *route_room(struct report *out, const struct network *network, int flow) {
    size_t hops = 0;
    for (int hop = network->flows[flow].last_hop; hop != NONE; hop = network->hops[hop].parent)
        hops++;
    return arena_allocate(out->ctx, &out->arena, 2 * hops, sizeof(int));
}

const char *route_text(struct report *out, const struct network *network, int flow) {
    int *nodes = route_room(out, network, flow);
    return nodes ? nodes_text(out, network->model, nodes, flow_nodes(network, flow, nodes)) : "";
}

const char *flow_name(struct report *out, const struct network *network, int flow) {
    const char *name = flow_class(network, flow)->name;
    if (class_path_count(network, network->flows[flow].traffic) == 1)
        return name;
    return phrase(out, "%s@%d", name, flow_path_number(network, flow));
}

static const char *flow_words(struct report *out, const struct network *network, int flow) {
    if (!out->for_people || class_path_count(network, network->flows[flow].traffic) == 1)
        return flow_name(out, network, flow);
    return phrase(out, "%s (path %d)", flow_class(network, flow)->name,
                  flow_path_number(network, flow));
}

const char *sessions_text(struct report *out, const struct network *network,
                          const struct long_sessions *sessions, int count) {
    const char *text = "";
    for (int i = 0; i < count; i++)
        text = joined(out, text, " + ",
                      phrase(out, "%" PRId64 " x %s", sessions[i].count,
                             flow_words(out, network, sessions[i].flow)));
    return text;
}

void put_flow(struct json object, const struct network *network, int flow) {
    put_text(object, "class", flow_class(network, flow)->name);
    put_count(object, "path", flow_path_number(network, flow));
    int *steps = route_room(object.out, network, flow);
    if (!steps)
        return;
    struct json route = put_list(object, "route");
    for (int i = 0, count = flow_nodes(network, flow, steps); i < count; i++)
        put_text(route, NULL, network->model->nodes[steps[i]].name);
    struct json queues = put_list(object, "queues");
    for (int i = 0, count = flow_queues(network, flow, steps); i < count; i++)
        put_text(queues, NULL, network->queues[steps[i]].name);
}

void put_sessions(struct json parent, const char *key, const struct network *network,
                  const struct long_sessions *sessions, int count) {
    struct json list = put_list(parent, key);
    for (int i = 0; i < count; i++) {
        struct json object = put_object(list, NULL);
        put_flow(object, network, sessions[i].flow);
        put_count(object, "count", sessions[i].count);
    }
}
