/* The nodes, edges and demands of a file in any format, as written. Each reader in formats/ fills a
 * document, and import_document gives it its meaning. */
#ifndef TOPOLOGY_IMPORT_DOCUMENT_H
#define TOPOLOGY_IMPORT_DOCUMENT_H

#include "topology/import/keys.h"

/* A node, an edge or the graph itself. */
struct element {
    const char *id;              /* of a node */
    const char *source, *target; /* of an edge */
    struct datum *data;
    int datum_count;
    int line;
    bool directed;
};

struct element_list {
    struct element *items;
    size_t room;
    int count;
};

struct listed_demand {
    const char *source, *target; /* ids */
    double load;                 /* in the document's unit */
    int line;
};

struct demand_list {
    struct listed_demand *items;
    size_t room;
    int count;
    bool undirected; /* the file's graph is, so that one demand for each pair means both ways */
};

/* How far a file's word that its edges are undirected can be trusted. */
enum directions {
    DIRECTIONS_USUAL,  /* it is the format's default */
    DIRECTIONS_OPEN,   /* a table does not say */
    DIRECTIONS_STATED, /* a table says so for each row */
};

struct document {
    struct arena arena;
    struct keys keys;
    struct element graph;
    struct element_list nodes, edges;
    struct demand_list demands;
    enum directions directions;
    bool is_drawn;         /* the file says that its coordinates are no degrees */
    struct unit unit;      /* of plain capacities and loads */
    bool unit_is_stated;   /* by the file, and not just usual in its format */
    struct datum *pending; /* the data of elements that are still open */
    size_t pending_count, pending_room, datum_total;
};

/* The arena keeps the names of attributes. It and the file's name must outlive the document. */
struct document document_begin(buftail_context *ctx, struct arena *names, const char *file);
void document_free(struct document *document);

static inline struct origin document_origin(const struct document *document, int line) {
    return (struct origin){document->keys.file, line};
}

/* A lasting copy of an id, which may be NULL. `part` and `owner` are for errors, as "source" and
 * "edge". */
const char *document_id(struct document *document, const char *id, const char *part,
                        const char *owner, int line);

/* Adds a pending datum, whose value is the text unless that is blank. */
bool document_add_datum(struct document *document, struct datum datum, struct span text);

/* The same by name, in formats without keys. Repeats in a row make a list with commas. */
bool document_add_value(struct document *document, const char *name, enum datum_type type,
                        const char *text, int line);

/* Moves the pending data from `start` on to the element. */
bool document_take_data(struct document *document, size_t start, struct element *element);

/* Appends a node or an edge, which takes the pending data from `start` on. */
bool document_append(struct document *document, struct element element, size_t start);

/* The same with all pending data, and with ids that are copied. */
bool document_add_node(struct document *document, const char *id, int line);
bool document_add_edge(struct document *document, const char *source, const char *target,
                       bool directed, int line);

bool document_add_demand(struct document *document, const char *source, const char *target,
                         const char *load, int line);

/* Adds coordinates that are usually degrees. If any are not, document_settle_positions makes them
 * all a drawing's. */
bool document_add_position(struct document *document, const char *x, const char *y, int line);
bool document_settle_positions(struct document *document);

/* Limits the data of all elements together, with the defaults that they will get. */
bool document_within_limit(const struct document *document, int line);

/* The element's values, valid until the next call; NULL on failure. */
static inline const struct values *element_values(struct document *document, enum domain domain,
                                                  const struct element *element) {
    return keys_resolve(&document->keys, domain, element->data, element->datum_count,
                        element->line);
}

#endif
