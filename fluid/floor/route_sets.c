/* A term is a set of routes at one queue. Its input is the sum of the routes that start there and
 * of terms at the queues before; its output depends on the term for the rest of the queue's routes.
 * Terms are made as the victim's input needs them, and then widened until none moves. */
#include "fluid/floor/route_sets.h"

#include "fluid/circuit.h"
#include "knapsack/extent.h"

#include <stdlib.h>

enum { MOST_SLOTS = 32, MOST_FEEDERS = 256, MOST_TERMS = 1000, MOST_RATIOS = 2000 };

/* A move this small is rounding, and a ten-thousandth of what counts as a tie. */
static const double ROUNDING = 1e-13;

/* In a cycle the bounds may creep for ever. So after some sweeps every bound is padded, which leads
 * to bounds that hold with room to spare. Wider bounds are as valid. */
enum { EXACT_SWEEPS = 8, MOST_SWEEPS = 80 };
static const double PADDING = 2e-4;

/* A difference of rates this many times the capacity has lost too many digits to be used. */
static const double MOST_EXCESS = 100;

typedef uint64_t route_mask;

struct term {
    int slot;
    route_mask routes;
    int rest, whole;    /* terms at the same queue; the rest is NONE if it is empty */
    struct range parts; /* in `parts`: the terms whose outputs come here */
    double mean_output;
    int ratio; /* to the rest; NONE if there is none */
    struct extent entering, input, output;
};

/* The most that one term's input can be for each unit of another's at the same queue. It holds for
 * their outputs too. */
struct ratio {
    int above, below;
    struct range parts; /* in `parts`: the ratios of what the two get from the same feeder */
    double most;
};

struct route_sets {
    struct circuit circuit; /* the victim has slot 0 */
    int *aggregate_routes;  /* for each aggregate, the route that ends with it; or NONE */
    int route_count;
    double loads[MOST_ROUTES];
    double mean_outputs[MOST_SLOTS][MOST_ROUTES];
    double capacities[MOST_SLOTS];
    route_mask crossing[MOST_SLOTS], starting[MOST_SLOTS];
    route_mask feeds[MOST_SLOTS][MOST_SLOTS]; /* into a slot, from a slot */
    struct term *terms;
    struct ratio *ratios;
    int *parts;
    int term_count, ratio_count, part_count;
    size_t term_room, ratio_room, part_room;
    bool fits;
};

static const struct schedule NO_SESSIONS;

void route_sets_free(struct route_sets *sets) {
    if (!sets)
        return;
    circuit_free(&sets->circuit);
    free(sets->terms);
    free(sets->ratios);
    free(sets->parts);
    free(sets);
}

static int aggregate_of_flow(const struct circuit *circuit, int flow) {
    int stage = circuit->network->flows[flow].last_stage;
    return stage == NONE ? NONE : circuit->aggregate_after[stage];
}

int route_of_flow(const struct route_sets *sets, int flow) {
    int aggregate = aggregate_of_flow(&sets->circuit, flow);
    return aggregate == NONE ? NONE : sets->aggregate_routes[aggregate];
}

/* ---- Making the terms ---- */

static int stages_at(const struct network *network, int queue) {
    return network->queue_first[queue + 1] - network->queue_first[queue];
}

static bool keep_upstream(buftail_context *ctx, struct route_sets *sets,
                          struct feeder_cache *feeders, const struct least_rate *queues) {
    struct circuit *circuit = &sets->circuit;
    for (int slot = 0; sets->fits && slot < circuit->slot_count; slot++) {
        const struct feeder_tree *tree = feeders_of(ctx, feeders, circuit->queues[slot]);
        if (!tree)
            return false;
        for (int v = 1; v < tree->count; v++)
            if (queues[tree->feeders[v].queue].primed)
                circuit_keep(circuit, tree->feeders[v].queue);
        sets->fits = circuit->slot_count <= MOST_SLOTS;
    }
    return true;
}

