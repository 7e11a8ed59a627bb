/* Nemhauser and Ullmann's method: group by group, keep the choices that no cheaper one matches. */
#include "studies/size/allocation.h"

#include "support/containers/name_index.h"
#include "support/order.h"

#include <math.h>
#include <stdlib.h>

struct partial_choice {
    double price, gain;
    int offer, earlier; /* its last offer, and the choice that this extends; or NONE */
};

struct allocation {
    buftail_context *ctx;
    double budget;
    int most_sums;
    struct partial_choice *choices; /* the frontier is choices[first .. count) */
    size_t first, count, room;
};

static int cheapest_first(const void *left, const void *right) {
    const struct partial_choice *a = left, *b = right;
    int sign = order_of(a->price, b->price);
    sign = sign ? sign : order_of(b->gain, a->gain);
    return sign ? sign : a->offer - b->offer;
}

static size_t keep_undominated(struct partial_choice *choices, size_t count) {
    qsort(choices, count, sizeof *choices, cheapest_first);
    size_t kept = 1;
    for (size_t i = 1; i < count; i++)
        if (choices[i].gain > choices[kept - 1].gain)
            choices[kept++] = choices[i];
    return kept;
}

/* Keeps the empty choice, and the best one in each of equal steps of price. */
static size_t thin(struct partial_choice *choices, size_t count, int most) {
    double step = choices[count - 1].price / most;
    size_t kept = 1;
    for (size_t i = 1; i < count; i++)
        if (i + 1 == count || ceil(choices[i].price / step) < ceil(choices[i + 1].price / step))
            choices[kept++] = choices[i];
    return kept;
}

static bool add_group(struct allocation *state, const struct upgrade_offer *offers, int first,
                      int end) {
    size_t old_end = state->count, width = old_end - state->first;
    if (!RESERVE(state->ctx, state->choices, state->room,
                 old_end + width * (size_t)(end - first + 1)))
        return false;
    struct partial_choice *next = state->choices + old_end;
    size_t count = 0;
    for (size_t i = state->first; i < old_end; i++) {
        struct partial_choice old = state->choices[i];
        next[count++] = old;
        for (int o = first; o < end; o++) {
            double price = old.price + offers[o].purchase.price;
            if (price <= state->budget * (1 + PRICE_TOLERANCE))
                next[count++] =
                    (struct partial_choice){price, old.gain + offers[o].gain, o, (int)i};
        }
    }
    count = keep_undominated(next, count);
    if (count > (size_t)state->most_sums)
        count = thin(next, count, state->most_sums);
    state->first = old_end;
    state->count = old_end + count;
    return keep_going(state->ctx);
}

bool allocate_budget(buftail_context *ctx, struct upgrade_offer *offers, int count, double budget,
                     int most_sums) {
    struct allocation state = {.ctx = ctx, .budget = budget, .most_sums = most_sums, .count = 1};
    bool done = RESERVE(ctx, state.choices, state.room, 1);
    if (done)
        state.choices[0] = (struct partial_choice){0, 0, NONE, NONE};
    for (int first = 0, end = 0; done && first < count; first = end) {
        while (end < count && offers[end].group == offers[first].group)
            offers[end++].taken = false;
        done = add_group(&state, offers, first, end);
    }
    for (int i = (int)state.count - 1; done && state.choices[i].offer != NONE;
         i = state.choices[i].earlier)
        offers[state.choices[i].offer].taken = true;
    free(state.choices);
    return done;
}
