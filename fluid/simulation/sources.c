#include "fluid/simulation/sources.h"

#include "support/split_mix.h"

#include <string.h>

enum { DRAWS_BETWEEN_POLLS = 1 << 16 };

/* Not gsl_rng_alloc, which aborts when out of memory. The generator takes 32 bits of seed. */
static bool seed_generator(struct sources *sources, struct arena *arena, int replication) {
    sources->rng.type = gsl_rng_mt19937;
    sources->rng.state = arena_allocate(sources->ctx, arena, 1, gsl_rng_mt19937->size);
    if (!sources->rng.state)
        return false;
    uint64_t place = SPLIT_MIX_STEP * ((uint64_t)replication + 1);
    gsl_rng_set(&sources->rng,
                (unsigned long)(split_mix(split_mix(sources->plan->seed) + place) >> 32));
    return true;
}

bool sources_count_draws(struct sources *sources, int draws) {
    sources->draws += draws;
    return (sources->draws & (DRAWS_BETWEEN_POLLS - 1)) >= draws || keep_going(sources->ctx);
}

static bool keep_sender(struct sources *sources, struct sender sender) {
    if (!RESERVE(sources->ctx, sources->senders, sources->sender_room, sources->sender_count + 1))
        return false;
    sources->senders[sources->sender_count++] = sender;
    return true;
}

static double mean_gap(const struct plan *plan, int flow) {
    return flow_pattern(plan, flow)->volume / plan->network->flows[flow].load;
}

static bool start_flow(struct sources *sources, int f) {
    const struct flow *flow = &sources->plan->network->flows[f];
    const struct pattern *pattern = flow_pattern(sources->plan, f);
    int64_t count = flow->sources;
    if (pattern->model == TRAFFIC_SESSIONS)
        count = gsl_ran_poisson(&sources->rng, flow->load / pattern->phases[0].rate);
    if (!pattern_repeats(pattern))
        sources->next_arrival[f] = gsl_ran_exponential(&sources->rng, mean_gap(sources->plan, f));
    for (int64_t i = 0; i < count; i++) {
        int phase = draw_phase(pattern, &sources->rng);
        double end = law_draw_residual(&pattern->phases[phase].length, &sources->rng);
        if (!keep_sender(sources, (struct sender){end, f, phase}) ||
            !sources_count_draws(sources, 1))
            return false;
    }
    return true;
}

bool sources_start(buftail_context *ctx, struct arena *arena, const struct plan *plan,
                   int replication, struct sources *sources) {
    *sources = (struct sources){.ctx = ctx, .plan = plan, .steps_per_time = 1 / plan->step};
    if (!seed_generator(sources, arena, replication) ||
        !ARENA_ARRAY(ctx, arena, sources->next_arrival, plan->network->flow_count) ||
        !ARENA_ARRAY(ctx, arena, sources->steady, plan->streams.count) ||
        !ARENA_ARRAY(ctx, arena, sources->changes,
                     (size_t)plan->block_steps * (size_t)plan->streams.count))
        return false;
    for (int f = 0; f < plan->network->flow_count; f++) {
        sources->next_arrival[f] = INFINITY;
        if (!sources->bursts && flow_class(plan->network, f)->model == TRAFFIC_BURSTS &&
            !ARENA_ARRAY(ctx, arena, sources->bursts,
                         (size_t)plan->block_steps * (size_t)plan->streams.count))
            return false;
        if (plan->streams.entry[f] != NONE && !start_flow(sources, f))
            return false;
    }
    return true;
}

/* The step that holds a time within the block. */
static int step_at(const struct sources *sources, double time) {
    int step = (int)(time * sources->steps_per_time);
    return step < sources->last_step ? step : sources->last_step;
}

static struct change *change_at(const struct sources *sources, int step, int stream) {
    return &sources->changes[(size_t)step * (size_t)sources->plan->streams.count + (size_t)stream];
}

static inline void change_rate(const struct sources *sources, int stream, double time, double by) {
    int step = step_at(sources, time);
    struct change *change = change_at(sources, step, stream);
    change->now += by * ((step + 1) * sources->plan->step - time);
    change->later += by * sources->plan->step;
}

/* Takes a sender through the block. False once it has ended, or the run has been stopped. */
static bool continue_sender(struct sources *sources, struct sender *sender) {
    const struct pattern *pattern = flow_pattern(sources->plan, sender->flow);
    int stream = sources->plan->streams.entry[sender->flow];
    double rate = pattern->phases[sender->phase].rate;
    sources->steady[stream] += rate * sources->plan->step;
    while (sender->end < sources->block_time) {
        if (!pattern_repeats(pattern) || !sources_count_draws(sources, 1)) {
            change_rate(sources, stream, sender->end, -rate);
            return false;
        }
        sender->phase = sender->phase + 1 < pattern->phase_count ? sender->phase + 1 : 0;
        const struct phase *phase = &pattern->phases[sender->phase];
        change_rate(sources, stream, sender->end, phase->rate - rate);
        rate = phase->rate;
        sender->end += law_draw(&phase->length, &sources->rng);
    }
    sender->end -= sources->block_time;
    return true;
}

/* The Poisson arrivals of a flow's sessions or bursts during the block. */
static bool draw_arrivals(struct sources *sources, int flow) {
    const struct pattern *pattern = flow_pattern(sources->plan, flow);
    const struct phase *on = &pattern->phases[0];
    int stream = sources->plan->streams.entry[flow];
    double gap = mean_gap(sources->plan, flow), time = sources->next_arrival[flow];
    while (time < sources->block_time && sources_count_draws(sources, 2)) {
        double length = law_draw(&on->length, &sources->rng), end = time + length;
        if (pattern->model == TRAFFIC_BURSTS) {
            struct change *change = change_at(sources, step_at(sources, time), stream);
            change->now += length;
            sources->bursts[change - sources->changes] += length;
        } else {
            change_rate(sources, stream, time, on->rate);
            if (end < sources->block_time)
                change_rate(sources, stream, end, -on->rate);
            else if (!keep_sender(sources, (struct sender){end - sources->block_time, flow, 0}))
                return false;
        }
        time += gsl_ran_exponential(&sources->rng, gap);
    }
    sources->next_arrival[flow] = time;
    return time >= sources->block_time;
}

bool sources_draw(struct sources *sources, int steps) {
    const struct plan *plan = sources->plan;
    sources->block_time = steps * plan->step;
    sources->last_step = steps - 1;
    /* Summing the rates afresh keeps rounding errors from piling up. */
    memset(sources->steady, 0, (size_t)plan->streams.count * sizeof *sources->steady);
    if (sources->bursts)
        memset(sources->bursts, 0,
               (size_t)steps * (size_t)plan->streams.count * sizeof *sources->bursts);
    size_t kept = 0;
    for (size_t i = 0; i < sources->sender_count && keep_going(sources->ctx); i++)
        if (continue_sender(sources, &sources->senders[i]))
            sources->senders[kept++] = sources->senders[i];
    sources->sender_count = kept;
    for (int f = 0; f < plan->network->flow_count; f++) {
        if (sources->next_arrival[f] < sources->block_time && !draw_arrivals(sources, f))
            return false;
        sources->next_arrival[f] -= sources->block_time;
    }
    return keep_going(sources->ctx);
}

double sources_bursts(const struct sources *sources, int step, int port) {
    const struct streams *streams = &sources->plan->streams;
    double total = 0;
    for (int s = streams->first[port]; sources->bursts && s < streams->first[port + 1]; s++)
        total += sources->bursts[(size_t)step * (size_t)streams->count + (size_t)s];
    return total;
}
