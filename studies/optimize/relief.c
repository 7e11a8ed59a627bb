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
enum { PUSHY_VISITORS = 3 };

struct relief {
    struct board *board;
    double level;
    int most_changes;
    int focus, second;    /* the queues being relieved; `second` is NONE unless nested */
    double *start_scores; /* for each queue */
    struct move *journal; /* the choices to restore; no class moves twice */
    int journal_length;
    size_t journal_room;
    double work_floor;
};

static bool relieve(struct relief *relief, int queue);

static bool has_time(const struct relief *relief) {
    return relief->board->work_left > relief->work_floor && keep_going(relief->board->ctx);
}

static bool is_safe(const struct relief *relief, int queue) {
    double score = board_score(relief->board, queue);
    return weaker(relief->level, score) ||
           (queue != relief->focus && !weaker(score, relief->start_scores[queue]));
}

/* The queues being relieved are checked again by their own loops. */
static bool is_harmed(const struct relief *relief, int queue) {
    return queue != relief->focus && queue != relief->second && !is_safe(relief, queue);
}

static void move(struct relief *relief, int traffic, int choice) {
    struct board *board = relief->board;
    if (!RESERVE(board->ctx, relief->journal, relief->journal_room, relief->journal_length + 1))
        return;
    relief->journal[relief->journal_length++] = (struct move){traffic, board->choices[traffic]};
    board_move(board, traffic, choice);
}

static void undo_to(struct relief *relief, int length) {
    while (relief->journal_length > length) {
        struct move old = relief->journal[--relief->journal_length];
        board_move(relief->board, old.traffic, old.choice);
    }
}

static bool may_move(const struct relief *relief, int traffic) {
    const struct board *board = relief->board;
    for (int i = 0; i < relief->journal_length; i++)
        if (relief->journal[i].traffic == traffic)
            return false;
    return board->choices[traffic] != 0 || board->change_count < relief->most_changes;
}

/* The least score that the choice, once made, has lowered; -INFINITY if it harms a queue. */
static double comfort(const struct relief *relief, const struct choice *choice) {
    double least = INFINITY;
    for (int i = 0; i < choice->visit_count; i++) {
        int queue = choice->visits[i].queue;
        if (is_harmed(relief, queue))
            return -INFINITY;
        double score = board_score(relief->board, queue);
        if (weaker(score, relief->start_scores[queue]))
            least = fmin(least, score);
    }
    return least;
}

static bool move_quietly(struct relief *relief, int traffic, struct menu menu, int queue) {
    int mark = relief->journal_length, best = NONE;
    double best_comfort = -INFINITY;
    for (int c = 0; c < menu.count && best_comfort < INFINITY; c++) {
        if (choice_crosses(&menu.choices[c], queue))
            continue;
        move(relief, traffic, c);
        double found = comfort(relief, &menu.choices[c]);
        undo_to(relief, mark);
        if (found > best_comfort) {
            best = c;
            best_comfort = found;
        }
    }
    if (best != NONE)
        move(relief, traffic, best);
    return best != NONE;
}

static bool make_room(struct relief *relief, const struct choice *choice) {
    bool made = true;
    for (int i = 0; made && i < choice->visit_count; i++)
        if (is_harmed(relief, choice->visits[i].queue)) {
            relief->second = choice->visits[i].queue;
            made = relieve(relief, relief->second);
            relief->second = NONE;
        }
    return made;
}

static bool move_off(struct relief *relief, int traffic, int queue, bool pushy) {
    if (!has_time(relief) || !may_move(relief, traffic))
        return false;
    /* A menu is made once for all attempts, and does not count against this one. */
    relief->work_floor -= relief->board->work_left;
    struct menu menu = board_menu(relief->board, traffic);
    relief->work_floor = fmax(0, relief->work_floor + relief->board->work_left);
    if (move_quietly(relief, traffic, menu, queue))
        return true;
    int mark = relief->journal_length;
    for (int c = 0; pushy && relief->second == NONE && c < menu.count; c++) {
        if (choice_crosses(&menu.choices[c], queue))
            continue;
        move(relief, traffic, c);
        if (make_room(relief, &menu.choices[c]))
            return true;
        undo_to(relief, mark);
    }
    return false;
}

/* A queue's cheapest overload, and the classes that could leave. */
struct trouble {
    int queue;
    struct cover_item *items; /* those in the overload */
    int item_count;
    double rate;              /* that they add */
    struct visitor *visitors; /* changed ones, which move for free, and then heaviest first */
    int visitor_count, changed_count;
};

