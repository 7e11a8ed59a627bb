#ifndef REPORTS_HTML_ESTIMATES_H
#define REPORTS_HTML_ESTIMATES_H

#include "reports/write/json.h"
#include "topology/network.h"

/* Adds a list with the quick estimate of overflow and loss at each queue that has a buffer. It is
 * empty if a class lacks a duration, or if the work would hold the page up. */
void put_quick_estimates(struct json parent, const char *key, const struct network *network);

#endif
