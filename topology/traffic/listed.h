/* Traffic from the list of demands in a REPETITA, SNDlib, TOTEM or node-link file. */
#ifndef TOPOLOGY_TRAFFIC_LISTED_H
#define TOPOLOGY_TRAFFIC_LISTED_H

#include "topology/import/document.h"
#include "topology/traffic/traffic.h"

/* The document's file name must live as long as the model. */
bool traffic_add_listed(struct traffic_builder *builder, const struct document *document);

#endif
