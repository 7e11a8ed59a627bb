#include "evaluate/states/weighted.h"

#include "risk/network_loads.h"
#include "support/order.h"
#include "support/parallel.h"

#include <stdlib.h>

static const double USUAL_UNEXPLORED = 1e-6;

/* What is unexplored may take up this share of a limit. */
static const double LIMIT_SHARE = 0.05;

/* At the usual effort, so many cases are sampled for each wanted queue, and more while that makes
 * few in all. */
static const double SAMPLED_PER_QUEUE = 12, SAMPLED_FOR_FEW = 50, FEW_IN_ALL = 400;

struct weighing {
    const struct state_cases *found;
    const struct network *network;
    const struct evaluation_request *request;
    struct weighted_overflow *weighted;
    struct faults faults; /* of this network, whose links may have been split by direction */
    int *starts;          /* of each state's cases in found->by_state */
    int state_count;
    struct quick_workspace *workspaces;
    bool is_sampling;
};

static bool is_asked(const struct weighing *weighing, const struct queue_case *own) {
    const bool *wanted = weighing->request->search.wanted;
    return own->traffic_count > 0 && (!wanted || wanted[own->queue]);
}

static struct weighed_case *weighed(const struct weighing *weighing, const struct queue_case *own) {
    return &weighing->weighted->cases[own - weighing->found->cases.items];
}

static void note_estimate(struct weighed_case *noted, const struct quick_estimate *quick,
                          double load) {
    noted->judged = (struct judged_queue){.overflow.value = quick->overflow,
                                          .loss_rate.value = quick->loss_fraction * load,
                                          .load = load};
}

/* The queue on its own, from the case's loads by profile. */
static void estimate_case(buftail_context *ctx, void *user, int item, int worker) {
    const struct weighing *weighing = user;
    const struct queue_case *own = &weighing->found->cases.items[item];
    const buftail_model *model = weighing->network->model;
    struct traffic_class *classes =
        is_asked(weighing, own) ? allocate(ctx, (size_t)own->traffic_count, sizeof *classes) : NULL;
    if (!classes)
        return;
    for (int i = 0; i < own->traffic_count; i++) {
        struct case_traffic part = own->traffic[i];
        struct traffic_class profile = model->classes[part.traffic];
        double load =
            part.class_load > 0 ? part.load * (profile.load / part.class_load) : part.load;
        profile.load = profile.sources > 0 ? profile.load / (double)profile.sources : 0;
        classes[i] = profile_with_load(&profile, load);
    }
    struct queue queue = weighing->network->queues[own->queue];
    struct multiplexer mux = {classes, own->traffic_count, queue.capacity};
    struct quick_estimate quick;
    queue.buffer_is_missing &= bounds_missing_buffers(weighing->request);
    if (estimate_as_judged(ctx, model, &weighing->workspaces[worker], &mux, &queue,
                           &weighing->request->measure.scope, &quick))
        note_estimate(weighed(weighing, own), &quick, multiplexer_load(&mux));
    free(classes);
}

/* A variant's own capacities and buffers are not in its model. */
static struct network *route_state(buftail_context *ctx, const struct weighing *weighing,
                                   const struct fault_set *state, struct arena *arena) {
    const struct network *intact = weighing->network;
    struct joint_outage joint;
    struct network *network =
        joint_outage_init(ctx, arena, intact->model, &joint)
            ? route_outage(ctx, intact->model, join_faults(&weighing->faults, state, &joint))
            : NULL;
    for (int q = 0; network && q < network->queue_count; q++) {
        network->queues[q].capacity = intact->queues[q].capacity;
        network->queues[q].buffer = intact->queues[q].buffer;
        network->queues[q].buffer_is_missing = intact->queues[q].buffer_is_missing;
    }
    return network;
}

/* The cases of one state, and which of their queues are to be worked out. */
struct state_job {
    struct queue_case *const *first, *const *end;
    const struct network *network;
    bool *wanted;
    int threads;
};

