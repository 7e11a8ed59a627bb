/* The period's mean readings give one matrix, and show which counters contradict the rest. Each
 * slot then starts from that matrix, so a counter with a gap keeps its usual share. */
#include "topology/demands/estimate.h"

#include "support/containers/name_list.h"
#include "support/parallel.h"
#include "topology/demands/contradictions.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { GRAVITY_ROUNDS = 10, MEAN_SWEEPS = 200, SLOT_SWEEPS = 40, SLOTS_A_BATCH = 64 };

/* Over the slots of one batch, for one counter. */
struct sums {
    double read, fitted, missed, larger, slots;
};

struct estimation {
    struct arena arena;
    const struct traffic_history *history;
    struct equations equations;
    struct scaling mean, *workers;
    float *demands;    /* by pair, then slot */
    struct sums *sums; /* by batch, then equation */
    int slots, batches;
};

/* Counters have their gaps at different hours, so plain means would disagree. Each is corrected by
 * the level of all traffic in the slots that it has. */
static bool find_means(buftail_context *ctx, struct estimation *state) {
    const struct equations *equations = &state->equations;
    double *read, *usual, *means = state->mean.readings;
    if (!ARENA_ARRAY(ctx, &state->arena, read, state->slots) ||
        !ARENA_ARRAY(ctx, &state->arena, usual, state->slots))
        return false;
    for (int pass = 0; pass < 2; pass++)
        for (int e = 0; e < equations->count; e++) {
            const float *rates = equations->items[e].rates;
            double sum = 0, levels = 0;
            for (int s = 0; s < state->slots; s++)
                if (!isnan(rates[s])) {
                    sum += rates[s];
                    levels += pass ? (read[s] + 1) / (usual[s] + 1) : 1;
                }
            means[e] = sum / levels;
            for (int s = 0; pass == 0 && s < state->slots; s++)
                if (!isnan(rates[s])) {
                    read[s] += rates[s];
                    usual[s] += means[e];
                }
        }
    return true;
}

/* False if too few counters were read. */
static bool fit_slot(const struct estimation *state, struct scaling *scaling, int slot) {
    const struct equations *equations = &state->equations;
    double read = 0, usual = 1;
    int trusted = 0, present = 0;
    for (int e = 0; e < equations->count; e++) {
        double mean = state->mean.readings[e];
        scaling->readings[e] = isnan(mean) ? NAN : equations->items[e].rates[slot];
        trusted += !isnan(mean);
        if (!isnan(scaling->readings[e])) {
            present++;
            read += scaling->readings[e];
            usual += mean;
        }
    }
    if (present == 0 || 2 * present < trusted)
        return false;
    for (int p = 0; p < equations->pair_count; p++)
        scaling->demands[p] = state->mean.demands[p] * read / usual;
    scaling_fit(scaling, SLOT_SWEEPS);
    return true;
}

static void fit_batch(buftail_context *ctx, void *user, int batch, int worker) {
    const struct estimation *state = user;
    const struct equations *equations = &state->equations;
    struct scaling *scaling = &state->workers[worker];
    struct sums *sums = &state->sums[(size_t)batch * (size_t)equations->count];
    int end = (batch + 1) * SLOTS_A_BATCH;
    for (int s = batch * SLOTS_A_BATCH; s < end && s < state->slots && keep_going(ctx); s++) {
        bool fits = fit_slot(state, scaling, s);
        for (int p = 0; p < equations->pair_count; p++)
            state->demands[p * state->slots + s] = fits ? (float)scaling->demands[p] : NAN;
        for (int e = 0; fits && e < equations->count; e++) {
            double read = equations->items[e].rates[s], fitted = scaling_load(scaling, e);
            if (isnan(read))
                continue;
            sums[e].read += read;
            sums[e].fitted += fitted;
            sums[e].missed += fabs(fitted - read);
            sums[e].larger += fmax(fitted, read);
            sums[e].slots++;
        }
    }
}

static bool fit_slots(buftail_context *ctx, struct estimation *state, int threads) {
    threads = threads < 1 ? 1 : threads < state->batches ? threads : state->batches;
    if (!ARENA_ARRAY(ctx, &state->arena, state->workers, threads) ||
        !ARENA_ARRAY(ctx, &state->arena, state->sums, state->batches * state->equations.count))
        return false;
    for (int w = 0; w < threads; w++)
        if (!scaling_init(ctx, &state->arena, &state->equations, &state->workers[w]))
            return false;
    return parallel_for(ctx, (struct parallel_loop){.end = state->batches,
                                                    .threads = threads,
                                                    .run = fit_batch,
                                                    .user = state,
                                                    .task = "Estimating demands"});
}

static int by_fit(const void *left, const void *right) {
    const struct counter_fit *a = left, *b = right;
    if (a->contradicts != b->contradicts)
        return b->contradicts - a->contradicts;
    return a->error != b->error ? (a->error < b->error) - (a->error > b->error)
                                : strcmp(a->name, b->name);
}

