/* An exponential tilt solves the knapsack of long sessions as if they could be divided. Where a few
 * decide, whole sets may be far likelier than it makes them, so a beam search lists those. */
#include "risk/tilts/set_field.h"
#include "support/split_mix.h"

#include <stdlib.h>
#include <string.h>

enum { BEAM = 16, MOST_SET_SIZE = 16, RESIDUAL_POINTS = 14, MOST_REMEMBERED = 256 };

/* A long session is sought one by one if it is this rare and moves the logarithm this much. */
static const double RARE_COUNT = 0.7, DECISIVE_MOVE = 1.2;

/* With more long sessions than this, rounding costs little. */
static const double MOST_TILTED_COUNT = 9;

/* Sets this far below the best, in logs, get no tilt. */
static const double UNLIKELY = 7.5;

struct partial_set {
    unsigned char counts[MOST_SET_KINDS];
    uint64_t hash;
    double log_chance, input, score;
};

/* What the other sessions add under a tilt, as a rate, and the chance of that. */
struct residual {
    double theta, surplus, log_chance;
};

struct set_search {
    const struct tilt_design *design;
    struct tilt_list *overloading_tilts;
    struct set_field field;
    double *thetas;
    double length, theta, need, cap, down, log_factor, log_best, log_best_overloading;
    int end;
    struct session_set kinds;
    double log_counts[MOST_SET_KINDS];
    struct residual residuals[RESIDUAL_POINTS];
    uint64_t overloading[MOST_REMEMBERED]; /* the sets that have their tilts */
    int overloading_count;
};

static double log_covering(const struct set_search *search, const struct pool *pool, double load) {
    struct overlaps overlaps = overlaps_of(&pool->pattern, search->length);
    return log(load / pool->pattern.volume) + log_overlaps_reaching(&overlaps, search->length);
}

static bool has_sessions(const struct pool *pool) {
    return pool->pattern.model == TRAFFIC_SESSIONS ||
           (pool->pattern.model == TRAFFIC_ONOFF && !pool_is_markov(pool));
}

/* The least rate that is sought; all faster sessions are then rare. Also sets the cap between them
 * and the rest. INFINITY if there is none. */
static double least_sought_rate(struct set_search *search) {
    const struct subnetwork *subnetwork = search->design->subnetwork;
    double common = DECISIVE_MOVE / (search->theta * search->length), least = INFINITY, rest = 0;
    for (const struct group *group = subnetwork->groups;
         group < subnetwork->groups + subnetwork->group_count; group++) {
        const struct pool *pool = &subnetwork->pools[group->pool];
        if (has_sessions(pool) && subnetwork->sources[group->first].approach != NONE &&
            log_covering(search, pool, group->load) > log(RARE_COUNT))
            common = fmax(common, pool->rate);
    }
    for (const struct pool *pool = subnetwork->pools;
         pool < subnetwork->pools + subnetwork->pool_count; pool++)
        if (has_sessions(pool) && pool->rate > common)
            least = fmin(least, pool->rate);
        else if (has_sessions(pool))
            rest = fmax(rest, pool->rate);
    search->cap = search->length * fmax(0.6 * least, fmin(1.01 * rest, (rest + least) / 2));
    return least;
}

/* Keeps the groups that the exponential tilt favours most. Returns how many long sessions it adds.
 */
static double choose_kinds(struct set_search *search, double least_rate) {
    const struct subnetwork *subnetwork = search->design->subnetwork;
    double favour[MOST_SET_KINDS], total = 0;
    search->kinds.kind_count = 0;
    for (int g = 0; g < subnetwork->group_count; g++) {
        const struct group *group = &subnetwork->groups[g];
        const struct pool *pool = &subnetwork->pools[group->pool];
        if (!has_sessions(pool) || pool->rate < least_rate ||
            subnetwork->sources[group->first].approach == NONE)
            continue;
        double log_count = log_covering(search, pool, group->load);
        double tilted = log_count + search->theta * fmin(pool->rate, search->down) * search->length;
        int place = search->kinds.kind_count;
        total += fmin(exp(tilted), search->need / pool->rate);
        if (place == MOST_SET_KINDS) {
            place = 0;
            for (int i = 1; i < MOST_SET_KINDS; i++)
                place = favour[i] < favour[place] ? i : place;
            if (favour[place] > tilted)
                continue;
        }
        search->kinds.kind_count += search->kinds.kind_count < MOST_SET_KINDS;
        search->kinds.groups[place] = g;
        search->log_counts[place] = log_count;
        favour[place] = tilted;
    }
    return total;
}

