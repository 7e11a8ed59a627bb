/* The result of "explain" for people: the sessions, where they are throttled, and what arrives. */
#include "reports/commands/explain.h"

#include "reports/parts/exponent_verdict.h"
#include "reports/parts/queue.h"
#include "reports/parts/release.h"
#include "reports/parts/summary.h"
#include "reports/write/text.h"

#include <inttypes.h>

/* Enough digits to tell a rate that is just over the capacity from one that equals it. */
static const char *fraction_text(struct report *out, double fraction) {
    double distance = fabs(fraction - 1);
    int digits = 4;
    while (distance > TIE_TOLERANCE && distance < pow(10, 1 - digits))
        digits++;
    return phrase(out, "%.*g", digits, fraction);
}

static void write_given_lead(struct report *out, const struct explanation *explanation) {
    const struct network *network = explanation->network;
    const char *names = "";
    int count = 0;
    for (int queue = 0; queue < network->queue_count; queue++)
        if (is_overloaded(explanation, queue) && ++count <= USUAL_ROWS)
            names = joined(out, names, ", ", network->queues[queue].name);
    if (count == 0)
        paragraph(out, "With these sessions on, no queue is overloaded.");
    else
        paragraph(out,
                  "With these sessions on, %s overloaded: %s%s. The sessions' betas add up to %s, "
                  "so no such queue has a tail exponent above that.",
                  phrase(out, "%s %s", counted(out, count, "queue"), count == 1 ? "is" : "are"),
                  names, count > USUAL_ROWS ? " and more" : "",
                  number_text(out, explanation->cost));
}

static void write_sessions(struct report *out, const struct explanation *explanation) {
    static const struct column columns[] = {{"Class", COLUMN_NAME},  {"Count", COLUMN_NUMBER},
                                            {"Rate", COLUMN_NUMBER}, {"Beta", COLUMN_NUMBER},
                                            {"Route", COLUMN_TEXT},  {0}};
    const struct network *network = explanation->network;
    struct listing listing = listing_begin(out, "Long sessions:", columns);
    for (int i = 0; i < explanation->session_count; i++) {
        int flow = explanation->sessions[i].flow;
        cell(&listing, flow_name(out, network, flow));
        cell(&listing, phrase(out, "%" PRId64, explanation->sessions[i].count));
        cell(&listing, rate_text(out, flow_class(network, flow)->rate));
        cell(&listing, number_text(out, flow_class(network, flow)->beta));
        cell(&listing, route_text(out, network, flow));
    }
    listing_end(&listing);
}

/* Says where the flow is throttled before it reaches the queue asked about, or on all its route. */
static void write_throttling(struct report *out, const struct explained_network *explained,
                             int flow, int *queues) {
    const struct network *network = explained->network;
    const struct explanation *explanation = explained->explanation;
    const char *name = flow_name(out, network, flow), *places = "";
    double rate = flow_class(network, flow)->rate;
    int count = flow_queues(network, flow, queues), step = 0;
    for (; step < count && queues[step] != explained->queue; step++) {
        rate *= fixed_point_scale(explanation->point, queues[step]);
        if (is_overloaded(explanation, queues[step]))
            places = joined(out, places, ", then ",
                            phrase(out, "to %s at %s", rate_text(out, rate),
                                   network->queues[queues[step]].name));
    }
    const char *fate = *places ? phrase(out, "is throttled %s", places) : "keeps its full rate";
    if (explained->queue == NONE) {
        bullet(out, "%s %s.", name, fate);
        return;
    }
    const char *target = network->queues[explained->queue].name;
    if (step < count)
        bullet(out, "%s %s on its way into %s.", name, fate, target);
    else
        bullet(out, "%s never enters %s%s. It %s.", name, target,
               explained->analysis ? ", but slows traffic that competes with what does" : "", fate);
}

static void write_throttlings(struct report *out, const struct explained_network *explained) {
    const struct explanation *explanation = explained->explanation;
    int *queues;
    if (explanation->session_count == 0 ||
        !ARENA_ARRAY(out->ctx, &out->arena, queues, explained->network->queue_count))
        return;
    paragraph(out, "An overloaded queue slows all its traffic by its scale, capacity / input:");
    for (int i = 0; i < explanation->session_count; i++)
        write_throttling(out, explained, explanation->sessions[i].flow, queues);
}

struct queue_order {
    int *queues, count;
    bool *listed;
};

static void list_once(struct queue_order *order, int queue) {
    if (!order->listed[queue])
        order->queues[order->count++] = queue;
    order->listed[queue] = true;
}

/* The queue asked about, the overloaded ones, and the rest of the sessions' routes. */
static struct queue_order choose_queues(struct report *out,
                                        const struct explained_network *explained) {
    const struct network *network = explained->network;
    const struct explanation *explanation = explained->explanation;
    struct queue_order order = {0};
    int *route;
    if (!ARENA_ARRAY(out->ctx, &out->arena, order.queues, network->queue_count) ||
        !ARENA_ARRAY(out->ctx, &out->arena, order.listed, network->queue_count) ||
        !ARENA_ARRAY(out->ctx, &out->arena, route, network->queue_count))
        return order;
    if (explained->queue != NONE)
        list_once(&order, explained->queue);
    for (int queue = 0; queue < network->queue_count; queue++)
        if (is_overloaded(explanation, queue))
            list_once(&order, queue);
    for (int i = 0; i < explanation->session_count; i++)
        for (int k = 0, n = flow_queues(network, explanation->sessions[i].flow, route); k < n; k++)
            list_once(&order, route[k]);
    return order;
}

