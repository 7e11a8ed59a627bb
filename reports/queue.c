#include "reports/queue.h"

#include "reports/release.h"
#include "studies/class_paths.h"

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

const char *sessions_text(struct report *out, const struct network *network,
                          const struct long_sessions *sessions, int count) {
    const char *text = "";
    for (int i = 0; i < count; i++)
        text = joined(out, text, " + ",
                      phrase(out, "%" PRId64 " x %s", sessions[i].count,
                             flow_name(out, network, sessions[i].flow)));
    return text;
}

const char *range_text(struct report *out, struct exponent_range range) {
    const char *upper = number_text(out, range.upper);
    return range_is_exact(range) ? upper
                                 : phrase(out, "%s..%s", number_text(out, range.lower), upper);
}

const char *exponent_text(struct report *out, const struct queue_result *result) {
    return range_text(out, queue_range(result));
}

const char *cause_text(struct report *out, const struct network *network,
                       const struct queue_result *result) {
    const struct overload *overload = &result->overload;
    if (overload->status == OVERLOAD_UNSTABLE)
        return "mean traffic alone";
    if (release_found(&result->release))
        return release_cause_text(out, network, &result->release);
    if (overload->session_count == 0)
        return overload->status == OVERLOAD_LIGHT ? "nothing" : "nothing found";
    return sessions_text(out, network, overload->sessions, overload->session_count);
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

void put_queue(struct json parent, const char *key, const struct network *network, int queue,
               const struct queue_result *result) {
    if (!result->searched) {
        put_null(parent, key);
        return;
    }
    const struct overload *overload = &result->overload;
    struct json object = put_object(parent, key);
    put_text(object, "name", network->queues[queue].name);
    put_number(object, "capacity", network->queues[queue].capacity);
    put_number(object, "load", network->queues[queue].load);
    put_text(object, "status", overload_status_name(overload->status));
    put_number(object, "tail_exponent", result->tail_exponent);
    put_number(object, "kappa", overload->kappa);
    put_number(object, "kappa_lower", overload->kappa_lower);
    put_flag(object, "critical", overload->critical);
    put_number(object, "critical_cost", overload->critical ? overload->critical_cost : NAN);
    put_sessions(object, "sessions", network, overload->sessions, overload->session_count);
    put_release(object, "release", network, &result->release);
    put_number(object, "floor", result->floor);
}
