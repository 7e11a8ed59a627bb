/* The state of read_graphml, which graphml.c and graphml_content.c share. */
#ifndef TOPOLOGY_FORMATS_GRAPHML_PARSER_H
#define TOPOLOGY_FORMATS_GRAPHML_PARSER_H

#include "support/containers/name_list.h"
#include "topology/formats/xml.h"
#include "topology/import/document.h"

enum frame_kind {
    FRAME_FILE, /* outside the root */
    FRAME_ROOT,
    FRAME_KEY,
    FRAME_TOP_GRAPH,
    FRAME_GRAPH,
    FRAME_NODE,
    FRAME_EDGE,
    FRAME_SKIPPED,
    /* The rest are content: */
    FRAME_DEFAULT,
    FRAME_DATA,
    FRAME_IMPLIED, /* a label or a description */
    FRAME_MARKUP,  /* inside any of these; its text is part of theirs */
    FRAME_DRAWING  /* likewise, but its text is not */
};

/* An open XML element. */
struct frame {
    enum frame_kind kind;
    int line;
    bool directed; /* the edge default */
    int index;     /* of its node or edge, or the word that names its content */
    size_t start;  /* where its pending data, or its text, begin */
};

struct graphml_parser {
    buftail_context *ctx;
    struct document *document;
    struct frame frames[MOST_XML_DEPTH + 1];
    struct frame *top;
    char *text; /* of the open content */
    size_t text_length, text_room;
    const char *choice;      /* of a graph, or NULL */
    struct name_list graphs; /* at the top level */
    enum { CHOSEN_NONE, CHOSEN_BY_NUMBER, CHOSEN_BY_ID } chosen;
    int late_node_count; /* of nodes that are not classes, after the first MOST_NODES of all */
    bool warned_unknown;
};

static inline struct origin parser_origin(const struct graphml_parser *parser, int line) {
    return document_origin(parser->document, line);
}

/* Each makes the top frame, which is the tag's own, one of content. */
bool content_open(struct graphml_parser *parser, enum frame_kind kind, const char *word);
bool content_open_inner(struct graphml_parser *parser, const struct xml_tag *tag);

bool content_add_text(struct graphml_parser *parser, struct span text);
bool content_close(struct graphml_parser *parser);

/* Takes a node's or edge's non-standard XML attributes, such as label="Paris", as its data. */
bool content_from_tag(struct graphml_parser *parser, const struct xml_tag *tag,
                      const char *standard);

#endif