static void write_queues(struct report *out, const struct explained_network *explained) {
    static const struct column columns[] = {{"Queue", COLUMN_NAME},
                                            {"Capacity", COLUMN_NUMBER},
                                            {"Mean rate", COLUMN_NUMBER},
                                            {"Input", COLUMN_NUMBER},
                                            {"Scale", COLUMN_NUMBER},
                                            {"", COLUMN_TEXT},
                                            {0}};
    const struct explanation *explanation = explained->explanation;
    struct queue_order order = choose_queues(out, explained);
    struct listing listing = listing_begin(out, "Queues involved:", columns);
    for (int i = 0; i < listing_rows(&listing, order.count, USUAL_ROWS); i++) {
        int index = order.queues[i];
        const struct queue *queue = &explained->network->queues[index];
        double input = fixed_point_input(explanation->point, index);
        const char *state = reaches(input, queue->capacity) ? "exactly full" : "";
        if (is_overloaded(explanation, index))
            state = phrase(out, "overloaded by %s", rate_text(out, input - queue->capacity));
        cell(&listing, queue->name);
        cell(&listing, rate_text(out, queue->capacity));
        cell(&listing, rate_text(out, queue->load));
        cell(&listing, rate_text(out, input));
        cell(&listing, fraction_text(out, fixed_point_scale(explanation->point, index)));
        cell(&listing, state);
    }
    listing_end(&listing);
}

/* The queue asked about, or else every overloaded one. */
static bool in_focus(const struct explained_network *explained, int queue) {
    return explained->queue == NONE ? is_overloaded(explained->explanation, queue)
                                    : queue == explained->queue;
}

static void add_visit(struct listing *listing, const struct explained_network *explained,
                      const struct flow_visit *visit) {
    struct report *out = listing->out;
    const struct network *network = explained->network;
    double input = fixed_point_input(explained->explanation->point, visit->queue);
    cell(listing, explained->queue == NONE ? network->queues[visit->queue].name : "");
    cell(listing, flow_name(out, network, visit->flow));
    cell(listing, visit->count > 0 ? phrase(out, "%" PRId64, visit->count) : "");
    cell(listing, isnan(visit->rate) ? "" : rate_text(out, visit->rate));
    cell(listing, rate_text(out, visit->load));
    cell(listing, percent_text(out, input > 0 ? visit->input / input : 0));
}

static void write_visits(struct report *out, const struct explained_network *explained) {
    static const struct column columns[] = {{"Queue", COLUMN_NAME},
                                            {"Class", COLUMN_NAME},
                                            {"Long sessions", COLUMN_NUMBER},
                                            {"Rate", COLUMN_NUMBER},
                                            {"Mean rate", COLUMN_NUMBER},
                                            {"Share of input", COLUMN_NUMBER},
                                            {0}};
    const struct explanation *explanation = explained->explanation;
    int total = 0;
    for (size_t i = 0; i < explanation->visit_count; i++)
        total += in_focus(explained, explanation->visits[i].queue);
    const char *title =
        phrase(out, "%s as it enters %s, scaled by the queues before:",
               explanation->complete ? "Traffic" : "The long sessions' traffic",
               explained->queue == NONE ? "the overloaded queues"
                                        : explained->network->queues[explained->queue].name);
    struct listing listing = listing_begin(out, title, columns);
    int rows = listing_rows(&listing, total, USUAL_ROWS);
    for (const struct flow_visit *visit = explanation->visits; rows > 0; visit++) {
        if (in_focus(explained, visit->queue)) {
            add_visit(&listing, explained, visit);
            rows--;
        }
    }
    listing_end(&listing);
}

static void write_queue_lead(struct report *out, const struct explained_network *explained) {
    const struct network *network = explained->network;
    const struct queue_result *result = &explained->analysis->queues[explained->queue];
    const char *name = network->queues[explained->queue].name;
    write_verdict(out, phrase(out, "Queue %s", name), network, explained->queue, result);
    write_release_story(out, network, explained->queue, result, &explained->replay);
    if (release_found(&result->release) && result->overload.session_count > 0)
        paragraph(out,
                  "The rest shows the likeliest overload of %s without a release, at exponent %s.",
                  name, number_text(out, result->overload.kappa));
}

void write_explain_table(struct report *out, const void *data) {
    const struct explained_network *explained = data;
    if (explained->analysis)
        write_queue_lead(out, explained);
    else
        write_given_lead(out, explained->explanation);
    write_sessions(out, explained->explanation);
    write_throttlings(out, explained);
    write_queues(out, explained);
    write_visits(out, explained);
    write_model_summary(out, explained->network);
}
