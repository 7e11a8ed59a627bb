/* Loads change only where a weight crosses a tie, so most moves aim at one. They take a target
 * whose traffic crosses the queue and a node on its way there, and make another way out of that
 * node just as short, or just shorter. */
#include "studies/optimize/weight_space.h"

#include "topology/routing/arcs.h"
#include "topology/routing/path_graph.h"

/* The chances that a move is blind, that it splits traffic several ways, that it stops at the tie,
 * and that it goes one more step along the path or looks for a smaller change. */
static const double BLIND = 0.3, SPLIT = 0.15, TIE = 0.5, FURTHER = 0.5, FURTHER_BACK = 0.65;

enum { TARGET_TRIES = 8 };

static int start_of(const buftail_model *model, int direction) {
    const struct link *link = &model->links[direction / 2];
    return direction % 2 ? link->to : link->from;
}

static int end_of(const buftail_model *model, int direction) {
    return start_of(model, direction ^ 1);
}

static struct rerouting *begin(struct weight_space *weights, int scenario) {
    if (scenario != PROBED_SCENARIO)
        return weights->reroutings[scenario];
    rerouting_fail_outage(weights->reroutings[0], weights->network->model, weights->probed);
    return weights->reroutings[0];
}

static const struct load_table *apply(void *self, int scenario, const double *values,
                                      const struct variable_value *changes, int count) {
    struct rerouting *rerouting = begin(self, scenario);
    (void)values;
    for (int i = 0; i < count; i++)
        rerouting_set_weight(rerouting, changes[i].variable, changes[i].value);
    return rerouting_apply(rerouting) && !rerouting_lacks_capacity(rerouting)
               ? rerouting_table(rerouting)
               : NULL;
}

static void finish(void *self, int scenario, bool keep) {
    struct weight_space *weights = self;
    scenario = scenario == PROBED_SCENARIO ? 0 : scenario;
    if (keep)
        rerouting_commit(weights->reroutings[scenario], weights->bases[scenario]);
    else
        rerouting_reset(weights->reroutings[scenario]);
}

/* The directions that lead into a queue. Returns how many. */
static int ways_in(const struct weight_space *weights, int queue, int *own, const int **ways) {
    const struct queue *entered = &weights->network->queues[queue];
    if (entered->link == NONE) {
        *ways = &weights->ins[weights->first_in[entered->node]];
        return weights->first_in[entered->node + 1] - weights->first_in[entered->node];
    }
    *own = direction_index(weights->network->model, entered->link, entered->far_node);
    *ways = own;
    return isfinite(weights->space.originals[*own]);
}

/* A weight beyond any path's length leaves on a link only what has no other way. */
static bool is_stuck(void *self, int scenario, int queue, double load) {
    struct weight_space *weights = self;
    struct rerouting *rerouting = begin(weights, scenario);
    double beyond = 0;
    for (int i = 0; i < weights->first_in[weights->network->model->node_count]; i++)
        beyond += fmax(weights->space.originals[weights->ins[i]], MOST_WEIGHT);
    int own;
    const int *ways;
    for (int i = ways_in(weights, queue, &own, &ways) - 1; i >= 0; i--)
        rerouting_set_weight(rerouting, ways[i], beyond);
    bool stuck =
        rerouting_apply(rerouting) && reaches(rerouting_loads(rerouting, queue)->total, load);
    rerouting_reset(rerouting);
    return stuck;
}

/* The shortest paths to one target. */
struct target_view {
    const struct weight_space *weights;
    const struct rerouting *rerouting;
    const double *values, *row;
};

/* How much longer than the shortest path the way over this direction is; INFINITY if there is none.
 */
static double detour(const struct target_view *view, int direction) {
    const buftail_model *model = view->weights->network->model;
    double from = view->row[start_of(model, direction)];
    double extra = view->values[direction] + view->row[end_of(model, direction)] - from;
    if (!isfinite(extra) || rerouting_direction_failed(view->rerouting, direction))
        return INFINITY;
    return extra <= from * LENGTH_TOLERANCE ? 0 : extra;
}

/* A direction on a shortest path that leads on to this one, or the same if there is none. */
static int step_upstream(const struct target_view *view, int direction, struct dice *dice) {
    const struct weight_space *weights = view->weights;
    int node = start_of(weights->network->model, direction), found = 0;
    for (int i = weights->first_in[node]; i < weights->first_in[node + 1]; i++)
        if (detour(view, weights->ins[i]) == 0 && dice_below(dice, ++found) == 0)
            direction = weights->ins[i];
    return direction;
}

