#include "reports/html/tiers.h"

#include "support/order.h"

#include <limits.h>
#include <stdlib.h>
#include <strings.h>

enum { MOST_TIERS = 6, LEAST_NODES = 5 };

static const double MOST_LEVEL_LINKS = 0.25; /* the share within tiers, such as peer links */
static const double HEIGHT = 0.56;           /* of the drawing, whose width is 1 */

struct tiered_node {
    int index, tier, degree, uplinks, downlinks;
    double neighbours_degree; /* the sum */
    uint64_t uplink_hash;
    double order; /* within its tier */
};

struct fabric {
    const struct drawing *drawing;
    struct tiered_node *nodes, *sorted;
    int least_degree, tier_count, sizes[MOST_TIERS];
};

/* The guesses at the bottom tier, in the order in which they are tried. */
enum bottom { FEWEST_LINKS, FEWER_LINKS_THAN_NEIGHBOURS, ENDS_OF_TRAFFIC, NAMED_LEAF, BOTTOMS };

static bool is_at_bottom(const struct fabric *fabric, int i, enum bottom guess) {
    const struct tiered_node *node = &fabric->nodes[i];
    switch (guess) {
    case FEWEST_LINKS:
        return node->degree <= fabric->least_degree;
    case FEWER_LINKS_THAN_NEIGHBOURS:
        return (double)node->degree * node->degree < node->neighbours_degree;
    case ENDS_OF_TRAFFIC:
        return fabric->drawing->nodes[i].has_traffic;
    default:
        return strncasecmp(fabric->drawing->nodes[i].node->name, "leaf", 4) == 0;
    }
}

static void count_degrees(struct fabric *fabric) {
    const struct drawing *drawing = fabric->drawing;
    const struct line *end = drawing->lines + drawing->line_count;
    for (const struct line *line = drawing->lines; line < end; line++) {
        fabric->nodes[line->from].degree++;
        fabric->nodes[line->to].degree++;
    }
    for (const struct line *line = drawing->lines; line < end; line++) {
        fabric->nodes[line->from].neighbours_degree += fabric->nodes[line->to].degree;
        fabric->nodes[line->to].neighbours_degree += fabric->nodes[line->from].degree;
    }
    fabric->least_degree = INT_MAX;
    for (int i = 0; i < drawing->node_count; i++)
        if (fabric->nodes[i].degree > 0 && fabric->nodes[i].degree < fabric->least_degree)
            fabric->least_degree = fabric->nodes[i].degree;
}

/* A node's tier is its distance from the bottom. False if some are too far, or none is above. */
static bool number_tiers(struct fabric *fabric, enum bottom guess) {
    const struct drawing *drawing = fabric->drawing;
    int left = drawing->node_count;
    fabric->sizes[0] = 0;
    for (int i = 0; i < drawing->node_count; i++) {
        struct tiered_node *node = &fabric->nodes[i];
        *node = (struct tiered_node){
            .index = i,
            .tier = node->degree == 0 || is_at_bottom(fabric, i, guess) ? 0 : NONE,
            .degree = node->degree,
            .neighbours_degree = node->neighbours_degree};
        fabric->sizes[0] += node->tier == 0;
    }
    int tier = 0;
    while ((left -= fabric->sizes[tier]) > 0 && ++tier < MOST_TIERS) {
        fabric->sizes[tier] = 0;
        for (int i = 0; i < drawing->line_count; i++) {
            int *a = &fabric->nodes[drawing->lines[i].from].tier;
            int *b = &fabric->nodes[drawing->lines[i].to].tier;
            if ((*a == NONE && *b == tier - 1) || (*b == NONE && *a == tier - 1)) {
                *(*a == NONE ? a : b) = tier;
                fabric->sizes[tier]++;
            }
        }
    }
    fabric->tier_count = tier + 1;
    return left == 0 && tier > 0;
}

/* A link's lower end and its upper one. False if they are level. */
static bool ends_of(struct fabric *fabric, int line, struct tiered_node **lower,
                    struct tiered_node **upper) {
    struct tiered_node *a = &fabric->nodes[fabric->drawing->lines[line].from];
    struct tiered_node *b = &fabric->nodes[fabric->drawing->lines[line].to];
    *lower = a->tier < b->tier ? a : b;
    *upper = a->tier < b->tier ? b : a;
    return a->tier != b->tier;
}

/* Returns how many links are level. A node's order starts as its first neighbour above. */
static int note_uplinks(struct fabric *fabric) {
    int level = 0;
    for (int i = 0; i < fabric->drawing->line_count; i++) {
        struct tiered_node *lower, *upper;
        if (!ends_of(fabric, i, &lower, &upper)) {
            level++;
            continue;
        }
        uint64_t mixed = ((uint64_t)upper->index + 1) * 0x9E3779B97F4A7C15U;
        lower->uplink_hash += (mixed ^ mixed >> 29) * mixed;
        lower->order = lower->uplinks++ ? fmin(lower->order, upper->index) : upper->index;
    }
    return level;
}

