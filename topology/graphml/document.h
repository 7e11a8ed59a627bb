/* The nodes and edges of one graph in a GraphML file, with nested graphs flattened into it. */
#ifndef TOPOLOGY_GRAPHML_DOCUMENT_H
#define TOPOLOGY_GRAPHML_DOCUMENT_H

#include "topology/graphml/keys.h"

/* A node, an edge or the graph itself, as written. */
struct element {
    const char *id;              /* of a node */
    const char *source, *target; /* of an edge */
    const struct datum *data;
    int datum_count;
    int line;
    bool directed;
};

struct element_list {
    struct element *items;
    size_t room;
    int count;
};

struct document {
    struct arena arena;
    struct keys keys;
    struct element graph;
    struct element_list nodes, edges;
};

/* Reads the only top-level graph, or the one that the option "graph" chooses. The document borrows
 * the model, for its path and to keep the keys' text. Free it after a failure too. */
bool document_read(buftail_context *ctx, const char *path, buftail_model *model,
                   struct document *document);
void document_free(struct document *document);

/* The element's values, valid until the next call; NULL on failure. */
static inline const struct values *element_values(struct document *document, enum domain domain,
                                                  const struct element *element) {
    return keys_resolve(&document->keys, domain, element->data, element->datum_count,
                        element->line);
}

#endif
