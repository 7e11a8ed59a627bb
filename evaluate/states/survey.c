#include "evaluate/states/survey.h"

#include "evaluate/exponents/outage_weakest.h"
#include "evaluate/exponents/plain_knapsack.h"
#include "evaluate/utilisation.h"

#include <stdlib.h>

struct survey {
    struct failure_sweep *failures;

    struct cover *intact_covers;
    pthread_mutex_t lock; /* of the worst cases */
};

static void note_load(struct outage_result *result, int queue, double utilisation) {
    if (without_noise(utilisation) > without_noise(result->peak_utilisation)) {
        result->busiest = queue;
        result->peak_utilisation = utilisation;
    }
}

/* Among equals, as when several queues become unstable, the one whose load rises most. */
static void find_harm(const struct survey *survey, const struct state_loads *loads,
                      const struct cover *covers, struct harm *harm) {
    bool by_exponent = survey->failures->request.measure.measure == BY_EXPONENT;
    double most_rise = 0;
    *harm = (struct harm){.queue = NONE};
    for (int q = 0; q < loads->intact->named_count; q++) {
        const struct queue *queue = &loads->intact->queues[q];
        struct harm here = {q, utilisation(queue), loads->queues[q].total / queue->capacity, 0};
        double rise = without_noise(here.after) - without_noise(here.before);
        here.amount = rise > TIE_TOLERANCE * here.before ? here.after - here.before : 0;
        if (by_exponent) {
            here = (struct harm){q, survey->intact_covers[q].lower, covers[q].lower, 0};
            here.amount = 1 / (1 + here.after) - 1 / (1 + here.before);
        }
        if (here.amount > harm->amount ||
            (here.amount > 0 && here.amount == harm->amount && rise > most_rise)) {
            *harm = here;
            most_rise = rise;
        }
    }
}

static bool find_covers(buftail_context *ctx, const struct survey *survey,
                        const struct state_loads *loads, struct cover *covers) {
    for (int q = 0; q < loads->intact->named_count; q++) {
        covers[q] = survey->intact_covers[q];
        if (loads->moved[q] &&
            !loads_cover(ctx, loads->profiles, &loads->queues[q],
                         overload_threshold(loads->intact->queues[q].capacity), NULL, &covers[q]))
            return false;
    }
    return true;
}

static bool judge_outage(buftail_context *ctx, const struct survey *survey,
                         const struct state_loads *loads, struct outage_result *result) {
    const struct failure_sweep *failures = survey->failures;
    struct cover *covers = allocate(ctx, (size_t)loads->intact->queue_count, sizeof *covers);
    struct weakest_query query = {result->outage, loads, covers, failures->request.search.effort,
                                  failures->request.measure.min_exponent};
    bool judged = covers && (!failures->has_exponents ||
                             (find_covers(ctx, survey, loads, covers) &&
                              find_outage_weakest(ctx, &query, &result->weakest)));
    if (judged)
        find_harm(survey, loads, covers, &result->harm);
    free(covers);
    return judged;
}

static void record_outage(buftail_context *ctx, const struct state_loads *loads,
                          struct survey *survey) {
    struct failure_sweep *failures = survey->failures;
    struct outage_result *result = &failures->results[loads->state - 1];
    *result = (struct outage_result){
        .outage = &failures->states.outages.items[loads->state - 1],
        .busiest = NONE,
        .unroutable = allocate(ctx, (size_t)loads->unroutable_count, sizeof(int)),
        .unroutable_count = loads->unroutable_count,
        .rerouted_count = loads->rerouted_count,
        .unroutable_load = loads->unroutable_load,
        .strands_traffic = loads->strands_traffic};
    if (!result->unroutable || !judge_outage(ctx, survey, loads, result))
        return;
    for (int i = 0; i < loads->unroutable_count; i++)
        result->unroutable[i] = loads->unroutable[i];
    for (int q = 0; q < loads->intact->named_count; q++)
        note_load(result, q, loads->queues[q].total / loads->intact->queues[q].capacity);
    pthread_mutex_lock(&survey->lock);
    if (failures->worst_cases)
        worst_cases_note_loads(failures->worst_cases, loads);
    pthread_mutex_unlock(&survey->lock);
}

static void record_intact(buftail_context *ctx, const struct state_loads *loads,
                          struct survey *survey) {
    struct failure_sweep *failures = survey->failures;
    const struct network *network = failures->network;
    failures->intact = (struct outage_result){.busiest = NONE, .harm.queue = NONE};
    for (int q = 0; q < network->named_count; q++)
        note_load(&failures->intact, q, utilisation(&network->queues[q]));
    if (failures->has_exponents &&
        find_weakest_with(ctx, network, failures->request.search.effort, &failures->intact.weakest))
        find_covers(ctx, survey, loads, survey->intact_covers);
}

static void record_state(buftail_context *ctx, const struct state_loads *loads, void *survey) {
    (loads->state == INTACT ? record_intact : record_outage)(ctx, loads, survey);
}

bool survey_outages(buftail_context *ctx, struct failure_sweep *failures) {
    struct survey survey = {
        failures,
        allocate(ctx, (size_t)failures->network->queue_count, sizeof *survey.intact_covers),
        PTHREAD_MUTEX_INITIALIZER};
    struct state_visit visit = {.states = &failures->states,
                                .task = "ranking failures",
                                .threads = failures->request.search.threads,
                                .user = &survey};
    bool done = survey.intact_covers && visit_loads(ctx, &visit, PROFILES_BY_TAIL, record_state);
    free(survey.intact_covers);
    return done;
}
