/* Strict priorities. A level does not notice those after it, and a queue sends as much in one order
 * as in another. So a level overflows about when it and those before it would in one FIFO queue,
 * and loses what they would lose there, less what those before it lose. For the first level that is
 * exact. For the others it is exact in loss without buffers. */
#include "evaluate/overflow/engine.h"

#include "topology/loads/variant.h"
#include "topology/service.h"

#include <stdlib.h>

/* A backlog ahead of a level keeps it waiting after the overload has ended, and a level with little
 * traffic may have none to lose. The first widens its interval in step with the overflow ahead, and
 * the second takes as much off its lower end. See docs/validation.md. */
static const double BACKLOG_MARGIN = 1;

/* Sessions that slow down keep a link full for up to this much longer than those that lose. */
static const double ELASTIC_MARGIN = 3;

static bool covers(const buftail_model *model) { return first_preferred_class(model) != NULL; }

static const struct overflow_engine *fifo_engine(const buftail_model *model) {
    return elastic_engine.covers(model) ? &elastic_engine : &fixed_rate_engine;
}

struct level_run {
    const struct network *network;
    struct risk_request request;
    struct level_list levels;
    struct arena scratch;
    struct levels_ahead *ahead; /* for each queue */
    double *losses_ahead;       /* their values */
    double *own_loads;          /* for each queue, of the level at hand */
    bool *has_fixed;            /* likewise: some of that keeps its rate */
    bool *wanted;
    struct network_risk *whole;
};

static struct figure widened(struct figure figure, double below, double above) {
    if (figure.method < METHOD_SAMPLED)
        return figure;
    figure.low = fmax(0, figure.low - below);
    figure.high += above;
    return figure;
}

static struct priority_risk level_figures(const struct queue *queue,
                                          const struct levels_ahead *ahead,
                                          const struct queue_risk *together) {
    struct priority_risk own = {.overflow = together->overflow,
                                .loss_rate = together->loss_rate,
                                .elastic = together->elastic};
    if (own.elastic || !(ahead->load > 0))
        return own;
    double waiting = queue->buffer > 0 ? BACKLOG_MARGIN : 0;
    if (own.overflow.method != METHOD_CERTAIN)
        own.overflow =
            widened(own.overflow, ahead->overflow.value, waiting * ahead->overflow.value);
    own.loss_rate = widened(own.loss_rate, (1 + waiting) * ahead->loss_rate.high,
                            (waiting - 1) * ahead->loss_rate.low);
    own.loss_rate.value = fmax(0, own.loss_rate.value - ahead->loss_rate.value);
    own.loss_rate.high = fmax(own.loss_rate.high, own.loss_rate.value);
    if (ahead->has_elastic && own.overflow.method >= METHOD_SAMPLED) {
        own.overflow.high *= ELASTIC_MARGIN;
        own.loss_rate.high *= ELASTIC_MARGIN;
        own.overflow.doubts |= DOUBT_BESIDE_TCP;
        own.loss_rate.doubts |= DOUBT_BESIDE_TCP;
    }
    own.overflow.high = fmin(1, own.overflow.high);
    return own;
}

struct priority_risk next_level(const struct queue *queue, int level, double load,
                                const struct queue_risk *together, struct levels_ahead *ahead) {
    struct priority_risk own = level_figures(queue, ahead, together);
    own.level = level;
    own.load = load;
    *ahead = (struct levels_ahead){ahead->load + load, together->overflow, together->loss_rate,
                                   ahead->has_elastic || own.elastic};
    return own;
}

/* The queue overflows when any level does, and loses what they lose together. */
static void add_level(struct level_run *run, int q, int level, const struct queue_risk *together) {
    struct queue_risk *whole = &run->whole->queues[q];
    struct levels_ahead *ahead = &run->ahead[q];
    struct priority_risk *own = &whole->priorities[whole->priority_count];
    bool is_behind_elastic = ahead->has_elastic;
    struct queue_risk met = *together;
    met.elastic = met.elastic && !run->has_fixed[q] ? ALL_ELASTIC : met.elastic;
    *own = next_level(&run->network->queues[q], level, run->own_loads[q], &met, ahead);
    whole->priority_count++;
    /* A deep buffer may spare this level while an earlier one is held back. */
    if (!is_behind_elastic)
        whole->overflow = together->overflow;
    else if (own->overflow.value >= whole->overflow.value)
        whole->overflow = own->overflow;
    if (own->elastic != ALL_ELASTIC)
        whole->loss_rate = together->loss_rate;
    whole->elastic = whole->priority_count == 1 || whole->elastic == own->elastic ? own->elastic
                                                                                  : PARTLY_ELASTIC;
    run->losses_ahead[q] = together->loss_rate.value;
}

static void keep_classes(const struct level_run *run, int level, const struct network_risk *part) {
    const buftail_model *model = run->network->model;
    for (int c = 0; c < model->class_count; c++) {
        if (class_level(&model->classes[c]) != level)
            continue;
        if (part->class_losses)
            run->whole->class_losses[c] = part->class_losses[c];
        if (part->throughputs)
            run->whole->throughputs[c] = part->throughputs[c];
    }
}

