/* Simulated annealing among the schedules that are cheaper than the best known. It maximises the
 * victim's peak input in a brief replay. See docs/release.md, "Local search". */
#include "fluid/search/local.h"

#include "fluid/replay.h"
#include "fluid/search/mutation.h"
#include "knapsack/costs.h"

/* A round from a suspect set first spends as many steps again on its timing alone. */
enum { STEPS_PER_ROUND = 60 };

/* These were tuned on random networks. The temperature is a share of the victim's spare capacity.
 */
static const double TEMPERATURE = 0.005;
static const double TIMING_SHARE = 0.3;

/* Without a suspect set, the search goes past this share of its work only for a near miss. */
static const double PROBE_SHARE = 0.2;
static const double NEAR_MISS = 0.96;

struct scored_draft {
    struct draft draft;
    double score; /* the share of the victim's spare capacity that its peak input takes */
    int via;
};

struct annealing {
    buftail_context *ctx;
    struct local_request request;
    struct schedule_trial *trial;
    struct mutator mutator;
    struct schedule schedule; /* the circuit's view of a draft */
    struct circuit circuit;
    struct replay replay;
    struct scored_draft here, best;
    int64_t work_left;
    bool succeeded;
};

static bool replay_draft(struct annealing *search, struct draft *draft, bool *releases) {
    const struct replay *replay = &search->replay;
    search->schedule = (struct schedule){draft->items, draft->count, 0};
    if (!replay_briefly(search->ctx, &search->circuit, search->trial->queue, &search->replay,
                        &draft->events))
        return false;
    search->work_left -= replay->work;
    *releases = replay->overloaded && replay->peak_via != NONE;
    return true;
}

/* Drops every session that a release can spare, and puts the rest to the trial. */
static bool keep_release(struct annealing *search, struct draft *draft) {
    bool releases;
    for (int item = draft->count - 1; item >= 0;) {
        struct draft fewer = *draft;
        draft_take_one(&fewer, item);
        if (!replay_draft(search, &fewer, &releases))
            return false;
        if (!releases || fewer.count < draft->count || search->work_left < 0)
            item--;
        if (releases)
            *draft = fewer;
    }
    if (!replay_draft(search, draft, &releases) ||
        !trial_run_rescaled(search->ctx, search->trial, &search->schedule, &search->replay))
        return false;
    if (search->trial->passed) {
        search->succeeded = true;
        search->mutator.below = search->request.below = search->trial->best.kappa;
        search->work_left = search->work_left > search->request.work / 2 ? search->work_left
                                                                         : search->request.work / 2;
        search->here.score = search->best.score = -INFINITY;
    }
    return true;
}

static bool is_open(const struct annealing *search) {
    return search->work_left > 0 && cheaper(search->request.floor, search->mutator.below);
}

/* After a release the draft is cut to the lower budget, and scored again. */
static bool score_draft(struct annealing *search, struct scored_draft *scored) {
    const struct queue *victim = &search->trial->network->queues[search->trial->queue];
    for (bool releases = true; releases && is_open(search);) {
        draft_fit_budget(&search->mutator, &scored->draft);
        if (!replay_draft(search, &scored->draft, &releases))
            return false;
        double spare = victim->capacity - search->replay.peak_input;
        scored->score =
            search->replay.overloaded
                ? -INFINITY
                : 1 - spare / fmax(victim->capacity - victim->load, 0.01 * victim->capacity);
        scored->via = search->replay.peak_via;
        if (releases && !keep_release(search, &scored->draft))
            return false;
        releases = releases && search->trial->passed;
    }
    if (scored->score > search->best.score + TIE_TOLERANCE)
        search->best = *scored;
    return true;
}

static void add_all(struct annealing *search, struct draft *draft,
                    const struct long_sessions *sessions, int count) {
    for (int i = 0; i < count; i++)
        draft_add(&search->mutator, draft, sessions[i]);
}

static struct draft draft_of_release(const struct release *release) {
    struct draft draft = {0};
    for (; draft.count < release->schedule.count && draft.count < MOST_DRAFT_ITEMS; draft.count++) {
        struct timed_sessions *timed = &draft.items[draft.count];
        *timed = release->schedule.items[draft.count];
        timed->end = timed->end > PRIMING_END ? INFINITY : timed->end;
    }
    return draft;
}

