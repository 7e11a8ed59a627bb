#include "topology/import/document.h"

#include <stdlib.h>

void document_free(struct document *document) {
    keys_free(&document->keys);
    free(document->nodes.items);
    free(document->edges.items);
    arena_free(&document->arena);
}
