#include "fluid/simulation/plan.h"

#include "support/units/units.h"

/* Steps in a mean period. A step hides about an eighth of what one source sends in it. That shift
 * in the backlog matters to an exponential tail at every level, but fades along a power law. */
enum { STEPS_IF_HEAVY = 20, STEPS_IF_LIGHT = 100, STEPS_IF_ELASTIC = 4, COARSE_STEP_FACTOR = 5 };

enum { WARM_UP_SCALES = 20, SHORT_RUN_SCALES = 50 };

/* The memory of a replication, in items of all streams together, sets these within their range. */
enum { BLOCK_ITEMS = 1 << 16, FEWEST_BLOCK_STEPS = 8, MOST_BLOCK_STEPS = 512 };
enum { PARCEL_ITEMS = 1 << 22, FEWEST_PARCELS = 32, MOST_PARCELS = 1024 };

static const double MOST_SENDERS = 5e7;

/* Work is counted in draws, of which a processor makes some tens of millions a second. */
static const double WORK_OF_A_STREAM_STEP = 0.1, LONG_WORK = 1e10, MOST_WORK = 1e14;

/* Sums over the flows through a queue, each weighted by its share of the load. */
struct queue_scales {
    double step_rate, volume;
};

struct survey {
    struct queue_scales *queues;
    double senders;   /* sources, and sessions in progress */
    double draw_rate; /* in a unit of time */
};

static bool lacks_duration(const struct traffic_class *traffic) {
    return (traffic->model == TRAFFIC_SESSIONS || traffic->model == TRAFFIC_ONOFF) &&
           isnan(traffic->duration);
}

static bool is_simulated(const struct plan *plan, int flow) {
    return plan->streams.entry[flow] != NONE ||
           (flow_class(plan->network, flow)->service.is_elastic &&
            plan->network->flows[flow].load > 0);
}

static bool make_patterns(buftail_context *ctx, struct plan *plan, double regulated_window) {
    const struct network *network = plan->network;
    if (!ARENA_ARRAY(ctx, &plan->arena, plan->patterns, network->model->class_count))
        return false;
    for (int f = 0; f < network->flow_count; f++) {
        const struct traffic_class *traffic = flow_class(network, f);
        if (!is_simulated(plan, f))
            continue;
        if (lacks_duration(traffic))
            return fail_at(ctx, traffic->origin,
                           "class '%s' has no duration, and a simulation needs the mean length of "
                           "its %s. Give it a field 'duration', or fill in all that are missing "
                           "with --duration (such as 2s)",
                           traffic->name,
                           traffic->model == TRAFFIC_ONOFF ? "On periods" : "sessions");
        plan->patterns[network->flows[f].traffic] = pattern_of(traffic, regulated_window);
    }
    return true;
}

static void survey_flow(struct plan *plan, int f, struct survey *survey) {
    const struct network *network = plan->network;
    const struct flow *flow = &network->flows[f];
    const struct pattern *pattern = flow_pattern(plan, f);
    const struct phase *on = &pattern->phases[0];
    const struct traffic_class *traffic = flow_class(network, f);
    double steps = isfinite(traffic->beta) ? STEPS_IF_HEAVY : STEPS_IF_LIGHT;
    /* Elastic sessions need steps only where other levels go by what they send in each. */
    if (traffic->service.is_elastic && plan->priorities.count == 1)
        steps = STEPS_IF_ELASTIC;
    for (int s = flow->last_stage; s != NONE; s = network->stages[s].parent) {
        int q = network->stages[s].queue;
        struct port *port =
            &plan->ports[port_of(plan, plan->priorities.place[class_level(traffic)], q)];
        *(traffic->service.is_elastic ? &port->elastic_load : &port->fixed_load) += flow->load;
        double period = on->length.mean, share = flow->load / network->queues[q].load;
        if (pattern->model == TRAFFIC_BURSTS)
            period /= network->queues[q].capacity;
        survey->queues[q].step_rate += share * steps / period;
        survey->queues[q].volume += share * on->rate * on->length.mean;
        plan->time_scale =
            fmax(plan->time_scale, pattern->model == TRAFFIC_REGULATED ? pattern->cycle : period);
    }
    survey->draw_rate += 2 * flow->load / pattern->volume;
    survey->senders +=
        pattern->model == TRAFFIC_SESSIONS ? flow->load / on->rate : (double)flow->sources;
}

static bool survey_traffic(buftail_context *ctx, struct plan *plan, struct survey *survey) {
    if (!ARENA_ARRAY(ctx, &plan->arena, survey->queues, plan->network->queue_count) ||
        !ARENA_ARRAY(ctx, &plan->arena, plan->ports, port_of(plan, plan->priorities.count, 0)))
        return false;
    for (int f = 0; f < plan->network->flow_count; f++)
        if (is_simulated(plan, f))
            survey_flow(plan, f, survey);
    return survey->senders <= MOST_SENDERS ||
           fail(ctx, BUFTAIL_BAD_INPUT,
                "about %.3g sessions and sources would be active at once, and a simulation can "
                "hold %.3g; check the units of the rates, or describe fewer and faster sessions",
                survey->senders, MOST_SENDERS);
}

