#include "studies/size/budget.h"

#include "studies/size/allocation.h"
#include "studies/size/upgrades.h"

#include <stdlib.h>

enum { MOST_SUMS = 2000 };

/* Every count of ports is offered up to 8, and then in steps of an eighth. */
static const double COUNT_RATIO = 1.125;

struct offer_list {
    buftail_context *ctx;
    const struct sizing *sizing;
    shortfall_estimate *shortfall;
    void *user;
    struct upgrade_offer *offers;
    size_t count, room;
};

static double link_shortfall(const struct offer_list *list, int queue, double capacity) {
    int ways[2] = {queue, queue_bought_along(list->sizing, queue)};
    double sum = 0;
    for (int i = 0; i < 2 && ways[i] != NONE; i++)
        if (capacity < list->sizing->needs[ways[i]].enough)
            sum += list->shortfall(list->ctx, list->sizing, ways[i], capacity, list->user);
    return sum;
}

static bool add_offers(struct offer_list *list, int queue, struct port port, double unaided) {
    const struct sizing *sizing = list->sizing;
    double present = sizing->network->queues[queue].capacity;
    port.price *= sizing->network->queues[queue].members;
    double most = fmin(ceil(sizing->needs[queue].enough / port.speed),
                       floor(sizing->request.budget * (1 + PRICE_TOLERANCE) / port.price));
    double count = floor(present / port.speed) + 1;
    while (count <= most) {
        if (!RESERVE(list->ctx, list->offers, list->room, list->count + 1))
            return false;
        double gain = unaided - link_shortfall(list, queue, count * port.speed);
        list->offers[list->count++] =
            (struct upgrade_offer){purchase_of(port, count), gain, queue, false};
        count = count == most ? INFINITY : fmin(most, fmax(count + 1, floor(count * COUNT_RATIO)));
    }
    return true;
}

/* Of the two directions of a link, the one that needs more stands for both. */
static bool leads_link(const struct sizing *sizing, int queue) {
    const struct queue_need *needs = sizing->needs;
    int back = queue_bought_along(sizing, queue);
    return needs[queue].enough > sizing->network->queues[queue].capacity &&
           (back == NONE || !(needs[back].enough >= needs[queue].enough) ||
            (needs[back].enough == needs[queue].enough && queue < back));
}

bool spend_budget(buftail_context *ctx, struct sizing *sizing, shortfall_estimate *shortfall,
                  void *user) {
    const struct ports *ports = &sizing->request.ports;
    struct offer_list list = {.ctx = ctx, .sizing = sizing, .shortfall = shortfall, .user = user};
    bool listed = true;
    for (int q = 0; q < sizing->network->named_count; q++) {
        if (!leads_link(sizing, q))
            continue;
        double unaided = link_shortfall(&list, q, sizing->network->queues[q].capacity);
        for (int p = 0; listed && p < ports->count; p++)
            listed = add_offers(&list, q, ports->items[p], unaided);
        buy_for(sizing, q, (struct purchase){0});
    }
    bool spent = listed && allocate_budget(ctx, list.offers, (int)list.count,
                                           sizing->request.budget, MOST_SUMS);
    for (size_t i = 0; spent && i < list.count; i++)
        if (list.offers[i].taken)
            buy_for(sizing, list.offers[i].group, list.offers[i].purchase);
    free(list.offers);
    return spent && resize(ctx, sizing);
}
