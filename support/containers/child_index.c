#include "support/containers/child_index.h"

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

int child_index_add(buftail_context *ctx, struct child_index *index, int parent, int label) {
    int total = (parent > index->count ? parent : index->count) + 1;
    return child_index_reserve(ctx, index, total) ? child_index_get(index, parent, label) : NONE;
}

void child_index_free(struct child_index *index) {
    free(index->children);
    free(index->buckets);
}
