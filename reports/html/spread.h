#ifndef REPORTS_HTML_SPREAD_H
#define REPORTS_HTML_SPREAD_H

#include "reports/html/drawing.h"
#include "reports/write/report.h"

/* Gives crowded nodes room, and leaves a drawing that has none as it is. See "Layouts" in
 * docs/html.md. */
bool spread_nodes(struct report *out, struct drawing *drawing);

#endif
