/* The reader of each file format. */
#ifndef TOPOLOGY_FORMATS_READERS_H
#define TOPOLOGY_FORMATS_READERS_H

#include "support/input.h"
#include "topology/import/document.h"
#include "topology/request.h"

typedef bool document_reader(buftail_context *ctx, struct input *input,
                             const struct model_request *request, struct document *document);

/* The only top-level graph, or the one that the request chooses, with nested graphs flattened. */
document_reader read_graphml;

document_reader read_gml, read_node_link, read_link_table, read_repetita, read_sndlib_native,
    read_sndlib_xml, read_totem;

#endif
