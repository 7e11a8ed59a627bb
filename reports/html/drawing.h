/* Nodes in the plane, with y downwards, and the links between them. */
#ifndef REPORTS_HTML_DRAWING_H
#define REPORTS_HTML_DRAWING_H

#include "topology/model.h"

#include <math.h>

struct drawn_node {
    const struct node *node;
    double x, y;
    bool given;       /* by the file, rather than by the layout */
    bool has_traffic; /* some class starts or ends here */
};

struct line {
    int from, to;
};

struct drawing {
    struct drawn_node *nodes;
    struct line *lines;
    int node_count, line_count;
};

static inline int given_count(const struct drawing *drawing) {
    int count = 0;
    for (int i = 0; i < drawing->node_count; i++)
        count += drawing->nodes[i].given;
    return count;
}

/* Moves the node to point number `turn` of a sunflower spiral around it. The points are about
 * `spacing` apart, and point 0 is the centre. */
static inline void step_aside(struct drawn_node *drawn, int turn, double spacing) {
    double golden_angle = M_PI * (3 - sqrt(5)), radius = spacing * sqrt(turn);
    drawn->x += radius * cos(turn * golden_angle);
    drawn->y += radius * sin(turn * golden_angle);
}

#endif
