#include "studies/optimize/shortlist.h"

#include "studies/optimize/scores.h"

/* A finalist costs a search of every queue, so small networks can afford more of them. */
enum { QUEUE_SEARCHES = 500, FEWEST_FINALISTS = 2, MOST_FINALISTS = 64 };

bool shortlist_init(struct assignment *routing, struct shortlist *list) {
    int queue_count = routing->network->queue_count;
    int affordable = QUEUE_SEARCHES / queue_count;
    *list =
        (struct shortlist){.room = (int)fmin(fmax(affordable, FEWEST_FINALISTS), MOST_FINALISTS)};
    bool ready = ARENA_ARRAY(routing->ctx, &routing->arena, list->items, list->room + 1);
    for (int i = 0; ready && i <= list->room; i++)
        ready =
            ARENA_ARRAY(routing->ctx, &routing->arena, list->items[i].scores, queue_count) &&
            ARENA_ARRAY(routing->ctx, &routing->arena, list->items[i].moves, routing->most_changes);
    return ready;
}

static bool is_better(const struct finalist *a, const struct finalist *b, int queue_count) {
    int order = compare_scores(a->scores, b->scores, queue_count);
    return order > 0 || (order == 0 && a->move_count < b->move_count);
}

void shortlist_offer(struct assignment *routing, struct shortlist *list) {
    int queue_count = routing->network->queue_count;
    for (int q = 0; list->count > 0 && q < queue_count; q++)
        if (weaker(assignment_score(routing, q), list->items[0].scores[0]))
            return;
    struct finalist offered = list->items[list->count];
    assignment_sorted_scores(routing, offered.scores);
    offered.move_count = routing->change_count;
    for (int i = 0; i < routing->change_count; i++)
        offered.moves[i] =
            (struct class_move){routing->changed[i], routing->choices[routing->changed[i]]};
    int at = list->count;
    for (; at > 0 && is_better(&offered, &list->items[at - 1], queue_count); at--)
        list->items[at] = list->items[at - 1];
    list->items[at] = offered;
    list->count += list->count < list->room;
    while (weaker(list->items[list->count - 1].scores[0], list->items[0].scores[0]))
        list->count--;
}
