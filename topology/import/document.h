/* The nodes and edges of a network file in any format, as written. Each reader in formats/ fills
 * a document, and import_document gives it its meaning. */
#ifndef TOPOLOGY_IMPORT_DOCUMENT_H
#define TOPOLOGY_IMPORT_DOCUMENT_H

#include "topology/import/keys.h"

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

/* Borrows the model, for its path and to keep the keys' text. */
static inline struct document document_begin(buftail_context *ctx, buftail_model *model) {
    return (struct document){.keys = {.ctx = ctx, .model = model}};
}

void document_free(struct document *document);

/* The element's values, valid until the next call; NULL on failure. */
static inline const struct values *element_values(struct document *document, enum domain domain,
                                                  const struct element *element) {
    return keys_resolve(&document->keys, domain, element->data, element->datum_count,
                        element->line);
}

#endif
