#include "studies/optimize/weight_search.h"

#include "studies/optimize/weight_space.h"

#include <stdlib.h>
#include <string.h>

/* Of one phase of annealing at the usual effort. */
static const double MOVES_PER_WEIGHT = 400, FEWEST_MOVES = 30000;
static const double USUAL_WORK = 5e8;

/* A peak this near the bound is not worth bettering. */
static const double NEAR_BOUND = 2e-4;

/* A peak that misses the bound by this little lacks only a finer balance, which another start may
 * find. */
static const double NEAR_MISS[2] = {1e-3, 0.02};
enum { MOST_STARTS = 3 };

/* Under failures, each round adds the worst ones that the annealer does not yet know. */
enum { MOST_ROUNDS = 6, ADDED_PER_ROUND = 6 };
_Static_assert(MOST_ROUNDS *ADDED_PER_ROUND < MOST_SCENARIOS, "the intact network needs one too");

/* Scaled weights start from this, which leaves room below and between them. */
static const double LEAST_SCALED_WEIGHT = 10;

struct weight_search {
    buftail_context *ctx;
    const struct optimize_request *request;
    struct arena arena;
    struct strain_gauge gauge;
    struct weight_space weights;
    struct annealer *annealer;
    struct anneal_limits limits;
    bool finished;
    struct outages outages;
    double *strains; /* the worst under each outage; NAN once the annealer knows it */
};

double direction_weight(const buftail_model *model, int direction) {
    const struct link *link = &model->links[direction / 2];
    return link->failed || (link->directed && direction % 2) ? INFINITY : link->weight;
}

/* Where all may change, weights outside the range of OSPF are first scaled into it. */
static void make_whole(buftail_context *ctx, bool may_scale, double *weights, int count) {
    double least = INFINITY, most = 0;
    int unfit = 0;
    for (int d = 0; d < count; d++) {
        if (isinf(weights[d]))
            continue;
        least = fmin(least, weights[d]);
        most = fmax(most, weights[d]);
        unfit += weights[d] != floor(weights[d]) || weights[d] > MOST_WEIGHT;
    }
    if (unfit > 0 && !may_scale)
        warn_user(ctx,
                  "not every weight is a whole number from 1 to 65,535. Those that change will "
                  "be; --max-changes all scales the others too");
    double factor = fmin(LEAST_SCALED_WEIGHT / least, MOST_WEIGHT / most);
    for (int d = 0; unfit > 0 && may_scale && d < count; d++)
        weights[d] = fmax(1, round(weights[d] * factor));
}

static void warn_if_all_stay(buftail_context *ctx, const buftail_model *model) {
    for (int c = 0; c < model->class_count; c++)
        if (model->classes[c].route_length == 0)
            return;
    warn_user(ctx, "every class has an explicit route, which weights move only when it fails; give "
                   "classes a source and a target, or drop --weights");
}

static bool add_scenario(struct weight_search *search, const struct outage *outage) {
    return weight_space_add_scenario(&search->weights, outage, annealer_values(search->annealer)) &&
           annealer_add_scenario(search->annealer);
}

/* The worst strain under any outage, with the present weights. */
static double probe_outages(struct weight_search *search) {
    double worst = annealer_worst(search->annealer);
    for (int i = 0; i < search->outages.count && keep_going(search->ctx); i++) {
        if (isnan(search->strains[i]))
            continue;
        search->weights.probed = &search->outages.items[i];
        search->strains[i] = annealer_probe(search->annealer, PROBED_SCENARIO);
        worst = fmax(worst, search->strains[i]);
        report_progress(search->ctx, "trying failures", (size_t)i + 1,
                        (size_t)search->outages.count);
    }
    return worst;
}

static bool add_worst_outages(struct weight_search *search) {
    for (int added = 0; added < ADDED_PER_ROUND; added++) {
        int worst = NONE;
        for (int i = 0; i < search->outages.count; i++)
            if (isfinite(search->strains[i]) &&
                (worst == NONE || search->strains[i] > search->strains[worst]))
                worst = i;
        if (worst == NONE)
            break;
        search->strains[worst] = NAN;
        if (!add_scenario(search, &search->outages.items[worst]))
            return false;
    }
    return true;
}

