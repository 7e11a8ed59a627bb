/* With fractional sessions, the most rate that a subtree delivers is concave in its cost. These
 * curves are built from the leaves in straight pieces; their slopes at the optimum are prices.
 * See docs/search.md, "Prices". */
#include "knapsack/tree/curves.h"

#include <stdlib.h>

enum { CHORDS = 8 }; /* across the throttled part of a branch's limits */

struct piece {
    double yield; /* rate per cost */
    double rate;
};

/* Starts at a cost and a rate, and goes on in pieces of falling yield. */
struct curve {
    double cost, rate;
    struct range pieces;
};

void curves_free(struct curves *curves) {
    free(curves->inputs);
    free(curves->pieces);
}

double best_input(const struct relaxation *relaxation, int v, double share) {
    const struct relaxed_feeder *branch = &relaxation->branches[v];
    double capacity = relaxation->tree->feeders[v].capacity;
    if (share > 1 || share <= 0)
        return share > 1 ? branch->input.least : branch->input.most;
    double total = greater(capacity, sqrt(capacity * branch->cross / share));
    return clamp(total - branch->cross, branch->input);
}

static int by_falling_yield(const void *left, const void *right) {
    const struct piece *a = left, *b = right;
    if (a->yield != b->yield)
        return a->yield < b->yield ? 1 : -1;
    return (a->rate < b->rate) - (a->rate > b->rate);
}

static bool start_curve(buftail_context *ctx, struct curves *curves,
                        const struct relaxation *relaxation, int v) {
    struct range items = relaxation->branches[v].items;
    int first = curves->piece_count, count = items.end - items.first;
    if (!RESERVE(ctx, curves->pieces, curves->piece_room, first + count))
        return false;
    for (int i = items.first; i < items.end; i++) {
        struct cover_item item = relaxation->items[i];
        curves->pieces[curves->piece_count++] =
            (struct piece){item.rate / item.cost, item.rate * item.limit};
    }
    if (count > 1)
        qsort(curves->pieces + first, (size_t)count, sizeof *curves->pieces, by_falling_yield);
    curves->inputs[v] = (struct curve){0, relaxation->branches[v].base, {first, first + count}};
    return true;
}

/* Where the next chord ends: at the onset of throttling, then at equal ratios of X + Y. */
static double chord_end(double input, double cross, double capacity, double ratio) {
    double onset = capacity - cross;
    return input < onset ? onset : (input + cross) * ratio - cross;
}

/* The curve of what a feeder passes on, with its input held within its limits. */
static struct curve throttle_curve(struct curves *curves, const struct relaxation *relaxation,
                                   int v) {
    const struct relaxed_feeder *branch = &relaxation->branches[v];
    const struct curve *input = &curves->inputs[v];
    double capacity = relaxation->tree->feeders[v].capacity;
    double range = (branch->input.most + branch->cross) /
                   greater(capacity, branch->input.least + branch->cross);
    double ratio = range > 1 + 1e-9 ? pow(range, 1.0 / CHORDS) : 2;
    double x = clamp(input->rate, branch->input), reached = input->rate;
    double corner = chord_end(x, branch->cross, capacity, ratio);
    struct curve output = {input->cost, branch_output(relaxation, v, x), {curves->piece_count, 0}};
    int corners = 0;
    for (int i = input->pieces.first; i < input->pieces.end; i++) {
        struct piece piece = curves->pieces[i];
        output.cost +=
            clamp(branch->input.least - reached, (struct extent){0, piece.rate}) / piece.yield;
        reached += piece.rate;
        for (double end = lesser(reached, branch->input.most); x < end;) {
            double next = corners <= CHORDS ? lesser(end, greater(corner, x)) : end;
            double gain = branch_output(relaxation, v, next) - branch_output(relaxation, v, x);
            if (gain > 0)
                curves->pieces[curves->piece_count++] =
                    (struct piece){piece.yield * gain / (next - x), gain};
            x = next;
            if (x >= corner) {
                corner = (corner + branch->cross) * ratio - branch->cross;
                corners++;
            }
        }
    }
    output.pieces.end = curves->piece_count;
    return output;
}