static void sample_state(buftail_context *ctx, const struct weighing *weighing,
                         struct state_job job) {
    struct evaluation_request request = *weighing->request;
    struct evaluation evaluation = {.network = job.network};
    request.bounds_missing = bounds_missing_buffers(&request);
    request.measure = WITHOUT_LIMITS(BY_OVERFLOW);
    request.measure.scope = weighing->request->measure.scope;
    request.extras = (struct risk_request){0};
    request.overflow_only = true;
    request.search.wanted = job.wanted;
    request.search.threads = request.sampling.threads = job.threads;
    if (evaluate(ctx, &request, &evaluation))
        for (struct queue_case *const *own = job.first; own < job.end; own++)
            if (job.wanted[(*own)->queue])
                *weighed(weighing, *own) =
                    (struct weighed_case){evaluation.judged[(*own)->queue], true, false};
    evaluation_free(&evaluation);
}

static void screen_state(buftail_context *ctx, const struct weighing *weighing,
                         struct state_job job) {
    struct screening *found = allocate(ctx, (size_t)job.network->queue_count, sizeof *found);
    if (found &&
        screen_queues(ctx, job.network, job.wanted, bounds_missing_buffers(weighing->request),
                      &weighing->request->measure.scope, found))
        for (struct queue_case *const *own = job.first; own < job.end; own++)
            if (job.wanted[(*own)->queue])
                note_estimate(weighed(weighing, *own), &found[(*own)->queue].alone,
                              job.network->queues[(*own)->queue].load);
    free(found);
}

static void study_state(buftail_context *ctx, void *user, int item, int worker) {
    const struct weighing *weighing = user;
    struct state_job job = {weighing->found->by_state + weighing->starts[item],
                            weighing->found->by_state + weighing->starts[item + 1],
                            .threads = item == 0 ? weighing->request->sampling.threads : 1};
    struct arena arena = {0};
    buftail_context quiet;
    bool any = false;
    (void)worker;
    context_init_quiet(&quiet, ctx);
    if (ARENA_ARRAY(ctx, &arena, job.wanted, weighing->network->queue_count))
        for (struct queue_case *const *own = job.first; own < job.end; own++)
            any |= job.wanted[(*own)->queue] = weighing->is_sampling
                                                   ? weighed(weighing, *own)->is_wanted
                                                   : is_asked(weighing, *own);
    struct network *routed =
        any && item > 0 ? route_state(&quiet, weighing, &(*job.first)->state, &arena) : NULL;
    job.network = item == 0 ? weighing->network : routed;
    if (any && job.network)
        (weighing->is_sampling ? sample_state : screen_state)(&quiet, weighing, job);
    network_free(routed);
    arena_free(&arena);
}

/* The intact state comes first and alone, as it has the most to do. */
static bool study_states(buftail_context *ctx, struct weighing *weighing, const char *task) {
    study_state(ctx, weighing, 0, 0);
    return keep_going(ctx) &&
           parallel_for(ctx, (struct parallel_loop){.first = 1,
                                                    .end = weighing->state_count,
                                                    .threads = weighing->request->sampling.threads,
                                                    .run = study_state,
                                                    .user = weighing,
                                                    .task = task});
}

/* Mean loads by profile do not show how traffic varies over time, so that needs whole networks. */
static bool estimate_cases(buftail_context *ctx, struct weighing *weighing) {
    if (weighing->network->model->history)
        return study_states(ctx, weighing, "estimating the states");
    return parallel_for(ctx, (struct parallel_loop){.end = weighing->found->cases.count,
                                                    .threads = weighing->request->sampling.threads,
                                                    .run = estimate_case,
                                                    .user = weighing});
}

struct candidate {
    double
        share; /* of its queue's figure, that the case's upper end would add were it not sampled */
    int index, queue;
};

static int smallest_first(const void *left, const void *right) {
    const struct candidate *a = left, *b = right;
    int sign = order_of(a->share, b->share);
    return sign ? sign : b->index - a->index;
}

