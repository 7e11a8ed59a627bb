#include "studies/size/size.h"

#include "studies/failures/outages.h"
#include "studies/unroutable.h"
#include "studies/utilisation.h"
#include "support/order.h"
#include "topology/scenario/links.h"

#include <stdlib.h>
#include <string.h>

/* A capacity exceeds its peak by this much, so that neither rounding nor TIE_TOLERANCE ties them.
 */
static const double MARGIN = 10 * TIE_TOLERANCE;

enum { CAPACITY_DIGITS = 6 };

/* The highest peak of one queue among the outages; the earliest outage wins a tie. */
struct record {
    struct peak peak;
    int outage;
};

struct survey {
    const struct sizing *sizing;
    struct record *records;
    atomic_int stranding_count;
    pthread_mutex_t lock; /* for the records */
};

/* Every network starts from the peaks known before the sweep, which makes threads irrelevant. */
static void survey_network(buftail_context *ctx, const struct network *network, int outage,
                           void *user) {
    struct survey *survey = user;
    struct search_index *index = search_index_new(ctx, network);
    for (int q = 0; index && q < network->queue_count; q++) {
        struct peak peak = survey->sizing->needs[q].peak;
        if (!raise_peak(ctx, index, q, network->queues[q].load, survey->sizing->target, &peak))
            break;
        struct record *record = &survey->records[q];
        pthread_mutex_lock(&survey->lock);
        if (peak.rate > record->peak.rate ||
            (peak.rate == record->peak.rate && outage < record->outage))
            *record = (struct record){peak, outage};
        pthread_mutex_unlock(&survey->lock);
    }
    search_index_free(index);
    survey->stranding_count += strands_traffic(network);
}

/* Surveys the intact network if there are no outages. */
static bool raise_peaks(buftail_context *ctx, struct sizing *sizing, const struct network *network,
                        const struct outages *outages) {
    struct survey survey = {.lock = PTHREAD_MUTEX_INITIALIZER, .sizing = sizing};
    if (!ARENA_ARRAY(ctx, &sizing->arena, survey.records, network->queue_count))
        return false;
    struct sweep sweep = {network->model, outages, "sizing for failures",
                          survey_network, &survey, NULL};
    if (outages)
        sweep_outages(ctx, &sweep, 0, outages->count);
    else
        survey_network(ctx, network, 0, &survey);
    for (int q = 0; q < network->queue_count; q++) {
        struct queue_need *need = &sizing->needs[q];
        if (survey.records[q].peak.rate <= need->peak.rate)
            continue;
        const char *name = outages ? outages->items[survey.records[q].outage].name : NULL;
        need->peak = survey.records[q].peak;
        need->cause = name ? arena_text(ctx, &sizing->arena, name, strlen(name)) : NULL;
    }
    sizing->stranding_count = survey.stranding_count;
    return keep_going(ctx);
}

static bool find_peaks(buftail_context *ctx, struct sizing *sizing, const struct network *network) {
    struct outages outages = {0};
    bool found = raise_peaks(ctx, sizing, network, NULL) &&
                 (!sizing->under_failures || (list_link_outages(ctx, network->model, &outages) &&
                                              raise_peaks(ctx, sizing, network, &outages)));
    sizing->outage_count = outages.count;
    outages_free(&outages);
    return found;
}

static void choose_capacity(const struct ports *ports, double present, struct queue_need *need) {
    double enough = need->peak.rate * (1 + MARGIN);
    need->least = need->needed = round_up_to_digits(enough, CAPACITY_DIGITS);
    if (ports->count > 0) {
        need->purchase = choose_ports(ports, enough);
        need->needed = need->purchase.speed * need->purchase.count;
    }
    if (present >= enough) {
        need->needed = fmin(need->needed, present);
        need->purchase = (struct purchase){0};
    }
    need->least = fmin(need->least, need->needed);
    need->growth = need->needed / present;
}

