/* See docs/search.md, "Prices". */
#include "knapsack/tree/prices.h"

#include <stdlib.h>

/* Added to the surplus in proportion to its terms, so that rounding can only weaken the bound. */
static const double ROUNDING_ALLOWANCE = 1e-13;

enum { BISECTIONS = 10 };

void prices_free(struct prices *prices) {
    free(prices->rate);
    curves_free(&prices->curves);
}

static double output_price(const struct prices *prices, const struct relaxation *relaxation,
                           int v) {
    return prices->rate[relaxation->tree->feeders[v].parent];
}

static double profit_at(const struct prices *prices, const struct relaxation *relaxation, int v,
                        double input) {
    return output_price(prices, relaxation, v) * branch_output(relaxation, v, input) -
           prices->rate[v] * input;
}

static double most_profitable_input(const struct prices *prices,
                                    const struct relaxation *relaxation, int v) {
    double price = output_price(prices, relaxation, v);
    return best_input(relaxation, v, price > 0 ? prices->rate[v] / price : INFINITY);
}

double branch_profit(const struct prices *prices, const struct relaxation *relaxation, int v) {
    return profit_at(prices, relaxation, v, most_profitable_input(prices, relaxation, v));
}

bool prices_find(buftail_context *ctx, struct prices *prices, const struct relaxation *relaxation) {
    if (!RESERVE(ctx, prices->rate, prices->rate_room, relaxation->tree->count) ||
        !curves_find_prices(ctx, &prices->curves, relaxation, prices->rate, &prices->cost))
        return false;
    double bound = prices->cost * relaxation->budget, size = bound;
    for (int v = 0; v < relaxation->tree->count; v++) {
        const struct relaxed_feeder *branch = &relaxation->branches[v];
        double profit = v > 0 ? branch_profit(prices, relaxation, v) : 0;
        bound += profit + prices->rate[v] * branch->base;
        size += fabs(profit) + prices->rate[v] * branch->input.most;
        for (int i = branch->items.first; i < branch->items.end; i++) {
            struct cover_item item = relaxation->items[i];
            bound -= lesser(0, session_loss(prices, v, item.rate, item.cost)) * item.limit;
        }
    }
    prices->surplus = bound - relaxation->target + ROUNDING_ALLOWANCE * size;
    *relaxation->work_left -= 10 * relaxation->tree->count;
    return isfinite(prices->surplus) ||
           fail(ctx, BUFTAIL_NUMERICAL_ERROR,
                "the search's bounds overflowed; check that rates, loads and capacities are in "
                "the same units");
}

/* Moves `outer` towards `inner` for as long as the profit there, which is concave, is too low. */
static double narrowed(const struct prices *prices, const struct relaxation *relaxation, int v,
                       double inner, double outer) {
    double enough = profit_at(prices, relaxation, v, inner) - prices->surplus;
    if (profit_at(prices, relaxation, v, outer) >= enough)
        return outer;
    for (int i = 0; i < BISECTIONS; i++) {
        double middle = (inner + outer) / 2;
        if (profit_at(prices, relaxation, v, middle) >= enough)
            inner = middle;
        else
            outer = middle;
    }
    *relaxation->work_left -= 3 * BISECTIONS;
    return outer;
}

void prices_narrow_inputs(const struct prices *prices, struct relaxation *relaxation) {
    for (int v = 1; v < relaxation->tree->count; v++) {
        struct extent *input = &relaxation->branches[v].input;
        double best = most_profitable_input(prices, relaxation, v);
        *input = (struct extent){narrowed(prices, relaxation, v, best, input->least),
                                 narrowed(prices, relaxation, v, best, input->most)};
    }
    *relaxation->work_left -= 10 * relaxation->tree->count;
}