static void anneal(struct weight_search *search, enum anneal_phase phase) {
    search->finished &= annealer_run(search->annealer, phase, search->limits);
}

static void keep_weights(const struct weight_search *search, double *weights) {
    memcpy(weights, annealer_values(search->annealer),
           (size_t)search->weights.space.variable_count * sizeof *weights);
}

/* Anneals against the few failures that matter, until no other turns out to be worse. */
static bool search_under_failures(struct weight_search *search, double *weights) {
    if (!list_link_outages(search->ctx, search->weights.network->model, &search->outages) ||
        !ARENA_ARRAY(search->ctx, &search->arena, search->strains, search->outages.count))
        return false;
    double best = probe_outages(search);
    search->limits.moves /= 2;
    search->limits.enough = -INFINITY;
    for (int round = 0; round < MOST_ROUNDS && add_worst_outages(search); round++) {
        anneal(search, round == 0 ? PHASE_SHAPE : PHASE_SHAKE);
        double worst = probe_outages(search);
        if (worst <= best)
            keep_weights(search, weights);
        best = fmin(best, worst);
        if (round > 0 && worst <= annealer_worst(search->annealer))
            break;
    }
    return keep_going(search->ctx);
}

static bool is_near_miss(const struct weight_search *search, double worst) {
    double gap = worst - search->limits.enough;
    return search->request->most_changes == ALL_CHANGES && search->finished && gap > NEAR_MISS[0] &&
           gap < NEAR_MISS[1];
}

static bool run(struct weight_search *search, const struct network *network, double *weights) {
    buftail_context *ctx = search->ctx;
    size_t count = 2 * (size_t)network->model->link_count;
    const double *originals = arena_copy(ctx, &search->arena, weights, count, sizeof *weights);
    if (!originals || !strain_gauge_init(ctx, network, search->request, &search->gauge) ||
        !weight_space_init(ctx, network, &search->gauge.profiles, originals, &search->weights))
        return false;
    search->annealer = annealer_new(&search->gauge, &search->weights.space);
    if (!search->annealer || !add_scenario(search, NULL))
        return false;
    int weight_count = search->weights.first_in[network->model->node_count];
    search->limits.moves =
        fmax(MOVES_PER_WEIGHT * weight_count, FEWEST_MOVES) * search->request->search.effort;
    if (search->request->under_failures)
        return search_under_failures(search, weights);
    double best = INFINITY;
    for (int start = 0; start == 0 || (start < MOST_STARTS && is_near_miss(search, best));
         start++) {
        annealer_move_to(search->annealer, originals);
        for (enum anneal_phase phase = 0; phase < ANNEAL_PHASES; phase++)
            anneal(search, phase);
        if (annealer_worst(search->annealer) < best)
            keep_weights(search, weights);
        best = fmin(best, annealer_worst(search->annealer));
    }
    return keep_going(ctx);
}

bool search_weights(buftail_context *ctx, const struct network *network,
                    const struct optimize_request *request, double peak_bound, double *weights,
                    bool *finished) {
    const buftail_model *model = network->model;
    if (!rerouting_suits(model))
        return fail_at(ctx, (struct origin){.file = model->path},
                       "--weights needs positive weights, none below a billionth of their sum, and "
                       "at most 134 million pairs of a node and a target; --weight-attr none "
                       "starts from equal weights. It cannot follow classes with a number of "
                       "sources through bundles");
    for (int d = 0; d < 2 * model->link_count; d++)
        weights[d] = direction_weight(model, d);
    warn_if_all_stay(ctx, model);
    make_whole(ctx, request->most_changes == ALL_CHANGES, weights, 2 * model->link_count);
    bool by_load = request->measure.measure == BY_UTILISATION;
    struct weight_search search = {
        .ctx = ctx,
        .request = request,
        .limits = {.work = USUAL_WORK * request->search.effort,

                   .enough = by_load ? log(peak_bound) + NEAR_BOUND : -INFINITY},
        .finished = true};
    bool done = run(&search, network, weights);
    *finished = search.finished;
    annealer_free(search.annealer);
    weight_space_free(&search.weights);
    strain_gauge_free(&search.gauge);
    outages_free(&search.outages);
    arena_free(&search.arena);
    return done;
}