/* An idle counter is judged against this many bit/s. */
static const double least_judged = 1000;

static bool judge_fit(buftail_context *ctx, struct arena *arena, const buftail_model *model,
                      const struct estimation *state, struct demand_fit *fit) {
    const struct equations *equations = &state->equations;
    *fit = (struct demand_fit){.counter_count = equations->count,
                               .total_count = equations->count - state->history->counter_count,
                               .unseen_pairs = equations->unseen_pairs};
    if (!ARENA_ARRAY(ctx, arena, fit->counters, equations->count))
        return false;
    double missed = 0, larger = 1;
    for (int e = 0; e < equations->count; e++) {
        struct sums all = {0};
        for (int b = 0; b < state->batches; b++) {
            const struct sums *part = &state->sums[b * equations->count + e];
            all = (struct sums){all.read + part->read, all.fitted + part->fitted,
                                all.missed + part->missed, all.larger + part->larger,
                                all.slots + part->slots};
        }
        bool contradicts = isnan(state->mean.readings[e]);
        fit->counters[e] = (struct counter_fit){
            place_name(ctx, arena, model, equations->items[e].place), all.read / all.slots,
            all.fitted / all.slots, all.missed / fmax(all.larger, least_judged * (all.slots + 1)),
            contradicts};
        fit->contradiction_count += contradicts;
        missed += contradicts ? 0 : all.missed;
        larger += contradicts ? 0 : all.larger;
    }
    fit->error = missed / larger;
    for (int s = 0; s < state->slots; s++)
        fit->skipped_slots += state->history->is_chosen[s] && isnan(state->demands[s]);
    if (keep_going(ctx))
        qsort(fit->counters, (size_t)fit->counter_count, sizeof *fit->counters, by_fit);
    return keep_going(ctx);
}

static void warn_of_fit(buftail_context *ctx, const struct demand_fit *fit) {
    struct name_list names = {.count = 0};
    for (int c = 0; c < fit->contradiction_count; c++)
        name_list_add(&names, "'%s'", fit->counters[c].name);
    if (names.count)
        warn_user(ctx,
                  "the demands leave out %s, which no demands on these routes reconcile with the "
                  "other counters; check the readings, their units and the links' weights",
                  name_list_text(&names, "and"));
    if (fit->unseen_pairs)
        warn_user(ctx, "%d pair%s no counter, and the demand there is a guess", fit->unseen_pairs,
                  fit->unseen_pairs == 1 ? " passes" : "s pass");
}

static bool estimate(buftail_context *ctx, const buftail_model *model, int threads,
                     struct arena *arena, struct estimation *state) {
    struct equations *equations = &state->equations;
    if (!equations_build(ctx, &state->arena, model, equations))
        return false;
    if (equations->count == 0)
        return fail(ctx, BUFTAIL_BAD_USAGE, "demands are estimated from --counters; give those");
    if (equations->term_count == 0)
        return fail(ctx, BUFTAIL_BAD_INPUT,
                    "no shortest path passes any counter; check the links' weights");
    if (!ARENA_ARRAY(ctx, arena, state->demands, equations->pair_count * state->slots) ||
        !scaling_init(ctx, &state->arena, equations, &state->mean) || !find_means(ctx, state) ||
        !drop_contradictions(ctx, &state->arena, &state->mean))
        return false;
    scaling_fit_afresh(&state->mean, GRAVITY_ROUNDS, MEAN_SWEEPS);
    for (int p = 0; p < equations->pair_count; p++)
        equations->pairs[p].rates = &state->demands[(size_t)p * (size_t)state->slots];
    return fit_slots(ctx, state, threads);
}

bool estimate_demands(buftail_context *ctx, const buftail_model *model, int threads,
                      struct arena *arena, struct traffic_history *estimated,
                      struct demand_fit *fit) {
    if (!model->history)
        return fail(ctx, BUFTAIL_BAD_USAGE, "demands are estimated from --counters; give those");
    int slots = model->history->period.slot_count;
    struct estimation state = {.history = model->history,
                               .slots = slots,
                               .batches = (slots + SLOTS_A_BATCH - 1) / SLOTS_A_BATCH};
    bool done =
        estimate(ctx, model, threads, arena, &state) && judge_fit(ctx, arena, model, &state, fit);
    if (done) {
        struct traffic_history history = *model->history;
        history.pair_count = state.equations.pair_count;
        history.pairs = arena_copy(ctx, arena, state.equations.pairs, (size_t)history.pair_count,
                                   sizeof *history.pairs);
        history.pairs_are_estimated = true;
        *estimated = history;
        warn_of_fit(ctx, fit);
    }
    arena_free(&state.arena);
    return done && keep_going(ctx);
}