/* Sets `grown` if the network that was surveyed falls short anywhere. */
static bool choose_capacities(buftail_context *ctx, struct sizing *sizing,
                              const struct network *surveyed, bool *grown) {
    *grown = false;
    for (int q = 0; q < surveyed->queue_count; q++) {
        struct queue_need *need = &sizing->needs[q];
        need->queue = q;
        choose_capacity(&sizing->ports, sizing->network->queues[q].capacity, need);
        if (!isfinite(need->needed))
            return fail(ctx, BUFTAIL_BAD_INPUT,
                        "the capacity that '%s' needs is too large to hold; use a larger unit",
                        surveyed->queues[q].name);
        *grown |= need->needed > surveyed->queues[q].capacity;
    }
    return true;
}

static bool set_capacities(buftail_context *ctx, const struct sizing *sizing,
                           buftail_model *model) {
    struct link_edit *edits = link_edits_new(ctx, model->link_count);
    for (int q = 0; edits && q < sizing->network->queue_count; q++) {
        const struct queue *queue = &sizing->network->queues[q];
        double capacity = fmax(queue->capacity, sizing->needs[q].needed);
        if (queue->link == NONE)
            model->nodes[queue->node].capacity = capacity;
        else
            edits[queue->link].capacity[queue->node != model->links[queue->link].from] = capacity;
    }
    bool set = edits && link_edits_apply(ctx, model, edits);
    free(edits);
    return set;
}

static bool resize(buftail_context *ctx, struct sizing *sizing) {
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

/* Capacities steer the choice among parallel links, so the resized network is surveyed in turn. */
static bool size_until_settled(buftail_context *ctx, struct sizing *sizing) {
    const struct network *network = sizing->network;
    for (bool grown = true; grown; network = sizing->resized)
        if (!find_peaks(ctx, sizing, network) || !choose_capacities(ctx, sizing, network, &grown) ||
            !resize(ctx, sizing))
            return false;
    return true;
}

static int largest_growth_first(const void *left, const void *right) {
    const struct queue_need *a = left, *b = right;
    return a->growth != b->growth ? order_of(b->growth, a->growth) : a->queue - b->queue;
}

static bool run(buftail_context *ctx, const buftail_model *model,
                const struct size_request *request, struct sizing *sizing) {
    double effort = request->analysis.effort;
    sizing->target = request->target;
    sizing->under_failures = request->under_failures;
    if (!parse_ports(ctx, &sizing->arena, request->ports, &sizing->ports))
        return false;
    sizing->network = network_build(ctx, model, 0);
    if (sizing->network)
        warn_of_mixed_units(ctx, sizing->network);
    if (!find_weakest_with(ctx, sizing->network, effort, &sizing->before) ||
        !ARENA_ARRAY(ctx, &sizing->arena, sizing->needs, sizing->network->queue_count) ||
        !size_until_settled(ctx, sizing) ||
        !find_weakest_with(ctx, sizing->resized, effort, &sizing->after))
        return false;
    qsort(sizing->needs, (size_t)sizing->network->queue_count, sizeof *sizing->needs,
          largest_growth_first);
    for (int q = 0; q < sizing->network->queue_count; q++)
        sizing->upgrade_count += sizing->needs[q].growth > 1;
    if (sizing->stranding_count > 0)
        warn_user(ctx, "%d of %d failures cut traffic off, which no capacity can help",
                  sizing->stranding_count, sizing->outage_count);
    return true;
}

struct sizing *sizing_run(buftail_context *ctx, const buftail_model *model,
                          const struct size_request *request) {
    struct sizing *sizing = allocate(ctx, 1, sizeof *sizing);
    if (sizing && run(ctx, model, request, sizing))
        return sizing;
    sizing_free(sizing);
    return NULL;
}

void sizing_free(struct sizing *sizing) {
    if (!sizing)
        return;
    network_free(sizing->resized);
    buftail_model_free(sizing->resized_model);
    network_free(sizing->network);
    arena_free(&sizing->arena);
    free(sizing);
}