static double default_step(const struct network *network, const struct survey *survey) {
    double step_rate = 0;
    for (int q = 0; q < network->queue_count; q++)
        step_rate = fmax(step_rate, survey->queues[q].step_rate);
    return step_rate > 0 ? round_down(1 / step_rate) : INFINITY;
}

static bool check_work(buftail_context *ctx, const struct plan *plan, const struct survey *survey,
                       double steps) {
    double draws = survey->draw_rate * plan->step * steps;
    double work = draws + WORK_OF_A_STREAM_STEP * (plan->streams.count + 1) * steps;
    const char *remedy = work > 2 * draws ? "--time, or lengthen --step" : "--time";
    if (!(work <= MOST_WORK))
        return fail(ctx, BUFTAIL_BAD_USAGE,
                    "this run would take months or more: about %.2g random draws and %.2g steps. "
                    "Shorten %s, and check the units of the durations",
                    draws, steps, remedy);
    if (work > LONG_WORK)
        warn_user(ctx,
                  "this is a long run: about %.2g random draws and %.2g steps of %d queues. For a "
                  "quicker answer, shorten %s",
                  draws, steps, plan->network->queue_count, remedy);
    return true;
}

static bool divide_time(buftail_context *ctx, const struct simulation_request *request,
                        const struct survey *survey, struct plan *plan) {
    double usual = default_step(plan->network, survey), length = request->time / plan->replications;
    double steps = fmax(1, ceil(length / (request->step > 0 ? request->step : usual) - 1e-6));
    plan->step = length / steps;
    double warm_up =
        ceil(fmax(steps / 10, fmin(steps, WARM_UP_SCALES * plan->time_scale / plan->step)));
    if (!check_work(ctx, plan, survey, (steps + warm_up) * plan->replications))
        return false;
    plan->measured_steps = (int64_t)steps;
    plan->warm_up_steps = (int64_t)warm_up;
    if (plan->step > COARSE_STEP_FACTOR * usual)
        warn_user(ctx,
                  "a step of %s smooths the traffic and understates the backlogs; the default "
                  "here is %s",
                  format_quantity(plan->step, QUANTITY_TIME).text,
                  format_quantity(usual, QUANTITY_TIME).text);
    if (length < SHORT_RUN_SCALES * plan->time_scale)
        warn_user(ctx,
                  "each of the %d replications lasts only %s, against mean periods of up to %s, so "
                  "large backlogs have no time to form; give --time %g or more",
                  plan->replications, format_quantity(length, QUANTITY_TIME).text,
                  format_quantity(plan->time_scale, QUANTITY_TIME).text,
                  round_down(2.5 * SHORT_RUN_SCALES * plan->time_scale * plan->replications));
    return true;
}

/* The largest power of two in the range, of which each stream can have that many items. */
static int items_each(int items, int streams, int fewest, int most) {
    while (most > fewest && streams > items / most)
        most /= 2;
    return most;
}

static bool choose_levels(buftail_context *ctx, const struct simulation_request *request,
                          const struct survey *survey, struct plan *plan) {
    if (!ARENA_ARRAY(ctx, &plan->arena, plan->levels, plan->network->queue_count))
        return false;
    for (int q = 0; q < plan->network->queue_count; q++)
        if (!levels_choose(ctx, &plan->arena, request, survey->queues[q].volume,
                           &plan->network->queues[q], &plan->levels[q]))
            return false;
    return true;
}

bool plan_simulation(buftail_context *ctx, const struct network *network,
                     const struct simulation_request *request, struct plan *plan) {
    struct survey survey = {0};
    plan->network = network;
    plan->seed = request->seed;
    plan->replications = request->replications > 0 ? request->replications : USUAL_REPLICATIONS;
    plan->priorities = model_levels(network->model);
    plan->priorities.count += plan->priorities.count == 0;
    plan->is_plain = !class_beyond_fifo(network->model);
    if (!streams_build(ctx, &plan->arena, network, &plan->priorities, &plan->streams))
        return false;
    int streams = plan->streams.count;
    plan->block_steps = items_each(BLOCK_ITEMS, streams, FEWEST_BLOCK_STEPS, MOST_BLOCK_STEPS);
    plan->parcels = items_each(PARCEL_ITEMS, streams, FEWEST_PARCELS, MOST_PARCELS);
    return make_patterns(ctx, plan, request->regulated_window) &&
           survey_traffic(ctx, plan, &survey) && divide_time(ctx, request, &survey, plan) &&
           choose_levels(ctx, request, &survey, plan);
}