static bool is_ruled_out(struct annealing *search, const struct draft *draft) {
    struct route_sets *sets = search->request.sets;
    if (!sets)
        return false;
    double added[MOST_ROUTES] = {0};
    for (int i = 0; i < draft->count; i++) {
        int route = route_of_flow(sets, draft->items[i].flow);
        if (route != NONE)
            added[route] += timed_rate(search->trial->network, draft->items[i]);
    }
    int64_t ample = INT64_MAX; /* the true work varies with the order of the input */
    search->work_left -= route_sets_usual_work(sets);
    return !may_overload(sets, added, &ample);
}

static bool starts_from_suspect(const struct annealing *search, int round) {
    return round % 2 == 0 && search->request.suspects->count > 0;
}

static bool starts_from_best(int round) { return round % 4 == 3; }

static bool restart(struct annealing *search, int round) {
    const struct suspect_sets *suspects = search->request.suspects;
    const struct overload *overload = search->request.overload;
    struct draft draft = {0};
    if (starts_from_suspect(search, round)) {
        const struct session_list *list =
            &suspects->lists[suspects->count - 1 - round / 2 % suspects->count];
        add_all(search, &draft, list->items, list->count);

    } else if (starts_from_best(round)) {
        draft = search->best.draft;
    } else if (round % 8 == 1 && release_found(&search->trial->best)) {
        draft = draft_of_release(&search->trial->best);
    } else if (round % 4 == 1 || round == 0) {
        add_all(search, &draft, overload->sessions, overload->session_count);
    } else {
        change_sessions(&search->mutator, &draft, NONE);
    }
    search->here = (struct scored_draft){draft, -INFINITY, NONE};
    return score_draft(search, &search->here);
}

static bool step(struct annealing *search, double timing_share) {
    struct mutator *mutator = &search->mutator;
    struct scored_draft next = search->here;
    if (draw_fraction(mutator) < timing_share) {
        do
            change_timing(mutator, &next.draft);
        while (draw_fraction(mutator) < 0.3);
    } else {
        change_sessions(mutator, &next.draft, next.via);
        if (is_ruled_out(search, &next.draft))
            return true;
    }
    if (!score_draft(search, &next))
        return false;
    if (next.score >=
        search->here.score + TEMPERATURE * log(draw_fraction(mutator)) - TIE_TOLERANCE)
        search->here = next;
    return true;
}

/* Where the route sets can tell which cheaper sessions are worth a replay, half the rounds try a
 * lower budget. A suspect set has its timing tried first. */
static bool run_round(struct annealing *search, int round) {
    struct local_request request = search->request;
    search->mutator.below = request.below;
    if (request.sets && !starts_from_best(round) && draw_fraction(&search->mutator) < 0.5)
        search->mutator.below -=
            (request.below - request.floor) * 0.95 * draw_fraction(&search->mutator);
    if (!restart(search, round))
        return false;
    if (is_ruled_out(search, &search->here.draft))
        return true;
    int timing_steps = starts_from_suspect(search, round) ? STEPS_PER_ROUND : 0;
    for (int i = 0; i < timing_steps + STEPS_PER_ROUND && is_open(search); i++)
        if (!step(search, i < timing_steps ? 1 : TIMING_SHARE))
            return false;
    return true;
}

static bool is_promising(const struct annealing *search) {
    return search->request.suspects->count > 0 || search->succeeded ||
           search->best.score > NEAR_MISS ||
           (double)search->work_left > (1 - PROBE_SHARE) * (double)search->request.work;
}

bool anneal_schedules(buftail_context *ctx, struct local_request request,
                      struct schedule_trial *trial) {
    request.below = fmin(request.below, trial->best.kappa);
    struct annealing search = {.ctx = ctx,
                               .request = request,
                               .trial = trial,
                               .mutator = {trial->network, request.catalogue, request.floors,
                                           trial->queue, request.below, 1},
                               .best = {.score = -INFINITY, .via = NONE},
                               .work_left = request.work};
    bool going =
        circuit_init(ctx, &search.circuit, trial->network, &search.schedule, MOST_DRAFT_ITEMS);
    for (int round = 0; going && is_open(&search) && is_promising(&search); round++)
        going = run_round(&search, round);
    circuit_free(&search.circuit);
    return going;
}