/* Goes on along a shortest path for a random number of steps. A change further on moves the traffic
 * of fewer targets. */
static int walk_downstream(const struct target_view *view, int direction, struct dice *dice) {
    const struct weight_space *weights = view->weights;
    while (dice_share(dice) < FURTHER) {
        int node = end_of(weights->network->model, direction), found = 0;
        for (int i = weights->first_out[node]; i < weights->first_out[node + 1]; i++)
            if (detour(view, weights->outs[i]) == 0 && dice_below(dice, ++found) == 0)
                direction = weights->outs[i];
    }
    return direction;
}

/* Another way out of the same node that does not turn straight back, or NONE. */
static int pick_rival(const struct target_view *view, int direction, struct dice *dice) {
    const struct weight_space *weights = view->weights;
    int node = start_of(weights->network->model, direction), rival = NONE, found = 0;
    for (int i = weights->first_out[node]; i < weights->first_out[node + 1]; i++) {
        int out = weights->outs[i];
        bool turns_back = isfinite(weights->space.originals[out ^ 1]) && detour(view, out ^ 1) == 0;
        if (out != direction && isfinite(detour(view, out)) &&
            (!turns_back || dice_below(dice, 4) == 0) && dice_below(dice, ++found) == 0)
            rival = out;
    }
    return rival;
}

static int suggest_one(const double *values, int direction, double weight,
                       struct variable_value *suggested) {
    *suggested = (struct variable_value){direction, fmax(1, fmin(weight, MOST_WEIGHT))};
    return suggested->value != values[direction];
}

/* Makes several ways out of the node equally short, by raising the shorter ones where the longest
 * cannot come down far enough. */
static int suggest_split(const struct target_view *view, int taken, struct dice *dice,
                         struct variable_value *suggested) {
    int ways[MOST_SUGGESTED] = {taken}, way_count = 1, count = 0;
    double rise = 0;
    for (int tries = 1; tries < MOST_SUGGESTED; tries++) {
        int rival = pick_rival(view, taken, dice), i = 0;
        while (i < way_count && ways[i] != rival)
            i++;
        if (rival == NONE || i < way_count)
            continue;
        ways[way_count++] = rival;
        rise = fmax(rise, detour(view, rival) - view->values[rival] + 1);
    }
    for (int i = 0; i < way_count; i++)
        count += suggest_one(view->values, ways[i],
                             round(view->values[ways[i]] - detour(view, ways[i]) + rise),
                             suggested + count);
    return count;
}

static int suggest_tie(const struct target_view *view, int hot, struct dice *dice,
                       struct variable_value *suggested) {
    const double *values = view->values;
    int taken = hot;
    while (dice_share(dice) < FURTHER_BACK)
        taken = step_upstream(view, taken, dice);
    if (dice_share(dice) < SPLIT)
        return suggest_split(view, taken, dice, suggested);
    int rival = pick_rival(view, taken, dice);
    if (rival == NONE)
        return 0;
    double gap = detour(view, rival);
    gap += gap == 0 || dice_share(dice) > TIE;
    int lowered = walk_downstream(view, rival, dice);
    if (dice_below(dice, 2) && values[lowered] - gap >= 1)
        return suggest_one(values, lowered, floor(values[lowered] - gap), suggested);
    int raised = walk_downstream(view, dice_below(dice, 2) ? hot : taken, dice);
    /* Shared between two links, the rise moves only the traffic that takes both. */
    double part = raised != taken && dice_below(dice, 2) ? floor(gap * dice_share(dice)) : 0;
    int count = suggest_one(values, raised, ceil(values[raised] + gap - part), suggested);
    if (part > 0)
        count += suggest_one(values, taken, ceil(values[taken] + part), suggested + count);
    return count;
}

static int suggest_any(void *self, int scenario, int queue, const double *values, struct dice *dice,
                       struct variable_value *suggested) {
    struct weight_space *weights = self;
    int own;
    const int *ways;
    int way_count = ways_in(weights, queue, &own, &ways);
    if (way_count == 0)
        return 0;
    int hot = ways[dice_below(dice, way_count)];
    struct target_view view = {weights, weights->reroutings[scenario], values, NULL};
    for (int i = dice_share(dice) < BLIND ? 0 : TARGET_TRIES; i > 0; i--) {
        view.row = rerouting_distances(weights->reroutings[scenario],
                                       weights->targets[dice_below(dice, weights->target_count)]);
        if (detour(&view, hot) == 0)
            return suggest_tie(&view, hot, dice, suggested);
    }
    double weight = values[hot] * exp(2 * dice_share(dice) - 1);
    return suggest_one(values, hot, weight > values[hot] ? ceil(weight) : floor(weight), suggested);
}

