/* A whole model as one GraphML file, which reads back to the same analysis. */
#ifndef REPORTS_PARTS_GRAPHML_H
#define REPORTS_PARTS_GRAPHML_H

#include "evaluate/exponents/analysis.h"
#include "reports/write/report.h"

/* Writes the topology with its attributes, the routing mode and the classes, and the results as
 * attributes unless `analysis` is NULL. Failed nodes and links and unroutable classes are left out,
 * and an explicit route that lost a link is saved as its two ends. */
void write_graphml(struct report *out, const struct network *network,
                   const struct analysis *analysis);

#endif
