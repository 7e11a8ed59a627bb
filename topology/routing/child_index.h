/* Finds a forest's vertex by its parent and its label. Vertices are numbered as they are added.
 *
 * It is a chained hash table in which a vertex lies at most CHILD_SPREAD buckets past its parent's
 * number. Children are mostly added and sought soon after their parents, so the buckets in use stay
 * in the cache, and growing needs no rehashing. */
#ifndef TOPOLOGY_ROUTING_CHILD_INDEX_H
#define TOPOLOGY_ROUTING_CHILD_INDEX_H

#include "topology/model.h"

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

/* Adds the vertex if it is new, which needs room. */
static inline int child_index_get(struct child_index *index, int parent, int label) {
    uint32_t spread = (uint32_t)label * 2654435761U >> (32 - CHILD_SPREAD_BITS);
    int *bucket = &index->buckets[parent + 1 + (int)spread];
    for (int c = *bucket; c != NONE; c = index->children[c].next)
        if (index->children[c].parent == parent && index->children[c].label == label)
            return c;
    index->children[index->count] = (struct child){parent, label, *bucket};
    *bucket = index->count;
    return index->count++;
}

#endif
