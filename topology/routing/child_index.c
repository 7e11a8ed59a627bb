#include "topology/routing/child_index.h"

#include <stdlib.h>

bool child_index_reserve(buftail_context *ctx, struct child_index *index, int total) {
    size_t bucket_count = (size_t)total + CHILD_SPREAD;
    if (!RESERVE(ctx, index->children, index->child_room, total) ||
        !RESERVE(ctx, index->buckets, index->bucket_room, bucket_count))
        return false;
    while (index->bucket_count < bucket_count)
        index->buckets[index->bucket_count++] = NONE;
    return true;
}

void child_index_free(struct child_index *index) {
    free(index->children);
    free(index->buckets);
}
