/* The network as the page draws it. */
#ifndef REPORTS_HTML_MAP_H
#define REPORTS_HTML_MAP_H

#include "reports/write/json.h"
#include "topology/network.h"

/* Adds "nodes", with one for each name, "layouts" with their positions, and "networks", whose links
 * and queues refer to those nodes. The changed network may be NULL. */
void put_map(struct json root, const struct network *network, const struct network *changed);

#endif
