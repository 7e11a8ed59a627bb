/* One move seldom raises a queue's score: its cheapest overload survives until enough mean load
 * has left, or every class with one of the session types in it. So moves are tried in such groups.
 * A class may go where it harms another queue, if that one can be relieved in turn. */
#include "studies/optimize/relief.h"

#include "studies/optimize/scores.h"
#include "studies/optimize/shortlist.h"

#include <stdlib.h>

/* The most work for one queue, so that a hopeless one does not starve the rest. */
static const double ATTEMPT_WORK = 5e6;

/* How many of the heaviest classes may displace others when load is shed. */
enum { DISPLACING_CLASSES = 3 };

struct relief {
    struct assignment *routing;
    double level;
    int most_changes;
    int focus, second;          /* the queues being relieved; `second` is NONE unless nested */
    double *start_scores;       /* for each queue */
    struct class_move *journal; /* the choices to restore; no class moves twice */
    int journal_length;
    size_t journal_room;
    double work_floor;
};

static bool relieve(struct relief *relief, int queue);

static bool has_work_left(const struct relief *relief) {
    return relief->routing->work_left > relief->work_floor && keep_going(relief->routing->ctx);
}

static bool is_safe(const struct relief *relief, int queue) {
    double score = assignment_score(relief->routing, queue);
    return weaker(relief->level, score) ||
           (queue != relief->focus && !weaker(score, relief->start_scores[queue]));
}

/* The queues being relieved are checked again by their own loops. */
static bool is_harmed(const struct relief *relief, int queue) {
    return queue != relief->focus && queue != relief->second && !is_safe(relief, queue);
}

static void move(struct relief *relief, int traffic, int choice) {
    struct assignment *routing = relief->routing;
    if (!RESERVE(routing->ctx, relief->journal, relief->journal_room, relief->journal_length + 1))
        return;
    relief->journal[relief->journal_length++] =
        (struct class_move){traffic, routing->choices[traffic]};
    assignment_move(routing, traffic, choice);
}

static void undo_to(struct relief *relief, int length) {
    while (relief->journal_length > length) {
        struct class_move old = relief->journal[--relief->journal_length];
        assignment_move(relief->routing, old.traffic, old.choice);
    }
}

static bool may_move(const struct relief *relief, int traffic) {
    const struct assignment *routing = relief->routing;
    for (int i = 0; i < relief->journal_length; i++)
        if (relief->journal[i].traffic == traffic)
            return false;
    return routing->choices[traffic] != 0 || routing->change_count < relief->most_changes;
}

/* The least score that the choice, once made, has lowered; -INFINITY if it harms a queue. */
static double least_lowered_score(const struct relief *relief,
                                  const struct candidate_route *choice) {
    double least = INFINITY;
    for (int i = 0; i < choice->visit_count; i++) {
        int queue = choice->visits[i].queue;
        if (is_harmed(relief, queue))
            return -INFINITY;
        double score = assignment_score(relief->routing, queue);
        if (weaker(score, relief->start_scores[queue]))
            least = fmin(least, score);
    }
    return least;
}

static bool move_harmlessly(struct relief *relief, int traffic, struct route_list routes,
                            int queue) {
    int mark = relief->journal_length, best = NONE;
    double best_score = -INFINITY;
    for (int c = 0; c < routes.count && best_score < INFINITY; c++) {
        if (route_crosses(&routes.choices[c], queue))
            continue;
        move(relief, traffic, c);
        double found = least_lowered_score(relief, &routes.choices[c]);
        undo_to(relief, mark);
        if (found > best_score) {
            best = c;
            best_score = found;
        }
    }
    if (best != NONE)
        move(relief, traffic, best);
    return best != NONE;
}

static bool make_room(struct relief *relief, const struct candidate_route *choice) {
    bool made = true;
    for (int i = 0; made && i < choice->visit_count; i++)
        if (is_harmed(relief, choice->visits[i].queue)) {
            relief->second = choice->visits[i].queue;
            made = relieve(relief, relief->second);
            relief->second = NONE;
        }
    return made;
}

static bool move_off(struct relief *relief, int traffic, int queue, bool may_displace) {
    if (!has_work_left(relief) || !may_move(relief, traffic))
        return false;
    /* Routes are listed once for all attempts, which does not count against this one. */
    relief->work_floor -= relief->routing->work_left;
    struct route_list routes = assignment_routes(relief->routing, traffic);
    relief->work_floor = fmax(0, relief->work_floor + relief->routing->work_left);
    if (move_harmlessly(relief, traffic, routes, queue))
        return true;
    int mark = relief->journal_length;
    for (int c = 0; may_displace && relief->second == NONE && c < routes.count; c++) {
        if (route_crosses(&routes.choices[c], queue))
            continue;
        move(relief, traffic, c);
        if (make_room(relief, &routes.choices[c]))
            return true;
        undo_to(relief, mark);
    }
    return false;
}

/* A queue's cheapest overload, and the classes that could leave. */
struct overload_cause {
    int queue;
    struct cover_item *items; /* those in the overload */
    int item_count;
    double rate;                /* that they add */
    struct class_load *classes; /* changed ones, which move for free, and then heaviest first */
    int class_count, changed_count;
};

