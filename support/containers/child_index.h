/* Finds a forest's vertex by its parent and its label. Vertices are numbered as they are added.
 *
 * It is a chained hash table in which a vertex lies at most CHILD_SPREAD buckets past its parent's
 * number. Children are mostly added and sought soon after their parents, so the buckets in use stay
 * in the cache, and growing needs no rehashing. */
#ifndef SUPPORT_CONTAINERS_CHILD_INDEX_H
#define SUPPORT_CONTAINERS_CHILD_INDEX_H

#include "support/containers/name_index.h"
#include "support/memory.h"

#include <stdint.h>

enum { CHILD_SPREAD_BITS = 13, CHILD_SPREAD = 1 << CHILD_SPREAD_BITS };

struct child {
    int parent, label; /* the parent of a root is NONE */
    int next;          /* in its bucket */
};

/* A zeroed index is empty. */
struct child_index {
    struct child *children;
    int *buckets;
    size_t child_room, bucket_room, bucket_count;
    int count;
};

/* Makes room for this many vertices in all, whose parents are below that number too. */
bool child_index_reserve(buftail_context *ctx, struct child_index *index, int total);
void child_index_free(struct child_index *index);

static inline int *child_index_bucket(const struct child_index *index, int parent, int label) {
    uint32_t spread = (uint32_t)label * 2654435761U >> (32 - CHILD_SPREAD_BITS);
    return &index->buckets[parent + 1 + (int)spread];
}

/* The vertex, or NONE. */
static inline int child_index_find(const struct child_index *index, int parent, int label) {
    if ((size_t)parent + 1 + CHILD_SPREAD > index->bucket_count)
        return NONE;
    int c = *child_index_bucket(index, parent, label);
    while (c != NONE && (index->children[c].parent != parent || index->children[c].label != label))
        c = index->children[c].next;
    return c;
}

/* Adds the vertex if it is new, which needs room. */
static inline int child_index_get(struct child_index *index, int parent, int label) {
    int known = child_index_find(index, parent, label);
    if (known != NONE)
        return known;
    int *bucket = child_index_bucket(index, parent, label);
    index->children[index->count] = (struct child){parent, label, *bucket};
    *bucket = index->count;
    return index->count++;
}

/* The same, making room as needed, for any pair of small numbers. NONE on failure. */
int child_index_add(buftail_context *ctx, struct child_index *index, int parent, int label);

#endif
