#include "studies/size/upgrades.h"

#include "support/units/rounding.h"
#include "topology/scenario/links.h"

#include <stdlib.h>

enum { CAPACITY_DIGITS = 6 };

/* The queues of an undirected link stand side by side. */
int queue_bought_along(const struct sizing *sizing, int queue) {
    const struct network *network = sizing->network;
    int link = network->queues[queue].link;
    if (!sizing->request.ports.priced || link == NONE || network->model->links[link].directed)
        return NONE;
    return queue > 0 && network->queues[queue - 1].link == link ? queue - 1 : queue + 1;
}

void buy_for(struct sizing *sizing, int queue, struct purchase purchase) {
    int ways[2] = {queue, queue_bought_along(sizing, queue)};
    for (int i = 0; i < 2 && ways[i] != NONE; i++) {
        struct queue_need *need = &sizing->needs[ways[i]];
        need->purchase = purchase;
        need->needed = purchase.count > 0 ? purchase.speed * purchase.count
                                          : sizing->network->queues[queue].capacity;
        need->paid_with = i > 0 && purchase.count > 0 ? queue : NONE;
    }
}

/* A queue of which nothing is known but that it has enough keeps its capacity. */
static void choose_capacity(const struct ports *ports, double present, struct queue_need *need) {
    need->least = need->needed = round_up_to_digits(need->enough, CAPACITY_DIGITS);
    need->paid_with = NONE;
    need->purchase = (struct purchase){0};
    if (isnan(need->enough)) {
        need->needed = present;
        return;
    }
    if (ports->count > 0) {
        need->purchase = choose_ports(ports, need->enough);
        need->needed = need->purchase.speed * need->purchase.count;
    }
    if (present >= need->enough) {
        need->needed = fmin(need->needed, present);
        need->purchase = (struct purchase){0};
    }
    need->least = fmin(need->least, need->needed);
}

bool buy_enough(buftail_context *ctx, struct sizing *sizing, bool both_ways) {
    const struct network *network = sizing->network;
    struct queue_need *needs = sizing->needs;
    for (int q = 0; q < network->named_count; q++) {
        choose_capacity(&sizing->request.ports, network->queues[q].capacity, &needs[q]);
        needs[q].purchase.price *= network->queues[q].members;
        if (!isfinite(needs[q].needed))
            return fail(ctx, BUFTAIL_BAD_INPUT,
                        "the capacity that '%s' needs is too large to hold; use a larger unit",
                        network->queues[q].name);
    }
    for (int q = 0; both_ways && q < network->named_count; q++) {
        int back = queue_bought_along(sizing, q);
        if (back < q)
            continue;
        int needier = needs[back].enough > needs[q].enough || !is_upgraded(sizing, q) ? back : q;
        if (is_upgraded(sizing, needier))
            buy_for(sizing, needier, needs[needier].purchase);
    }
    return resize(ctx, sizing);
}

static bool set_capacities(buftail_context *ctx, const struct sizing *sizing,
                           buftail_model *model) {
    struct link_edit *edits = link_edits_new(ctx, model->link_count);
    for (int q = 0; edits && q < sizing->network->named_count; q++) {
        const struct queue *queue = &sizing->network->queues[q];
        double capacity = fmax(queue->capacity, sizing->needs[q].needed);
        if (queue->link == NONE)
            model->nodes[queue->node].capacity = capacity;
        else
            edits[queue->link].capacity[queue->node != model->links[queue->link].from] =
                capacity > queue->capacity ? capacity * queue->members
                                           : model->links[queue->link].capacity;
    }
    bool set = edits && link_edits_apply(ctx, model, edits);
    free(edits);
    return set;
}

bool resize(buftail_context *ctx, struct sizing *sizing) {
    sizing->cost = sizing->request.ports.priced ? 0 : NAN;
    for (int q = 0; q < sizing->network->named_count; q++)
        if (sizing->needs[q].paid_with == NONE)
            sizing->cost += sizing->needs[q].purchase.price;
    buftail_context quiet;
    context_init_quiet(&quiet, ctx);
    network_free(sizing->resized);
    buftail_model_free(sizing->resized_model);
    sizing->resized = NULL;
    sizing->resized_model = model_copy(ctx, sizing->network->model);
    if (sizing->resized_model && set_capacities(ctx, sizing, sizing->resized_model))
        sizing->resized = network_build(&quiet, sizing->resized_model, 0);
    return sizing->resized != NULL;
}