static void list_classes(struct assignment *routing, struct overload_cause *cause) {
    const struct queue_traffic *at = &routing->queues[cause->queue];
    for (int i = 0; i < routing->change_count; i++) {
        int traffic = routing->changed[i];
        if (route_crosses(&assignment_routes(routing, traffic).choices[routing->choices[traffic]],
                          cause->queue))
            cause->classes[cause->class_count++] = (struct class_load){.traffic = traffic};
    }
    cause->changed_count = cause->class_count;
    for (int i = 0; i < at->original_count; i++)
        if (routing->choices[at->originals[i].traffic] == 0)
            cause->classes[cause->class_count++] = at->originals[i];
    routing->work_left -= cause->class_count;
}

static bool find_cause(struct assignment *routing, struct arena *arena,
                       struct overload_cause *cause) {
    const struct queue_traffic *at = &routing->queues[cause->queue];
    double *counts;
    if (!ARENA_ARRAY(routing->ctx, arena, counts, at->item_count) ||
        !ARENA_ARRAY(routing->ctx, arena, cause->items, at->item_count) ||
        !ARENA_ARRAY(routing->ctx, arena, cause->classes,
                     at->original_count + routing->change_count))
        return false;
    assignment_overload(routing, cause->queue, counts);
    for (int i = 0; i < at->item_count; i++)
        if (counts[i] > 0) {
            cause->items[cause->item_count++] = at->items[i];
            cause->rate += counts[i] * at->items[i].rate;
        }
    list_classes(routing, cause);
    return true;
}

static bool shed_load(struct relief *relief, const struct overload_cause *cause) {
    const struct assignment *routing = relief->routing;
    int queue = cause->queue;
    double capacity = routing->network->queues[queue].capacity;
    for (int i = 0; i < cause->class_count; i++) {
        struct class_load crossing = cause->classes[i];
        double movable = crossing.load * (relief->most_changes - routing->change_count);
        /* Any relief of an unstable queue raises its score. */
        if (i >= cause->changed_count && cause->rate > 0 &&
            overloads(routing->queues[queue].load + cause->rate - movable, capacity))
            return false;
        if (move_off(relief, crossing.traffic, queue,
                     i < cause->changed_count + DISPLACING_CLASSES) &&
            (is_safe(relief, queue) ||
             !overloads(routing->queues[queue].load + cause->rate, capacity)))
            return true;
    }
    return false;
}

static bool remove_item(struct relief *relief, const struct overload_cause *cause, int item) {
    const struct traffic_class *classes = relief->routing->network->model->classes;
    bool moved = false;
    for (int i = 0; i < cause->class_count && !is_safe(relief, cause->queue); i++) {
        int traffic = cause->classes[i].traffic;
        if (!class_has_item(&classes[traffic], cause->items[item]))
            continue;
        if (!move_off(relief, traffic, cause->queue, true))
            return false;
        moved = true;
    }
    return moved;
}

/* Remedy i removes item i, and the one after them sheds load. */
static bool apply_remedy(struct relief *relief, const struct overload_cause *cause, int remedy) {
    return remedy < cause->item_count ? remove_item(relief, cause, remedy)
                                      : shed_load(relief, cause);
}

/* Prefers a remedy that makes the queue safe, and then the fewest changes. */
static bool apply_best_remedy(struct relief *relief, const struct overload_cause *cause) {
    int mark = relief->journal_length, best = NONE, least_price = 0;
    for (int remedy = 0; remedy <= cause->item_count; remedy++) {
        bool helps = apply_remedy(relief, cause, remedy);
        int price = relief->routing->change_count;
        if (helps && !is_safe(relief, cause->queue))
            price += relief->most_changes;
        if (helps && (best == NONE || price < least_price)) {
            best = remedy;
            least_price = price;
        }
        undo_to(relief, mark);
    }
    return best != NONE && apply_remedy(relief, cause, best);
}

/* Leaves its moves in the journal, even on failure. */
static bool relieve(struct relief *relief, int queue) {
    bool helped = true;
    while (helped && !is_safe(relief, queue)) {
        struct arena arena = {0};
        struct overload_cause cause = {.queue = queue};
        helped = has_work_left(relief) && find_cause(relief->routing, &arena, &cause) &&
                 apply_best_remedy(relief, &cause);
        arena_free(&arena);
    }
    return helped;
}

bool relieve_queue(struct assignment *routing, int queue, int most_changes) {
    int queue_count = routing->network->queue_count;
    struct relief relief = {
        .routing = routing,
        .level = assignment_score(routing, queue),
        .most_changes = most_changes,
        .focus = queue,
        .second = NONE,
        .start_scores = allocate(routing->ctx, (size_t)queue_count, sizeof *relief.start_scores),
        .work_floor = fmax(0, routing->work_left - ATTEMPT_WORK)};
    for (int q = 0; relief.start_scores && q < queue_count; q++)
        relief.start_scores[q] = assignment_score(routing, q);
    routing->work_left -= queue_count;
    bool relieved = relief.start_scores && relieve(&relief, queue);
    if (!relieved)
        undo_to(&relief, 0);
    free(relief.journal);
    free(relief.start_scores);
    return relieved;
}
