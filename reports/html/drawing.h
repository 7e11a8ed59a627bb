/* Nodes in the plane, with y downwards, and the links between them. */
#ifndef REPORTS_HTML_DRAWING_H
#define REPORTS_HTML_DRAWING_H

#include "topology/model.h"

#include <math.h>

struct place {
    const struct node *node;
    double x, y;
    bool given; /* by the file, rather than by the layout */
};

struct line {
    int from, to;
};

struct drawing {
    struct place *places;
    struct line *lines;
    int place_count, line_count;
};

/* Moves the place to point number `turn` of a sunflower spiral around it. The points are about
 * `spacing` apart, and point 0 is the centre. */
static inline void step_aside(struct place *place, int turn, double spacing) {
    double golden_angle = M_PI * (3 - sqrt(5)), radius = spacing * sqrt(turn);
    place->x += radius * cos(turn * golden_angle);
    place->y += radius * sin(turn * golden_angle);
}

#endif
