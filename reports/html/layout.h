#ifndef REPORTS_HTML_LAYOUT_H
#define REPORTS_HTML_LAYOUT_H

#include "reports/html/drawing.h"
#include "reports/write/report.h"

/* Lets igraph position the nodes that are not given among those that are, which stay put and
 * whose typical link is 1 long. The same drawing always gets the same layout. */
bool lay_out(struct report *out, struct drawing *drawing);

/* Moves every node so that links are about equally long, starting from where the nodes are, which
 * keeps north roughly up. */
bool lay_out_schematic(struct report *out, struct drawing *drawing);

#endif