/* Leaves the sought sessions out of the workload, and tabulates what the rest can add. */
static bool prepare_residual(struct set_search *search, double least_rate) {
    const struct tilt_design *design = search->design;
    const struct subnetwork *subnetwork = design->subnetwork;
    struct workload *workload = &design->workspace->workload;
    if (!workload_build(design->ctx, &design->pools, search->length, search->cap, workload))
        return false;
    memset(search->field.base_rates, 0,
           (size_t)subnetwork->stream_count * sizeof *search->field.base_rates);
    memset(search->residuals, 0, sizeof search->residuals);
    double variances[RESIDUAL_POINTS] = {0};
    for (int p = 0; p < subnetwork->pool_count; p++) {
        const struct pool *pool = &subnetwork->pools[p];
        struct workload_term *term = &workload->terms[p];
        if (has_sessions(pool) && pool->rate >= least_rate)
            *(term->state_count > 0 ? &term->state_count : &term->jump_count) =
                term->state_count > 0 ? 1 : term->jump_count - 1;
        double mean = term_cumulants(term, 0).mean, share = 0;
        for (int i = pool->first; i < pool->end; i++) {
            const struct source *source = &subnetwork->sources[i];
            search->field.base_rates[source->stream] +=
                mean / search->length * source->load / pool->traffic.load;
            share += source->approach != NONE ? source->load / pool->traffic.load : 0;
        }
        for (int k = 1; k < RESIDUAL_POINTS && share > 0; k++) {
            struct residual *residual = &search->residuals[k];
            residual->theta = search->theta * 0.25 * pow(1.5, k - 1);
            struct cumulants at = term_cumulants(term, residual->theta);
            residual->surplus += share * (at.mean - mean) / search->length;
            residual->log_chance += share * (at.value - residual->theta * at.mean);
            variances[k] += share * at.variance;
        }
    }
    for (int k = 0; k < RESIDUAL_POINTS; k++)
        search->residuals[k].log_chance -=
            log(2 + 2.5 * search->residuals[k].theta * sqrt(variances[k]));
    return true;
}

static struct residual residual_for(const struct set_search *search, double deficit) {
    for (const struct residual *to = search->residuals + 1;
         to < search->residuals + RESIDUAL_POINTS; to++) {
        const struct residual *from = to - 1;
        if (!(to->surplus >= deficit))
            continue;
        double share = (deficit - from->surplus) / (to->surplus - from->surplus);
        double theta_share = from->surplus > 0
                                 ? log(deficit / from->surplus) / log(to->surplus / from->surplus)
                                 : share;
        return (struct residual){from->theta + theta_share * (to->theta - from->theta), deficit,
                                 from->log_chance + share * (to->log_chance - from->log_chance)};
    }
    return (struct residual){.log_chance = -INFINITY};
}

static bool is_new_overload(struct set_search *search, uint64_t hash) {
    for (int i = 0; i < search->overloading_count; i++)
        if (search->overloading[i] == hash)
            return false;
    if (search->overloading_count < MOST_REMEMBERED)
        search->overloading[search->overloading_count++] = hash;
    return true;
}

static bool add_overload_tilts(struct set_search *search, const struct session_set *set,
                               double up) {
    struct tilt_design design = *search->design;
    double length = overload_length(&design, up),
           log_chance = log_set_chance(design.subnetwork, set, length);
    struct drifts drifts = {up, search->down, overload_lag(&search->field, set, length)};
    design.list = search->overloading_tilts;
    search->log_best_overloading = fmax(search->log_best_overloading, log_chance);
    double log_least =
        fmax(search->log_best - 2 * UNLIKELY, search->log_best_overloading - UNLIKELY);
    return add_overloading_set(&design, set, drifts, log_least) &&
           add_delayed_tilts(&design, &search->field, set, drifts, search->length,
                             exp(fmin(0, log_chance - design.log_reference)), log_least);
}

static bool add_tilts_of(struct set_search *search, const struct partial_set *found) {
    const struct tilt_design *design = search->design;
    struct session_set set = search->kinds;
    double up = found->input - design->subnetwork->queues[0].capacity;
    struct residual residual = found->input < search->need
                                   ? residual_for(search, search->need - found->input)
                                   : (struct residual){0};
    double guess = found->log_chance + residual.log_chance + search->log_factor;
    search->log_best = fmax(search->log_best, guess);
    memcpy(set.counts, found->counts, sizeof set.counts);
    if (found->hash != 0 && up > 0 && found->log_chance > search->log_best - 2 * UNLIKELY &&
        is_new_overload(search, found->hash) && !add_overload_tilts(search, &set, up))
        return false;
    if (found->input >= search->need || guess < search->log_best - UNLIKELY)
        return true;
    for (int i = 0; i < design->subnetwork->source_count; i++)
        search->thetas[design->subnetwork->sources[i].stream] =
            design->subnetwork->sources[i].approach != NONE ? residual.theta : 0;
    struct added_sessions shape = {
        .old = search->length, .least_overlap = 0.85 * search->length, .ended_by = -INFINITY};
    struct tilt tilt = {.thetas = search->thetas,
                        .end = search->end,
                        .cap = search->cap,
                        .spares_capped = true,
                        .log_guess = residual.log_chance + search->log_factor};
    return add_set(design, &set, shape, tilt, search->log_best - UNLIKELY);
}