static void sum_queue_cases(const struct weighing *weighing, struct figure_sum *overflows,
                            struct figure_sum *losses) {
    const struct case_set *cases = &weighing->found->cases;
    for (const struct queue_case *own = cases->items; own < cases->items + cases->count; own++) {
        const struct weighed_case *part = weighed(weighing, own);
        struct figure_sum overflow = case_overflow(own, part),
                          loss = figure_as_sum(part->judged.loss_rate, part->is_sampled,
                                               own->is_range, part->judged.load);
        add_weighted(&overflows[own->queue], &overflow, own->weight);
        add_weighted(&losses[own->queue], &loss, own->weight);
        weighing->weighted->queues[own->queue].load += own->weight * part->judged.load;
    }
}

/* Fills the queues' figures. */
static bool sum_cases(buftail_context *ctx, const struct weighing *weighing) {
    int count = weighing->network->named_count;
    double unexplored = weighing->found->states.unexplored;
    const struct sampling_request *sampling = &weighing->request->sampling;
    struct figure_sum *sums = allocate(ctx, 2 * (size_t)count, sizeof *sums);
    struct judged_queue *queues = weighing->weighted->queues;
    if (!sums)
        return false;
    for (int q = 0; q < count; q++)
        queues[q].load = 0;
    sum_queue_cases(weighing, sums, sums + count);
    for (int q = 0; q < count; q++) {
        queues[q].overflow = sum_figure(&sums[q], unexplored, sampling, 1);
        queues[q].loss_rate =
            sum_figure(&sums[count + q], unexplored * queues[q].load, sampling, queues[q].load);
        queues[q].is_overloaded = weighing->weighted->cases[q].judged.is_overloaded;
    }
    free(sums);
    return true;
}

/* A queue's least cases stay unsampled while their upper ends add up to half its precision. Of the
 * others the largest are sampled, as far as the allowance goes. Returns how many. */
static int want_cases(buftail_context *ctx, const struct weighing *weighing, int allowance) {
    const struct case_set *cases = &weighing->found->cases;
    const struct sampling_request *sampling = &weighing->request->sampling;
    struct candidate *candidates = allocate(ctx, (size_t)cases->count, sizeof *candidates);
    double *left_out = allocate(ctx, (size_t)weighing->network->named_count, sizeof *left_out);
    int count = 0, wanted = 0;
    for (int c = 0; candidates && left_out && c < cases->count; c++) {
        const struct queue_case *own = &cases->items[c];
        double whole = weighing->weighted->queues[own->queue].overflow.value +
                       weighing->found->states.unexplored + sampling->min_probability;
        double high = own->weight * case_overflow(own, weighed(weighing, own)).unsampled;
        if (high > 0)
            candidates[count++] = (struct candidate){high / whole, c, own->queue};
    }
    if (count > 0)
        qsort(candidates, (size_t)count, sizeof *candidates, smallest_first);
    for (int i = 0; i < count; i++)
        if ((left_out[candidates[i].queue] += candidates[i].share) <= sampling->precision / 2)
            candidates[i].index = NONE;
    for (int i = count - 1; i >= 0 && wanted < allowance; i--)
        if (candidates[i].index != NONE) {
            weighing->weighted->cases[candidates[i].index].is_wanted = true;
            wanted++;
        }
    free(candidates);
    free(left_out);
    return wanted;
}

/* A sample may show that an estimate was far too high, and then smaller cases come to matter. */
static bool sample_cases(buftail_context *ctx, struct weighing *weighing) {
    int asked = 0;
    for (int q = 0; q < weighing->network->named_count; q++)
        asked += weighing->weighted->cases[q].is_wanted =
            is_asked(weighing, &weighing->found->cases.items[q]);
    double allowed = weighing->request->sampling.effort *
                     fmax(SAMPLED_PER_QUEUE * asked, fmin(SAMPLED_FOR_FEW * asked, FEW_IN_ALL));
    int allowance = (int)fmin(allowed, weighing->found->cases.count), wanted = 0;
    weighing->is_sampling = true;
    do {
        allowance -= wanted;
        if (!study_states(ctx, weighing, "sampling the states") || !sum_cases(ctx, weighing))
            return false;
        wanted = want_cases(ctx, weighing, allowance < asked ? allowance : allowance * 2 / 3 + 1);
    } while (wanted > 0);
    return keep_going(ctx);
}