/* Returns the route's scale after the aggregate, with no long session on. */
static double trace_route(struct route_sets *sets, const struct search_index *index, int route,
                          int aggregate) {
    struct aggregate at = sets->circuit.aggregates[aggregate];
    route_mask bit = (route_mask)1 << (unsigned)route;
    int queue = sets->circuit.queues[at.slot];
    double capacity = sets->capacities[at.slot] = index->network->queues[queue].capacity;
    double scale = lesser(1, capacity / index->mean_input[queue]);
    sets->crossing[at.slot] |= bit;
    if (at.parent == NONE) {
        sets->starting[at.slot] |= bit;
    } else {
        sets->feeds[at.slot][sets->circuit.aggregates[at.parent].slot] |= bit;
        scale *= trace_route(sets, index, route, at.parent);
    }
    sets->mean_outputs[at.slot][route] = scale * sets->loads[route];
    return scale;
}

static bool list_routes(buftail_context *ctx, struct route_sets *sets,
                        const struct search_index *index) {
    struct circuit *circuit = &sets->circuit;
    if (!circuit_merge(ctx, circuit) ||
        !ARENA_ARRAY(ctx, &circuit->arena, sets->aggregate_routes, circuit->aggregate_count))
        return false;
    for (int a = 0; a < circuit->aggregate_count; a++)
        sets->aggregate_routes[a] = NONE;
    for (int f = 0; sets->fits && f < index->network->flow_count; f++) {
        int aggregate = aggregate_of_flow(circuit, f);
        if (aggregate == NONE)
            continue;
        int *route = &sets->aggregate_routes[aggregate];
        if (*route == NONE)
            *route = sets->route_count++;
        sets->fits = *route < MOST_ROUTES;
        if (sets->fits)
            sets->loads[*route] += index->network->flows[f].load;
    }
    for (int a = 0; sets->fits && a < circuit->aggregate_count; a++)
        if (sets->aggregate_routes[a] != NONE)
            trace_route(sets, index, sets->aggregate_routes[a], a);
    return true;
}

static double sum_over(route_mask routes, const double *values) {
    double sum = 0;
    for (; routes; routes &= routes - 1)
        sum += values[__builtin_ctzll(routes)];
    return sum;
}

/* The terms have room for it. */
static int term_for(struct route_sets *sets, int slot, route_mask routes) {
    for (int t = 0; t < sets->term_count; t++)
        if (sets->terms[t].routes == routes && sets->terms[t].slot == slot)
            return t;
    sets->terms[sets->term_count] =
        (struct term){.slot = slot,
                      .routes = routes,
                      .rest = NONE,
                      .ratio = NONE,
                      .mean_output = sum_over(routes, sets->mean_outputs[slot]),
                      .entering.least = sum_over(routes & sets->starting[slot], sets->loads)};
    return sets->term_count++;
}

/* The victim passes its input on until it is first overloaded, so its terms need no rest. */
static bool link_terms(buftail_context *ctx, struct route_sets *sets) {
    if (!RESERVE(ctx, sets->terms, sets->term_room, 1))
        return false;
    term_for(sets, 0, sets->crossing[0]);
    for (int t = 0; sets->fits && t < sets->term_count; t++) {
        if (!RESERVE(ctx, sets->terms, sets->term_room, sets->term_count + MOST_SLOTS + 2) ||
            !RESERVE(ctx, sets->parts, sets->part_room, sets->part_count + MOST_SLOTS))
            return false;
        struct term *term = &sets->terms[t];
        route_mask all = sets->crossing[term->slot];
        term->whole = term_for(sets, term->slot, all);
        if (term->slot != 0 && term->routes != all)
            term->rest = term_for(sets, term->slot, all & ~term->routes);
        term->parts.first = sets->part_count;
        for (int from = 0; from < sets->circuit.slot_count; from++)
            if (term->routes & sets->feeds[term->slot][from])
                sets->parts[sets->part_count++] =
                    term_for(sets, from, term->routes & sets->feeds[term->slot][from]);
        term->parts.end = sets->part_count;
        sets->fits = sets->term_count <= MOST_TERMS;
    }
    return true;
}

