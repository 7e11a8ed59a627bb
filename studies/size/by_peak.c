/* See "By exponent" in docs/size.md. For a utilisation u, the peak is load / u. */
#include "studies/size/by_peak.h"

#include "studies/size/budget.h"
#include "studies/size/upgrades.h"
#include "topology/states/states.h"
#include "topology/states/visit.h"
#include "topology/time/busy_hours.h"

#include <stdlib.h>

/* A capacity exceeds its peak by this much, so that neither rounding nor TIE_TOLERANCE ties them.
 */
static const double MARGIN = 10 * TIE_TOLERANCE;

/* A utilisation may equal its target, even if the loads were rounded up as they were added. */
static const double ROUNDING = 1e-11;

struct peak_record {
    struct peak peak;
    int state;
    double factor; /* by which loads may grow before the peak reaches the capacity */
};

/* Every failure starts from the records of the intact network, which makes threads irrelevant. */
struct peak_survey {
    const struct sizing *sizing;
    struct peak_record *records, *intact;
    bool seeks_factors;
    int outage_count; /* later states repeat these in other hours */
    atomic_int stranding_count;
    pthread_mutex_t lock; /* for the records */
};

static double margin_of(const struct sizing *sizing) {
    return sizing->request.measure == BY_EXPONENT ? 1 + MARGIN : 1 - ROUNDING;
}

/* Growth adds to the mean load, and leaves the rates of the long sessions as they are. */
static bool improve_record(buftail_context *ctx, const struct peak_survey *survey,
                           const struct state_loads *loads, int queue, struct peak_record *record) {
    double target = survey->sizing->request.target, load = loads->queues[queue].total;
    double room = loads->intact->queues[queue].capacity / margin_of(survey->sizing);
    if (survey->sizing->request.measure == BY_UTILISATION) {
        record->peak.rate = fmax(record->peak.rate, without_noise(load / target));
        record->factor = fmin(record->factor, load > 0 ? room * target / load : INFINITY);
        return true;
    }
    if (survey->seeks_factors && load > 0)
        record->peak.rate = fmax(0, room - (record->factor - 1) * load);
    if (!raise_peak(ctx, loads->profiles, &loads->queues[queue], target, &record->peak))
        return false;
    if (load > 0)
        record->factor = fmin(record->factor, 1 + (room - record->peak.rate) / load);
    return true;
}

static void survey_state(buftail_context *ctx, const struct state_loads *loads, void *user) {
    struct peak_survey *survey = user;
    int state = loads->state;
    for (int q = 0; q < loads->intact->named_count; q++) {
        struct peak_record found = survey->intact[q], *record = &survey->records[q];
        if (!loads->moved[q])
            continue;
        if (!improve_record(ctx, survey, loads, q, &found))
            break;
        pthread_mutex_lock(&survey->lock);
        double rate = without_noise(found.peak.rate), held = without_noise(record->peak.rate);
        if (rate > held || (rate == held && state < record->state))
            *record = (struct peak_record){found.peak, state, record->factor};
        record->factor = fmin(record->factor, found.factor);
        pthread_mutex_unlock(&survey->lock);
        if (state == INTACT)
            survey->intact[q] = *record;
    }
    survey->stranding_count += loads->strands_traffic && state <= survey->outage_count;
}

/* The records are for free(), even if this fails. */
static bool run_survey(buftail_context *ctx, const struct state_list *states,
                       struct peak_survey *survey) {
    int count = states->intact->named_count;
    survey->records = allocate(ctx, 2 * (size_t)count, sizeof *survey->records);
    if (!survey->records)
        return false;
    survey->intact = survey->records + count;
    survey->outage_count = states->outages.count;
    for (int q = 0; q < count; q++)
        survey->records[q] = survey->intact[q] =
            (struct peak_record){survey->sizing->needs[q].peak, INTACT, INFINITY};
    struct state_visit visit = {.states = states,
                                .task = "sizing for failures",
                                .threads = survey->sizing->request.analysis.threads,
                                .user = survey};
    return visit_loads(ctx, &visit, PROFILES_BY_TAIL, survey_state);
}

/* Sets `grown` if the network falls short anywhere. */
static bool raise_needs(buftail_context *ctx, struct sizing *sizing, const struct network *network,
                        bool *grown) {
    struct peak_survey survey = {.sizing = sizing, .lock = PTHREAD_MUTEX_INITIALIZER};
    struct state_list states;
    bool surveyed = list_states(ctx, network, sized_failures(sizing), &states) &&
                    add_busy_hours(ctx, sizing->request.analysis.threads, &states) &&
                    run_survey(ctx, &states, &survey);
    *grown = false;
    for (int q = 0; surveyed && q < network->named_count; q++) {
        struct queue_need *need = &sizing->needs[q];
        if (survey.records[q].peak.rate > need->peak.rate) {
            need->peak = survey.records[q].peak;
            need->cause = state_name(ctx, &sizing->arena, &states, survey.records[q].state);
        }
        need->enough = need->peak.rate * margin_of(sizing);
        *grown |= need->enough > network->queues[q].capacity;
    }
    sizing->outage_count = states.outages.count;
    sizing->stranding_count = survey.stranding_count;
    free(survey.records);
    states_free(&states);
    return keep_going(ctx);
}

static bool count_months(buftail_context *ctx, struct sizing *sizing, bool resized) {
    struct peak_survey survey = {
        .sizing = sizing, .seeks_factors = true, .lock = PTHREAD_MUTEX_INITIALIZER};
    struct state_list states;
    bool surveyed = list_states(ctx, resized ? sizing->resized : sizing->network,
                                sized_failures(sizing), &states) &&
                    add_busy_hours(ctx, sizing->request.analysis.threads, &states) &&
                    run_survey(ctx, &states, &survey);
    for (int q = 0; surveyed && q < sizing->network->named_count; q++)
        *(resized ? &sizing->needs[q].months_after : &sizing->needs[q].months) =
            months_of_growth(&sizing->request, survey.records[q].factor);
    free(survey.records);
    states_free(&states);
    return surveyed;
}

/* For a utilisation, that is its excess over the target, in units of the target. */
static double missing_share(buftail_context *ctx, const struct sizing *sizing, int queue,
                            double capacity, void *user) {
    (void)ctx;
    (void)user;
    return sizing->needs[queue].enough / capacity - 1;
}

bool size_by_peak(buftail_context *ctx, struct sizing *sizing) {
    /* Capacities steer the choice among parallel links, so each resized network is surveyed too. */
    const struct network *network = sizing->network;
    for (bool grown = true; grown; network = sizing->resized)
        if (!raise_needs(ctx, sizing, network, &grown) || !buy_enough(ctx, sizing, true))
            return false;
    sizing->full_cost = sizing->cost;
    if (exceeds_budget(sizing) && !spend_budget(ctx, sizing, missing_share, NULL))
        return false;
    for (int q = 0; q < sizing->network->named_count; q++)
        sizing->needs[q].falls_short =
            sizing->resized->queues[q].capacity < sizing->needs[q].enough;
    return isnan(sizing->request.growth) ||
           (count_months(ctx, sizing, false) && count_months(ctx, sizing, true));
}
