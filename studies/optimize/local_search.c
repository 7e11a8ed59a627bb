/* Local search. Every step improves the rising list of scores, or keeps it with fewer changes. */
#include "studies/optimize/relief.h"
#include "studies/optimize/scores.h"
#include "studies/optimize/searches.h"

static bool has_work_left(const struct assignment *routing) {
    return routing->work_left > 0 && keep_going(routing->ctx);
}

/* The least score above this one, or INFINITY. */
static double next_level(struct assignment *routing, double level) {
    double next = INFINITY;
    for (int q = 0; q < routing->network->queue_count; q++)
        if (weaker(level, assignment_score(routing, q)))
            next = fmin(next, assignment_score(routing, q));
    return next;
}

/* Changes are scarce, so the queues that need the fewest go first. */
static bool raise_level(struct assignment *routing, struct shortlist *list, double level) {
    bool raised = false;
    for (int allowance = 1, spare = 1; spare > 0; allowance *= 2) {
        spare = routing->most_changes - routing->change_count - allowance;
        for (int q = 0; q < routing->network->queue_count && has_work_left(routing); q++) {
            double score = assignment_score(routing, q);
            int most = (int)fmin(routing->change_count + allowance, routing->most_changes);
            if (weaker(score, level) || weaker(level, score) || !relieve_queue(routing, q, most))
                continue;
            shortlist_offer(routing, list);
            raised = true;
        }
    }
    return raised;
}

/* Takes back the changes that later ones have made needless. */
static void drop_idle_changes(struct assignment *routing, struct shortlist *list, double *scores) {
    int queue_count = routing->network->queue_count;
    for (int i = routing->change_count - 1; i >= 0 && keep_going(routing->ctx); i--) {
        int traffic = routing->changed[i], choice = routing->choices[traffic];
        assignment_move(routing, traffic, 0);
        assignment_sorted_scores(routing, scores);
        if (compare_scores(scores, list->items[0].scores, queue_count) >= 0)
            shortlist_offer(routing, list);
        else
            assignment_move(routing, traffic, choice);
    }
}

void search_locally(struct assignment *routing, struct shortlist *list) {
    double *scores;
    if (!ARENA_ARRAY(routing->ctx, &routing->arena, scores, routing->network->queue_count))
        return;
    shortlist_offer(routing, list);
    for (bool improved = true; improved && has_work_left(routing);) {
        improved = false;
        double level = list->items[0].scores[0];
        while (weaker(level, routing->target) && has_work_left(routing)) {
            if (raise_level(routing, list, level)) {
                drop_idle_changes(routing, list, scores);
                improved = true;
            }
            report_progress(routing->ctx, "changing routes", (size_t)routing->change_count,
                            (size_t)routing->most_changes);
            level = next_level(routing, level);
        }
    }
}
