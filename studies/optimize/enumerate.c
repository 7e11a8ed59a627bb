/* Small cases are settled by trying every routing. */
#include "studies/optimize/searches.h"

/* A routing costs about this much work for each queue. */
enum { WORK_PER_QUEUE = 50, MOST_CLASSES_LISTED = 2000 };

/* ways[j] counts the routings of the classes so far that have j changes. */
static bool are_few(struct assignment *routing) {
    int class_count = routing->network->model->class_count;
    double affordable = routing->work_left / WORK_PER_QUEUE / routing->network->queue_count;
    double *ways, total = 1;
    if (class_count > MOST_CLASSES_LISTED ||
        !ARENA_ARRAY(routing->ctx, &routing->arena, ways, routing->most_changes + 1))
        return false;
    ways[0] = 1;
    for (int c = 0; c < class_count && total <= affordable && routing->work_left > 0; c++)
        for (int j = routing->most_changes; j > 0; j--) {
            double more = ways[j - 1] * (assignment_routes(routing, c).count - 1);
            ways[j] += more;
            total += more;
        }
    return total <= affordable && routing->work_left > 0 && keep_going(routing->ctx);
}

static void try_changes_from(struct assignment *routing, struct shortlist *list, int first) {
    shortlist_offer(routing, list);
    if (routing->change_count == routing->most_changes)
        return;
    for (int c = first; c < routing->network->model->class_count; c++) {
        for (int choice = 1;
             choice < assignment_routes(routing, c).count && keep_going(routing->ctx); choice++) {
            assignment_move(routing, c, choice);
            try_changes_from(routing, list, c + 1);
        }
        assignment_move(routing, c, 0);
    }
}

bool enumerate_routings(struct assignment *routing, struct shortlist *list) {
    if (!are_few(routing))
        return false;
    try_changes_from(routing, list, 0);
    return true;
}
