#ifndef REPORTS_HTML_POSITIONS_H
#define REPORTS_HTML_POSITIONS_H

#include "reports/html/drawing.h"
#include "reports/write/report.h"

/* Gives each node a position of its own: the node's, if it has one of the kind that most have,
 * and otherwise one from the layout. A typical link is about 1 long. */
bool find_positions(struct report *out, struct drawing *drawing);

/* Of the two kinds of position, the one that find_positions follows. */
enum position_kind commonest_kind(const struct drawing *drawing);

#endif
