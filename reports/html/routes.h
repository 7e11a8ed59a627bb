#ifndef REPORTS_HTML_ROUTES_H
#define REPORTS_HTML_ROUTES_H

#include "reports/write/json.h"
#include "topology/network.h"

/* Adds a list with the load and the first paths of each class that the result's JSON names, among
 * its "classes" or its queues' "causes". A class may come more than once. */
void put_named_classes(struct json parent, const char *key, const json_t *result,
                       const struct network *network);

#endif