static void list_visitors(struct board *board, struct trouble *trouble) {
    const struct place *place = &board->places[trouble->queue];
    for (int i = 0; i < board->change_count; i++) {
        int traffic = board->changed[i];
        if (choice_crosses(&board_menu(board, traffic).choices[board->choices[traffic]],
                           trouble->queue))
            trouble->visitors[trouble->visitor_count++] = (struct visitor){.traffic = traffic};
    }
    trouble->changed_count = trouble->visitor_count;
    for (int i = 0; i < place->native_count; i++)
        if (board->choices[place->natives[i].traffic] == 0)
            trouble->visitors[trouble->visitor_count++] = place->natives[i];
    board->work_left -= trouble->visitor_count;
}

static bool find_trouble(struct board *board, struct arena *arena, struct trouble *trouble) {
    const struct place *place = &board->places[trouble->queue];
    double *counts;
    if (!ARENA_ARRAY(board->ctx, arena, counts, place->item_count) ||
        !ARENA_ARRAY(board->ctx, arena, trouble->items, place->item_count) ||
        !ARENA_ARRAY(board->ctx, arena, trouble->visitors,
                     place->native_count + board->change_count))
        return false;
    board_overload(board, trouble->queue, counts);
    for (int i = 0; i < place->item_count; i++)
        if (counts[i] > 0) {
            trouble->items[trouble->item_count++] = place->items[i];
            trouble->rate += counts[i] * place->items[i].rate;
        }
    list_visitors(board, trouble);
    return true;
}

static bool shed_load(struct relief *relief, const struct trouble *trouble) {
    const struct board *board = relief->board;
    int queue = trouble->queue;
    double capacity = board->network->queues[queue].capacity;
    for (int i = 0; i < trouble->visitor_count; i++) {
        struct visitor visitor = trouble->visitors[i];
        double movable = visitor.load * (relief->most_changes - board->change_count);
        /* Any relief of an unstable queue raises its score. */
        if (i >= trouble->changed_count && trouble->rate > 0 &&
            overloads(board->places[queue].load + trouble->rate - movable, capacity))
            return false;
        if (move_off(relief, visitor.traffic, queue, i < trouble->changed_count + PUSHY_VISITORS) &&
            (is_safe(relief, queue) ||
             !overloads(board->places[queue].load + trouble->rate, capacity)))
            return true;
    }
    return false;
}

static bool remove_item(struct relief *relief, const struct trouble *trouble, int item) {
    const struct traffic_class *classes = relief->board->network->model->classes;
    bool moved = false;
    for (int i = 0; i < trouble->visitor_count && !is_safe(relief, trouble->queue); i++) {
        int traffic = trouble->visitors[i].traffic;
        if (!class_has_item(&classes[traffic], trouble->items[item]))
            continue;
        if (!move_off(relief, traffic, trouble->queue, true))
            return false;
        moved = true;
    }
    return moved;
}

/* Remedy i removes item i, and the one after them sheds load. */
static bool apply_remedy(struct relief *relief, const struct trouble *trouble, int remedy) {
    return remedy < trouble->item_count ? remove_item(relief, trouble, remedy)
                                        : shed_load(relief, trouble);
}

/* Prefers a remedy that makes the queue safe, and then the fewest changes. */
static bool apply_best_remedy(struct relief *relief, const struct trouble *trouble) {
    int mark = relief->journal_length, best = NONE, least_price = 0;
    for (int remedy = 0; remedy <= trouble->item_count; remedy++) {
        bool helps = apply_remedy(relief, trouble, remedy);
        int price = relief->board->change_count;
        if (helps && !is_safe(relief, trouble->queue))
            price += relief->most_changes;
        if (helps && (best == NONE || price < least_price)) {
            best = remedy;
            least_price = price;
        }
        undo_to(relief, mark);
    }
    return best != NONE && apply_remedy(relief, trouble, best);
}

/* Leaves its moves in the journal, even on failure. */
static bool relieve(struct relief *relief, int queue) {
    bool helped = true;
    while (helped && !is_safe(relief, queue)) {
        struct arena arena = {0};
        struct trouble trouble = {.queue = queue};
        helped = has_time(relief) && find_trouble(relief->board, &arena, &trouble) &&
                 apply_best_remedy(relief, &trouble);
        arena_free(&arena);
    }
    return helped;
}

bool relieve_queue(struct board *board, int queue, int most_changes) {
    int queue_count = board->network->queue_count;
    struct relief relief = {
        .board = board,
        .level = board_score(board, queue),
        .most_changes = most_changes,
        .focus = queue,
        .second = NONE,
        .start_scores = allocate(board->ctx, (size_t)queue_count, sizeof *relief.start_scores),
        .work_floor = fmax(0, board->work_left - ATTEMPT_WORK)};
    for (int q = 0; relief.start_scores && q < queue_count; q++)
        relief.start_scores[q] = board_score(board, q);
    board->work_left -= queue_count;
    bool relieved = relief.start_scores && relieve(&relief, queue);
    if (!relieved)
        undo_to(&relief, 0);
    free(relief.journal);
    free(relief.start_scores);
    return relieved;
}
