#include "reports/parts/queue.h"

#include "reports/parts/release.h"

const char *range_text(struct report *out, struct exponent_range range) {
    const char *upper = number_text(out, range.upper);
    return range_is_exact(range) ? upper
                                 : phrase(out, "%s..%s", number_text(out, range.lower), upper);
}

const char *range_status_name(struct exponent_range range) {
    if (!range_is_exact(range))
        return overload_status_name(OVERLOAD_BOUNDED);
    if (range.upper == 0)
        return overload_status_name(OVERLOAD_UNSTABLE);
    return overload_status_name(isinf(range.upper) ? OVERLOAD_LIGHT : OVERLOAD_EXACT);
}

const char *exponent_text(struct report *out, const struct queue_result *result) {
    return range_text(out, proved_range(result));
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

void put_members(struct json object, const struct network *network, int queue) {
    int link = network->queues[queue].link;
    if (link != NONE && network->model->links[link].members > 1)
        put_count(object, "members", network->queues[queue].members);
}

void put_queue_fields(struct json object, const struct network *network, int queue,
                      const struct queue_result *result) {
    put_text(object, "name", network->queues[queue].name);
    put_number(object, "capacity", network->queues[queue].capacity);
    put_number(object, "load", network->queues[queue].load);
    put_members(object, network, queue);
    if (!result) {
        put_exponent(object, "tail_exponent", NAN);
        return;
    }
    const struct overload *overload = &result->overload;
    put_text(object, "status", overload_status_name(overload->status));
    put_number(object, "tail_exponent", result->tail_exponent);
    put_number(object, "kappa", overload->kappa);
    put_number(object, "kappa_lower", overload->kappa_lower);
    put_flag(object, "critical", overload->critical);
    put_number(object, "critical_cost", overload->critical ? overload->critical_cost : NAN);
    put_sessions(object, "sessions", network, overload->sessions, overload->session_count);
    put_release(object, "release", network, &result->release);
    put_number(object, "floor", result->floor);
    put_flag(object, "bracketed", !range_is_exact(proved_range(result)));
}

void put_queue(struct json parent, const char *key, const struct network *network, int queue,
               const struct queue_result *result) {
    if (!result || result->searched)
        put_queue_fields(put_object(parent, key), network, queue, result);
    else
        put_null(parent, key);
}