/* Spends on the better piece first, and stops well past the budget. */
static void add_curve(struct curves *curves, struct curve *sum, struct curve added, double budget) {
    struct range a = sum->pieces, b = added.pieces;
    sum->cost += added.cost;
    sum->rate += added.rate;
    if (a.first == a.end || b.first == b.end) {
        sum->pieces = a.first == a.end ? b : a;
        return;
    }
    sum->pieces.first = curves->piece_count;
    for (double cost = sum->cost; (a.first < a.end || b.first < b.end) && cost <= 2 * budget;) {
        bool from_a = b.first == b.end || (a.first < a.end && curves->pieces[a.first].yield >=
                                                                  curves->pieces[b.first].yield);
        struct piece piece = curves->pieces[from_a ? a.first++ : b.first++];
        curves->pieces[curves->piece_count++] = piece;
        cost += piece.rate / piece.yield;
    }
    sum->pieces.end = curves->piece_count;
}

static bool build_curves(buftail_context *ctx, struct curves *curves,
                         const struct relaxation *relaxation) {
    const struct feeder_tree *tree = relaxation->tree;
    curves->piece_count = 0;
    if (!RESERVE(ctx, curves->inputs, curves->input_room, tree->count))
        return false;
    for (int v = 0; v < tree->count; v++)
        if (!start_curve(ctx, curves, relaxation, v))
            return false;
    for (int v = tree->count - 1; v > 0; v--) {
        struct curve *parent = &curves->inputs[tree->feeders[v].parent];
        struct range own = curves->inputs[v].pieces;
        int most =
            2 * (own.end - own.first + CHORDS + 2) + parent->pieces.end - parent->pieces.first;
        if (!RESERVE(ctx, curves->pieces, curves->piece_room, curves->piece_count + most))
            return false;
        add_curve(curves, parent, throttle_curve(curves, relaxation, v), relaxation->budget);
    }
    *relaxation->work_left -= 4 * (curves->piece_count + 2 * tree->count);
    return true;
}

/* The yield at the target, or at the end of the budget if that comes first. */
static double root_yield(const struct curves *curves, const struct relaxation *relaxation) {
    struct curve at = curves->inputs[0];
    if (at.cost > relaxation->budget)
        return 2 * greater(at.rate, relaxation->target) / (at.cost - relaxation->budget);
    for (int i = at.pieces.first; i < at.pieces.end; i++) {
        at.rate += curves->pieces[i].rate;
        at.cost += curves->pieces[i].rate / curves->pieces[i].yield;
        if (at.rate > relaxation->target || at.cost > relaxation->budget)
            return curves->pieces[i].yield;
    }
    return 1e-9 * relaxation->target / greater(relaxation->budget, 1);
}

/* The yield at which a feeder stops buying, given the yield that its output must earn. */
static double input_yield(const struct curves *curves, const struct relaxation *relaxation, int v,
                          double output_yield) {
    const struct curve *curve = &curves->inputs[v];
    struct extent yields = {0, INFINITY};
    double x = curve->rate;
    for (int i = curve->pieces.first; i < curve->pieces.end; i++) {
        struct piece piece = curves->pieces[i];
        double wanted = best_input(relaxation, v, output_yield / piece.yield);
        if (wanted <= x) {
            yields.least = piece.yield;
            break;
        }
        if (wanted < x + piece.rate)
            return piece.yield;
        x += piece.rate;
        yields.most = piece.yield;
    }
    const struct relaxed_feeder *branch = &relaxation->branches[v];
    double slope = x > branch->input.most
                       ? 0
                       : delivery_slope(x, branch->cross, relaxation->tree->feeders[v].capacity);
    return clamp(slope > 0 ? output_yield / slope : INFINITY, yields);
}

bool curves_find_prices(buftail_context *ctx, struct curves *curves,
                        const struct relaxation *relaxation, double *rate_prices,
                        double *cost_price) {
    if (!build_curves(ctx, curves, relaxation))
        return false;
    *cost_price = root_yield(curves, relaxation);
    rate_prices[0] = 1;
    for (int v = 1; v < relaxation->tree->count; v++) {
        double output_yield = *cost_price / rate_prices[relaxation->tree->feeders[v].parent];
        rate_prices[v] = *cost_price / input_yield(curves, relaxation, v, output_yield);
    }
    return true;
}
