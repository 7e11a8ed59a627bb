#ifndef REPORTS_HTML_TIERS_H
#define REPORTS_HTML_TIERS_H

#include "reports/html/drawing.h"
#include "reports/write/report.h"

/* If the network is a leaf-spine, a fat tree or the like, this puts its tiers in rows with the
 * leaves or hosts at the bottom. Otherwise it moves nothing. See "Layouts" in docs/html.md. */
bool lay_out_tiers(struct report *out, struct drawing *drawing, bool *is_tiered);

#endif
