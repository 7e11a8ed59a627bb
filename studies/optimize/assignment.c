#include "studies/optimize/board.h"

#include "fixedpoint/sessions.h"
#include "support/options.h"
#include "support/order.h"

#include <stdlib.h>

/* Work is counted in steps of about the cost of one comparison in a sort. */
static const double DEFAULT_WORK = 1e9;
enum { KNAPSACK_WORK = 20, KNAPSACK_ITEM_WORK = 10, SORT_WORK = 8 };

bool class_has_item(const struct traffic_class *traffic, struct cover_item item) {
    return item.cost == traffic->beta && item.rate == class_excess_rate(traffic) &&
           isinf(item.limit) != (traffic->model == TRAFFIC_ONOFF);
}

/* `sign` is 1 for a visit that arrives and -1 for one that leaves. */
static void count_visit(struct board *board, const struct traffic_class *traffic,
                        struct visit visit, int sign) {
    struct place *place = &board->places[visit.queue];
    place->load += sign * visit.load;
    place->stale = true;
    if (visit.limit == 0)
        return;
    int i = 0;
    while (i < place->item_count && !class_has_item(traffic, place->items[i]))
        i++;
    if (i == place->item_count) {
        if (!RESERVE(board->ctx, place->items, place->item_room, i + 1) ||
            !RESERVE(board->ctx, place->item_visits, place->item_visit_room, i + 1))
            return;
        place->items[i] = (struct cover_item){class_excess_rate(traffic), traffic->beta, 0};
        place->item_visits[place->item_count++] = 0;
    }
    place->items[i].limit += isinf(visit.limit) ? INFINITY : sign * visit.limit;
    place->item_visits[i] += sign;
    if (place->item_visits[i] == 0) {
        place->items[i] = place->items[--place->item_count];
        place->item_visits[i] = place->item_visits[place->item_count];
    }
}

/* The flows of one class come one after another. */
static void note_native(buftail_context *ctx, struct place *place, const struct flow *flow) {
    int last = place->native_count - 1;
    if (last >= 0 && place->natives[last].traffic == flow->traffic)
        place->natives[last].load += flow->load;
    else if (RESERVE(ctx, place->natives, place->native_room, place->native_count + 1))
        place->natives[place->native_count++] = (struct visitor){flow->traffic, flow->load};
}

static int heaviest_first(const void *left, const void *right) {
    const struct visitor *a = left, *b = right;
    return a->load != b->load ? order_of(b->load, a->load) : a->traffic - b->traffic;
}

static bool place_flows(struct board *board) {
    const struct network *network = board->network;
    for (int f = 0; f < network->flow_count && keep_going(board->ctx); f++)
        for (int s = network->flows[f].last_stage; s != NONE; s = network->stages[s].parent) {
            int queue = network->stages[s].queue;
            count_visit(board, flow_class(network, f), flow_visit(network, f, queue), 1);
            note_native(board->ctx, &board->places[queue], &network->flows[f]);
        }
    for (struct place *place = board->places; place < board->places + network->queue_count;
         place++) {
        place->stale = true;
        if (place->native_count > 1)
            qsort(place->natives, (size_t)place->native_count, sizeof *place->natives,
                  heaviest_first);
    }
    return keep_going(board->ctx);
}

struct board *board_new(buftail_context *ctx, const struct network *network) {
    struct board *board = allocate(ctx, 1, sizeof *board);
    if (!board)
        return NULL;
    int class_count = network->model->class_count;
    *board = (struct board){
        .ctx = ctx,
        .network = network,
        .menus = menus_new(ctx, network),
        .target = option_given(ctx, "target") ? option_number(ctx, "target") : INFINITY,
        .work_left = DEFAULT_WORK * option_number(ctx, "effort"),
        .most_changes = (int)fmin(option_number(ctx, "max-changes"), class_count)};
    if (board->menus && ARENA_ARRAY(ctx, &board->arena, board->places, network->queue_count) &&
        ARENA_ARRAY(ctx, &board->arena, board->choices, class_count) &&
        ARENA_ARRAY(ctx, &board->arena, board->changed, class_count) && place_flows(board))
        return board;
    board_free(board);
    return NULL;
}

void board_free(struct board *board) {
    if (!board)
        return;
    for (int q = 0; board->places && q < board->network->queue_count; q++) {
        free(board->places[q].items);
        free(board->places[q].item_visits);
        free(board->places[q].natives);
    }
    menus_free(board->menus);
    arena_free(&board->arena);
    free(board);
}

struct menu board_menu(struct board *board, int traffic) {
    return menu_of(board->menus, traffic, &board->work_left);
}

static void count_choice(struct board *board, int traffic, int sign) {
    const struct choice *choice = &board_menu(board, traffic).choices[board->choices[traffic]];
    for (int i = 0; i < choice->visit_count; i++)
        count_visit(board, &board->network->model->classes[traffic], choice->visits[i], sign);
    board->work_left -= choice->visit_count;
}

void board_move(struct board *board, int traffic, int choice) {
    int old = board->choices[traffic];
    if (choice == old)
        return;
    count_choice(board, traffic, -1);
    board->choices[traffic] = choice;
    count_choice(board, traffic, 1);
    if (old == 0)
        board->changed[board->change_count++] = traffic;
    if (choice == 0) {
        int at = --board->change_count;
        while (board->changed[at] != traffic)
            at--;
        board->changed[at] = board->changed[board->change_count];
    }
}

static double solve(struct board *board, int queue, double *counts) {
    const struct place *place = &board->places[queue];
    double capacity = board->network->queues[queue].capacity;
    struct cover cover = {0};
    board->work_left -= KNAPSACK_WORK + KNAPSACK_ITEM_WORK * place->item_count;
    cover_solve(board->ctx, place->items, place->item_count,
                capacity * (1 + TIE_TOLERANCE) - place->load, counts, &cover);
    return overloads(place->load, capacity) ? 1 - place->load / capacity
                                            : fmin(cover.lower, board->target);
}

double board_score(struct board *board, int queue) {
    struct place *place = &board->places[queue];
    if (place->stale)
        place->score = solve(board, queue, NULL);
    place->stale = false;
    return place->score;
}

void board_overload(struct board *board, int queue, double *counts) { solve(board, queue, counts); }

void board_profile(struct board *board, double *scores) {
    int count = board->network->queue_count;
    for (int q = 0; q < count; q++)
        scores[q] = board_score(board, q);
    qsort(scores, (size_t)count, sizeof *scores, rising_doubles);
    board->work_left -= SORT_WORK * count;
}