/* The ratios have room for it. */
static int ratio_for(struct route_sets *sets, int above, int below) {
    for (int r = 0; r < sets->ratio_count; r++)
        if (sets->ratios[r].above == above && sets->ratios[r].below == below)
            return r;
    sets->ratios[sets->ratio_count] = (struct ratio){.above = above, .below = below};
    return sets->ratio_count++;
}

static void link_ratio(struct route_sets *sets, struct ratio *ratio) {
    struct range above = sets->terms[ratio->above].parts, below = sets->terms[ratio->below].parts;
    ratio->parts.first = sets->part_count;
    for (int i = above.first; i < above.end; i++)
        for (int k = below.first; k < below.end; k++)
            if (sets->terms[sets->parts[i]].slot == sets->terms[sets->parts[k]].slot) {
                int part = ratio_for(sets, sets->parts[i], sets->parts[k]);
                sets->parts[sets->part_count++] = part;
            }
    ratio->parts.end = sets->part_count;
}

/* Ratios past the limit get no parts, and rest on their terms' bounds alone. */
static bool link_ratios(buftail_context *ctx, struct route_sets *sets) {
    if (!RESERVE(ctx, sets->ratios, sets->ratio_room, sets->term_count))
        return false;
    for (int t = 0; t < sets->term_count; t++)
        if (sets->terms[t].rest != NONE)
            sets->terms[t].ratio = ratio_for(sets, t, sets->terms[t].rest);
    for (int r = 0; r < sets->ratio_count && sets->ratio_count < MOST_RATIOS; r++) {
        if (!RESERVE(ctx, sets->ratios, sets->ratio_room, sets->ratio_count + MOST_SLOTS) ||
            !RESERVE(ctx, sets->parts, sets->part_room, sets->part_count + MOST_SLOTS))
            return false;
        link_ratio(sets, &sets->ratios[r]);
    }
    return true;
}

bool route_sets_new(buftail_context *ctx, const struct search_index *index,
                    struct feeder_cache *feeders, int victim, const struct least_rate *queues,
                    struct route_sets **sets) {
    *sets = NULL;
    if (stages_at(index->network, victim) > MOST_FEEDERS)
        return true;
    struct route_sets *made = allocate(ctx, 1, sizeof *made);
    bool done = made && circuit_init(ctx, &made->circuit, index->network, &NO_SESSIONS, 0);
    if (done) {
        made->fits = true;
        circuit_keep(&made->circuit, victim);
        done = keep_upstream(ctx, made, feeders, queues) &&
               (!made->fits || list_routes(ctx, made, index)) &&
               (!made->fits || link_terms(ctx, made)) && (!made->fits || link_ratios(ctx, made));
    }
    if (done && made->fits)
        *sets = made;
    else
        route_sets_free(made);
    return done;
}

/* ---- Widening ---- */

static void add_up_input(const struct route_sets *sets, struct term *term) {
    term->input = term->entering;
    for (int i = term->parts.first; i < term->parts.end; i++) {
        term->input.least += sets->terms[sets->parts[i]].output.least;
        term->input.most += sets->terms[sets->parts[i]].output.most;
    }
}

/* The ratio of two sums at a corner of their bounds. A feeder sends its two parts in a ratio of at
 * most k, so it cannot send the most of one with the least of the other: it sends less of the first
 * if k is below `guess`, and otherwise more of the second. */
static double corner_ratio(const struct route_sets *sets, const struct ratio *ratio, double guess) {
    double above = sets->terms[ratio->above].input.most,
           below = sets->terms[ratio->below].input.least;
    for (int i = ratio->parts.first; i < ratio->parts.end; i++) {
        const struct ratio *part = &sets->ratios[sets->parts[i]];
        double excess = sets->terms[part->above].output.most -
                        part->most * sets->terms[part->below].output.least;
        if (excess > 0 && excess < MOST_EXCESS * sets->capacities[sets->terms[part->above].slot]) {
            if (part->most < guess)
                above -= excess;
            else
                below += excess / part->most;
        }
    }
    return below > 0 ? above / below : INFINITY;
}