/* Of several moves, the least change of weight, which moves the least traffic. */
static int suggest(void *self, int scenario, int queue, const double *values, struct dice *dice,
                   struct variable_value *suggested) {
    int count = suggest_any(self, scenario, queue, values, dice, suggested);
    while (dice_share(dice) < FURTHER) {
        struct variable_value other[MOST_SUGGESTED];
        if (count <= 1 && suggest_any(self, scenario, queue, values, dice, other) == 1 &&
            (count == 0 || fabs(other->value - values[other->variable]) <
                               fabs(suggested->value - values[suggested->variable]))) {
            *suggested = *other;
            count = 1;
        }
    }
    return count;
}

static int64_t work(const void *self) {
    const struct weight_space *weights = self;
    int64_t sum = 0;
    for (int s = 0; s < weights->scenario_count; s++)
        sum += rerouting_work(weights->reroutings[s]);
    return sum;
}

/* A counting sort of the directions with a finite weight, by the node at one of their ends. */
static bool list_by_node(struct weight_space *weights, int (*node_of)(const buftail_model *, int),
                         int **list, int **first) {
    const buftail_model *model = weights->network->model;
    if (!ARENA_ARRAY(weights->ctx, &weights->arena, *list, 2 * model->link_count) ||
        !ARENA_ARRAY(weights->ctx, &weights->arena, *first, model->node_count + 1))
        return false;
    for (int d = 0; d < 2 * model->link_count; d++)
        (*first)[node_of(model, d)] += isfinite(weights->space.originals[d]) != 0;
    for (int n = 0; n < model->node_count; n++)
        (*first)[n + 1] += (*first)[n];
    for (int d = 0; d < 2 * model->link_count; d++)
        if (isfinite(weights->space.originals[d]))
            (*list)[--(*first)[node_of(model, d)]] = d;
    return true;
}

static bool list_targets(struct weight_space *weights) {
    const buftail_model *model = weights->network->model;
    bool *listed;
    if (!ARENA_ARRAY(weights->ctx, &weights->arena, listed, model->node_count) ||
        !ARENA_ARRAY(weights->ctx, &weights->arena, weights->targets, model->node_count))
        return false;
    for (int c = 0; c < model->class_count; c++) {
        int target = model->classes[c].target;
        if (!listed[target])
            weights->targets[weights->target_count++] = target;
        listed[target] = true;
    }
    return true;
}

bool weight_space_init(buftail_context *ctx, const struct network *network,
                       const struct class_profiles *profiles, const double *originals,
                       struct weight_space *weights) {
    *weights = (struct weight_space){.space = {weights, 2 * network->model->link_count, originals,
                                               suggest, apply, finish, is_stuck, work},
                                     .ctx = ctx,
                                     .network = network,
                                     .profiles = profiles};
    return list_by_node(weights, end_of, &weights->ins, &weights->first_in) &&
           list_by_node(weights, start_of, &weights->outs, &weights->first_out) &&
           list_targets(weights);
}

void weight_space_free(struct weight_space *weights) {
    for (int s = 0; s < weights->scenario_count; s++) {
        rerouting_free(weights->reroutings[s]);
        base_routing_free(weights->bases[s]);
    }
    arena_free(&weights->arena);
}

bool weight_space_add_scenario(struct weight_space *weights, const struct outage *outage,
                               const double *values) {
    struct base_routing *base = base_routing_new(weights->ctx, weights->network, weights->profiles);
    struct rerouting *rerouting = base ? rerouting_new(weights->ctx, base) : NULL;
    if (!rerouting) {
        base_routing_free(base);
        return false;
    }
    weights->bases[weights->scenario_count] = base;
    weights->reroutings[weights->scenario_count++] = rerouting;
    if (outage)
        rerouting_fail_outage(rerouting, weights->network->model, outage);
    for (int d = 0; d < weights->space.variable_count; d++)
        if (isfinite(values[d]))
            rerouting_set_weight(rerouting, d, values[d]);
    if (!rerouting_apply(rerouting))
        return false;
    rerouting_commit(rerouting, base);
    return true;
}
