#include "reports/html/positions.h"

#include "reports/html/layout.h"
#include "support/order.h"

#include <stdlib.h>

static const double MOST_LATITUDE = 85;   /* Mercator's projection has no room for the poles */
static const double SAME_SITE_GAP = 0.25; /* in typical links */
static const double FINEST_DETAIL = 1e-4; /* as a share of the whole drawing */

enum position_kind commonest_kind(const struct drawing *drawing) {
    int counts[POSITION_DRAWING + 1] = {0};
    for (int i = 0; i < drawing->node_count; i++)
        counts[drawing->nodes[i].node->position]++;
    return counts[POSITION_DRAWING] > counts[POSITION_GEOGRAPHIC] ? POSITION_DRAWING
                                                                  : POSITION_GEOGRAPHIC;
}

/* The map is cut at the widest gap between longitudes, so a Pacific network stays in one piece.
 * One that spans the globe keeps the familiar cut. */
static double western_edge(const struct drawing *drawing, double *longitudes) {
    size_t count = 0;
    for (int i = 0; i < drawing->node_count; i++)
        if (drawing->nodes[i].given)
            longitudes[count++] = drawing->nodes[i].x;
    if (count == 0)
        return 0;
    qsort(longitudes, count, sizeof *longitudes, rising_doubles);
    double edge = longitudes[0], widest = 1.5 * (longitudes[0] + 360 - longitudes[count - 1]);
    for (size_t i = 1; i < count; i++)
        if (longitudes[i] - longitudes[i - 1] > widest) {
            widest = longitudes[i] - longitudes[i - 1];
            edge = longitudes[i];
        }
    return edge;
}

static void project(struct drawing *drawing, double *scratch) {
    double edge = western_edge(drawing, scratch), radians = M_PI / 180;
    for (int i = 0; i < drawing->node_count; i++) {
        struct drawn_node *drawn = &drawing->nodes[i];
        double latitude = fmax(-MOST_LATITUDE, fmin(MOST_LATITUDE, drawn->y));
        drawn->x = (drawn->x < edge ? drawn->x + 360 : drawn->x) * radians;
        drawn->y = -asinh(tan(latitude * radians));
    }
}

/* Brings the given nodes into the unit square. Halves keep any difference finite. If they are
 * all in one spot they say nothing, and count as not given. */
static void normalise(struct drawing *drawing) {
    struct drawn_node *end = drawing->nodes + drawing->node_count;
    double left = INFINITY, top = INFINITY, extent = 0;
    for (struct drawn_node *drawn = drawing->nodes; drawn < end; drawn++)
        if (drawn->given) {
            left = fmin(left, drawn->x / 2);
            top = fmin(top, drawn->y / 2);
        }
    for (struct drawn_node *drawn = drawing->nodes; drawn < end; drawn++)
        if (drawn->given)
            extent = fmax(extent, fmax(drawn->x / 2 - left, drawn->y / 2 - top));
    for (struct drawn_node *drawn = drawing->nodes; drawn < end; drawn++) {
        drawn->given = drawn->given && extent > 0;
        drawn->x = drawn->given ? (drawn->x / 2 - left) / extent : 0;
        drawn->y = drawn->given ? (drawn->y / 2 - top) / extent : 0;
    }
}

/* The median link between given nodes, or else the spacing of a grid with as many points. */
static double typical_length(const struct drawing *drawing, double *lengths) {
    size_t count = 0;
    for (int i = 0; i < drawing->line_count; i++) {
        const struct drawn_node *from = &drawing->nodes[drawing->lines[i].from];
        const struct drawn_node *to = &drawing->nodes[drawing->lines[i].to];
        lengths[count] = hypot(from->x - to->x, from->y - to->y);
        count += from->given && to->given && lengths[count] > FINEST_DETAIL;
    }
    qsort(lengths, count, sizeof *lengths, rising_doubles);
    return count > 0 ? lengths[count / 2] : 1 / sqrt(drawing->node_count);
}

static int compare_sites(const void *first, const void *second) {
    const struct drawn_node *a = *(struct drawn_node *const *)first,
                            *b = *(struct drawn_node *const *)second;
    if (a->x != b->x)
        return rising_doubles(&a->x, &b->x);
    return a->y != b->y ? rising_doubles(&a->y, &b->y) : (a > b) - (a < b);
}

/* Routers in one city often share their coordinates. */
static bool separate_sites(struct report *out, struct drawing *drawing) {
    struct drawn_node **sorted;
    size_t count = 0;
    if (!ARENA_ARRAY(out->ctx, &out->arena, sorted, drawing->node_count))
        return false;
    for (int i = 0; i < drawing->node_count; i++)
        if (drawing->nodes[i].given)
            sorted[count++] = &drawing->nodes[i];
    qsort(sorted, count, sizeof *sorted, compare_sites);
    for (size_t i = 1, first = 0; i < count; i++) {
        if (sorted[i]->x != sorted[first]->x || sorted[i]->y != sorted[first]->y)
            first = i;
        step_aside(sorted[i], (int)(i - first), SAME_SITE_GAP);
    }
    return true;
}

bool find_positions(struct report *out, struct drawing *drawing) {
    double *scratch;
    if (!ARENA_ARRAY(out->ctx, &out->arena, scratch, drawing->node_count + drawing->line_count))
        return false;
    enum position_kind kind = commonest_kind(drawing);
    for (int i = 0; i < drawing->node_count; i++) {
        struct drawn_node *drawn = &drawing->nodes[i];
        drawn->x = drawn->node->x;
        drawn->y = drawn->node->y;
        drawn->given = drawn->node->position == kind;
    }
    if (kind == POSITION_GEOGRAPHIC)
        project(drawing, scratch);
    normalise(drawing);
    double unit = typical_length(drawing, scratch);
    for (int i = 0; i < drawing->node_count; i++) {
        drawing->nodes[i].x /= unit;
        drawing->nodes[i].y /= unit;
    }
    return separate_sites(out, drawing) && lay_out(out, drawing);
}