/* Dinkelbach's method: the corner that is best for a guess gives a better guess, until it is the
 * best. */
static double largest_ratio(const struct route_sets *sets, const struct ratio *ratio) {
    double guess = corner_ratio(sets, ratio, INFINITY);
    for (int i = ratio->parts.first; i < ratio->parts.end; i++) {
        double better = corner_ratio(sets, ratio, guess);
        if (!(better > guess))
            break;
        guess = better;
    }
    return guess;
}

static struct extent output_of(const struct route_sets *sets, const struct term *term) {
    double capacity = sets->capacities[term->slot];
    struct extent own = term->input, whole = sets->terms[term->whole].input;
    if (term->slot == 0 || !overloads(whole.most, capacity))
        return own;
    if (term->rest == NONE)
        return (struct extent){lesser(own.least, capacity), capacity};
    const struct term *rest = &sets->terms[term->rest];
    double most_share =
        lesser(1 / (1 + 1 / sets->ratios[term->ratio].most), 1 - rest->input.least / whole.most);
    double least_share = greater(1 / (1 + sets->ratios[rest->ratio].most), own.least / whole.most);
    return (struct extent){lesser(own.least, capacity * least_share), capacity * most_share};
}

static bool widen_upward(double *bound, double needed, double padded) {
    double allowed = *bound * (1 + ROUNDING);
    *bound = padded > allowed ? padded : *bound;
    return needed > allowed;
}

static bool widen_downward(double *bound, double needed, double padded) {
    double allowed = *bound * (1 - ROUNDING);
    *bound = padded < allowed ? padded : *bound;
    return needed < allowed;
}

/* True if a bound was too narrow. Without padding, a sweep in which none is has changed nothing,
 * and so has checked every bound against all the others. */
static bool sweep(struct route_sets *sets, double padding) {
    bool moved = false;
    for (int t = sets->term_count - 1; t >= 0; t--)
        add_up_input(sets, &sets->terms[t]);
    for (int r = sets->ratio_count - 1; r >= 0; r--) {
        double most = largest_ratio(sets, &sets->ratios[r]);
        moved |= widen_upward(&sets->ratios[r].most, most, most * (1 + padding));
    }
    for (int t = sets->term_count - 1; t >= 0; t--) {
        struct term *term = &sets->terms[t];
        add_up_input(sets, term);
        struct extent output = output_of(sets, term);
        double padded = clamp(sets->capacities[term->slot],
                              (struct extent){output.most, output.most * (1 + padding)});
        moved |= widen_upward(&term->output.most, output.most, padded);
        moved |= widen_downward(&term->output.least, output.least, output.least * (1 - padding));
    }
    return moved;
}

static int sweep_work(const struct route_sets *sets) {
    return sets->term_count + sets->ratio_count + sets->part_count / 2;
}

int64_t route_sets_usual_work(const struct route_sets *sets) {
    return EXACT_SWEEPS * (int64_t)sweep_work(sets);
}

bool may_overload(struct route_sets *sets, const double *added, int64_t *work_left) {
    for (int t = 0; t < sets->term_count; t++) {
        struct term *term = &sets->terms[t];
        term->entering.most =
            term->entering.least + sum_over(term->routes & sets->starting[term->slot], added);
        term->output = (struct extent){term->mean_output, term->mean_output};
    }
    for (int r = 0; r < sets->ratio_count; r++) {
        struct ratio *ratio = &sets->ratios[r];
        double below = sets->terms[ratio->below].mean_output;
        ratio->most = below > 0 ? sets->terms[ratio->above].mean_output / below : INFINITY;
    }
    bool moved = true;
    for (int count = 0; count < MOST_SWEEPS && *work_left >= 0; count++) {
        bool padded = moved && count >= EXACT_SWEEPS;
        moved = sweep(sets, padded ? PADDING : 0);
        *work_left -= sweep_work(sets);
        if (overloads(sets->terms[0].input.most, sets->capacities[0]))
            return true;
        if (!moved && !padded)
            return false;
    }
    return true;
}