static int64_t group_units(const struct subnetwork *subnetwork, int g) {
    int64_t units = 0;
    for (int i = subnetwork->groups[g].first; i < subnetwork->groups[g].end; i++)
        units += subnetwork->sources[i].count;
    return units > 0 ? units : INT64_MAX;
}

static int highest_score_first(const void *left, const void *right) {
    const struct partial_set *a = left, *b = right;
    if (a->score != b->score)
        return a->score > b->score ? -1 : 1;
    return a->hash < b->hash ? -1 : a->hash > b->hash;
}

/* Returns how many sets have one session more than a parent. */
static int extend_sets(struct set_search *search, const struct partial_set *parents,
                       int parent_count, struct partial_set *children) {
    int count = 0;
    for (const struct partial_set *parent = parents; parent < parents + parent_count; parent++)
        for (int i = 0; i < search->kinds.kind_count; i++) {
            struct partial_set child = *parent;
            child.hash += split_mix((uint64_t)search->kinds.groups[i] + 1);
            child.log_chance += search->log_counts[i] - log(++child.counts[i]);
            bool known =
                child.log_chance < search->log_best - 2 * UNLIKELY ||
                child.counts[i] > group_units(search->design->subnetwork, search->kinds.groups[i]);
            for (int k = 0; k < count && !known; k++)
                known = children[k].hash == child.hash;
            if (known)
                continue;
            child.input = input_with(&search->field, &search->kinds, child.counts);
            child.score = child.log_chance +
                          search->theta * search->length * fmin(0, child.input - search->need);
            children[count++] = child;
        }
    qsort(children, (size_t)count, sizeof *children, highest_score_first);
    return count;
}

static bool search_sets(struct set_search *search, struct partial_set *children) {
    struct partial_set parents[BEAM] = {0};
    parents[0].input = input_with(&search->field, &search->kinds, parents[0].counts);
    if (!add_tilts_of(search, parents))
        return false;
    for (int size = 1, kept = 1; size <= MOST_SET_SIZE && kept > 0; size++) {
        int count = extend_sets(search, parents, kept, children);
        kept = 0;
        for (int i = 0; i < count; i++) {
            if (!add_tilts_of(search, &children[i]))
                return false;
            if (children[i].input < search->need && kept < BEAM)
                parents[kept++] = children[i];
        }
    }
    return true;
}

static bool search_window(struct set_search *search, const struct time_scale *scale,
                          struct partial_set *children) {
    const struct tilt_design *design = search->design;
    double deciding = deciding_scale(design->scales)->length;
    search->end = edge_near(design->timeline, scale->length);
    search->length = design->timeline->ages[search->end];
    search->theta = scale->saddle.theta;
    search->need =
        design->subnetwork->queues[0].capacity + design->scales->event.level / search->length;
    search->log_factor =
        design->scales->event.kind == EVENT_OVERFLOW ? fmin(0, log(deciding / search->length)) : 0;
    if (!(search->theta > 0 && isfinite(search->theta)) || search->end < 2 ||
        scale->length > 16 * deciding ||
        scale->saddle.log_bound + 2 * search->log_factor <
            fmax(search->log_best, design->log_reference - 2) - 4)
        return true;
    double least_rate = least_sought_rate(search), tilted = choose_kinds(search, least_rate);
    if (search->kinds.kind_count == 0 || tilted > MOST_TILTED_COUNT)
        return true;
    return prepare_residual(search, least_rate) && search_sets(search, children);
}

bool add_set_tilts(const struct tilt_design *design, struct tilt_list *overloading) {
    const struct subnetwork *subnetwork = design->subnetwork;
    struct set_search search = {.design = design,
                                .overloading_tilts = overloading,
                                .log_best = -INFINITY,
                                .log_best_overloading = -INFINITY};
    struct partial_set *children;
    if (!mean_field_start(design->ctx, design->scratch, subnetwork, false, &search.field.mean) ||
        !ARENA_ARRAY(design->ctx, design->scratch, search.field.base_rates,
                     subnetwork->stream_count) ||
        !ARENA_ARRAY(design->ctx, design->scratch, search.thetas, subnetwork->stream_count) ||
        !ARENA_ARRAY(design->ctx, design->scratch, children, BEAM * MOST_SET_KINDS))
        return false;
    for (int i = 0; i < subnetwork->source_count; i++)
        search.field.mean.rates[subnetwork->sources[i].stream] += subnetwork->sources[i].load;
    mean_field_solve(&search.field.mean);
    search.down = subnetwork->queues[0].capacity - search.field.mean.totals[0];
    /* The deciding scale comes first, so that the others start with a good guess to beat. */
    for (int i = 0; i < design->scales->count; i++)
        if (!search_window(
                &search,
                &design->scales->items[(i + design->scales->deciding) % design->scales->count],
                children))
            return false;
    return true;
}
