/* The search ranks routings by plain knapsacks, which are exact for the weakest queue alone. A full
 * analysis then chooses among its finalists and the routing as it was. */
#include "studies/optimize/by_exponent.h"

#include "studies/optimize/scores.h"
#include "studies/optimize/searches.h"
#include "support/order.h"

#include <stdlib.h>

static bool analyse_finalist(buftail_context *ctx, struct assignment *routing,
                             const struct finalist *finalist, struct analysis_request search,
                             struct evaluation *side) {
    side->own_model = model_copy(ctx, routing->network->model);
    for (int i = 0; side->own_model && i < finalist->move_count; i++)
        take_candidate(ctx, routing->candidates, finalist->moves[i].traffic,
                       finalist->moves[i].choice, side->own_model);
    return keep_going(ctx) && evaluation_route(ctx, side->own_model, 0, side) &&
           evaluate(ctx,
                    &(struct evaluation_request){.search = search,
                                                 .measure = WITHOUT_LIMITS(BY_EXPONENT)},
                    side);
}

/* Positive if the first analysis is better. Both rank the same queues. */
static int compare_analyses(const struct analysis *a, const struct analysis *b, double target) {
    int order = 0;
    for (int i = 0; order == 0 && i < a->ranked_count; i++) {
        double first = fmin(a->queues[a->ranking[i]].tail_exponent, target);
        double second = fmin(b->queues[b->ranking[i]].tail_exponent, target);
        order = compare_scores(&first, &second, 1);
    }
    return order;
}

static bool note_changes(buftail_context *ctx, const struct finalist *winner,
                         struct optimization *optimization) {
    optimization->changed = allocate(ctx, (size_t)winner->move_count, sizeof(int));
    if (!optimization->changed)
        return false;
    for (int i = 0; i < winner->move_count; i++)
        optimization->changed[optimization->change_count++] = winner->moves[i].traffic;
    qsort(optimization->changed, (size_t)winner->move_count, sizeof(int), rising_ints);
    return true;
}

static bool choose_winner(buftail_context *ctx, struct assignment *routing,
                          const struct shortlist *list, struct optimization *optimization) {
    static const struct finalist unchanged = {0};
    const struct finalist *winner = &unchanged;
    struct evaluation *best = &optimization->comparison.after;
    const struct analysis *held = optimization->comparison.before.analysis;
    buftail_context quiet;
    context_init_quiet(&quiet, ctx);
    for (int i = 0; i < list->count && keep_going(ctx); i++) {
        const struct finalist *finalist = &list->items[i];
        struct evaluation side = {0};
        if (finalist->move_count > 0 &&
            analyse_finalist(&quiet, routing, finalist, optimization->request.search, &side)) {
            int order = compare_analyses(side.analysis, held, routing->target);
            if (order > 0 || (order == 0 && finalist->move_count < winner->move_count)) {
                evaluation_free(best);
                *best = side;
                side = (struct evaluation){0};
                held = best->analysis;
                winner = finalist;
            }
        }
        evaluation_free(&side);
        report_progress(ctx, "verifying routings", (size_t)i + 1, (size_t)list->count);
    }
    return keep_going(ctx) &&
           (best->analysis ||
            analyse_finalist(&quiet, routing, winner, optimization->request.search, best)) &&
           note_changes(ctx, winner, optimization);
}

bool move_classes_by_exponent(buftail_context *ctx, struct optimization *optimization) {
    struct assignment *routing =
        assignment_new(ctx, optimization->comparison.before.network, &optimization->request);
    struct shortlist list;
    bool done = routing && shortlist_init(routing, &list);
    if (done && !enumerate_routings(routing, &list)) {
        search_locally(routing, &list);
        optimization->search = routing->work_left > 0 ? SEARCH_LOCAL : SEARCH_STOPPED;
    }
    done = done && choose_winner(ctx, routing, &list, optimization);
    assignment_free(routing);
    return done;
}