static int by_uplinks(const void *first, const void *second) {
    const struct tiered_node *a = first, *b = second;
    return (a->uplink_hash > b->uplink_hash) - (a->uplink_hash < b->uplink_hash);
}

static int by_tier_and_order(const void *first, const void *second) {
    const struct tiered_node *a = first, *b = second;
    int sign = a->tier != b->tier ? order_of(a->tier, b->tier) : order_of(a->order, b->order);
    return sign ? sign : order_of(a->index, b->index);
}

static void sort_nodes(struct fabric *fabric, int (*compare)(const void *, const void *)) {
    for (int i = 0; i < fabric->drawing->node_count; i++)
        fabric->sorted[i] = fabric->nodes[i];
    qsort(fabric->sorted, (size_t)fabric->drawing->node_count, sizeof *fabric->sorted, compare);
}

/* What tells a fabric from a ring, a grid or a tree: most switches below the top have several
 * uplinks, and to the same nodes as another switch. */
static bool has_twins(struct fabric *fabric) {
    int count = fabric->drawing->node_count, switches = 0, twins = 0;
    sort_nodes(fabric, by_uplinks);
    for (int i = 0; i < count; i++) {
        const struct tiered_node *node = &fabric->sorted[i];
        if (node->tier == fabric->tier_count - 1 || node->degree <= 1)
            continue;
        switches++;
        twins += node->uplinks > 1 && ((i > 0 && by_uplinks(node - 1, node) == 0) ||
                                       (i + 1 < count && by_uplinks(node + 1, node) == 0));
    }
    return 3 * twins >= 2 * switches && twins > 0;
}

static bool is_fabric(struct fabric *fabric, enum bottom guess) {
    if (!number_tiers(fabric, guess))
        return false;
    for (int tier = 1; tier < fabric->tier_count; tier++)
        if (fabric->sizes[tier] > fabric->sizes[0])
            return false;
    return note_uplinks(fabric) <= MOST_LEVEL_LINKS * fabric->drawing->line_count &&
           has_twins(fabric);
}

/* Sorts a tier's nodes by the mean x of their neighbours below, which keeps pods together. */
static void order_by_downlinks(struct fabric *fabric, int tier) {
    for (int i = 0; i < fabric->drawing->line_count; i++) {
        struct tiered_node *lower, *upper;
        if (!ends_of(fabric, i, &lower, &upper) || upper->tier != tier)
            continue;
        upper->order =
            (upper->downlinks++ ? upper->order : 0) + fabric->drawing->nodes[lower->index].x;
    }
    for (int i = 0; i < fabric->drawing->node_count; i++)
        if (fabric->nodes[i].tier == tier) /* rounded, so that ties keep the file's order */
            fabric->nodes[i].order =
                round(1e6 * fabric->nodes[i].order / fabric->nodes[i].downlinks);
}

/* Two tiers have no pods, and keep the file's order. */
static void draw_rows(struct fabric *fabric, struct drawing *drawing) {
    for (int i = 0; fabric->tier_count == 2 && i < drawing->node_count; i++)
        fabric->nodes[i].order = 0;
    for (int tier = 0, first = 0; tier < fabric->tier_count; first += fabric->sizes[tier++]) {
        if (tier > 0 && fabric->tier_count > 2)
            order_by_downlinks(fabric, tier);
        sort_nodes(fabric, by_tier_and_order);
        for (int i = 0; i < fabric->sizes[tier]; i++) {
            struct drawn_node *drawn = &drawing->nodes[fabric->sorted[first + i].index];
            drawn->x = (i + 0.5) / fabric->sizes[tier];
            drawn->y = -HEIGHT * tier / (fabric->tier_count - 1);
        }
    }
}

bool lay_out_tiers(struct report *out, struct drawing *drawing, bool *is_tiered) {
    struct fabric fabric = {.drawing = drawing};
    *is_tiered = false;
    if (drawing->node_count < LEAST_NODES)
        return true;
    if (!ARENA_ARRAY(out->ctx, &out->arena, fabric.nodes, drawing->node_count) ||
        !ARENA_ARRAY(out->ctx, &out->arena, fabric.sorted, drawing->node_count))
        return false;
    count_degrees(&fabric);
    for (enum bottom guess = 0; guess < BOTTOMS && !*is_tiered; guess++)
        *is_tiered = is_fabric(&fabric, guess);
    if (*is_tiered)
        draw_rows(&fabric, drawing);
    return true;
}
