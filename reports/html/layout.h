#ifndef REPORTS_HTML_LAYOUT_H
#define REPORTS_HTML_LAYOUT_H

#include "reports/html/drawing.h"
#include "reports/report.h"

/* Lets igraph position the places that are not given among those that are, which stay put and
 * whose typical link is 1 long. The same drawing always gets the same layout. */
bool lay_out(struct report *out, struct drawing *drawing);

#endif