/* The total backlog is about that of one FIFO queue, so the last level's run gives it. */
static void keep_details(buftail_context *ctx, const struct level_run *run, int q, bool is_last,
                         const struct queue_risk *together) {
    struct queue_risk *whole = &run->whole->queues[q];
    struct arena *arena = &run->whole->arena;
    whole->cause_count = together->cause_count;
    for (int i = 0; i < together->cause_count; i++)
        whole->causes[i] = together->causes[i];
    if (!is_last)
        return;
    whole->tail = arena_copy(ctx, arena, together->tail, (size_t)run->request.level_count,
                             sizeof *whole->tail);
    whole->windows = arena_copy(ctx, arena, together->windows, (size_t)run->request.window_count,
                                sizeof *whole->windows);
}

static void sum_own_loads(struct level_run *run, int level) {
    const struct network *network = run->network;
    for (int q = 0; q < network->queue_count; q++) {
        run->own_loads[q] = 0;
        run->has_fixed[q] = false;
    }
    for (int f = 0; f < network->flow_count; f++)
        for (int s = network->flows[f].last_stage;
             class_level(flow_class(network, f)) == level && s != NONE;
             s = network->stages[s].parent) {
            run->own_loads[network->stages[s].queue] += network->flows[f].load;
            run->has_fixed[network->stages[s].queue] |=
                !flow_class(network, f)->service.is_elastic && class_varies(flow_class(network, f));
        }
}

/* Earlier levels never yield to this one, so to it they are sessions that keep their rate. */
static struct network_risk *run_together(buftail_context *ctx, const struct level_run *run,
                                         int level, bool is_last) {
    struct network_variant variant = {0};
    struct network_risk *part = NULL;
    struct risk_request request = run->request;
    request.wanted = run->wanted;
    request.behind = (struct losses_ahead){level, run->losses_ahead};
    if (!is_last)
        request.level_count = request.window_count = 0;
    if (variant_up_to_level(ctx, run->network, level, &variant)) {
        for (int c = 0; c < variant.model.class_count; c++)
            if (class_level(&variant.model.classes[c]) < level)
                variant.model.classes[c].service.is_elastic = false;
        part = elastic_engine.covers(&variant.model)
                   ? elastic_engine.run(ctx, &variant.network, request)
                   : run_fixed_part(ctx, &variant.network, request);
    }
    variant_free(&variant);
    return part;
}

static bool run_level(buftail_context *ctx, struct level_run *run, int place) {
    int level = run->levels.levels[place], count = run->network->queue_count;
    bool is_last = place + 1 == run->levels.count;
    sum_own_loads(run, level);
    for (int q = 0; q < count; q++)
        run->wanted[q] = run->whole->queues[q].studied && (is_last || run->own_loads[q] > 0);
    struct network_risk *part = run_together(ctx, run, level, is_last);
    for (int q = 0; part && q < count; q++) {
        if (run->wanted[q] && run->own_loads[q] > 0)
            add_level(run, q, level, &part->queues[q]);
        if (run->wanted[q])
            keep_details(ctx, run, q, is_last, &part->queues[q]);
    }
    if (part)
        keep_classes(run, level, part);
    network_risk_free(part);
    return keep_going(ctx);
}

static bool prepare(buftail_context *ctx, struct level_run *run) {
    const struct network *network = run->network;
    struct network_risk *whole = run->whole;
    int count = network->queue_count, classes = network->model->class_count;
    bool ready = ARENA_ARRAY(ctx, &run->scratch, run->ahead, count) &&
                 ARENA_ARRAY(ctx, &run->scratch, run->losses_ahead, count) &&
                 ARENA_ARRAY(ctx, &run->scratch, run->own_loads, count) &&
                 ARENA_ARRAY(ctx, &run->scratch, run->has_fixed, count) &&
                 ARENA_ARRAY(ctx, &run->scratch, run->wanted, count) &&
                 ARENA_ARRAY(ctx, &whole->arena, whole->queues, count) &&
                 (!run->request.class_losses ||
                  ARENA_ARRAY(ctx, &whole->arena, whole->class_losses, classes)) &&
                 (!run->request.throughputs || !elastic_engine.covers(network->model) ||
                  ARENA_ARRAY(ctx, &whole->arena, whole->throughputs, classes));
    for (int q = 0; ready && q < count; q++) {
        whole->queues[q].studied =
            is_reported(network, q) && (!run->request.wanted || run->request.wanted[q]);
        ready = ARENA_ARRAY(ctx, &whole->arena, whole->queues[q].priorities, run->levels.count);
    }
    return ready;
}

static struct network_risk *run(buftail_context *ctx, const struct network *network,
                                struct risk_request request) {
    struct level_run levels = {.network = network,
                               .request = request,
                               .levels = model_levels(network->model),
                               .whole = allocate(ctx, 1, sizeof *levels.whole)};
    bool done = levels.whole && prepare(ctx, &levels);
    for (int place = 0; done && place < levels.levels.count; place++)
        done = run_level(ctx, &levels, place);
    arena_free(&levels.scratch);
    if (done)
        return levels.whole;
    network_risk_free(levels.whole);
    return NULL;
}

/* The last level decides, and it meets all the traffic. */
static bool screen(buftail_context *ctx, const struct network *network, const bool *wanted,
                   struct screening *found) {
    return fifo_engine(network->model)->screen(ctx, network, wanted, found);
}

static bool estimate(buftail_context *ctx, struct quick_workspace *workspace,
                     const struct multiplexer *mux, double buffer, struct quick_estimate *found) {
    return elastic_engine.estimate(ctx, workspace, mux, buffer, found);
}

const struct overflow_engine priority_engine = {covers, run, screen, estimate};
