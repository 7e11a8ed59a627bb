/* Small cases are settled by trying every routing. */
#include "studies/optimize/searches.h"

/* A routing costs about this much work for each queue. */
enum { WORK_PER_QUEUE = 50, MOST_CLASSES_LISTED = 2000 };

/* ways[j] counts the routings of the classes so far that have j changes. */
static bool are_few(struct board *board) {
    int class_count = board->network->model->class_count;
    double affordable = board->work_left / WORK_PER_QUEUE / board->network->queue_count;
    double *ways, total = 1;
    if (class_count > MOST_CLASSES_LISTED ||
        !ARENA_ARRAY(board->ctx, &board->arena, ways, board->most_changes + 1))
        return false;
    ways[0] = 1;
    for (int c = 0; c < class_count && total <= affordable && board->work_left > 0; c++)
        for (int j = board->most_changes; j > 0; j--) {
            double more = ways[j - 1] * (board_menu(board, c).count - 1);
            ways[j] += more;
            total += more;
        }
    return total <= affordable && board->work_left > 0 && keep_going(board->ctx);
}

static void try_changes_from(struct board *board, struct shortlist *list, int first) {
    shortlist_offer(board, list);
    if (board->change_count == board->most_changes)
        return;
    for (int c = first; c < board->network->model->class_count; c++) {
        for (int choice = 1; choice < board_menu(board, c).count && keep_going(board->ctx);
             choice++) {
            board_move(board, c, choice);
            try_changes_from(board, list, c + 1);
        }
        board_move(board, c, 0);
    }
}

bool enumerate_routings(struct board *board, struct shortlist *list) {
    if (!are_few(board))
        return false;
    try_changes_from(board, list, 0);
    return true;
}
