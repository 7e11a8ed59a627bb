/* What the files of traffic over time cover, and what they leave out. */
#ifndef REPORTS_PARTS_COVERAGE_H
#define REPORTS_PARTS_COVERAGE_H

#include "reports/write/json.h"
#include "topology/model.h"

/* These add nothing for a steady load. */
void write_coverage(struct report *out, const buftail_model *model);

/* Adds "period", "unmatched_interfaces" and "links_without_readings". */
void put_coverage(struct json root, const buftail_model *model);

#endif