static bool prepare(buftail_context *ctx, struct arena *scratch, struct weighing *weighing) {
    const struct state_cases *found = weighing->found;
    struct weighted_overflow *weighted = weighing->weighted;
    struct profiles checked;
    if (!profiles_find(ctx, scratch, weighing->network->model, &checked) ||
        !list_faults(ctx, weighing->network->model, &weighing->faults) ||
        !ARENA_ARRAY(ctx, &weighted->arena, weighted->cases, found->cases.count) ||
        !ARENA_ARRAY(ctx, &weighted->arena, weighted->queues, weighing->network->queue_count) ||
        !ARENA_ARRAY(ctx, scratch, weighing->starts, found->cases.count + 1) ||
        !ARENA_ARRAY(ctx, scratch, weighing->workspaces, weighing->request->sampling.threads + 1))
        return false;
    for (int c = 0; c < found->cases.count; c++)
        if (c == 0 || found->by_state[c]->state_number != found->by_state[c - 1]->state_number)
            weighing->starts[weighing->state_count++] = c;
    weighing->starts[weighing->state_count] = found->cases.count;
    return weighing->faults.count == found->faults.count ||
           fail(ctx, BUFTAIL_BAD_INPUT,
                "some parallel links are directed and others are not, so it is unclear which fail "
                "together once capacities differ by direction; make them all directed");
}

bool weigh_cases(buftail_context *ctx, const struct state_cases *found,
                 const struct network *network, const struct evaluation_request *request,
                 bool estimates_only, struct weighted_overflow *weighted) {
    struct weighing weighing = {found, network, request, .weighted = weighted};
    struct arena scratch = {0};
    *weighted = (struct weighted_overflow){0};
    bool done = prepare(ctx, &scratch, &weighing) && estimate_cases(ctx, &weighing) &&
                (estimates_only ? sum_cases(ctx, &weighing) : sample_cases(ctx, &weighing));
    for (int w = 0; weighing.workspaces && w <= request->sampling.threads; w++)
        quick_workspace_free(&weighing.workspaces[w]);
    faults_free(&weighing.faults);
    arena_free(&scratch);
    return done;
}

struct state_limits state_limits_for(const struct evaluation_request *request, double limit) {
    double unexplored =
        request->unexplored > 0 ? request->unexplored : fmin(USUAL_UNEXPLORED, LIMIT_SHARE * limit);
    return (struct state_limits){unexplored, request->sampling.effort, request->sampling.threads,
                                 needs_overflow(&request->measure)};
}

bool evaluate_over_states(buftail_context *ctx, const struct evaluation_request *request,
                          struct evaluation *evaluation) {
    const struct network *network = evaluation->network;
    struct state_cases found = {0};
    struct weighted_overflow weighted = {0};
    bool done =
        evaluate(ctx, request, evaluation) &&
        find_state_cases(ctx, network, state_limits_for(request, request->measure.max_overflow),
                         &found) &&
        weigh_cases(ctx, &found, network, request, false, &weighted);
    for (int q = 0; done && q < network->named_count; q++) {
        struct queue_risk *risk = &evaluation->risk->queues[q];
        evaluation->judged[q] = weighted.queues[q];
        risk->overflow = weighted.queues[q].overflow;
        risk->loss_rate = weighted.queues[q].loss_rate;
    }
    weighted_overflow_free(&weighted);
    state_cases_free(&found);
    return done && evaluate(ctx, request, evaluation);
}

bool require_failure_rates(buftail_context *ctx, const buftail_model *model, const char *user) {
    return has_failure_rates(model) ||
           fail(
               ctx, BUFTAIL_BAD_USAGE,
               "%s needs failure rates, and the network has none. Give links the attributes 'mtbf' "
               "and 'mttr', or give them all one with --mtbf and --mttr, such as 180d and 8h",
               user);
}
