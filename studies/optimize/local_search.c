/* Local search. Every step improves the rising list of scores, or keeps it with fewer changes. */
#include "studies/optimize/relief.h"
#include "studies/optimize/scores.h"
#include "studies/optimize/searches.h"

static bool has_time(const struct board *board) {
    return board->work_left > 0 && keep_going(board->ctx);
}

/* The least score above this one, or INFINITY. */
static double next_level(struct board *board, double level) {
    double next = INFINITY;
    for (int q = 0; q < board->network->queue_count; q++)
        if (weaker(level, board_score(board, q)))
            next = fmin(next, board_score(board, q));
    return next;
}

/* Changes are scarce, so the queues that need the fewest go first. */
static bool raise_level(struct board *board, struct shortlist *list, double level) {
    bool raised = false;
    for (int allowance = 1, spare = 1; spare > 0; allowance *= 2) {
        spare = board->most_changes - board->change_count - allowance;
        for (int q = 0; q < board->network->queue_count && has_time(board); q++) {
            double score = board_score(board, q);
            int most = (int)fmin(board->change_count + allowance, board->most_changes);
            if (weaker(score, level) || weaker(level, score) || !relieve_queue(board, q, most))
                continue;
            shortlist_offer(board, list);
            raised = true;
        }
    }
    return raised;
}

/* Takes back the changes that later ones have made needless. */
static void drop_idle_changes(struct board *board, struct shortlist *list, double *scores) {
    int queue_count = board->network->queue_count;
    for (int i = board->change_count - 1; i >= 0 && keep_going(board->ctx); i--) {
        int traffic = board->changed[i], choice = board->choices[traffic];
        board_move(board, traffic, 0);
        board_profile(board, scores);
        if (compare_profiles(scores, list->items[0].scores, queue_count) >= 0)
            shortlist_offer(board, list);
        else
            board_move(board, traffic, choice);
    }
}

void climb(struct board *board, struct shortlist *list) {
    double *scores;
    if (!ARENA_ARRAY(board->ctx, &board->arena, scores, board->network->queue_count))
        return;
    shortlist_offer(board, list);
    for (bool improved = true; improved && has_time(board);) {
        improved = false;
        double level = list->items[0].scores[0];
        while (weaker(level, board->target) && has_time(board)) {
            if (raise_level(board, list, level)) {
                drop_idle_changes(board, list, scores);
                improved = true;
            }
            report_progress(board->ctx, "changing routes", (size_t)board->change_count,
                            (size_t)board->most_changes);
            level = next_level(board, level);
        }
    }
}
