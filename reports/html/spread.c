#include "reports/html/spread.h"

#include "support/order.h"

#include <stdlib.h>

/* The last rounds only part nodes. The other limits bound the work of one round. */
enum { MOST_ROUNDS = 80, LAST_ROUNDS = 8, MOST_NEIGHBOURS = 400, MOST_CLEARING_WORK = 30000 };

/* Nodes are crowded if they are closer than this share of the drawing's longer side, or than this
 * share of the spacing that they would have in a square grid. */
static const double WIDEST_GAP = 0.075, GRID_SHARE = 0.42;
static const double LINK_CLEARANCE = 0.45; /* as a share of that gap */
static const double CROWDED_SHARE = 0.25;  /* of the nodes, above which the axes are evened out */
static const double LEAST_ASPECT = 0.65;   /* the shorter side over the longer, after that */
static const double MOST_STRETCH = 2;      /* of the shorter side, to get there */

struct sorted_node {
    double key;
    struct drawn_node *node;
};

static int by_key(const void *first, const void *second) {
    const struct sorted_node *a = first, *b = second;
    return a->key != b->key ? order_of(a->key, b->key) : (a->node > b->node) - (a->node < b->node);
}

static double *coordinate(struct drawn_node *node, int axis) { return axis ? &node->y : &node->x; }

/* Returns the drawing's extent along the axis. */
static double sort_along(struct drawing *drawing, int axis, struct sorted_node *sorted) {
    for (int i = 0; i < drawing->node_count; i++)
        sorted[i] = (struct sorted_node){*coordinate(&drawing->nodes[i], axis), &drawing->nodes[i]};
    qsort(sorted, (size_t)drawing->node_count, sizeof *sorted, by_key);
    return sorted[drawing->node_count - 1].key - sorted[0].key;
}

/* Moves each pair that is closer than the gap apart, by this share of what it lacks. Returns how
 * many nodes had such a neighbour to their right. */
static int push_apart(struct drawing *drawing, struct sorted_node *sorted, double gap,
                      double share) {
    int crowded = 0;
    sort_along(drawing, 0, sorted);
    for (int i = 0; i < drawing->node_count; i++) {
        bool is_crowded = false;
        for (int j = i + 1; j < drawing->node_count && j <= i + MOST_NEIGHBOURS &&
                            sorted[j].key - sorted[i].key < gap;
             j++) {
            struct drawn_node *a = sorted[i].node, *b = sorted[j].node;
            double dx = b->x - a->x, dy = b->y - a->y, square = dx * dx + dy * dy;
            if (square >= 0.98 * gap * gap)
                continue;
            is_crowded = true;
            if (square == 0) {
                step_aside(b, j - i, share * gap / 2);
                continue;
            }
            double push = share * (gap / sqrt(square) - 1) / 2;
            a->x -= push * dx;
            a->y -= push * dy;
            b->x += push * dx;
            b->y += push * dy;
        }
        crowded += is_crowded;
    }
    return crowded;
}

static void step_across(struct drawn_node *node, double dx, double dy, double length) {
    node->x -= length * dy;
    node->y += length * dx;
}

/* A node that lies on another's link seems to belong to it. Returns how many were moved off. */
static int clear_links(struct drawing *drawing, double clearance, double share) {
    int moved = 0;
    for (int l = 0; l < drawing->line_count; l++) {
        struct drawn_node *a = &drawing->nodes[drawing->lines[l].from];
        struct drawn_node *b = &drawing->nodes[drawing->lines[l].to];
        double length = hypot(b->x - a->x, b->y - a->y);
        double dx = (b->x - a->x) / length, dy = (b->y - a->y) / length;
        for (int i = 0; i < drawing->node_count && length > 0; i++) {
            struct drawn_node *node = &drawing->nodes[i];
            double ahead = (node->x - a->x) * dx + (node->y - a->y) * dy;
            double aside = (node->y - a->y) * dx - (node->x - a->x) * dy;
            if (node == a || node == b || ahead <= 0 || ahead >= length ||
                fabs(aside) >= 0.98 * clearance)
                continue;
            double push = share * (copysign(clearance, aside) - aside), part = ahead / length;
            step_across(node, dx, dy, push);
            step_across(a, dx, dy, -push * (1 - part));
            step_across(b, dx, dy, -push * part);
            moved++;
        }
    }
    return moved;
}

/* Makes each step from a node to the next along the axis proportional to its square root. That
 * shrinks oceans and widens crowded regions, and what lay to the west or north still does. */
static void even_out(struct drawing *drawing, int axis, struct sorted_node *sorted, double extent) {
    double total = 0, passed = 0;
    sort_along(drawing, axis, sorted);
    for (int i = 1; i < drawing->node_count; i++)
        total += sqrt(sorted[i].key - sorted[i - 1].key);
    for (int i = 1; i < drawing->node_count && total > 0; i++) {
        passed += sqrt(sorted[i].key - sorted[i - 1].key);
        *coordinate(sorted[i].node, axis) = sorted[0].key + extent * passed / total;
    }
}

bool spread_nodes(struct report *out, struct drawing *drawing) {
    struct sorted_node *sorted;
    if (drawing->node_count < 2)
        return true;
    if (!ARENA_ARRAY(out->ctx, &out->arena, sorted, drawing->node_count))
        return false;
    double extents[] = {sort_along(drawing, 0, sorted), sort_along(drawing, 1, sorted)};
    double longer = fmax(extents[0], extents[1]);
    double gap = longer * fmin(WIDEST_GAP, GRID_SHARE / sqrt(drawing->node_count));
    if (push_apart(drawing, sorted, gap, 0) > CROWDED_SHARE * drawing->node_count)
        for (int axis = 0; axis < 2; axis++)
            even_out(
                drawing, axis, sorted,
                fmax(extents[axis], fmin(LEAST_ASPECT * longer, MOST_STRETCH * extents[axis])));
    /* Gentle pushes keep the nodes in their order. */
    bool clears_links = (double)drawing->node_count * drawing->line_count <= MOST_CLEARING_WORK;
    for (int round = 0; round < MOST_ROUNDS && keep_going(out->ctx); round++) {
        int moved = clears_links && round < MOST_ROUNDS - LAST_ROUNDS
                        ? clear_links(drawing, LINK_CLEARANCE * gap, 0.25)
                        : 0;
        if (moved + push_apart(drawing, sorted, gap, round < MOST_ROUNDS / 2 ? 0.2 : 0.7) == 0)
            break;
    }
    return keep_going(out->ctx);
}
